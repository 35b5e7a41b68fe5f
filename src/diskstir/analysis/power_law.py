"""Least-squares power laws, with uncertainties and residuals."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from diskstir.solver.disk import Array


class Estimate(NamedTuple):
    """A fitted value and its uncertainty."""

    value: float
    error: float
    """One standard error from the scatter about the law; NaN with no points to spare."""


@dataclass(frozen=True)
class PowerLaw:
    """y = amplitude × Π x_k^exponent_k."""

    amplitude: Estimate
    exponents: dict[str, Estimate]
    residuals: Array
    """y / law − 1 at each point."""

    @property
    def worst_residual(self) -> float:
        """The largest relative difference between a point and the law."""
        return float(np.abs(self.residuals).max())


def fit_power_law(y: ArrayLike, variables: Mapping[str, ArrayLike]) -> PowerLaw | None:
    """Fit y = amplitude × Π x_k^exponent_k by least squares in the logarithms.

    Parameters
    ----------
    y
        Positive values in any unit, which the amplitude then has.
    variables
        Each x_k by name, divided by its pivot. One that never leaves its pivot is left out.

    Returns
    -------
    The law, or None if the points do not decide it: there are none, a variable is constant away
    from its pivot, or two variables move together.
    """
    log_y = np.log(np.asarray(y, dtype=float))
    logs = {name: np.log(np.asarray(x, dtype=float)) for name, x in variables.items()}
    logs = {name: x for name, x in logs.items() if not np.allclose(x, 0, atol=1e-9)}
    design = np.column_stack([np.ones_like(log_y), *logs.values()])
    if not len(log_y) or np.linalg.matrix_rank(design, rtol=1e-9) < design.shape[1]:
        return None
    inverse = np.linalg.pinv(design)
    best = inverse @ log_y
    misfit = log_y - design @ best
    spare = len(log_y) - len(best)
    variance = misfit @ misfit / spare if spare else np.nan
    errors = np.sqrt(variance * (inverse**2).sum(axis=1))
    level, *slopes = (Estimate(float(b), float(s)) for b, s in zip(best, errors, strict=True))
    amplitude = float(np.exp(level.value))
    return PowerLaw(
        amplitude=Estimate(amplitude, amplitude * level.error),
        exponents=dict(zip(logs, slopes, strict=True)),
        residuals=np.expm1(misfit),
    )
