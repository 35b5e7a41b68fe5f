"""Run the benchmarks named on the command line, or all of them. Keep the machine otherwise idle."""

import ctypes
import inspect
import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from llvmlite import binding

from benchmarks import kernel, ranks, runs, workflow

BENCHMARKS = {
    function.__name__: function
    for function in (
        kernel.evaluations,
        kernel.machine_code,
        runs.start_up,
        ranks.two_ranks,
        ranks.two_copies,
        ranks.scaling_model,
        runs.large,
        runs.nbody,
        runs.growing_annulus,
        runs.growing_disk,
        workflow.workflow,
        runs.fig7,
        runs.fig8,
    )
}


def _keep_freed_memory() -> None:
    """glibc would hand NumPy's temporaries back to the system, and triple the baseline's time."""
    with suppress(OSError):
        for option in (-1, -3):  # M_TRIM_THRESHOLD and M_MMAP_THRESHOLD
            ctypes.CDLL("libc.so.6").mallopt(option, 32_000_000)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"no benchmark {', '.join(sorted(unknown))}; choose from {', '.join(BENCHMARKS)}")
    _keep_freed_memory()
    print(f"{binding.get_host_cpu_name()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.2f}")
    for name in names or BENCHMARKS:
        benchmark = BENCHMARKS[name]
        print(f"\n{name}: {benchmark.__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            benchmark(*[Path(folder) for _ in inspect.signature(benchmark).parameters])
        sys.stdout.flush()


main(sys.argv[1:])
