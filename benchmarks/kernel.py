"""One evaluation of the rates, and the machine code of its inner loop."""

import re
from collections import Counter
from collections.abc import Callable

import numba
import numpy as np

from benchmarks import baseline, cases
from benchmarks.timing import median_seconds, solve
from diskstir.inputs.discretise import build_disk
from diskstir.inputs.run import Run
from diskstir.solver import pairs
from diskstir.solver.compilation.vector_math import KERNEL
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


def machine_code() -> None:
    """The instructions of each model's longest block, the body of its pair loop (x86 only)."""
    run = cases.small()
    for module in (kb2001, ohtsuki2002):
        evaluation(module.Model, run, final_state(run))
        # A kernel from the cache has no listing.
        fresh = numba.njit(**KERNEL)(module.sum_rates.py_func)
        fresh.compile(module.sum_rates.signatures[0])
        blocks = re.split(r"^\.LBB\w+:", fresh.inspect_asm(fresh.signatures[0]), flags=re.M)
        loop = max(blocks, key=lambda block: len(re.findall(r"\bv?\w+pd\b", block)))
        names = Counter(re.findall(r"^\t(\w+)", loop, flags=re.M))
        kinds = {
            "divisions": "divpd",
            "roots": "sqrtpd",
            "multiplications and FMAs": "mulpd|fn?m(add|sub).*pd",
            "other arithmetic": "(add|sub|max|min|cmp.*)pd",
            "scalar arithmetic": "(add|sub|mul|div|sqrt).*sd",
            "calls": "call.*",
        }
        counts = {
            kind: sum(n for name, n in names.items() if re.fullmatch(f"v?({pattern})", name))
            for kind, pattern in kinds.items()
        }
        lanes = 8 if "zmm" in loop else 4 if "ymm" in loop else 2
        print(
            f"{module.__name__.rpartition('.')[2]}: {lanes} lanes, {names.total()} in all,", counts
        )
