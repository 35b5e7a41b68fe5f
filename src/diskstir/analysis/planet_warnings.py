"""Warnings for what a single large body does to a belt, and the statistical rates leave out."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from diskstir.physics import conjunctions
from diskstir.physics.constants import AU
from diskstir.physics.encounters import encounter_rate
from diskstir.physics.ohtsuki2002 import total_scattering
from diskstir.physics.orbits import hill_factor, orbital_frequency
from diskstir.physics.radial_kernel import mean_tail
from diskstir.solver.disk import Array, Disk

if TYPE_CHECKING:
    from diskstir.solver.history import History

FEW_BODIES = 10
"""A batch of up to this many bodies is checked as placed ones are."""
LARGEST_MISSED_E = 0.5
"""A missing or spurious e over the belt's own; it would change the rms by 12%."""
LARGEST_CONTRAST = 5.0
"""The largest e over the smallest round a chaotic zone, beyond which scattered bodies dominate."""
_FARTHEST_RESONANT = 1.1 * conjunctions.LAST_RESONANCE  # the 2:1 has a width too


class _Planet(NamedTuple):
    """One body, the largest e and i that it had, and the belt as seen from it, by annulus."""

    name: str
    a: float
    mass_ratio: float
    e: float
    i: float
    near: Array
    far: Array
    """The separations ε of each annulus's two edges."""


class _Belt(NamedTuple):
    """The final e and i of each annulus's hottest swarm, NaN where it has none."""

    e: Array
    i: Array
    diffusion: Array
    """d⟨(Δa/a)²⟩/dt over Ω, from the swarms' own scattering."""


def planet_warnings(
    disk: Disk, model: str, history: "History", populated: NDArray[np.bool_]
) -> list[str]:
    """Return the warnings on placed bodies, and on batches of only a few.

    Parameters
    ----------
    disk
        The disk at t = 0.
    model
        The name of the stirring model.
    history
        The finished run.
    populated
        The cells that count at the last time: (annuli, batches).

    Returns
    -------
    One line of text for each kind of warning, about the heaviest body that gives cause for it.
    """
    total = disk.number.sum(axis=0)
    # The top bins of a mass grid always hold few bodies, which have a warning of their own.
    is_few = disk.is_placed | ((total < FEW_BODIES + 0.5) & (history.body_mass is None))
    belt = _final_belt(disk, history, populated & ~is_few)
    planets = list(_planets(disk, history, is_few & (total > 0.5)))
    forcing = list(_forcing_planets(disk))
    checks = [_overstirred] if model == "kb2001" else []
    lines = []
    for check in (*checks, _resonant, _scattering, _forcing):
        bodies = planets if check is _forcing else forcing + planets
        found = (check(disk, planet, belt, history.time[-1]) for planet in bodies)
        lines.append(next(filter(None, found), ""))
    return list(filter(None, [*lines, _averaged(disk, history)]))


def shared_annulus_warnings(disk: Disk) -> list[str]:
    """Return a warning if the grid merges placed bodies whose orbits are far apart.

    Parameters
    ----------
    disk
        The disk at t = 0.

    Returns
    -------
    One line of text, or none.
    """
    for batch, a in enumerate(disk.placed):
        reach = conjunctions.overlap_reach(
            2 * disk.mass[batch] / disk.star_mass, disk.e[..., batch].max()
        )
        merged = (np.diff(disk.annulus_of(a)) == 0) & (_separation(a[1:], a[:-1]) > reach)
        if merged.any():
            inner, outer = a[merged.argmax() :][:2] / AU
            return [
                f"the bodies of {disk.population[batch]!r} at {inner:.4g} and {outer:.4g} au share "
                "an annulus, so they are spread over it and stir each other as if their orbits "
                "crossed; use more annuli, or give each a population of its own"
            ]
    return []


def _separation(a: Array, other: Array | float) -> Array:
    return 2 * (a - other) / (a + other)


def _final_belt(disk: Disk, history: "History", in_belt: NDArray[np.bool_]) -> _Belt:
    e, i = (np.where(in_belt, x[-1], np.nan) for x in (history.e, history.i))
    inverse_hill = 1 / hill_factor(2 * disk.mass, disk.star_mass)
    density = history.number[-1] * disk.mass / disk.area[:, None]
    rate = encounter_rate(disk.a[:, None], 1.0, density, inverse_hill, disk.star_mass)
    scattering = total_scattering(np.sqrt(2) * e * inverse_hill, np.sqrt(2) * i * inverse_hill)
    diffusion = np.nansum(rate * disk.mass * scattering, axis=1)
    return _Belt(np.fmax.reduce(e, axis=1), np.fmax.reduce(i, axis=1), diffusion)


def _planets(disk: Disk, history: "History", chosen: NDArray[np.bool_]) -> Iterator[_Planet]:
    """The bodies of these batches, heaviest first; a counted one, at each place it may be."""
    for batch in sorted(np.flatnonzero(chosen), key=lambda batch: -disk.mass[batch]):
        places = disk.placed[batch] if disk.is_placed[batch] else disk.a[disk.number[:, batch] > 0]
        for a, annulus in zip(places, disk.annulus_of(places), strict=True):
            e, i = (np.nanmax(x[:, annulus, batch]) for x in (history.e, history.i))
            name = f"{disk.population[batch]!r} at {a / AU:.4g} au"
            grown = history.body_mass
            mass = disk.mass[batch] if grown is None else grown[-1, annulus, batch]
            yield _Planet(name, a, mass / disk.star_mass, e, i, *_edges_from(disk, a))


def _forcing_planets(disk: Disk) -> Iterator[_Planet]:
    """The run's `planets`, heaviest first."""
    for planet in sorted(disk.planets, key=lambda planet: -planet.mass):
        name, mass_ratio = f"planet {planet.name!r}", planet.mass / disk.star_mass
        yield _Planet(name, planet.a, mass_ratio, planet.e, planet.i, *_edges_from(disk, planet.a))


def _edges_from(disk: Disk, a: float) -> tuple[Array, Array]:
    """The separations ε of each annulus's nearer and farther edge from `a`."""
    edges = _separation(disk.edges, a)
    return np.maximum(np.maximum(edges[:-1], -edges[1:]), 0.0), np.maximum(-edges[:-1], edges[1:])


def _outside_zone(planet: _Planet, belt: _Belt) -> Array:
    """The least ε of each annulus outside the chaotic zone, or NaN if there is none or no belt."""
    start = np.maximum(planet.near, conjunctions.overlap_reach(planet.mass_ratio, belt.e))
    return np.where(start < planet.far, start, np.nan)


def _range(disk: Disk, flagged: NDArray[np.bool_]) -> str:
    annuli = np.flatnonzero(flagged)
    inner, outer = disk.edges[[annuli[0], annuli[-1] + 1]] / AU
    return f"between {inner:.4g} and {outer:.4g} au"


def _averaged(disk: Disk, history: "History") -> str:
    """A few counted bodies stir each other as a swarm does, though real ones may keep apart."""
    if history.body_mass is not None:
        return ""
    total = disk.number.sum(axis=0)
    batch = (total * disk.mass**2).argmax()
    is_counted = not disk.is_placed[batch] and disk.population.count(disk.population[batch]) == 1
    if not (is_counted and 1 + 1e-9 < total[batch] < FEW_BODIES + 0.5):
        return ""
    annuli = np.flatnonzero(disk.number[:, batch])
    spacing = _separation(disk.edges[annuli[-1] + 1], disk.edges[annuli[0]]) / total[batch]
    reach = conjunctions.overlap_reach(
        2 * disk.mass[batch] / disk.star_mass, disk.e[..., batch].max()
    )
    e = np.fmax.reduce(history.e[-1, :, batch])
    if disk.planets or spacing < reach or not e > 2 * disk.e[..., batch].max():
        return ""
    return (
        f"the {total[batch]:.3g} bodies of {disk.population[batch]!r} stir each other to e = "
        f"{e:.2g} as a swarm would, but so few may lie far enough apart to stay cold; place them "
        "with at"
    )


def _overstirred(disk: Disk, planet: _Planet, belt: _Belt, duration: float) -> str:
    a, mass = (disk.a + planet.a) / 2, planet.mass_ratio * disk.star_mass
    omega = orbital_frequency(disk.star_mass, disk.a) + orbital_frequency(disk.star_mass, planet.a)
    rate = encounter_rate(a, omega / 2, mass / (2 * np.pi * a * a), 1.0, disk.star_mass) * mass
    separation = _outside_zone(planet, belt)
    real = conjunctions.crossing_share(separation, planet.mass_ratio, belt.e, belt.diffusion)
    spurious = np.where(separation < conjunctions.LAST_RESONANCE, 1 - real, 1.0)
    gained = spurious * rate * mean_tail(separation, 0.0) * duration
    if not (flagged := np.sqrt(gained) > LARGEST_MISSED_E * belt.e).any():
        return ""
    return (
        f"kb2001 overstates the stirring by {planet.name}: it adds up every conjunction "
        f"{_range(disk, flagged)}, outside the chaotic zone, where on real orbits they cancel "
        "except at resonances; use model: ohtsuki2002"
    )


def _resonant(disk: Disk, planet: _Planet, belt: _Belt, duration: float) -> str:
    separation = _outside_zone(planet, belt)
    raised = conjunctions.resonant_e(separation, planet.mass_ratio)
    flagged = (separation < _FARTHEST_RESONANT) & (raised > LARGEST_MISSED_E * belt.e)
    if not flagged.any():
        return ""
    return (
        f"mean-motion resonances with {planet.name} matter {_range(disk, flagged)}: they would "
        f"raise the rms e there to as much as {raised[flagged].max():.1g}, and are not followed"
    )


def _scattering(disk: Disk, planet: _Planet, belt: _Belt, duration: float) -> str:
    reach = conjunctions.cold_reach(planet.mass_ratio)
    around = (planet.near < 3 * reach) & np.isfinite(belt.e)
    if not around.any() or belt.e[around].max() < LARGEST_CONTRAST * belt.e[around].min():
        return ""
    hot = around & (belt.e >= LARGEST_CONTRAST * belt.e[around].min())
    return (
        f"{planet.name} scatters the bodies of its chaotic zone, and e and i are unreliable "
        f"{_range(disk, hot)}: real ones would cross the cold belt or be ejected, while these stay "
        "in or beside the zone"
    )


def _forcing(disk: Disk, planet: _Planet, belt: _Belt, duration: float) -> str:
    """Laplace-Lagrange theory, with b_3/2 ≈ 3α / (1 − α²)² and a forced e of 5α/4 the planet's."""
    separation = _outside_zone(planet, belt)
    alpha = (2 - separation) / (2 + separation)
    precession = 0.75 * planet.mass_ratio * orbital_frequency(disk.star_mass, disk.a)
    precession *= alpha ** np.where(disk.a < planet.a, 3, 2) / (1 - alpha**2) ** 2
    reached = precession * duration / np.hypot(precession * duration, 1)
    for name, forced, own in (
        ("eccentricity", planet.e * np.minimum(1.25 * alpha, 1) * reached, belt.e),
        ("inclination", planet.i * reached, belt.i),
    ):
        if (flagged := forced > own).any():
            return (
                f"the {name} of {planet.name} would force the belt {_range(disk, flagged)}, by up "
                f"to {forced[flagged].max():.1g}, which is more than its own; secular forcing is "
                "left out for a placed body, so list it under planets instead"
            )
    return ""
