"""The strength law that a derived quantity uses: the one asked for, or else the run's own."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from diskstir.analysis.each_run import collisional_run, run_texts
from diskstir.analysis.strength import DisruptionLaw, Law, LawSource, Strength, as_law
from diskstir.physics.strength_laws import StrengthLaw


def with_law(
    result: xr.Dataset, law: LawSource | None, compute: Callable[[Law], xr.DataArray]
) -> xr.DataArray:
    """Return what `compute` gives for the law that applies to each run of a result.

    Parameters
    ----------
    result
        A result, a sweep's combined dataset, or a selection from one.
    law
        The law that was asked for. Without one, a run that fragments has its own, and any other
        has ``Strength()``.
    compute
        A function of a `Strength` or a `DisruptionLaw`.
    """
    asked, texts = None if law is None else as_law(law), run_texts(result)
    own_laws = [_own_law(text) for text in texts.values.ravel()]
    values = None
    for own in dict.fromkeys(own_laws):
        chosen = asked or (DisruptionLaw.from_coefficients(own) if own else Strength())
        if own and isinstance(chosen, DisruptionLaw):
            chosen = chosen.as_in_cascade()
        has_it = texts.copy(data=np.reshape([each == own for each in own_laws], texts.shape))
        values = compute(chosen) if values is None else compute(chosen).where(has_it, values)
    assert values is not None
    return values


def _own_law(text: str) -> StrengthLaw | None:
    run = collisional_run(text)
    collisions = run.settings().collisions if run else None
    return collisions.strength if collisions else None
