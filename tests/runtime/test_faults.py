"""Full disks, read-only machines and integrations that cannot go on."""

import os
import re
import resource
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from runtime.disks import (
    DISKSTIR,
    METHODS,
    MPIEXEC,
    assert_same_result,
    names_in,
    small_run,
    with_private_mounts,
    write_run,
)

from diskstir.atomic import WriteError
from diskstir.cli import main
from diskstir.errors import SolverError
from diskstir.simulation import run_to_file
from diskstir.solver.processes.stirring import Stirring
from diskstir.sources import PACKAGE

FILLING_DISK = """
mount -t tmpfs -o size=100k disk disk
cp earlier.nc disk/out.nc
"$1" run run.json -o disk/out.nc --checkpoint-every 0 && exit 9
cmp earlier.nc disk/out.nc
ls -A disk
"""
READ_ONLY_MACHINE = """
# Hide the kernels that earlier tests have compiled.
if [[ -d $1/__pycache__/kernels ]]; then mount -t tmpfs -o ro empty "$1/__pycache__/kernels"; fi
for folder in "$1" "$HOME"; do
    mount --rbind "$folder" "$folder"
    mount -o remount,bind,ro "$folder"
done
"$2" -n 2 "$3" run run.json -o out.nc --ranks 2
"""


@contextmanager
def files_limited_to(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_keeps_the_earlier_file(tmp_path):
    run_to_file(small_run(), tmp_path / "earlier.nc")
    write_run(tmp_path, small_run(60, times={"start": "1 kyr", "stop": "1 Gyr", "count": 30}))
    (tmp_path / "disk").mkdir()
    done = with_private_mounts(FILLING_DISK, DISKSTIR, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "going on without this checkpoint" in done.stderr
    assert "error: cannot write disk/out.nc: No space left on device" in done.stderr
    assert "Traceback" not in done.stderr
    assert set(done.stdout.split()) <= {"out.nc", "out.nc.checkpoint"}


def test_a_result_that_does_not_fit_is_not_computed_again(tmp_path):
    unbroken, output, steps = tmp_path / "unbroken.nc", tmp_path / "out.nc", []
    run_to_file(small_run(), unbroken)
    refusal = pytest.raises(WriteError, match="File too large; checkpoint saved")
    with refusal, files_limited_to(unbroken.stat().st_size - 2000):
        run_to_file(small_run(), output)
    assert names_in(tmp_path) == ["out.nc.checkpoint", "unbroken.nc"]
    run_to_file(small_run(), output, progress=steps.append)
    assert not steps
    assert_same_result(output, unbroken)


@pytest.mark.slow
@pytest.mark.skipif(not Path(MPIEXEC).exists(), reason="needs the mpich extra")
def test_ranks_start_on_an_empty_cache_with_a_read_only_install_and_home(tmp_path):
    run = small_run(populations=small_run()["populations"][:2])
    run_to_file(write_run(tmp_path, run), tmp_path / "expected.nc")
    places = {"HOME": tmp_path / "home", "TMPDIR": tmp_path / "tmp"}
    for folder in places.values():
        folder.mkdir()
    environment = os.environ | places | {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": ""}
    done = with_private_mounts(
        READ_ONLY_MACHINE, PACKAGE, MPIEXEC, DISKSTIR, cwd=tmp_path, env=environment
    )
    assert done.returncode == 0, done.stderr
    assert_same_result(tmp_path / "out.nc", tmp_path / "expected.nc", rtol=1e-9)
    assert list(places["TMPDIR"].glob("diskstir-*/*/*"))
    assert not names_in(places["HOME"])


@pytest.mark.parametrize("method", [name for name in METHODS if name != "cascade"])
@pytest.mark.parametrize("fault", ["nan", "blow-up"])
def test_a_broken_rate_ends_in_a_diagnostic(tmp_path, monkeypatch, capsys, method, fault):
    true_rates = Stirring.rates

    def broken(self, state, dispersion=None, stirrers=None):
        rates = true_rates(self, state, dispersion, stirrers)
        e_squared = (state.dispersion if dispersion is None else dispersion)[0, 3, 2]
        if self.evaluations > 30:
            # de²/dt ∝ e⁴ reaches infinity in a finite time.
            rates.dispersion[0, 3, 2] = np.nan if fault == "nan" else 1e3 * e_squared**2
        return rates

    monkeypatch.setattr(Stirring, "rates", broken)
    run = write_run(tmp_path, small_run(**METHODS[method]))
    assert main(["run", run, "-o", tmp_path / "out.nc"]) == 1
    message = capsys.readouterr().err
    assert re.search(r"error: .* at t = \S+ yr, in batch 2 \(ring.*checkpoint saved", message)
    assert names_in(tmp_path) == ["out.nc.checkpoint", "run.json"]


def test_a_cascade_that_cannot_go_on_says_where_and_keeps_its_checkpoint(tmp_path, monkeypatch):
    true_rates = Stirring.rates

    def broken(self, state):
        rates = true_rates(self, state)
        if self.evaluations > 30:
            rates.dispersion[0, 3, 20] = np.nan
        return rates

    monkeypatch.setattr(Stirring, "rates", broken)
    run = small_run(**METHODS["cascade"] | {"spreading": False, "drag": False})
    with pytest.raises(SolverError, match=r"NaN .* at t = \S+ yr, .* at 69.888 au.*checkpoint"):
        run_to_file(run, tmp_path / "out.nc")
    assert names_in(tmp_path) == ["out.nc.checkpoint"]
