"""How many cores this process may use."""

import math
import multiprocessing
import os
import threading
from collections.abc import Mapping
from contextlib import suppress
from numbers import Integral
from pathlib import Path

from diskstir.errors import InputError
from diskstir.solver.parallel.launcher import detect_launch

# Slurm, Grid Engine, PBS, Torque and LSF do not all confine a job to its cores.
_ALLOCATIONS = (
    "SLURM_CPUS_PER_TASK",
    "SLURM_CPUS_ON_NODE",
    "NSLOTS",
    "NCPUS",
    "PBS_NUM_PPN",
    "LSB_DJOB_NUMPROC",
)
_CONTAINER_QUOTA = Path("/sys/fs/cgroup/cpu.max")
_MOST_BY_DEFAULT = 8
"""A shared machine may have hundreds of cores."""


def allowed_cores(environment: Mapping[str, str] = os.environ) -> int:
    """The cores that the system, a container and a scheduler all leave this process."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()]
    limits += [_count(environment, name) for name in _ALLOCATIONS]
    with suppress(OSError, ValueError):
        quota, period = map(int, _CONTAINER_QUOTA.read_text().split())
        limits.append(math.ceil(quota / period))
    return min(filter(None, limits), default=1)


def thread_count(wanted: int | None, environment: Mapping[str, str] = os.environ) -> int:
    """The threads of one run: those `wanted` or a default, but never above the allowed cores."""
    if wanted is None:
        is_worker = (
            detect_launch(environment).size != 1
            or multiprocessing.parent_process() is not None
            or threading.current_thread() is not threading.main_thread()
        )
        # Snakemake sets this to a job's share of --cores.
        wanted = 1 if is_worker else _count(environment, "OMP_NUM_THREADS") or _MOST_BY_DEFAULT
    elif isinstance(wanted, bool) or not isinstance(wanted, Integral) or wanted < 1:
        raise InputError(f"threads must be a whole number of at least 1, not {wanted!r}")
    return min(int(wanted), allowed_cores(environment))


def _count(environment: Mapping[str, str], name: str) -> int | None:
    first = environment.get(name, "").partition(",")[0].strip()
    return int(first) if first.isdecimal() else None
