"""Compile every kernel, by taking a step of a tiny disk in each way that it can be evolved."""

from itertools import product
from typing import get_args, get_type_hints

from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import PAPER_MODEL, load_run
from diskstir.solver.evolution import Evolution
from diskstir.solver.models import MODEL_NAMES
from diskstir.solver.settings import Settings

_BODIES = {"density": "1.5 g/cm3", "e": 1e-3, "i": 5e-4}
_TINY_RUN = {
    "star": {"mass": "1 Msun"},
    "grid": {"inner": "30 au", "outer": "32 au", "annuli": 4},
    "populations": [
        {"name": "swarm", "count": 1e4, "radius": "100 km", **_BODIES},
        {"name": "embryo", "at": ["31 au"], "mass": "1e25 g", **_BODIES},
    ],
    "times": ["1 Myr"],
}


def compile_kernels() -> None:
    integrators = get_args(get_type_hints(Settings)["integrator"])
    for model, integrator, spreading in product(MODEL_NAMES, integrators, (False, True)):
        if not (spreading and model == PAPER_MODEL):
            choices = {"model": model, "integrator": integrator, "spreading": spreading}
            run = load_run(_TINY_RUN | choices)
            Evolution(build_disk(run), run.settings()).step()
    for extra in ({"collisions": "fragment"}, {"planets": [{"mass": "1 Mearth", "a": "29 au"}]}):
        run = load_run(_TINY_RUN | extra)
        Evolution(build_disk(run), run.settings()).step()
