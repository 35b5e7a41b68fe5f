"""Snakemake's Slurm executor, with its own way to start a job and to learn how it ended.

The plugin submits the jobs, so all of its options and resources apply. Two of its habits fail on
real clusters. It starts each job through a second executor that deletes most ``SLURM_*``
variables, which ``mpiexec`` needs to find the nodes and ``srun`` to find ``SLURM_CONF``. And it
waits for ever on a job that ``squeue`` has forgotten, or after one query that fails.
"""

import os
import shlex
import subprocess
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from snakemake_executor_plugin_slurm import Executor
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

_FAILED_STATES = {
    *("BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED"),
    *("NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"),
}
_QUERY_SECONDS = 60


class SlurmExecutor(Executor):
    """Runs each job in its batch script, where it leaves a file if it succeeds."""

    def __init__(self, workflow: Any, logger: Any) -> None:
        self._slurm_conf = os.environ.get("SLURM_CONF")
        self._forgotten_at: dict[str, float] = {}
        super().__init__(workflow, logger)

    def __post_init__(self) -> None:
        # The plugin has just deleted every SLURM_* variable if Snakemake itself runs in a job.
        if self._slurm_conf:
            os.environ["SLURM_CONF"] = self._slurm_conf
        super().__post_init__()
        self._success_files = Path(self.tmpdir)

    def additional_general_args(self) -> str:
        """Leave out the job-step executor, except for job arrays, whose tasks it hands out."""
        return super().additional_general_args() if self._uses_arrays else ""

    def get_job_exec_suffix(self, job: Any) -> str:
        """Return the command that follows a job that has succeeded."""
        if self._uses_arrays:
            return ""
        # The folder is gone if Snakemake has left before the job, which is no fault of the job.
        return f"(touch {shlex.quote(str(self._success_file(job)))} || true)"

    async def check_active_jobs(self, active_jobs: list[Any]) -> AsyncIterator[Any]:
        """Report the jobs that have ended, and yield the others."""
        settings = self.workflow.executor_settings
        if self._uses_arrays or settings.status_command == "sacct":
            async for submitted in super().check_active_jobs(active_jobs):
                yield submitted
            return
        self.next_seconds_between_status_checks = settings.init_seconds_before_status_checks
        states = self._query_states() if active_jobs else None
        for submitted in active_jobs:
            if states is None or not self._report_if_ended(submitted, states):
                yield submitted

    @property
    def _uses_arrays(self) -> bool:
        return bool(getattr(self.workflow.executor_settings, "array_jobs", None))

    def _success_file(self, job: Any) -> Path:
        return self._success_files / f"{job.jobid}.{job.attempt}.succeeded"

    def _query_states(self) -> dict[str, str] | None:
        """The state of each job that Slurm remembers, or None if it does not answer."""
        command = ["squeue", "--all", "--states=all", "--noheader", "--format=%i|%T"]
        command += ["--name", self.run_uuid]
        if self._submitted_job_clusters:
            command += ["--clusters", ",".join(self._submitted_job_clusters)]
        # A user's own defaults for squeue could hide a live job.
        variables = {k: v for k, v in os.environ.items() if not k.startswith("SQUEUE_")}
        try:
            lines = subprocess.check_output(
                command, env=variables, text=True, timeout=_QUERY_SECONDS
            ).split()
        except (OSError, subprocess.SubprocessError):
            self.logger.warning("squeue does not answer; the jobs are taken to be running.")
            return None
        return dict(line.split("|", 1) for line in lines if "|" in line)

    def _report_if_ended(self, submitted: Any, states: dict[str, str]) -> bool:
        state = states.get(submitted.external_jobid) or self._forgotten_state(submitted)
        log = submitted.aux["slurm_logfile"]
        if state in _FAILED_STATES:
            message = f"Slurm job {submitted.external_jobid} ended as {state}. "
            self.report_job_error(submitted, msg=message, aux_logs=[str(log)])
            return True
        if state != "COMPLETED":
            return False
        self.report_job_success(submitted)
        if not self.workflow.executor_settings.keep_successful_logs:
            with suppress(OSError):
                log.unlink()
        return True

    def _forgotten_state(self, submitted: Any) -> str:
        # Listing the folder makes NFS look again.
        if self._success_file(submitted.job) in self._success_files.iterdir():
            return "COMPLETED"
        since = self._forgotten_at.setdefault(submitted.external_jobid, time.monotonic())
        waited = time.monotonic() - since >= self.workflow.execution_settings.latency_wait
        return "FAILED" if waited else "COMPLETING"


def register() -> None:
    """Make ``--executor slurm`` use `SlurmExecutor` in this process."""
    ExecutorPluginRegistry().get_plugin("slurm").executor = SlurmExecutor
