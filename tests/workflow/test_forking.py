"""A command that a fork server runs behaves as it would in a process of its own."""

import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
import xarray as xr
from runtime.disks import METHODS, assert_same_result, small_run, write_run
from slurm.checkout import slow_run

from diskstir.simulation import run_to_file
from diskstir.sweeps.forking import ForkServers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux only")

# Stands for Snakemake: prints the launcher and its environment, and lasts until its input closes.
OWNER = """
import os, sys, types
from diskstir.sweeps.forking import ForkServers
deployment = types.SimpleNamespace(deployment_method=())
servers = ForkServers(types.SimpleNamespace(deployment_settings=deployment, remote_exec=True))
print(servers.launcher("solver")(None, None), os.environ["DISKSTIR_SOLVER_SOCKET"], sep="\\n")
sys.stdout.flush()
sys.stdin.read()
"""


class Server:
    def __init__(self):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self.owner = subprocess.Popen([sys.executable, "-c", OWNER], **pipes)
        self.launcher = shlex.split(self.owner.stdout.readline())
        self.socket = self.owner.stdout.readline().strip()
        self.processes = psutil.Process(self.owner.pid).children()

    def start(self, folder, run, name="out"):
        command = ["diskstir", "run", write_run(folder, run, f"{name}.json"), "-o", f"{name}.nc"]
        environment = os.environ | {"DISKSTIR_SOLVER_SOCKET": self.socket}
        with (folder / f"{name}.log").open("w") as log:
            words = [*self.launcher, *command]
            return subprocess.Popen(words, cwd=folder, env=environment, stderr=log)

    def start_stepping(self, folder, name="out"):
        client = self.start(folder, slow_run(2000), name)
        while (folder / f"{name}.log").read_text().count("%") < 2:
            assert client.poll() is None
            time.sleep(0.005)
        return client

    def workers(self):
        return [worker for server in self.processes for worker in server.children()]

    def worker_writing(self, log):
        (worker,) = (w for w in self.workers() if str(log) in (f.path for f in w.open_files()))
        return worker


@pytest.fixture(scope="module")
def server():
    server = Server()
    with server.owner:
        yield server


def test_runs_share_a_process_and_keep_their_own_results_and_logs(server, tmp_path):
    used = set()
    for name, method in METHODS.items():
        assert server.start(tmp_path, small_run(**method), name).wait() == 0
        used |= {worker.pid for worker in server.workers()}
    assert len(used) == 1
    for name, method in METHODS.items():
        run_to_file(small_run(**method), tmp_path / "alone.nc")
        assert_same_result(tmp_path / f"{name}.nc", tmp_path / "alone.nc")
        log = (tmp_path / f"{name}.log").read_text()
        assert log.count("wrote") == 1 and f"wrote {name}.nc" in log


def test_a_bad_run_gives_its_status_and_message(server, tmp_path):
    assert server.start(tmp_path, small_run(star={"mas": "1 Msun"})).wait() == 2
    assert "star.mas: unknown key" in (tmp_path / "out.log").read_text()


def test_a_crash_costs_no_other_run(server, tmp_path):
    doomed, other = (server.start_stepping(tmp_path, name) for name in ("doomed", "other"))
    server.worker_writing(tmp_path / "doomed.log").kill()
    assert (doomed.wait(), other.wait()) == (128 + signal.SIGKILL, 0)
    assert "error: ended by a signal: Killed" in (tmp_path / "doomed.log").read_text()
    assert server.start(tmp_path, small_run(), "next").wait() == 0
    assert {path.stem for path in tmp_path.glob("*.nc")} == {"other", "next"}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_checkpoint(server, tmp_path, number):
    client = server.start_stepping(tmp_path)
    client.send_signal(number)
    assert client.wait() == 128 + number
    assert [path.name for path in tmp_path.glob("out.nc*")] == ["out.nc.checkpoint"]


def test_a_killed_job_takes_its_run_along(server, tmp_path):
    client = server.start_stepping(tmp_path)
    worker = server.worker_writing(tmp_path / "out.log")
    client.kill()
    client.wait()
    worker.wait(timeout=60)
    assert not (tmp_path / "out.nc").exists()


def test_servers_end_with_a_killed_workflow_and_jobs_then_run_alone(tmp_path):
    server = Server()
    with server.owner:
        server.owner.kill()
    while Path(server.socket).parent.exists():
        time.sleep(0.01)
    assert server.start(tmp_path, small_run()).wait() == 0
    assert xr.load_dataset(tmp_path / "out.nc").ranks == 1


def test_a_job_with_an_environment_of_its_own_is_not_forked():
    deployment = SimpleNamespace(deployment_method={"conda"})
    servers = ForkServers(SimpleNamespace(deployment_settings=deployment, remote_exec=True))
    assert servers.launcher("solver")(None, None) == ""
    assert "DISKSTIR_SOLVER_SOCKET" not in os.environ
