import os
import signal
import subprocess
import sys

import pytest
from runtime.disks import call, names_in

from diskstir.atomic import WriteError, atomic_path, check_writable

KILLED_WRITER = """
import os, sys
from diskstir.atomic import atomic_path
with atomic_path(sys.argv[1]) as path:
    path.write_text("half")
    os.kill(os.getpid(), 9)
"""


def write(target, text):
    with atomic_path(target) as path:
        path.write_text(text)


def test_the_name_appears_only_at_the_end(tmp_path):
    target = tmp_path / "new folder" / "plot.png"
    with atomic_path(target) as path:
        path.write_text("whole")
        assert path.suffix == ".png"
        assert not target.exists()
    assert target.read_text() == "whole"
    assert names_in(target.parent) == ["plot.png"]


def test_the_content_is_flushed_before_the_rename_and_the_folder_after(tmp_path, monkeypatch):
    target, seen = tmp_path / "a.txt", []
    monkeypatch.setattr(os, "fsync", lambda file: seen.append((os.fstat(file), target.exists())))
    write(target, "whole")
    assert [(status.st_ino, named) for status, named in seen] == [
        (target.stat().st_ino, False),
        (tmp_path.stat().st_ino, True),
    ]


def test_a_failed_writer_keeps_the_earlier_file(tmp_path):
    target = tmp_path / "a.txt"
    write(target, "good")
    with pytest.raises(ZeroDivisionError), atomic_path(target) as path:
        path.write_text("half")
        raise ZeroDivisionError
    assert target.read_text() == "good"
    assert names_in(tmp_path) == ["a.txt"]


def test_a_killed_writer_keeps_the_earlier_file_and_the_next_clears_up(tmp_path):
    target = tmp_path / "a.txt"
    write(target, "good")
    assert call(sys.executable, "-c", KILLED_WRITER, target).returncode == -signal.SIGKILL
    assert target.read_text() == "good"
    assert len(names_in(tmp_path)) == 2
    write(target, "better")
    assert names_in(tmp_path) == ["a.txt"]


@pytest.mark.skipif(sys.platform != "linux", reason="only /proc tells a zombie")
def test_a_killed_writer_that_nobody_has_waited_for_counts_as_dead(tmp_path):
    with subprocess.Popen([sys.executable, "-c", KILLED_WRITER, tmp_path / "a.txt"]) as writer:
        os.waitid(os.P_PID, writer.pid, os.WEXITED | os.WNOWAIT)
        write(tmp_path / "a.txt", "whole")
    assert names_in(tmp_path) == ["a.txt"]


def test_a_living_writer_is_left_alone(tmp_path):
    target = tmp_path / "a.txt"
    with atomic_path(target) as slow:
        slow.write_text("slow")
        write(target, "quick")
    assert target.read_text() == "slow"


def test_another_machine_s_leftover_goes_only_when_it_is_old(tmp_path, monkeypatch):
    target = tmp_path / "a.txt"
    with monkeypatch.context() as patch:
        patch.setattr("socket.gethostname", lambda: "another node")
        with atomic_path(target) as leftover:
            leftover.touch()
    leftover.touch()
    write(target, "one")
    assert leftover.exists()
    os.utime(leftover, (0, 0))
    write(target, "two")
    assert names_in(tmp_path) == ["a.txt"]


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link.txt").symlink_to("real.txt")
    write(tmp_path / "link.txt", "whole")
    assert (tmp_path / "link.txt").is_symlink()
    assert (tmp_path / "real.txt").read_text() == "whole"


def test_the_longest_name_can_be_written(tmp_path):
    target = tmp_path / ("x" * 251 + ".txt")
    write(target, "whole")
    assert target.read_text() == "whole"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("folder", "it is a folder"),
        ("pipe", "not a regular file"),
        ("file/out.nc", "Not a directory"),
        ("x" * 300, "File name too long"),
    ],
    ids=["folder", "pipe", "under a file", "too long"],
)
def test_an_impossible_target_is_refused_with_its_cause(tmp_path, name, cause):
    (tmp_path / "folder").mkdir()
    (tmp_path / "file").touch()
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(WriteError, match=cause):
        check_writable(tmp_path / name)
    assert names_in(tmp_path) == ["file", "folder", "pipe"]
