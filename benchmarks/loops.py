"""How near the inner loops run to the processor's limit (x86 only).

The limit is that of the loop's own instructions, at the rates that this processor reaches in loops
of nothing else. Divisions and roots share one unit, which works beside the multipliers.
"""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from benchmarks import cases
from benchmarks.kernel import evaluation, final_state
from benchmarks.timing import median_seconds
from diskstir.inputs.discretise import build_disk
from diskstir.physics.constants import AU, SOLAR_MASS
from diskstir.physics.elementary import polynomial
from diskstir.physics.orbits import orbital_frequency
from diskstir.solver import pairs
from diskstir.solver.compilation.vector_math import KERNEL
from diskstir.solver.disk import Array
from diskstir.solver.models import kb2001, ohtsuki2002
from diskstir.solver.processes.collisions import overlap, pair_table

_KINDS = {"multiplications": "mulpd|fn?m(add|sub).*pd", "divisions": "divpd", "roots": "sqrtpd"}
_SIZE, _REPEATS = 1024, 2000
_SERIES = (0.03,) * 9


def loops() -> None:
    """The time for a pair in each inner loop, beside the least that its arithmetic would take."""
    each = _seconds_per_operation()
    print(", ".join(f"{kind} {seconds * 1e9:.3f} ns" for kind, seconds in each.items()))
    timed = {"collisions": _collisions()} | {
        module.__name__.rpartition(".")[2]: _stirring(module) for module in (ohtsuki2002, kb2001)
    }
    for name, (kernel, seconds) in timed.items():
        counts, lanes = _instructions(kernel)
        cost = {kind: counts[kind] * each[kind] for kind in _KINDS}
        limit = max(cost["multiplications"], cost["divisions"] + cost["roots"])
        print(
            f"{name}: {lanes} lanes, {counts}; {seconds * 1e9:.1f} ns a pair, limit "
            f"{limit * 1e9:.1f} ns ({limit / seconds:.0%})"
        )


def _seconds_per_operation() -> dict[str, float]:
    def timed(operation: Callable[[float], float], count: int) -> float:
        inner = numba.njit(inline="always", **KERNEL)(operation)

        @numba.njit(**KERNEL)
        def loop(values: Array) -> None:
            for _ in range(_REPEATS):
                for n in range(len(values)):
                    values[n] = inner(values[n])

        values = np.full(_SIZE, 0.5)
        return median_seconds(lambda: loop(values), repeats=9)[0] / (_SIZE * _REPEATS * count)

    return {
        "multiplications": timed(lambda x: polynomial(x, _SERIES), len(_SERIES) - 1),
        "divisions": timed(lambda x: 1.3 / x, 1),
        "roots": timed(lambda x: np.sqrt(x + 1.0), 1),
    }


def _stirring(module: Any) -> tuple[Any, float]:
    run = cases.wide_disk(cases.SIZE_LAWS[0], 16, "1 Gyr")
    evaluate = evaluation(module.Model, run, final_state(run))
    near = evaluate()[..., pairs.WORK].sum() - len(build_disk(run).a) ** 2
    # A kernel from the cache has no listing.
    fresh = numba.njit(**KERNEL)(module.sum_rates.py_func)
    fresh.compile(module.sum_rates.signatures[0])
    return fresh, median_seconds(evaluate, repeats=41)[0] / near


def _collisions() -> tuple[Any, float]:
    partners = np.zeros((pair_table.PARTNER_ROWS, 144))
    partners[overlap.MASS] = np.geomspace(1e-12, 1e25, partners.shape[1])
    partners[overlap.DENSITY] = 1e-3 / partners[overlap.MASS]
    partners[[overlap.E_SQUARED, overlap.I_SQUARED]] = [[1e-3], [2.5e-4]]
    partners[[pair_table.UNIT_RADIUS, pair_table.THRESHOLD]] = [[0.54], [1e6]]
    body = pair_table.Body(1e9, 540.0, 1e-3, 2.5e-4, 1e6)
    ring = pair_table.Ring(50 * AU, orbital_frequency(SOLAR_MASS, 50 * AU), SOLAR_MASS)

    @numba.njit(**KERNEL)
    def rows(body: Any, partners: Array, ring: Any, rates: Array, scratch: Array) -> None:
        for _ in range(_REPEATS):
            pair_table.collide_row(body, partners, ring, 0.5, 1e-12, 0.69, rates, scratch)

    arguments = body, partners, ring, partners[0].copy(), np.empty(pair_table.SCRATCH_SIZE)
    (seconds,) = median_seconds(lambda: rows(*arguments), repeats=9)
    return rows, seconds / (_REPEATS * partners.shape[1])


def _instructions(kernel: Any) -> tuple[dict[str, int], int]:
    """The vector arithmetic of a kernel's longest block, which is the body of its pair loop."""
    blocks = re.split(r"^\.LBB\w+:", kernel.inspect_asm(kernel.signatures[0]), flags=re.M)
    loop = max(blocks, key=lambda block: len(re.findall(r"\bv?\w+pd\b", block)))
    names = Counter(re.findall(r"^\t(\w+)", loop, flags=re.M))
    counts = {
        kind: sum(n for name, n in names.items() if re.fullmatch(f"v?({pattern})", name))
        for kind, pattern in _KINDS.items()
    }
    return counts, 8 if "zmm" in loop else 4 if "ymm" in loop else 2
