"""The conda environment of the workflow's rules, for ``snakemake --sdm conda``."""

from pathlib import Path
from typing import Any

import yaml

from diskstir.atomic import write_text
from diskstir.errors import InputError

_GENERATED = Path(".snakemake", "diskstir", "environment.yml")


def conda_environment(workflow: Any) -> str:
    """Return the file for a rule's ``conda:``.

    Snakemake builds an environment from a copy of the file in another folder, where the relative
    paths of ``environment.yml`` lead nowhere. So under ``--sdm conda`` the rules get a version that
    lists the pins and names the checkout in full. New pins then also give a new environment.

    Parameters
    ----------
    workflow
        Snakemake's ``workflow``.

    Raises
    ------
    InputError
        If conda is asked for, but the workflow is that of an installed package.
    """
    root = Path(str(workflow.basedir)).resolve()
    if not any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method):
        return str(root / "environment.yml")
    if not (root / "requirements.txt").exists():
        raise InputError(
            "--sdm conda needs a checkout of diskstir to install from; without the option, the "
            "jobs use the diskstir that is installed here"
        )
    environment = yaml.safe_load((root / "environment.yml").read_bytes())
    pins = (root / "requirements.txt").read_text(encoding="utf-8").splitlines()
    environment["dependencies"][-1] = {"pip": [*pins, f"-e {root.as_uri()}"]}
    if workflow.is_main_process:
        _GENERATED.parent.mkdir(parents=True, exist_ok=True)
        write_text(_GENERATED, yaml.safe_dump(environment, sort_keys=False))
    return str(_GENERATED.resolve())
