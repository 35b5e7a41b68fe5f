"""Keeping moving batches on the mass grid, and the largest bodies whole.

A batch's body mass grows with its bodies, which avoids the false spread in mass of fixed bins.
After each step the batches move to the bins that they have reached. Number, mass, Σ m² and the
random energy are kept throughout.
"""

import numpy as np

from diskstir.physics import collision_rates, orbits
from diskstir.solver.compilation.kernel_cache import compiled
from diskstir.solver.compilation.vector_math import KERNEL, inline_formulae, inlined
from diskstir.solver.disk import Array
from diskstir.solver.neighbours import within_window
from diskstir.solver.processes.collisions.annulus import Cells, Setup

inline_formulae(collision_rates, orbits)

# The rows of an annulus's amounts: all add up when bodies change batch.
_NUMBER, _MASS, _E_SUM, _I_SUM, _SPREAD = range(5)
_AMOUNTS = 5

_TRACE = 1e-12
"""A batch with less than this share of a whole body joins its neighbour."""
_LONGEST_LEAD = 2.0
"""A fraction of a body may be as heavy as the merger of two of the largest whole ones."""
_MOST_SENT = 0.3
"""The share of a batch that `_show_spread` may move to one side in a step."""
_CLOSEST = 0.5
"""Two batches that want one bin become one if they are nearer than this, in bins."""
_CLOSEST_WORN = 0.1
"""The same for a batch that is wearing down. Joining it sooner would shrink it by the gap."""


def starting_zone_mass(number: Array, mass: Array) -> float:
    """The mass of disk that goes with one of the largest bodies at t = 0.

    If that is more than a feeding zone holds, it keeps a user's few large bodies from being shared
    out among the zones.
    """
    is_held = number.any(axis=1)
    number, held = number[is_held], (number * mass).sum(axis=1)[is_held]
    top = number.shape[1] - 1 - (number[:, ::-1] > 0).argmax(axis=1)
    largest = np.where(np.arange(number.shape[1]) >= top[:, None] - 1, number, 0.0).sum(axis=1)
    return float((held / largest).max())


@compiled(**KERNEL)
def regrid(setup: Setup, cells: Cells, mass_variance: Array, zone_mass: Array) -> None:
    """Bring the grid's batches into order, in place.

    `zone_mass` is the most mass that a feeding zone of each annulus's largest bodies has held. The
    annulus's mass over it is the number that counts as one whole body: one to each zone.
    """
    annuli, bins = len(zone_mass), setup.on_grid
    held = np.zeros(annuli)
    for j in range(annuli):
        for k in range(bins):
            held[j] += cells.number[j, k] * cells.mass[j, k]
    total, amounts = held.sum(), np.empty((_AMOUNTS, bins))
    for j in range(annuli):
        if held[j] == 0:
            continue
        for k in range(bins):
            amounts[_NUMBER, k] = cells.number[j, k]
            amounts[_MASS, k] = mass = cells.number[j, k] * cells.mass[j, k]
            amounts[_E_SUM, k] = mass * cells.dispersion[0, j, k]
            amounts[_I_SUM, k] = mass * cells.dispersion[1, j, k]
            amounts[_SPREAD, k] = mass * cells.mass[j, k] * mass_variance[j, k]
        zone_mass[j] = max(zone_mass[j], _feeding_zone_mass(setup, amounts, held, j))
        whole = held[j] / min(zone_mass[j], total)
        _sweep_traces(amounts, _TRACE * whole)
        _hold_back_fractions(amounts, whole, max(np.exp(setup.log_ratio), _LONGEST_LEAD))
        result = _sorted_into_bins(setup, amounts)
        _show_spread(result, 2 * whole)
        _store(setup, result, cells, j)


@inlined
def _move(amounts: Array, source: int, into: Array, target: int, share: float) -> None:
    for row in range(_AMOUNTS):
        moved = amounts[row, source] * share
        amounts[row, source] -= moved
        into[row, target] += moved


@inlined
def _top(amounts: Array, below: int) -> int:
    """The highest batch with bodies that lies below this index, or −1."""
    k = below - 1
    while k >= 0 and amounts[_NUMBER, k] == 0:
        k -= 1
    return k


@inlined
def _place(setup: Setup, mass: float) -> float:
    """The position on the grid, on which the middle of bin k is k."""
    return np.log(mass / setup.lowest) / setup.log_ratio - 0.5


@inlined
def _feeding_zone_mass(setup: Setup, amounts: Array, held: Array, j: int) -> float:
    top = _top(amounts, amounts.shape[1])
    hill = orbits.hill_factor(2 * amounts[_MASS, top] / amounts[_NUMBER, top], setup.star_mass)
    zone = collision_rates.feeding_zone(hill, np.sqrt(amounts[_E_SUM].sum() / held[j]))
    a = 0.5 * (setup.edges[j] + setup.edges[j + 1])
    return within_window(held, setup.edges, j, zone * a)


@inlined
def _sweep_traces(amounts: Array, least: float) -> None:
    last = -1
    for k in range(amounts.shape[1]):
        if amounts[_NUMBER, k] > 0 and amounts[_NUMBER, k] >= least:
            last = k
            break
    for k in range(amounts.shape[1] if last >= 0 else 0):
        if amounts[_NUMBER, k] >= least:
            last = k
        else:
            _move(amounts, k, amounts, last, 1.0)


@inlined
def _hold_back_fractions(amounts: Array, whole: float, lead: float) -> None:
    """Keep fractions of a body below `lead` times the mass of the largest whole one.

    Left alone, they would run away on the mass of zones that they do not have. Instead, what they
    gain lifts more bodies up to them, until they make a whole one, which is free to grow.
    """
    top, count = _top(amounts, amounts.shape[1]), 0.0
    last = top
    while last >= 0 and count + amounts[_NUMBER, last] < whole * (1 - 1e-9):
        count += amounts[_NUMBER, last]
        last = _top(amounts, last)
    if last < 0 or last == top:
        return
    heaviest = lead * amounts[_MASS, last] / amounts[_NUMBER, last]
    while amounts[_MASS, top] > heaviest * amounts[_NUMBER, top]:
        below = _top(amounts, top)
        lighter = amounts[_MASS, below] / amounts[_NUMBER, below]
        most = amounts[_NUMBER, below] if below > last else whole - count
        surplus = amounts[_MASS, top] - heaviest * amounts[_NUMBER, top]
        lifted = min(surplus / (heaviest - lighter), most) if lighter < heaviest else most
        _move(amounts, below, amounts, top, min(lifted / amounts[_NUMBER, below], 1.0))
        if below == last or lifted < most:
            return


@inlined
def _sorted_into_bins(setup: Setup, amounts: Array) -> Array:
    """The batches in the bins of their masses. One whose bin is taken waits beside it."""
    bins = amounts.shape[1]
    places, wishes, last = np.empty(bins), np.empty(bins, np.int64), -1
    for k in range(bins):
        if amounts[_NUMBER, k] > 0:
            places[k] = place = _place(setup, amounts[_MASS, k] / amounts[_NUMBER, k])
            wishes[k] = min(max(int(np.floor(place + 0.5)), 0), bins - 1)
            is_blocked = last >= 0 and wishes[last] == wishes[k] == k - 1
            if is_blocked and place > k - 1 and place - places[last] > _CLOSEST_WORN:
                wishes[k] = k
            last = k
    result, taken = np.zeros((_AMOUNTS, bins)), bins
    for k in range(bins - 1, -1, -1):
        if amounts[_NUMBER, k] == 0:
            continue
        place, wanted = places[k], wishes[k]
        if wanted >= taken:
            above = _place(setup, result[_MASS, taken] / result[_NUMBER, taken])
            can_wait = taken > 0 and place < taken and above - place > _CLOSEST
            wanted = taken - 1 if can_wait else taken
        if wanted == taken:
            one, other = amounts[_NUMBER, k], result[_NUMBER, taken]
            difference = amounts[_MASS, k] / one - result[_MASS, taken] / other
            result[_SPREAD, taken] += one * (other / (one + other)) * difference**2
        _move(amounts, k, result, wanted, 1.0)
        taken = wanted
    return result


@inlined
def _show_spread(amounts: Array, fewest: float) -> None:
    """Turn the spread in mass within each batch into a few bodies in a neighbouring batch.

    They go down where they can, since sending them up fattens the tail of large bodies.
    """
    for k in range(amounts.shape[1] - 1):
        for other in (k - 1, k + 1):
            number = amounts[_NUMBER, k]
            if other < 0 or not (number > fewest and amounts[_NUMBER, other] > 0):
                continue
            mass, sent = amounts[_MASS, k] / number, amounts[_MASS, other] / amounts[_NUMBER, other]
            variance, gap = max(amounts[_SPREAD, k] / number, 0.0), (sent - mass) ** 2
            share = min(variance / (variance + gap + 1e-300), _MOST_SENT * min(mass / sent, 1.0))
            amounts[_SPREAD, k] -= number * gap * share / (1 - share)
            amounts[_NUMBER, k] -= share * number
            amounts[_NUMBER, other] += share * number
            for row in (_MASS, _E_SUM, _I_SUM):
                moved = amounts[row, k] * (share * sent / mass)
                amounts[row, k] -= moved
                amounts[row, other] += moved


@inlined
def _store(setup: Setup, amounts: Array, cells: Cells, j: int) -> None:
    """Write the amounts back. An empty batch gets a mass between its neighbours', and their e."""
    bins = amounts.shape[1]
    for k in range(bins):
        cells.number[j, k] = amounts[_NUMBER, k]
        if amounts[_NUMBER, k] > 0:
            cells.mass[j, k] = amounts[_MASS, k] / amounts[_NUMBER, k]
            cells.dispersion[0, j, k] = amounts[_E_SUM, k] / amounts[_MASS, k]
            cells.dispersion[1, j, k] = amounts[_I_SUM, k] / amounts[_MASS, k]
    nearest = _top(amounts, bins)
    for k in range(bins - 1, -1, -1):
        if amounts[_NUMBER, k] > 0:
            nearest = k
            continue
        place = float(k)
        if k > 0 and amounts[_NUMBER, k - 1] > 0:
            below = _place(setup, cells.mass[j, k - 1])
            place = max(min(below + 1, k + 0.49), k - 0.49)
            if k + 1 < bins and amounts[_NUMBER, k + 1] > 0:
                place = 0.5 * (below + _place(setup, cells.mass[j, k + 1]))
        elif k + 1 < bins and amounts[_NUMBER, k + 1] > 0:
            place = min(place, _place(setup, cells.mass[j, k + 1]) - _CLOSEST)
        cells.mass[j, k] = setup.lowest * np.exp((place + 0.5) * setup.log_ratio)
        cells.dispersion[0, j, k] = cells.dispersion[0, j, nearest]
        cells.dispersion[1, j, k] = cells.dispersion[1, j, nearest]
