"""Warnings for where the secular theory of a run's `planets` does not hold."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from diskstir.physics.conjunctions import cold_reach
from diskstir.physics.constants import AU, YEAR
from diskstir.physics.orbits import hill_factor
from diskstir.physics.resonances import distant_resonances, resonance_size
from diskstir.solver.disk import Array, Disk
from diskstir.wording import years

if TYPE_CHECKING:
    from diskstir.solver.history import History

LARGEST_LINEAR = 0.25
"""The e or i beyond which linear theory can be off by more than 10%."""
WIDEST_RESONANCE = 8e-3
"""The half-width in Δa/a from which a resonance in the belt counts as strong."""
HEAVIEST_PLANET = 0.02
"""Over the star's mass. The terms of second order in it are left out."""
LARGEST_FROM_WAVES = 0.3
"""The share of an annulus's random e² that may come from breaking waves without a warning."""
_STABLE_GAP = 2 * np.sqrt(3)  # in mutual Hill radii
_NEAR_RESONANCE = {1: 10.0, 2: 2.0}
"""By order: the offset of the period ratio, over √μ, within which a pair precesses differently."""
_PAIR_RESONANCES = ((2, 1), (3, 2), (4, 3), (5, 4), (3, 1), (5, 3))


def secular_warnings(
    disk: Disk, in_belt: NDArray[np.bool_], history: "History | None" = None
) -> list[str]:
    """Return the warnings on a run's planets.

    Parameters
    ----------
    disk
        The disk at t = 0.
    in_belt
        The annuli that hold bodies.
    history
        The finished run. Without it, the warnings are those of the starting orbits.

    Returns
    -------
    One line of text for each kind of warning.
    """
    if not disk.planets:
        return []
    sizes = np.array([[(planet.e, planet.i) for planet in disk.planets]]).transpose(0, 2, 1)
    if history is not None and history.forced is not None:
        sizes = np.abs(history.forced.planets)
    e, i = sizes.max(axis=0)
    lines = [
        _crossing_planets(disk, sizes[:, 0]) or _resonant_planets(disk),
        _extreme_planet(disk, e, i),
        _planet_in_belt(disk, e, in_belt),
        _strong_resonances(disk, in_belt),
        _forced_too_far(disk, history, in_belt) if history else "",
        _breaking_waves(disk, history, in_belt) if history else "",
    ]
    return list(filter(None, lines))


def _crossing_planets(disk: Disk, e: Array) -> str:
    order = np.argsort([planet.a for planet in disk.planets])
    found = []
    for j, k in combinations(order, 2):
        inner, outer = disk.planets[j], disk.planets[k]
        gap = (outer.a * (1 - e[:, k]) - inner.a * (1 + e[:, j])).min()
        hill = hill_factor(inner.mass + outer.mass, disk.star_mass) * (inner.a + outer.a) / 2
        found.append((gap / hill, inner.name, outer.name))
    gap, first, second = min(found, default=(np.inf, "", ""))
    if gap >= _STABLE_GAP:
        return ""
    how = "cross" if gap <= 0 else f"come within {gap:.2g} mutual Hill radii of crossing"
    return (
        f"the orbits of planets {first!r} and {second!r} {how}; real ones would probably scatter "
        "each other, and secular theory does not describe them"
    )


def _resonant_planets(disk: Disk) -> str:
    for inner, outer in combinations(sorted(disk.planets, key=lambda planet: planet.a), 2):
        root_mass = np.sqrt((inner.mass + outer.mass) / disk.star_mass)
        for more, fewer in _PAIR_RESONANCES:
            offset = abs((outer.a / inner.a) ** 1.5 * fewer / more - 1)
            if offset * fewer < _NEAR_RESONANCE[more - fewer] * root_mass:
                return (
                    f"planets {inner.name!r} and {outer.name!r} are near their {more}:{fewer} "
                    "resonance, which changes their precession by 5% or more; the eccentricity "
                    "that they force can then be far off, above all near a secular resonance"
                )
    return ""


def _extreme_planet(disk: Disk, e: Array, i: Array) -> str:
    for name, values in (("eccentricity e", e), ("inclination i", i)):
        if values.max() > LARGEST_LINEAR:
            return (
                f"the {name} of planet {disk.planets[values.argmax()].name!r} reaches "
                f"{values.max():.2g}, which is beyond linear secular theory; its forcing can be "
                "off by more than 10%"
            )
    heaviest = max(disk.planets, key=lambda planet: planet.mass)
    if (ratio := heaviest.mass / disk.star_mass) > HEAVIEST_PLANET:
        return (
            f"planet {heaviest.name!r} has {ratio:.2g} times the star's mass; secular theory is of "
            "first order in that ratio"
        )
    return ""


def _planet_in_belt(disk: Disk, e: Array, in_belt: NDArray[np.bool_]) -> str:
    for planet, largest in zip(disk.planets, e, strict=True):
        zone = 1 + cold_reach(planet.mass / disk.star_mass)
        inner, outer = planet.a * (1 - largest) / zone, planet.a * (1 + largest) * zone
        if (in_belt & (disk.edges[1:] > inner) & (disk.edges[:-1] < outer)).any():
            return (
                f"the belt reaches into the chaotic zone of planet {planet.name!r}, from "
                f"{inner / AU:.4g} to {outer / AU:.4g} au; secular theory does not hold there, and "
                "real bodies would be ejected"
            )
    return ""


def _strong_resonances(disk: Disk, in_belt: NDArray[np.bool_]) -> str:
    found = []
    for planet in disk.planets:
        for resonance in distant_resonances(planet.e):
            strength, a = resonance.strength * planet.mass / disk.star_mass, resonance.a * planet.a
            e, width = resonance_size(resonance.multiple, strength)
            covers = (disk.edges[1:] > a * (1 - width)) & (disk.edges[:-1] < a * (1 + width))
            if width > WIDEST_RESONANCE and (in_belt & covers).any():
                found.append((width, e, a, resonance.name, planet.name))
    if not found:
        return ""
    width, e, a, ratio, name = max(found)
    return (
        f"the strong {ratio} resonance of planet {name!r} lies in the belt, at {a / AU:.4g} ± "
        f"{width * a / AU:.1g} au; it would raise e there by about {e:.1g}, and the bodies that it "
        "traps are not followed"
    )


def _forced_too_far(disk: Disk, history: "History", in_belt: NDArray[np.bool_]) -> str:
    assert history.forced is not None
    has_bodies = in_belt & history.number.any(axis=2)
    for kind, name in enumerate(("eccentricity e", "inclination i")):
        forced = history.forced.rms[:, kind]
        if kind == 0:
            forced = np.hypot(forced, history.forced.given[:, 0])
        values = np.where(has_bodies, forced, 0.0)
        if (beyond := values > LARGEST_LINEAR).any():
            return (
                f"the planets force the {name} above {LARGEST_LINEAR:g} by t = "
                f"{years(history.time[beyond.any(axis=1)][0] / YEAR)}, and to {values.max():.2f} "
                f"at {disk.a[values.max(axis=0).argmax()] / AU:.4g} au, which is beyond linear "
                "secular theory; real orbits would precess at other rates"
            )
    return ""


def _breaking_waves(disk: Disk, history: "History", in_belt: NDArray[np.bool_]) -> str:
    from diskstir.solver.processes.planets.forcing import Forcing
    from diskstir.solver.state import State

    assert history.forced is not None
    hottest = np.nan_to_num(history.e[-1]).max(axis=1)
    is_forced = history.forced.given[-1, 0] ** 2 > LARGEST_FROM_WAVES * hottest**2
    if not (is_forced := in_belt & is_forced).any():
        return ""
    forcing = Forcing(disk, history.time[-1], spreading=False)
    if not (breaking := is_forced & forcing.carries_waves(State.initial(disk))).any():
        return ""
    inner, outer = disk.a[breaking][[0, -1]] / AU
    return (
        f"the belt's own gravity carries the planets' forcing as waves, which break between "
        f"{inner:.4g} and {outer:.4g} au; the random e there is patchy, can move by 15% or more "
        "with the grid, and has not been tested against N-body"
    )
