import os
import pty
import shutil
import signal
import subprocess

import pytest
import xarray as xr
from runtime.disks import (
    BODIES,
    DISKSTIR,
    METHODS,
    assert_same_result,
    names_in,
    signal_at,
    small_run,
    stop_at,
    write_run,
)

from diskstir.atomic import write_checksummed
from diskstir.cli import main
from diskstir.simulation import run_to_file
from diskstir.stopping import Stopped


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "out.nc"
    run_to_file(small_run(), path)
    return path


def finish(run, output):
    """Run to the end; returns the messages and the number of the first step made."""
    messages, steps = [], []
    run_to_file(run, output, notify=messages.append, progress=lambda now: steps.append(now.steps))
    return "\n".join(messages), steps[0]


@pytest.mark.parametrize("method", METHODS)
def test_a_run_stopped_twice_equals_an_unbroken_one_bit_for_bit(tmp_path, method):
    run, output = small_run(**METHODS[method]), tmp_path / "out.nc"
    run_to_file(run, tmp_path / "unbroken.nc")
    late = xr.load_dataset(tmp_path / "unbroken.nc").steps - 2
    stop_at(3, run, output)
    stop_at(late, run, output)
    assert not output.exists()
    messages, first_step = finish(run, output)
    assert "resuming from" in messages
    assert first_step == late + 1
    assert xr.load_dataset(output).resumes == 2
    assert_same_result(output, tmp_path / "unbroken.nc")
    assert names_in(tmp_path) == ["out.nc", "unbroken.nc"]


def test_the_timer_saves_without_any_warning(tmp_path, unbroken):
    def crash(progress):
        if progress.steps == 6:
            raise ZeroDivisionError

    output = tmp_path / "out.nc"
    with pytest.raises(ZeroDivisionError):
        run_to_file(small_run(), output, progress=crash, checkpoint_seconds=1e6)
    assert names_in(tmp_path) == []
    with pytest.raises(ZeroDivisionError):
        run_to_file(small_run(), output, progress=crash, checkpoint_seconds=0)
    assert finish(small_run(), output)[1] == 6
    assert_same_result(output, unbroken)


def test_ctrl_c_saves_too_and_the_handlers_are_given_back(tmp_path):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(Stopped, match="SIGINT; checkpoint saved") as stop:
            run_to_file(small_run(), tmp_path / "out.nc", progress=signal_at(3, signal.SIGINT))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert stop.value.exit_code == 130


def test_another_spelling_of_the_run_resumes(tmp_path):
    stop_at(5, small_run(), tmp_path / "out.nc")
    assert finish(small_run(times=["0.1 Gyr", "3 Myr", "1e5 yr"]), tmp_path / "out.nc")[1] == 6


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize(
    "damage",
    [flip_a_bit, lambda content: content[:-1], lambda content: b"", lambda content: b"text"],
    ids=["one bit", "cut short", "empty", "text"],
)
def test_a_damaged_checkpoint_is_set_aside(tmp_path, unbroken, damage):
    output, checkpoint = tmp_path / "out.nc", tmp_path / "out.nc.checkpoint"
    stop_at(5, small_run(), output)
    checkpoint.write_bytes(damaged := damage(checkpoint.read_bytes()))
    messages, first_step = finish(small_run(), output)
    assert "is damaged; set aside as out.nc.rejected-1" in messages
    assert first_step == 1
    assert (tmp_path / "out.nc.rejected-1").read_bytes() == damaged
    assert_same_result(output, unbroken)


@pytest.mark.parametrize(
    "change",
    [
        {"model": "ohtsuki2002"},
        {"star": {"mass": "1.0000001 Msun"}},
        {"annuli": 8},
        {"times": ["1e5 yr", "4e6 yr", "1e8 yr"]},
        {"integrator": "rk4"},
        {"tolerance": 2e-4},
        {"terms": {"low_velocity_friction": False}},
        {"constants": {"hill_reach": 2.5}},
        {"populations": [each | {"i": 6e-4} for each in small_run()["populations"]]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_checkpoint_of_another_run_is_set_aside(tmp_path, unbroken, change):
    stop_at(3, small_run(**change), tmp_path / "out.nc")
    assert "other physics (another run); set aside" in finish(small_run(), tmp_path / "out.nc")[0]
    assert_same_result(tmp_path / "out.nc", unbroken)


def test_checkpoints_of_other_sources_are_set_aside_and_all_kept(tmp_path, monkeypatch):
    for digest in ("one", "two"):
        monkeypatch.setattr("diskstir.storage.checkpoint.solver_digest", digest.lower)
        stop_at(3, small_run(), tmp_path / "out.nc")
    monkeypatch.undo()
    assert "another version of the solver" in finish(small_run(), tmp_path / "out.nc")[0]
    assert names_in(tmp_path) == ["out.nc", "out.nc.rejected-1", "out.nc.rejected-2"]


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGTERM, 143), (signal.SIGHUP, 129), (signal.SIGKILL, -9)]
)
def test_a_killed_command_keeps_the_earlier_file_and_resumes(tmp_path, unbroken, number, status):
    run = small_run(times={"start": "1e3 yr", "stop": "1e8 yr", "count": 300})
    output = shutil.copy(unbroken, tmp_path / "out.nc")
    words = ["run", str(write_run(tmp_path, run)), "-o", str(output), "--checkpoint-every", "0"]
    with subprocess.Popen([DISKSTIR, *words], stderr=subprocess.PIPE, text=True) as process:
        process.stderr.readline()
        process.stderr.readline()  # the second line of progress comes after a checkpoint
        process.send_signal(number)
        assert process.wait(timeout=60) == status
    assert output.read_bytes() == unbroken.read_bytes()

    assert main(words[:-2]) == 0
    assert names_in(tmp_path) == ["out.nc", "run.json"]
    assert xr.load_dataset(output).resumes == 1
    run_to_file(run, tmp_path / "unbroken.nc")
    assert_same_result(output, tmp_path / "unbroken.nc")


def test_a_closed_terminal_leaves_a_checkpoint(tmp_path):
    run = write_run(tmp_path, small_run(times={"start": "1 kyr", "stop": "1 Gyr", "count": 9000}))
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [DISKSTIR, "run", run, "-o", tmp_path / "out.nc"],
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: os.login_tty(terminal),
    ) as process:
        os.close(terminal)
        while b"remaining" not in os.read(screen, 4096):
            pass
        os.close(screen)
        assert process.wait(timeout=60) == 129
    assert names_in(tmp_path) == ["out.nc.checkpoint", "run.json"]


def test_saves_add_to_the_file_and_a_cut_one_costs_only_its_own_step(tmp_path):
    run = small_run(times={"start": "1e3 yr", "stop": "1e8 yr", "count": 300})
    output, checkpoint, contents = tmp_path / "out.nc", tmp_path / "out.nc.checkpoint", []

    def watch(progress):
        if progress.steps > 200:
            contents.append(checkpoint.read_bytes())
        if len(contents) == 3:
            raise ZeroDivisionError(progress.steps)

    with pytest.raises(ZeroDivisionError) as stop:
        run_to_file(run, output, progress=watch, checkpoint_seconds=0)
    assert contents[2].startswith(contents[1])
    assert len(contents[2]) - len(contents[1]) < len(contents[1]) / 20
    checkpoint.write_bytes(contents[2][:-10])
    assert finish(run, output)[1] == stop.value.args[0] - 1
    run_to_file(run, tmp_path / "unbroken.nc")
    assert_same_result(output, tmp_path / "unbroken.nc")


def test_a_checkpoint_of_the_first_release_is_not_called_damaged(tmp_path):
    write_checksummed(tmp_path / "out.nc.checkpoint", b'{"run": "", "source": ""}\n')
    assert "another version of the solver" in finish(small_run(), tmp_path / "out.nc")[0]


def test_a_cascade_beside_a_planet_resumes_bit_for_bit(tmp_path):
    run = small_run(3, **METHODS["planets"]) | {
        "populations": [{"name": "belt", "total_mass": "0.1 Mearth", "radius": "10 km"} | BODIES],
        "collisions": {"outcome": "fragment", "smallest": "100 m"},
        "times": ["1 Myr", "30 Myr"],
    }
    run_to_file(run, tmp_path / "unbroken.nc")
    stop_at(xr.load_dataset(tmp_path / "unbroken.nc").steps - 5, run, tmp_path / "out.nc")
    assert "resuming from" in finish(run, tmp_path / "out.nc")[0]
    assert_same_result(tmp_path / "out.nc", tmp_path / "unbroken.nc")
