"""The runs that are timed, most of them taken from the project's own configuration."""

from functools import cache
from pathlib import Path

from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run, load_run
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

ROOT = Path(__file__).parents[1]
SIZE_LAWS = ("q = 3.5 from 1 mm", "q = 3.5 from 1 km", "equal masses from 5 m")
_COLD = {"e": 1e-3, "i": 5e-4}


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


def growing_disk(stop: str = "1 Gyr", **grid: object) -> Run:
    """Growth from 1 m-1 km bodies and grinding down to 1 µm."""
    run = load_run(ROOT / "config" / "collisions" / "growing_disk.yaml")
    times = {"start": "1 Myr", "stop": stop, "count": 31}
    return changed(run, grid=run.resolved()["grid"] | grid, times=times)


def wide_disk(size_law: str, batches: int, end: str) -> Run:
    """64 annuli from 30 to 150 au, with bodies up to 500 km that follow one of `SIZE_LAWS`."""
    sizes = {"smallest": size_law.rpartition("from ")[2], "largest": "500 km", "batches": batches}
    sizes |= {"q": 3.5} if size_law.startswith("q") else {}
    amount = {"value": "0.1 g/cm2", "at": "70 au", "slope": -1.5}
    swarm = {"name": "swarm", "surface_density": amount, "sizes": sizes, **_COLD}
    return _round_the_sun("30 au", "150 au", 64, [swarm], end)


def ring(batches: int, embryos: bool = False) -> Run:
    """Ten Earth masses from 60 to 80 au, with room to spread for 1 Gyr."""
    sizes = {"smallest": "1 km", "largest": "200 km" if embryos else "1000 km", "q": 3.5}
    amount = {"total_mass": "10 Mearth", "between": ["60 au", "80 au"]}
    bodies = [{"name": "ring", **amount, "sizes": sizes | {"batches": batches}, **_COLD}]
    if embryos:
        bodies.append({"name": "embryos", "at": ["65 au", "75 au"], "mass": "2e26 g", **_COLD})
    return _round_the_sun("40 au", "100 au", 48, bodies, "1 Gyr")


def _round_the_sun(inner: str, outer: str, annuli: int, populations: list, end: str) -> Run:
    grid = {"inner": inner, "outer": outer, "annuli": annuli, "spacing": "log"}
    star = {"mass": "1 Msun"}
    return load_run({"star": star, "grid": grid, "populations": populations, "times": [end]})
