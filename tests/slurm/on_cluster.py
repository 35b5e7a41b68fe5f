"""The profiles on a real Slurm. `make test-slurm` runs this file inside cluster.sh."""

import os
import shlex
import shutil
import subprocess
from typing import NamedTuple

import pytest
import xarray as xr
from runtime.disks import DISKSTIR, assert_same_result, call, small_run, write_run
from slurm.checkout import (
    SNAKEMAKE,
    copy_workflow,
    one_run_config,
    slow_run,
    wait_until_stepping,
)

from diskstir.atomic import write_text
from diskstir.simulation import run_to_file
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

TINY = ["--configfile", "config/tiny.yaml"]
QUICK = ["--latency-wait", "2", "--seconds-between-status-checks", "1"]
PROFILES = {
    "slurm": ["--profile", "profiles/slurm", "--slurm-init-seconds-before-status-checks=1", *QUICK],
    "generic": ["--profile", "profiles/generic", *QUICK],
}


class Job(NamedTuple):
    id: int
    state: str
    cpus: int
    megabytes: int
    minutes: int


def jobs_after(last):
    jobs = []
    for line in call("squeue", "-h", "--states=all", "-o", "%i %T %C %m %l").stdout.splitlines():
        number, state, cpus, memory, limit = line.split()
        hours, minutes, _ = map(int, ["0", *limit.split(":")][-3:])
        megabytes = int(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]] if memory != "0" else 0
        jobs.append(Job(int(number), state, int(cpus), megabytes, 60 * hours + minutes))
    return sorted(job for job in jobs if job.id > last)


@pytest.fixture(scope="module", autouse=True)
def only_on_the_private_cluster():
    if "DISKSTIR_TEST_CLUSTER" not in os.environ:
        pytest.exit("these tests submit and cancel jobs: start them with tests/slurm/run.sh", 2)


@pytest.fixture
def submitted():
    """A function that lists the jobs of this test."""
    last = max((job.id for job in jobs_after(0)), default=0)
    return lambda: jobs_after(last)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """The workflow in a path with a space, with the generic profile edited as a site would."""
    folder = copy_workflow(tmp_path_factory.mktemp("cluster") / "my work")
    generic = folder / "profiles/generic/config.yaml"
    generic.write_text(generic.read_text().replace(" pbs", " slurm").replace("qdel", "scancel"))
    return folder


@pytest.fixture(scope="module")
def local(checkout):
    snakemake(checkout, "runs", *TINY, "--config", "results=local", "max_ranks=1")
    return checkout / "local/runs"


def snakemake(checkout, *arguments, succeeds=True):
    words = [SNAKEMAKE, *arguments]
    done = subprocess.run(words, cwd=checkout, capture_output=True, text=True, timeout=1200)
    assert (done.returncode == 0) == succeeds, done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize(("profile", "target"), [("slurm", "all"), ("generic", "runs")])
def test_the_tiny_config_gives_the_local_result(checkout, local, submitted, profile, target):
    arguments = [target, *TINY, "--config", f"results={profile}"]
    snakemake(checkout, *arguments, *PROFILES[profile])
    ranks = []
    for expected in local.glob("*/*.nc"):
        found = checkout / profile / "runs" / expected.relative_to(local)
        assert_same_result(found, expected, rtol=1e-9)
        ranks.append(xr.load_dataset(found).ranks)
    assert set(ranks) == {1, 2}
    assert {job.state for job in submitted()} <= {"COMPLETED", "COMPLETING"}
    assert [job.cpus for job in submitted()].count(2) == 1
    if target == "runs":
        assert len(submitted()) == 3  # the kernels, the small runs together and the MPI run
    assert "Nothing to be done" in snakemake(checkout, *arguments, "--dry-run")


@pytest.mark.parametrize("profile", PROFILES)
def test_a_job_without_its_ranks_is_reported_as_failed(checkout, submitted, profile):
    name = f"failing-{profile}"
    arguments = [*one_run_config(checkout, name, small_run(), ranks=2), *PROFILES[profile]]
    no_mpi = ["--set-resources", "simulate_mpi:mpi=srun --mpi=none", "--retries", "0"]
    log = snakemake(checkout, *arguments, *no_mpi, succeeds=False)
    assert "Error in rule simulate_mpi" in log
    assert "2 processes were started, but MPI joins only 1" in log
    assert not list((checkout / name).rglob("*.nc"))
    if profile == "slurm":
        assert submitted()[-1].state == "FAILED"


@pytest.mark.parametrize(("profile", "ranks"), [("slurm", 1), ("slurm", 2), ("generic", 2)])
def test_a_cancelled_job_is_retried_with_more_and_resumes(checkout, submitted, profile, ranks):
    run, name = slow_run(1500), f"cancelled-{profile}-{ranks}"
    arguments = [*one_run_config(checkout, name, run, ranks), *PROFILES[profile]]
    with subprocess.Popen([SNAKEMAKE, *arguments], cwd=checkout) as process:
        wait_until_stepping(checkout / name, process)
        call("scancel", submitted()[-1].id)  # the signals of a time limit
    assert process.returncode == 0
    first, second = submitted()[-2:]
    assert (second.megabytes, second.minutes) == (2 * first.megabytes, 2 * first.minutes)
    (result,) = checkout.glob(f"{name}/runs/*/*.nc")
    assert xr.load_dataset(result).resumes == 1
    run_to_file(run, checkout / "unbroken.nc")
    assert_same_result(result, checkout / "unbroken.nc", rtol=1e-9)


@pytest.mark.parametrize("profile", PROFILES)
def test_a_failed_run_loses_none_that_share_its_job(checkout, submitted, profile):
    name = f"one-bad-{profile}"
    config = {"results": name, "base": small_run(), "axes": {"grid.annuli": [3, 4, 5, 6]}}
    file = write_run(checkout, config, f"{name}.json")
    plan = Plan(read_config([file]))
    bad, *good = plan.simulations
    write_text(run_file := checkout / plan.simulations[bad].run_file, "damaged")
    arguments = ["runs", "--configfile", file.name, *PROFILES[profile]]
    snakemake(checkout, *arguments, "--retries", "1", succeeds=False)
    assert len(submitted()) == 3  # the kernels, and two attempts at the four runs
    assert {path.stem for path in checkout.glob(f"{name}/.store/*.nc*")} == set(good)
    for key in good:
        assert "earlier attempt" in (checkout / name / f"logs/simulate/{key}.log").read_text()
    assert snakemake(checkout, *arguments, "--dry-run").count(" on 1 rank(s)") == 1
    run_file.unlink()
    snakemake(checkout, *arguments)
    assert len(list(checkout.glob(f"{name}/runs/*/*.nc"))) == 4
    assert not list(checkout.glob(f"{name}/.store/*.kept"))


def test_a_sweep_spans_two_nodes_of_a_cluster_that_forgets_its_jobs(checkout, tmp_path):
    """No node has the memory of all four ranks, and squeue fails once and shows no ended job."""
    scripts = {
        "squeue": f"mkdir {tmp_path}/asked 2>/dev/null && exit 1\n"
        f'exec {shutil.which("squeue")} "$@" --states=PENDING,RUNNING',
        "on_node": f'echo $SLURMD_NODENAME >> {tmp_path}/nodes; exec "$@"',
        "launch": 'ranks=$2; shift 2; exec mpiexec -n $ranks on_node "$@"',
    }
    for name, text in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    profile = (checkout / "profiles/slurm/config.yaml").read_text()
    profile = profile.replace("srun --mpi=pmi2", "launch") + "config: {max_ranks: 4}\n"
    (tmp_path / "site").mkdir()
    (tmp_path / "site/config.yaml").write_text(profile)
    run = small_run(times=["1e3 yr"])
    sweep = write_run(tmp_path, {"base": run, "ranks": 7}, "sweep.json")
    options = ["--profile", "site", *PROFILES["slurm"][2:], "--retries", 0, "--", "runs"]
    environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    done = call(
        DISKSTIR, "sweep", sweep, "-o", "out", "--", *options, cwd=tmp_path, env=environment
    )
    assert done.returncode == 0, done.stderr
    assert "squeue does not answer" in done.stderr
    assert sorted((tmp_path / "nodes").read_text().split()) == ["n1", "n1", "n2", "n2"]
    run_to_file(run, tmp_path / "alone.nc")
    assert_same_result(tmp_path / "out/runs/sweep/sweep.nc", tmp_path / "alone.nc", rtol=1e-9)


def test_a_plain_command_in_a_job_of_two_tasks_runs_alone(tmp_path):
    command = shlex.join([DISKSTIR, "run", str(write_run(tmp_path, small_run())), "-o"])
    batch = call("sbatch", "--wait", "-n", 2, "--wrap", f"{command} batch.nc", cwd=tmp_path)
    typed = [
        "test -t 0 || exit 0",
        f"{command} shell.nc",
        f"timeout 120 nohup {command} nohup.nc </dev/null",
        f"srun --overlap -n 2 {command} srun.nc </dev/null",
    ]
    shell = f"srun -n 2 --pty bash -c {shlex.quote('; '.join([*typed, 'exit']))}"
    call("script", "--quiet", "--command", shell, "typescript", cwd=tmp_path)
    assert batch.returncode == 0
    ranks = {path.stem: xr.load_dataset(path).ranks for path in tmp_path.glob("*.nc")}
    assert ranks == {"batch": 1, "shell": 1, "nohup": 1, "srun": 2}
