"""What profiles/generic/scheduler.sh makes of each scheduler's answers, which are canned here."""

import os

import pytest
from runtime.disks import call
from slurm.checkout import ROOT

SGE_ROW = "echo '      7 0.50000 job.sh     me           {}   01/02/2026 03:04:05    1'"
ANSWERS = [
    ("sge", SGE_ROW.format("r"), "running"),
    ("sge", SGE_ROW.format("hqw"), "running"),
    ("sge", SGE_ROW.format("Eqw"), "cancelled"),
    ("sge", "echo 'Following jobs do not exist: 7' >&2; exit 1", "failed"),
    ("sge", "echo 'error: commlib error: got select error' >&2; exit 1", "running"),
    ("pbs", "echo '    job_state = Q'", "running"),
    ("pbs", "echo '    job_state = C'", "failed"),
    ("pbs", "echo '    comment = job held, too many failed attempts to run'", "cancelled"),
    ("pbs", "echo 'qstat: Unknown Job Id 7' >&2; exit 153", "failed"),
    ("pbs", "echo 'qstat: cannot connect to server' >&2; exit 1", "running"),
    ("lsf", "echo PEND", "running"),
    ("lsf", "echo EXIT", "failed"),
    ("lsf", "echo 'Job <7> is not found' >&2", "failed"),
    ("lsf", "echo 'LSF is down. Please wait ...' >&2; exit 255", "running"),
    ("slurm", "echo 'PENDING Priority'", "running"),
    ("slurm", "echo 'PENDING launch failed requeued held'", "cancelled"),
    ("slurm", "echo 'TIMEOUT TimeLimit'", "failed"),
    ("slurm", "true", "failed"),
    ("slurm", "echo 'error: Invalid job id specified' >&2; exit 1", "failed"),
    ("slurm", "echo 'error: Unable to contact slurm controller' >&2; exit 1", "running"),
]


def status(folder, scheduler, answer):
    commands = dict.fromkeys(("qstat", "bjobs", "lsid", "bqueues", "squeue"), answer)
    commands |= dict.fromkeys(("qdel", "bkill", "scancel"), 'echo "$1" > cancelled')
    for name, text in (commands | {"sleep": "true"}).items():
        (folder / name).write_text(f"#!/bin/sh\n{text}\n")
        (folder / name).chmod(0o755)
    (folder / ".snakemake/generic/7").mkdir(parents=True, exist_ok=True)
    environment = os.environ | {"PATH": f"{folder}:{os.environ['PATH']}"}
    script = ROOT / "profiles/generic/scheduler.sh"
    done = call(script, "status", scheduler, 7, cwd=folder, env=environment)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(("scheduler", "answer", "expected"), ANSWERS)
def test_a_job_that_has_left_no_exit_status(tmp_path, scheduler, answer, expected):
    cancelled = expected == "cancelled"
    assert status(tmp_path, scheduler, answer) == ("failed" if cancelled else expected) + "\n"
    assert (tmp_path / "cancelled").exists() == cancelled


@pytest.mark.parametrize(("code", "expected"), [(0, "success\n"), (3, "failed\n")])
def test_the_job_s_own_exit_status_needs_no_scheduler(tmp_path, code, expected):
    (tmp_path / ".snakemake/generic/7").mkdir(parents=True)
    (tmp_path / ".snakemake/generic/7/exit").write_text(f"{code}\n")
    assert status(tmp_path, "sge", "exit 1") == expected
