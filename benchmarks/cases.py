"""The runs that are timed, taken from the paper's own configuration."""

from functools import cache
from pathlib import Path

from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run, load_run
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

ROOT = Path(__file__).parents[1]


@cache
def _plan() -> Plan:
    return Plan(read_config([ROOT / "config" / "config.yaml"], {}, None))


def _heaviest_run_of(study: str) -> Run:
    """The study's run with the most batches, then with the largest bodies."""
    runs = [_plan().simulations[key].run for key in _plan().runs(study).values()]
    return max(runs, key=lambda run: (run.batches, build_disk(run).mass.max()))


def changed(run: Run, **keys: object) -> Run:
    return load_run(run.resolved() | keys)


def fig7(annuli: int = 128) -> Run:
    """The full disk with bodies up to 500 km."""
    run = _heaviest_run_of("distribution_disk")
    return changed(run, grid=run.resolved()["grid"] | {"annuli": annuli})


def fig8() -> Run:
    """δ = 2: 51 batches in 16 annuli."""
    return _heaviest_run_of("mass_spacing")


def small() -> Run:
    """One size on a narrow grid."""
    return _heaviest_run_of("single_size")


def fig12() -> Run:
    return load_run(ROOT / "config" / "nbody" / "fig12.yaml")


def growing_disk(**grid: object) -> Run:
    """Growth from 1 m-1 km bodies and grinding down to 1 µm, for 1 Gyr."""
    run = load_run(ROOT / "config" / "collisions" / "growing_disk.yaml")
    times = {"start": "1 Myr", "stop": "1 Gyr", "count": 31}
    return changed(run, grid=run.resolved()["grid"] | grid, times=times)
