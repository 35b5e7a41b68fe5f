"""How a simulation is launched: its ranks, memory and time. None of it decides the result."""

import math
import os
import shutil
import sysconfig
from functools import cache
from importlib.util import find_spec
from typing import Any

from diskstir.cost import Cost, estimate_run
from diskstir.inputs.discretise import build_disk
from diskstir.sweeps.plan import Plan

ANY_KEY = "[0-9a-f]{20}"
"""The pattern of a run's key in the store."""

# Estimates are rough, and a node of another kind may have to compile the kernels first.
_TIME_MARGIN = 4
_SPARE_MINUTES = 5
_SPARE_MB_PER_RANK = 500
_ANALYSIS_MB = 1000

# A run that is estimated at less than this is short: starting Python would be much of its time.
_SHORT_SECONDS = 5
# A job of short runs asks for the sum of their times.
_SHORT_MINUTES = 2

# Snakemake or the scheduler shares out the cores. Left alone, Open MPI refuses more ranks than
# there are physical cores, and these libraries all bind every job to the same first cores.
_UNBOUND_RANKS = {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",  # Open MPI 4
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",  # Open MPI 5
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "I_MPI_PIN": "0",  # Intel MPI
    "MV2_ENABLE_AFFINITY": "0",  # MVAPICH
}


class Jobs:
    """The resources of each simulation's job, as functions for Snakemake's rules.

    A method's ``wildcards.key`` is the run's key in the store, and ``attempt`` counts from 1.

    Parameters
    ----------
    plan
        The runs that the config asks for.
    workflow
        Snakemake's ``workflow``, which knows the executor and the cores.
    """

    def __init__(self, plan: Plan, workflow: Any) -> None:
        self._plan, self._workflow = plan, workflow
        self._cost = cache(self._estimate)

    def label(self, wildcards: Any) -> str:
        """Return the run's readable name."""
        return self._plan.simulations[wildcards.key].label

    def run_file(self, wildcards: Any) -> str:
        """Return the path of the run's input file."""
        return self._plan.simulations[wildcards.key].run_file

    def mpi_keys(self) -> str:
        """Return a regular expression for the keys of the runs that take several ranks."""
        if not self._workflow.is_main_process:
            return ANY_KEY  # a job is told its rule, and need not estimate every other run
        return "|".join(key for key in self._plan.simulations if self._ranks(key) > 1) or "none"

    def ranks(self, wildcards: Any) -> int:
        """Return the number of MPI ranks."""
        return self._ranks(wildcards.key)

    def is_short(self, wildcards: Any) -> bool:
        """Return whether the run takes one rank, and a few seconds at most."""
        return self.ranks(wildcards) == 1 and self._cost(wildcards.key).seconds < _SHORT_SECONDS

    def group(self, wildcards: Any) -> str | None:
        """Return the group whose runs share a job on a cluster, if the profile sizes it."""
        settings = self._workflow.group_settings
        name = "short_runs" if self.is_short(wildcards) else "small_runs"
        is_sized = settings and name in settings.group_components
        return name if is_sized and self.ranks(wildcards) == 1 else None

    def threads(self, wildcards: Any) -> int:
        """Return Snakemake's threads, which a scheduler takes to be the cores of each rank."""
        return 1 if self._on_cluster else self.ranks(wildcards)

    def memory_mb(self, wildcards: Any, attempt: int) -> int:
        """Return the memory of all ranks together, in MB."""
        return self._rank_mb(wildcards.key, attempt) * self.ranks(wildcards)

    def memory_mb_per_rank(self, wildcards: Any, attempt: int) -> int | None:
        """Return the memory of one rank in MB, or None if the user has set the job's memory.

        Slurm's executor asks for this in place of ``mem_mb``, which it would ask of every node.
        """
        chosen = self._workflow.resource_settings.overwrite_resources.get("simulate_mpi", {})
        if {"mem", "mem_mb", "mem_mib"} & set(chosen.keys()):
            return None
        return self._rank_mb(wildcards.key, attempt)

    def minutes(self, wildcards: Any, attempt: int) -> int:
        """Return the time limit, in minutes."""
        if self.is_short(wildcards):
            return _SHORT_MINUTES * attempt
        seconds = self._cost(wildcards.key).seconds_on(self.ranks(wildcards))
        return (_SPARE_MINUTES + math.ceil(_TIME_MARGIN * seconds / 60)) * attempt

    def study_memory_mb(self, wildcards: Any, attempt: int) -> int:
        """Return the MB that hold all the runs of ``wildcards.study``, and a padded copy."""
        sizes = [self._cost(key).output_mb for key in self._plan.runs(wildcards.study).values()]
        return math.ceil(_ANALYSIS_MB + 3 * len(sizes) * max(sizes)) * attempt

    @property
    def _on_cluster(self) -> bool:
        workflow = self._workflow
        if workflow.remote_exec or workflow.non_local_exec:
            return True
        if workflow.execution_settings is None:
            # The rules are read before the executor is known, but a cluster's needs --jobs.
            return workflow.resource_settings.nodes is not None
        # A dry run replaces the executor, and this setting is all that is left of a cluster's.
        return bool(workflow.dryrun and workflow.execution_settings.use_threads)

    def _ranks(self, key: str) -> int:
        simulation = self._plan.simulations[key]
        limit = min(simulation.run.grid.annuli, self._plan.config.max_ranks)
        if not self._on_cluster:
            limit = min(limit, self._workflow.resource_settings.cores or 1) if _has_mpi() else 1
        return min(limit, simulation.ranks or self._cost(key).ranks) if limit > 1 else 1

    def _rank_mb(self, key: str, attempt: int) -> int:
        return math.ceil(self._cost(key).memory_mb + _SPARE_MB_PER_RANK) * attempt

    def _estimate(self, key: str) -> Cost:
        run = self._plan.simulations[key].run
        return estimate_run(build_disk(run), run.settings())


def launcher(wildcards: Any, resources: Any) -> str:
    """Return the words that start a job's command on its ranks, such as ``mpiexec -n 4``."""
    ranks = expected_ranks(wildcards, resources)
    return f"{resources.mpi} -n {ranks}" if ranks > 1 else ""


def expected_ranks(wildcards: Any, resources: Any) -> int:
    """Return the number of ranks that a job with these resources starts."""
    return resources.tasks if resources.get("mpi") else 1


def use_own_commands() -> None:
    """Let jobs find this environment's diskstir, python and mpiexec, even if it is not active."""
    scripts, path = sysconfig.get_path("scripts"), os.environ.get("PATH", "")
    if scripts not in path.split(os.pathsep):
        os.environ["PATH"] = os.pathsep.join((scripts, path))


def prepare_executors() -> None:
    """Set up the scheduler, MPI, Slurm and SIGHUP in the Snakemake process that calls this."""
    # Imported here because they need Snakemake, which is an extra.
    from diskstir.sweeps import scheduler
    from diskstir.sweeps.hangup import stop_on_hangup

    stop_on_hangup()
    scheduler.register()
    for name, value in _UNBOUND_RANKS.items():
        os.environ.setdefault(name, value)
    if find_spec("snakemake_executor_plugin_slurm"):
        from diskstir.sweeps import slurm

        slurm.register()


@cache
def _has_mpi() -> bool:
    return bool(find_spec("mpi4py") and shutil.which("mpiexec"))
