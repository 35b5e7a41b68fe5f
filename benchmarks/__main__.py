"""Run the benchmarks named on the command line, or all of them. Keep the machine otherwise idle."""

import argparse
import ctypes
import inspect
import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from llvmlite import binding

from benchmarks import batches, collisions, kernel, loops, ranks, runs, workflow

QUICK = (
    batches.many_batches,
    batches.spreading,
    collisions.growing_annulus,
    collisions.growing_disk,
    collisions.numpy_bdf,
    collisions.many_annuli,
    workflow.sweep,
    workflow.workflow,
)
_SLOW = (
    loops.loops,
    kernel.evaluations,
    runs.start_up,
    ranks.two_ranks,
    ranks.two_copies,
    runs.large,
    runs.nbody,
    runs.fig7,
    runs.fig8,
)
BENCHMARKS = {function.__name__: function for function in (*QUICK, *_SLOW)}


def _keep_freed_memory() -> None:
    """glibc would hand NumPy's temporaries back to the system, and triple the baseline's time."""
    with suppress(OSError):
        for option in (-1, -3):  # M_TRIM_THRESHOLD and M_MMAP_THRESHOLD
            ctypes.CDLL("libc.so.6").mallopt(option, 32_000_000)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}")
    parser.add_argument("--quick", action="store_true", help="shorter forms, in about six minutes")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark {', '.join(sorted(unknown))}; see --help")
    _keep_freed_memory()
    print(f"{binding.get_host_cpu_name()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.2f}")
    everything = QUICK if options.quick else BENCHMARKS.values()
    for benchmark in [BENCHMARKS[name] for name in options.names] or everything:
        print(f"\n{benchmark.__name__}: {benchmark.__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            known = {"folder": Path(folder), "quick": options.quick}
            benchmark(**{name: known[name] for name in inspect.signature(benchmark).parameters})
        sys.stdout.flush()


main()
