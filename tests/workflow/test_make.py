"""What `make` shows of Snakemake's output, on a small Snakefile."""

import os
import signal
import subprocess
import sys
import time

SNAKEFILE = """
logger.info("Results folder: out")
rule all:
    input: expand("out/{n}.txt", n=range(12))
rule count:
    output: "out/{n}.txt"
    log: "out/logs/{n}.log"
    shell: "sh step.sh {wildcards.n} 2> {log} && touch {output}"
"""
MAKE = [sys.executable, "-m", "diskstir.cli.make", sys.executable, "-m", "snakemake", "-c1"]


def start(folder, step="", *arguments):
    (folder / "Snakefile").write_text(SNAKEFILE)
    (folder / "step.sh").write_text(step)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    command = [*MAKE, "--scheduler=greedy", *arguments]
    return subprocess.Popen(command, cwd=folder, start_new_session=True, **pipes)


def finish(process):
    lines = process.communicate()[0].splitlines()
    return process.returncode, lines


def test_a_failure_shows_the_jobs_error_and_a_success_a_few_lines(tmp_path):
    status, lines = finish(start(tmp_path, "test $1 != 7 || ! echo no disk at 7 au >&2"))
    assert status == 1
    assert lines[-3:] == [
        "error: count failed; out/logs/7.log ends:",
        "    no disk at 7 au",
        "The whole log is out/logs/workflow.log",
    ]
    status, lines = finish(start(tmp_path, "", "--forceall"))
    assert status == 0 and len(lines) == 7
    assert lines[-3:] == ["13 of 13 jobs done", "Results: out", "Log: out/logs/workflow.log"]
    assert (tmp_path / "out/logs/workflow.log").read_text().count("rule count:") == 12


def test_a_dry_run_is_shown_whole_and_writes_nothing(tmp_path):
    status, lines = finish(start(tmp_path, "", "-n"))
    assert (status, lines.count("rule count:")) == (0, 12)
    assert not (tmp_path / "out").exists()


def test_ctrl_c_stops_the_jobs_and_leaves_no_lock(tmp_path):
    # Without a fork, in the middle of which the shell could lose the signal.
    process = start(tmp_path, ": > started; exec sleep 100")
    while not (tmp_path / "started").exists():
        assert process.poll() is None
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGINT)
    status, lines = finish(process)
    assert status == 130 and lines[-1].startswith("Interrupted.")
    assert not list(tmp_path.glob(".snakemake/locks/*"))
