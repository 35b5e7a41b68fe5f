"""What many batches cost: in one evaluation of stirring, and with spreading."""

import numpy as np

from benchmarks import cases
from benchmarks.timing import evolved, median_seconds, solve
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run
from diskstir.solver import pairs
from diskstir.solver.disk import Array
from diskstir.solver.evolution import Evolution
from diskstir.solver.models.ohtsuki2002 import Model, Shortcuts
from diskstir.solver.state import State


def many_batches(quick: bool) -> None:
    """One evaluation of 64 annuli after 100 Myr, with 150 batches and with 15."""
    for name in cases.SIZE_LAWS[: 1 if quick else None]:
        runs = [cases.wide_disk(name, batches, "100 Myr") for batches in (15, 150)]
        states = [evolved(Evolution(build_disk(run), run.settings())).state for run in runs]
        models = [Model(build_disk(run), run.settings()) for run in runs]
        few, many = median_seconds(
            lambda m=models, s=states: _channels(m[0], s[0]),
            lambda m=models, s=states: _channels(m[1], s[1]),
            repeats=21,
        )
        print(
            f"{name}: {few * 1e3:.2f} ms and {many * 1e3:.1f} ms ({many / few:.1f}×); "
            f"worst error of a rate {_worst_error(models[1], states[1]):.2%}"
        )


def _channels(model: Model, state: State) -> Array:
    out = np.zeros((*state.number.shape, pairs.FRICTION_I + 1))
    model.evaluate(state.dispersion, state.dispersion, state.number, 0, len(out), out)
    return out.transpose(2, 0, 1)


def _worst_error(model: Model, state: State) -> float:
    """Against the sum over all batches, over the larger of a cell's heating and its friction."""
    grouped, model.shortcuts = _channels(model, state), Shortcuts(0.0, 0.0)
    exact = _channels(model, state)
    cooling = exact[pairs.FRICTION_E :] * state.dispersion
    scale = np.maximum(cooling, np.abs(exact[:2] + cooling))
    return float((np.abs(grouped[:2] - exact[:2]) / scale).max())


def spreading(quick: bool) -> None:
    """20 batches for 1 Gyr with spreading and without, and the error against a tight tolerance."""
    runs = {name: cases.wide_disk(name, 20, "1 Gyr") for name in cases.SIZE_LAWS}
    runs |= {"a ring": cases.ring(20), "a ring with embryos": cases.ring(19, embryos=True)}
    for name, run in list(runs.items())[:: 3 if quick else 1]:
        spread = cases.changed(run, spreading=True)
        without, seconds = median_seconds(
            lambda run=run: solve(run), lambda run=spread: solve(run), repeats=1 if quick else 3
        )
        errors = "" if quick else f"; {_spreading_errors(spread)}"
        print(f"{name}: {without:.2f} s and {seconds:.2f} s ({seconds / without:.1f}×){errors}")


def _spreading_errors(run: Run) -> str:
    default, tight = solve(run), solve(cases.changed(run, tolerance=1e-6))
    counts = tight.number[-1] > 0.01 * tight.number[-1].max(axis=0)
    errors = np.abs(np.array([default.e / tight.e, default.i / tight.i])[:, -1, counts] - 1)
    return f"error in e and i {errors.mean():.3%} on average, {errors.max():.2%} at worst"
