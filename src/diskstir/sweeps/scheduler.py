"""Snakemake's greedy scheduler, at a cost per job that does not grow with the number of jobs.

Snakemake works out the resources of every waiting job each time that it chooses one, which for a
thousand runs takes much longer than a small run does.
"""

from collections.abc import Mapping
from typing import Any

from snakemake.scheduling import greedy
from snakemake_interface_scheduler_plugins.registry import SchedulerPluginRegistry

_SLOT = "group_slot"
"""The resource with which the profiles make the runs of a group take turns."""
_DEFAULT_RATE = (100, 1)
"""Snakemake's ``--max-jobs-per-timespan``, in jobs and seconds."""


class Scheduler(greedy.Scheduler):
    """Looks at the jobs in their order of preference, and only until no further one could start."""

    def __post_init__(self) -> None:
        super().__post_init__()
        workflow = self.dag.workflow
        rate = workflow.scheduling_settings.max_jobs_per_timespan
        if rate and (rate.max_jobs, rate.timespan) == _DEFAULT_RATE:
            # With any limit, each job leaves a timer that wakes the scheduler every second.
            workflow.scheduling_settings.max_jobs_per_timespan = None
        if workflow.remote_exec:
            # The runs that share a job on a cluster do not depend on each other.
            workflow.execution_settings.keep_going = True

    def select_jobs(
        self,
        selectable_jobs: Any,
        remaining_jobs: Any,
        available_resources: Mapping[str, Any],
        input_sizes: Any,
    ) -> list[Any]:
        """Return the jobs to start now."""
        free, chosen = dict(available_resources), []
        for job in sorted(
            selectable_jobs, key=lambda job: self.job_reward(job, input_sizes), reverse=True
        ):
            needs = dict(zip(free, self.job_weight(job, free), strict=True))
            if all(need <= free[name] for name, need in needs.items() if need):
                chosen.append(job)
                free = {name: free[name] - need for name, need in needs.items()}
            if self._is_full(free):
                break
        return chosen

    def _is_full(self, free: Mapping[str, Any]) -> bool:
        # All jobs of a group take its slot, and in the group's own process there are no others.
        return free["_cores"] <= 0 or (self.dag.workflow.remote_exec and not free.get(_SLOT, 1))


def register() -> None:
    """Make ``--scheduler greedy`` use `Scheduler` in this process."""
    SchedulerPluginRegistry().get_plugin("greedy").scheduler = Scheduler
