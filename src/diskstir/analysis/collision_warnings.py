"""Where a run leaves the range of the collisional model. Each warning is one line of text."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from diskstir.analysis.bodies import heaviest_numbers, true_bodies
from diskstir.analysis.collisions import Impacts, batch_impacts, impacts
from diskstir.analysis.optical_depth import radial_optical_depth
from diskstir.analysis.strength import CASCADE_FRACTION, Bodies, DisruptionLaw
from diskstir.physics.bodies import body_radius
from diskstir.physics.collision_rates import feeding_zone
from diskstir.physics.constants import AU, METRE, YEAR
from diskstir.physics.orbits import hill_factor
from diskstir.physics.strength_laws import DEFAULT_LAW
from diskstir.solver.disk import Array, Disk
from diskstir.solver.settings import CollisionSettings
from diskstir.wording import counted, figure, length, years

if TYPE_CHECKING:
    from diskstir.inputs.run import Run
    from diskstir.solver.history import History

LARGEST_MISSED_SHARE = 0.1
"""The share of the bodies that may have collisions of a kind that the run leaves out."""
LARGEST_DENSITY_RATIO = 1.05
LARGEST_VERTICAL_DEPTH = 0.1
"""At this optical depth a body collides about once in an orbit."""
LARGEST_DEPLETION = 0.3
"""The share of its feeding zone that a body may eat while a wide annulus hides the gap."""
HANDFUL = 5
LEAST_SIZE_RANGE = 100.0
"""The starting radius over the grid's edge. Some 3% of a breakup's mass then skips the grid."""
LARGEST_EDGE = 100 * METRE
"""About the weakest size, so that above it the grid holds no bodies bound by their strength."""
LARGEST_GROWTH = 10.0
"""The growth in radius from which the largest bodies have fed on their own debris."""
LEAST_LEFT = 1e-4
"""The share of a cascade's mass down to which the default mass grid follows its decline."""
FINE_MASS_RATIO = 1.2
STUNTED = 5.0
"""The factor in radius by which an annulus's largest bodies may trail those on both sides."""
_LEAST_GROUND = 0.01
_MOST_TIMES = 12


def grain_warnings(run: "Run") -> list[str]:
    """Return the warnings on mixed densities and unbound grains, which need no evolution.

    Parameters
    ----------
    run
        A run from `load_run`.
    """
    lines, grid = [], run.mass_grid
    smallest = [(swarm.batch_radius[0], swarm.density) for swarm in run.swarms]
    if grid:
        densities = [density for _, density in smallest]
        smallest = [(body_radius(grid.lowest, grid.density), grid.density)]
        if max(densities) > LARGEST_DENSITY_RATIO * min(densities):
            lines.append(
                f"the swarms' densities run from {figure(min(densities))} to "
                f"{figure(max(densities))} g/cm3, but they share one mass grid; their bodies keep "
                f"their masses and take the mean density, {figure(grid.density)} g/cm3"
            )
    for radius, density in smallest:
        if radius < 0.99 * (blowout := run.star.blowout_radius(density)):
            advice = "set smallest: blowout" if grid else "start the sizes above it"
            lines.append(
                f"the smallest bodies, {length(radius)}, are below the blow-out radius of "
                f"{length(blowout)}, and would leave within an orbit; {advice}"
            )
            break
    return lines


def collision_warnings(disk: Disk, collisions: CollisionSettings, history: "History") -> list[str]:
    """Return the warnings on a finished run with collisions.

    Parameters
    ----------
    disk
        The disk at t = 0.
    collisions
        What its bodies did when they touched.
    history
        What the run stored.
    """
    bodies = true_bodies(disk, history)
    checks: list[Callable[[Disk, History, Bodies], str]] = [_unstable, _crowded, _placed_collide]
    if collisions.grid:
        checks += [_swept_annulus, _handful, _alternating]
    if collisions.strength:
        checks += [_shaded, _high_edge, _burst, _nearly_gone]
    else:
        checks.append(_shattering)
    lines = [check(disk, history, bodies) for check in checks]
    if not collisions.grid:
        lines.append(_sticking(disk, history, bodies, collisions.restitution))
    return list(filter(None, lines))


def _most_affected(
    disk: Disk,
    history: "History",
    bodies: Bodies,
    weight: Callable[[Bodies, Bodies, Impacts], Array],
) -> str:
    """The bodies of which too many have had collisions of one kind, in words, or nothing."""
    times = np.unique(np.linspace(0, len(history.time) - 1, _MOST_TIMES).round().astype(int))
    rates = np.zeros((len(times), len(disk.mass)))
    for row, t in zip(rates, times, strict=True):
        number, now = history.number[t], (bodies[0][t], bodies[1][t])
        held = number * now[0]
        whole = held.sum(axis=0)
        if history.body_mass is not None:
            whole[:] = whole.sum()
        for k, own, partners, hits in batch_impacts(disk, history.e[t], history.i[t], number, now):
            each = (hits.rate * partners * weight(own, now, hits)).sum(axis=1)
            row[k] = held[:, k] @ each / whole[k]
    shares = np.trapezoid(rates, history.time[times], axis=0)
    if (shares.max() if history.body_mass is None else shares.sum()) < LARGEST_MISSED_SHARE:
        return ""
    worst = shares.argmax()
    return f"the {length(disk.radius[worst])} bodies of {disk.population[worst]!r}"


def _sticking(disk: Disk, history: "History", bodies: Bodies, restitution: float) -> str:
    def sticks(one: Bodies, other: Bodies, hits: Impacts) -> Array:
        # The share of an impact's energy that is in the normal direction is even from 0 to 1.
        spare = 1 - (hits.escape / hits.speed) ** 2
        bound = np.maximum(1 - spare / max(1 - restitution**2, 1e-12), 0)
        hill = disk.a[:, None] * hill_factor(one[0] + other[0], disk.star_mass)
        return np.where(one[1] + other[1] < hill, bound * np.minimum(1, other[0] / one[0]), 0)

    if not (worst := _most_affected(disk, history, bodies, sticks)):
        return ""
    return (
        f"bounces would end in sticking, most of all for {worst}: they rebound at less than the "
        "escape speed; use outcome merge or fragment"
    )


def _shattering(disk: Disk, history: "History", bodies: Bodies) -> str:
    law = DisruptionLaw.named(DEFAULT_LAW).as_in_cascade()

    def shatters(one: Bodies, other: Bodies, hits: Impacts) -> Array:
        return law.fraction(hits.speed, one, other) > CASCADE_FRACTION

    if not (worst := _most_affected(disk, history, bodies, shatters)):
        return ""
    return (
        f"bodies {'bounce' if history.body_mass is None else 'merge'} at speeds that would shatter "
        f"them, most of all {worst}, if they are as strong as {DEFAULT_LAW}; use outcome fragment"
    )


def _unstable(disk: Disk, history: "History", bodies: Bodies) -> str:
    """Toomre's Q = σ_r Ω / 3.36 G Σ, for each batch together with all that are colder."""
    held = np.where(disk.is_placed, 0, history.number * bodies[0])
    to_star = (disk.a**2 / disk.area)[:, None] / disk.star_mass
    # Bodies that outweigh an unstable patch are no continuous sheet.
    patch = 16 * np.pi**4 * (held.sum(axis=-1, keepdims=True) * to_star) ** 3 * disk.star_mass
    e = np.nan_to_num(history.e, nan=np.inf)
    order = e.argsort(axis=-1)
    colder = np.take_along_axis(np.where(bodies[0] < patch, held, 0), order, -1).cumsum(axis=-1)
    inverse = (3.36 * np.sqrt(2) * colder * to_star / np.take_along_axis(e, order, -1)).max(axis=-1)
    if inverse.max() <= 1:
        return ""
    t, annulus = np.unravel_index(inverse.argmax(), inverse.shape)
    return (
        f"Toomre's Q falls to {1 / inverse.max():.2g} {_place(disk, history, t, annulus)}; below 1 "
        "the swarm's own gravity would heat it or make it collapse, which is left out"
    )


def _place(disk: Disk, history: "History", t: np.intp, annulus: np.intp) -> str:
    return f"at {disk.a[annulus] / AU:.4g} au and t = {years(history.time[t] / YEAR)}"


def _crowded(disk: Disk, history: "History", bodies: Bodies) -> str:
    depth = (history.number * np.pi * bodies[1] ** 2).sum(axis=-1) / disk.area
    if depth.max() <= LARGEST_VERTICAL_DEPTH:
        return ""
    t, annulus = np.unravel_index(depth.argmax(), depth.shape)
    return (
        f"the vertical optical depth reaches {figure(depth.max(), 2)} "
        f"{_place(disk, history, t, annulus)}; the rates assume an optically thin disk, whose "
        "bodies collide less than once in an orbit"
    )


def _shaded(disk: Disk, history: "History", bodies: Bodies) -> str:
    depth = radial_optical_depth(history.number * np.pi * bodies[1] ** 2, history.i, disk.a)
    if depth.max() <= 1:
        return ""
    return (
        f"the dust is optically thick along the midplane, with a depth of {figure(depth.max(), 2)} "
        f"at t = {years(history.time[depth.argmax()] / YEAR)}; starlight would neither warm nor "
        "expel the grains in its shade"
    )


def _placed_collide(disk: Disk, history: "History", bodies: Bodies) -> str:
    a = np.concatenate(disk.placed)
    order = a.argsort()
    a, batch = a[order], np.repeat(np.arange(len(disk.mass)), list(map(len, disk.placed)))[order]
    cells = -1, disk.annulus_of(a), batch
    mass, radius, e, i = (x[cells] for x in (*bodies, history.e, history.i))
    inner, outer = (mass[:-1], radius[:-1]), (mass[1:], radius[1:])
    middle, hill = (a[:-1] + a[1:]) / 2, hill_factor(inner[0] + outer[0], disk.star_mass)
    zone = middle * feeding_zone(hill, (e[:-1] + e[1:]) / 2)
    orbit = np.hypot(e[:-1], e[1:]), np.hypot(i[:-1], i[1:])
    rate = impacts(disk.star_mass, middle, zone, inner, outer, *orbit).rate
    rate = np.where(np.diff(a) < zone, rate, 0)
    if rate.sum() * history.time[-1] < LARGEST_MISSED_SHARE:
        return ""
    pair = a[rate.argmax() :][:2] / AU
    return (
        f"the placed bodies at {pair[0]:.4g} and {pair[1]:.4g} au can reach each other, and would "
        f"collide in about {years(float(f'{1 / rate.max() / YEAR:.1g}'))}; placed bodies never hit "
        "one another, so give such bodies as a swarm"
    )


def _swept_annulus(disk: Disk, history: "History", bodies: Bodies) -> str:
    held, is_placed = history.number * bodies[0], disk.is_placed
    swarm = held[..., ~is_placed]
    hottest = np.nansum(swarm * history.e[..., ~is_placed] ** 2, axis=-1)
    e = np.sqrt(hottest / np.maximum(swarm.sum(axis=-1), np.finfo(float).tiny)).max(axis=0)
    hill = hill_factor(bodies[0][-1], disk.star_mass)
    zones = np.where(is_placed, 2 * disk.a[:, None] * feeding_zone(hill, e[:, None] / 2), 0)
    share = (zones * disk.number).sum(axis=1) / disk.width
    gained = (held[-1] - held[0])[:, is_placed].sum(axis=1)
    flagged = (
        (share > 0) & (share < 0.5) & (gained > LARGEST_DEPLETION * share * swarm[0].sum(axis=-1))
    )
    if not flagged.any():
        return ""
    annulus = np.where(flagged, share, np.inf).argmin()
    return (
        f"the placed bodies near {disk.a[annulus] / AU:.4g} au have fed on an annulus "
        f"{figure(1 / share[annulus], 2)} times as wide as their feeding zones, so they have grown "
        "too much; use more annuli"
    )


def _handful(disk: Disk, history: "History", bodies: Bodies) -> str:
    number, mass = history.number[-1], bodies[0][-1]
    few = heaviest_numbers(np.where(disk.is_placed, 0, number).ravel(), mass.ravel(), HANDFUL)
    stirring, all_stirring = few @ mass.ravel() ** 2, (number * mass**2).sum()
    if stirring <= all_stirring / 2:
        return ""
    return (
        f"at the end, {HANDFUL} bodies or fewer do {stirring / all_stirring:.0%} of the stirring; "
        "chance decides the masses of so few, and the result is a mean over many such disks"
    )


def _high_edge(disk: Disk, history: "History", bodies: Bodies) -> str:
    start = np.where(disk.is_placed, 0, disk.number * disk.body_mass).sum(axis=0)
    ground = 0.0 if history.ground is None else history.ground[-1].sum() / start.sum()
    edge = disk.radius[0] / np.sqrt(disk.radius[1] / disk.radius[0])
    largest = disk.radius[np.flatnonzero(start)[-1]]
    if ground < _LEAST_GROUND or edge <= min(LARGEST_EDGE, largest / LEAST_SIZE_RANGE) * 1.2:
        return ""
    return (
        f"the mass grid ends at {length(edge)}, and {ground:.0%} of the mass has passed that edge; "
        "most of the cascade lies below it, where fragments can neither damp larger bodies nor be "
        "swept up; lower smallest"
    )


def _burst(disk: Disk, history: "History", bodies: Bodies) -> str:
    held = np.where(disk.is_placed, 0, history.number * bodies[0])
    largest = np.where(held > 0, bodies[1], 0).max(axis=(1, 2))
    is_grown = largest > LARGEST_GROWTH * largest[0]
    if not is_grown.any() or held[-1].sum() > (1 - _LEAST_GROUND) * held[0].sum():
        return ""
    return (
        f"bodies have grown to {length(largest.max())} while their debris was ground down, which "
        "happens in bursts that are chaotic; with the grids or the steps, the largest radius can "
        "move by 40% and far more in a single annulus, the dust of a burst by a factor of ten, and "
        "the dust after it by 40% for ten times as long as the burst took to come"
    )


def _alternating(disk: Disk, history: "History", bodies: Bodies) -> str:
    held = np.where(disk.is_placed, 0, history.number * bodies[0])
    # Weighted by n m², so that a fraction of a body does not count as the largest.
    weight = held * bodies[0]
    radius = (weight * bodies[1]).sum(axis=2) / (weight.sum(axis=2) + 1e-300)
    beside = np.minimum(radius[:, :-2], radius[:, 2:])
    is_stunted = beside > STUNTED * radius[:, 1:-1]
    start = held[0].sum(axis=1)
    had_as_much = 2 * start[1:-1] > np.minimum(start[:-2], start[2:])
    stunted = disk.a[1:-1][is_stunted[-1] & ~is_stunted[0] & had_as_much] / AU
    if not len(stunted):
        return ""
    return (
        f"growth has stalled in {counted(len(stunted), 'annulus', 'annuli')} between neighbours "
        f"that ran away first, from {figure(stunted[0])} to {figure(stunted[-1])} au; the spacing "
        "is that of the grid, so average the large bodies over several annuli"
    )


def _nearly_gone(disk: Disk, history: "History", bodies: Bodies) -> str:
    held = np.where(disk.is_placed, 0, history.number * bodies[0]).sum(axis=(1, 2))
    is_gone = held < LEAST_LEFT * held[0]
    if not is_gone.any() or disk.mass[1] / disk.mass[0] <= FINE_MASS_RATIO:
        return ""
    return (
        f"less than {LEAST_LEFT:g} of the mass is left by t = "
        f"{years(history.time[is_gone][0] / YEAR)}; from then on the mass grid makes it fall too "
        f"fast, so set mass_ratio to {FINE_MASS_RATIO:g} or less"
    )
