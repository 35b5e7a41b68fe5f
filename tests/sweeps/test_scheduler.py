"""The scheduler starts the most urgent jobs that fit, and looks at few others."""

from types import SimpleNamespace

from hypothesis import given
from hypothesis import strategies as st
from snakemake.scheduling import greedy

from diskstir.sweeps.scheduler import Scheduler


class Job:
    input = ()

    def __init__(self, priority, cores, megabytes=0):
        self.priority, self.is_weighed = priority, False
        self._resources = {"_cores": cores, "mem_mb": megabytes}

    @property
    def scheduler_resources(self):
        self.is_weighed = True
        return self._resources


def choose(jobs, cores, megabytes=0):
    settings = SimpleNamespace(max_jobs_per_timespan=None)
    dag = SimpleNamespace(workflow=SimpleNamespace(scheduling_settings=settings, remote_exec=False))
    scheduler = Scheduler(dag, greedy.SchedulerSettings(), None)
    return set(scheduler.select_jobs(jobs, jobs, {"_cores": cores, "mem_mb": megabytes}, {}))


@given(st.lists(st.tuples(st.integers(1, 4), st.integers(0, 5)), max_size=12), st.integers(1, 8))
def test_the_most_urgent_jobs_that_fit_are_chosen(needs, cores):
    jobs = [Job(-place, *need) for place, need in enumerate(needs)]
    chosen, free = choose(jobs[::-1], cores, 9), (cores, 9)
    for job, need in zip(jobs, needs, strict=True):
        left = (free[0] - need[0], free[1] - need[1])
        assert (job in chosen) == (min(left) >= 0)
        free = left if job in chosen else free


def test_only_the_chosen_jobs_of_a_large_sweep_are_weighed():
    jobs = [Job(0, 1) for _ in range(1000)]
    chosen = choose(jobs, cores=2)
    assert len(chosen) == 2 and {job for job in jobs if job.is_weighed} == chosen
