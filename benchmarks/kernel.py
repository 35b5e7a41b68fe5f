"""One evaluation of the rates on the paper's disks."""

from collections.abc import Callable

import numpy as np

from benchmarks import baseline, cases
from benchmarks.timing import median_seconds, solve
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run
from diskstir.solver import pairs
from diskstir.solver.disk import Array
from diskstir.solver.models import kb2001, ohtsuki2002


def final_state(run: Run) -> Array:
    """The hottest state of a run, at which the most pairs are near."""
    history = solve(run)
    return np.array([history.e[-1], history.i[-1]]) ** 2


def evaluation(model: type, run: Run, state: Array) -> Callable[[], Array]:
    disk = build_disk(run)
    instance, out = model(disk, run.settings()), np.zeros((*disk.number.shape, pairs.CHANNELS))

    def evaluate() -> Array:
        instance.evaluate(state, state, disk.number, 0, len(disk.a), out)
        return out

    evaluate()
    return evaluate


def evaluations() -> None:
    """One evaluation beside the baseline's, and ohtsuki2002 beside kb2001."""
    for name, run in {"Fig. 7": cases.fig7(), "Fig. 8, δ = 2": cases.fig8()}.items():
        state = final_state(run)
        models = (baseline.Model, kb2001.Model, ohtsuki2002.Model)
        calls = [evaluation(model, run, state) for model in models]
        plain, ours, newer = median_seconds(*calls, repeats=41)
        annuli = state.shape[1]
        near = calls[1]()[..., pairs.WORK].sum() - annuli**2
        print(
            f"{name}: baseline {plain * 1e3:.1f} ms, kb2001 {ours * 1e3:.2f} ms "
            f"({plain / ours:.0f}×), ohtsuki2002 {newer * 1e3:.2f} ms ({newer / ours:.2f} of "
            f"kb2001); {near / state[0].size ** 2:.0%} of pairs near, "
            f"{ours / near * 1e9:.1f} ns each"
        )
