"""How much of the starlight a disk's own bodies block."""

import numpy as np

from diskstir.physics.starlight import aspect_ratio
from diskstir.solver.disk import Array


def radial_optical_depth(cross_section: Array, i: Array, a: Array) -> Array:
    """Return the optical depth along the midplane, τ = Σ σ / ((2π)^(3/2) h a²), over the annuli.

    An annulus's aspect ratio h is the mean over its batches, weighted by their cross-sections.

    Parameters
    ----------
    cross_section
        Each cell's summed cross-section σ, in cm²: (..., annuli, batches).
    i
        Its rms inclination in rad, which may be NaN where it is empty.
    a
        The annuli's distances from the star, in cm.
    """
    total = cross_section.sum(axis=-1)
    weighted = np.nansum(cross_section * aspect_ratio(i), axis=-1)
    over_height = total * np.divide(total, weighted, out=np.zeros_like(total), where=weighted > 0)
    return (over_height / a**2).sum(axis=-1) / (2 * np.pi) ** 1.5
