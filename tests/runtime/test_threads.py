"""Threads within one run: the same bits on any number, and never more than are allowed."""

import multiprocessing
import os
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from made_disks import make_run, mixed_run, population, power_law

import diskstir
from diskstir.inputs.discretise import build_disk
from diskstir.solver.evolution import Evolution
from diskstir.solver.parallel import cores, division
from diskstir.solver.parallel.communicator import Communicator
from diskstir.solver.parallel.cores import thread_count

SIZES = {"smallest": "1 m", "largest": "100 km", "batches": 30, "q": 3.5}
SWARM = [population(surface_density=power_law(), sizes=SIZES, e=0.01, i=0.005)]
RUNS = {
    "kb2001": mixed_run(model="kb2001"),
    "spreading": mixed_run(spreading=True, times=[1e5]),
    "groups": make_run(50, 90, 9, SWARM),
    "cascade": make_run(
        50, 90, 7, SWARM, [1e5], collisions={"outcome": "fragment", "smallest": "1 m"}
    ),
}


@pytest.fixture
def sixteen_cores(monkeypatch, tmp_path):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: set(range(16)), raising=False)
    monkeypatch.setattr(cores, "_CONTAINER_QUOTA", tmp_path / "cpu.max")
    return tmp_path / "cpu.max"


@pytest.mark.parametrize("name", RUNS)
def test_any_number_of_threads_gives_the_bits_of_one(name, monkeypatch):
    monkeypatch.setattr(division, "_SECONDS_PER_THREAD", 1e-12)
    ends = []
    for threads in (1, 3):
        evolution = Evolution(build_disk(RUNS[name]), RUNS[name].settings(), threads=threads)
        while not evolution.finished:
            evolution.step()
        ends.append(evolution.state.arrays())
    np.testing.assert_equal(*ends)


def test_threads_share_the_annuli_and_none_outlives_the_call(monkeypatch):
    monkeypatch.setattr(division, "_SECONDS_PER_THREAD", 1e-12)
    divided, before = division.Division(10, Communicator(), 3), threading.active_count()
    # The first call finds the cost on one thread, and in the second all three must meet.
    for meeting in (threading.Barrier(1), threading.Barrier(3, timeout=60)):
        out = np.zeros((10, 2))

        def task(start, stop, out=out, meeting=meeting):
            meeting.wait()
            out[start:stop, 1] += 1

        divided.fill(task, out, out[:, :1])
        assert out[:, 1].tolist() == [1] * 10
    assert threading.active_count() == before


@pytest.mark.parametrize(
    ("wanted", "environment", "expected"),
    [
        (None, {}, 8),
        (12, {}, 12),
        (99, {}, 16),
        (None, {"OMP_NUM_THREADS": "3"}, 3),
        (None, {"OMP_NUM_THREADS": "4,2"}, 4),
        (None, {"OMP_NUM_THREADS": "many"}, 8),
        (6, {"SLURM_CPUS_PER_TASK": "2", "SLURM_CPUS_ON_NODE": "4"}, 2),
        (None, {"SLURM_CPUS_ON_NODE": "1", "OMP_NUM_THREADS": "16"}, 1),
        (None, {"NSLOTS": "4"}, 4),
        (None, {"NCPUS": "2"}, 2),
        (None, {"LSB_DJOB_NUMPROC": "3"}, 3),
        (None, {"PMI_SIZE": "2", "PMI_RANK": "0", "OMP_NUM_THREADS": "2"}, 1),
    ],
)
def test_threads_stay_within_what_the_job_was_given(sixteen_cores, wanted, environment, expected):
    assert thread_count(wanted, environment) == expected


@pytest.mark.parametrize(("quota", "expected"), [("250000 100000", 3), ("max 100000", 8)])
def test_a_containers_quota_counts(sixteen_cores, quota, expected):
    sixteen_cores.write_text(quota)
    assert thread_count(None, {}) == expected


@pytest.mark.parametrize("threads", [0, -1, 1.5, "2", True])
def test_a_bad_number_of_threads_is_refused(threads):
    with pytest.raises(diskstir.InputError, match="threads must be a whole number"):
        diskstir.simulate(RUNS["groups"], threads=threads)


def final_e(threads):
    with warnings.catch_warnings(action="ignore"):
        return diskstir.simulate(RUNS["groups"], threads=threads).e.values, thread_count(None, {})


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_pools_work_after_a_threaded_run_and_their_workers_take_one_thread(monkeypatch):
    monkeypatch.setattr(division, "_SECONDS_PER_THREAD", 1e-12)
    expected, _ = final_e(2)
    with multiprocessing.get_context("fork").Pool(2) as processes:
        results = processes.map_async(final_e, [None, 2]).get(timeout=120)
    with ThreadPoolExecutor(1) as threads:
        results += threads.map(final_e, [None])
    for e, default in results:
        np.testing.assert_array_equal(e, expected)
        assert default == 1
