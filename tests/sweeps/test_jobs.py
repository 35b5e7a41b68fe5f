"""The ranks, memory and time that a simulation asks for."""

from types import SimpleNamespace

import pytest
from sweep_configs import ROOT, plan_of

from diskstir.sweeps.jobs import Jobs
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config


def jobs_for(plan, cores, cluster=False, groups=()):
    workflow = SimpleNamespace(
        resource_settings=SimpleNamespace(cores=cores, nodes=None),
        execution_settings=None,
        non_local_exec=cluster,
        remote_exec=False,
        group_settings=SimpleNamespace(group_components=groups),
    )
    return Jobs(plan, workflow)


@pytest.mark.parametrize(
    ("cores", "cluster", "config", "ranks", "threads"),
    [
        (8, False, {}, 1, 1),
        (8, False, {"ranks": 3}, 3, 3),
        (2, False, {"ranks": 3}, 2, 2),
        (1, False, {"ranks": 3}, 1, 1),
        (8, False, {"ranks": 6}, 4, 4),  # the grid has four annuli
        (1, True, {"ranks": 3}, 3, 1),
        (1, True, {"ranks": 3, "max_ranks": 2}, 2, 1),
    ],
)
def test_ranks_fit_the_cores_the_grid_and_the_cap(tmp_path, cores, cluster, config, ranks, threads):
    plan = plan_of(tmp_path, **config)
    job, jobs = SimpleNamespace(key=next(iter(plan.simulations))), jobs_for(plan, cores, cluster)
    assert (jobs.ranks(job), jobs.threads(job)) == (ranks, threads)


def test_requests_grow_with_the_run_and_on_retry(tmp_path):
    plan = plan_of(tmp_path, axes={"grid.annuli": [4, 20_000]}, ranks=1)
    keys, jobs = plan.studies["my"].keys, jobs_for(plan, 1)
    small, large = (SimpleNamespace(key=keys[f"grid_annuli-{n}"]) for n in (4, 20_000))
    for request in (jobs.memory_mb, jobs.minutes):
        assert request(small, 1) < request(large, 1) < request(large, 2)


@pytest.mark.parametrize(
    ("annuli", "ranks", "sized", "group"),
    [
        (4, 1, ["short_runs", "small_runs"], "short_runs"),
        (20_000, 1, ["short_runs", "small_runs"], "small_runs"),
        (4, 2, ["short_runs", "small_runs"], None),
        (4, 1, [], None),
    ],
)
def test_runs_on_one_rank_share_the_jobs_that_a_profile_sizes(
    tmp_path, annuli, ranks, sized, group
):
    plan = plan_of(tmp_path, axes={"grid.annuli": [annuli]}, ranks=ranks)
    job = SimpleNamespace(key=next(iter(plan.simulations)))
    assert jobs_for(plan, 1, cluster=True, groups=sized).group(job) == group


def test_the_papers_large_runs_go_through_mpiexec():
    plan = Plan(read_config([ROOT / "config/config.yaml"]))
    jobs = jobs_for(plan, 2)
    ranks = {
        f"{study}/{name}": jobs.ranks(SimpleNamespace(key=key))
        for study in plan.wanted_studies()
        for name, key in plan.studies[study].keys.items()
    }
    large = [name for name in ranks if "_disk/" in name or name.endswith("delta-2")]
    assert len(large) == 5 and {ranks[name] for name in large} == {2}
    assert {count for name, count in ranks.items() if name.startswith("single_size/")} == {1}
