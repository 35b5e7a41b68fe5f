"""Which of an annulus's batches may stir as one group, judged by the error that it would make.

A group stirs with its members' mass-weighted m, e² and i². Each member's distance from those, in
logarithms, counts by its share of the heating or of the friction that some body feels.
"""

import numpy as np

from diskstir.physics import ohtsuki2002
from diskstir.physics.elementary import exp, larger, log, log1p
from diskstir.physics.encounters import dispersion_rates
from diskstir.solver.compilation.vector_math import inline_formulae, inlined, leaf
from diskstir.solver.disk import Array

inline_formulae(ohtsuki2002)

# The rows that describe an annulus's batches. The caller fills the first five; HELD is Σ n m of a
# swarm, and OTHERS is `other_bodies_share`.
HELD, MASS, E_SQUARED, I_SQUARED, OTHERS = range(5)
_FRICTION, _HEATING, _OF_LIGHT_BODIES = range(5, 8)  # each batch's largest share
_TERMS = 8  # the heating and the friction of one body's e and i
ROWS = 12

_MASS_POWER = 0.3
"""At a given Σ n m², the rates change this much more slowly with a body's mass than with its e²."""
_TINY = 1e-300


@inlined
def hill(pair_mass: float, star_mass: float) -> float:
    """`orbits.hill_factor` in a form that vectorises."""
    return exp(log(pair_mass * (1 / (3 * star_mass))) * (1 / 3))


@leaf
def weigh(batches: Array, number: Array, star_mass: float) -> None:
    """Fill in the shares, as felt by hot bodies and by the heaviest, coldest and commonest here."""
    held, mass, e_squared = batches[HELD], batches[MASS], batches[E_SQUARED]
    heaviest = coldest = commonest = -1
    total = squares = _TINY
    for k in range(len(held)):
        total, squares = total + held[k], squares + held[k] * mass[k]
        if number[k] > 0:
            heaviest = k if heaviest < 0 or mass[k] > mass[heaviest] else heaviest
            coldest = k if coldest < 0 or e_squared[k] < e_squared[coldest] else coldest
            commonest = k if commonest < 0 or held[k] > held[commonest] else commonest
    for k in range(len(held)):
        batches[_FRICTION, k] = held[k] / total
        batches[_HEATING, k] = batches[_OF_LIGHT_BODIES, k] = held[k] * mass[k] / squares
    if heaviest >= 0:
        for felt_by in (heaviest, coldest, commonest):
            _raise_shares(batches, felt_by, star_mass)


@leaf
def _raise_shares(batches: Array, felt_by: int, star_mass: float) -> None:
    own_mass, own_others = batches[MASS, felt_by], batches[OTHERS, felt_by]
    own_e, own_i = batches[E_SQUARED, felt_by], batches[I_SQUARED, felt_by]
    held, mass, others = batches[HELD], batches[MASS], batches[OTHERS]
    e_squared, i_squared, terms = batches[E_SQUARED], batches[I_SQUARED], batches[_TERMS:]
    heat_e = heat_i = drag_e = drag_i = _TINY
    for k in range(len(held)):
        inverse_hill = 1 / hill(own_mass + mass[k], star_mass)
        pair_e, pair_i = own_e + e_squared[k], own_i + i_squared[k]
        e_hill, i_hill = np.sqrt(pair_e) * inverse_hill, np.sqrt(pair_i) * inverse_hill
        coulomb = ohtsuki2002.coulomb_squared(e_hill, i_hill)
        fast = dispersion_rates(e_hill, i_hill, log1p(coulomb), log1p(coulomb))
        slow = ohtsuki2002.shear_rates(e_hill, i_hill, coulomb)
        rate = held[k] * larger(own_others, others[k]) * inverse_hill * inverse_hill
        terms[2, k] = on_e = rate * (fast[2] + slow[2]) / pair_e
        terms[3, k] = on_i = rate * (fast[3] + slow[3]) / pair_i
        terms[0, k] = of_e = mass[k] * (rate * abs(fast[0] + slow[0]) + on_e * e_squared[k])
        terms[1, k] = of_i = mass[k] * (rate * abs(fast[1] + slow[1]) + on_i * i_squared[k])
        heat_e, heat_i, drag_e, drag_i = heat_e + of_e, heat_i + of_i, drag_e + on_e, drag_i + on_i
    for k in range(len(held)):
        heating = larger(terms[0, k] / heat_e, terms[1, k] / heat_i)
        # Friction that is far weaker than the heating need not be exact.
        friction = larger(
            terms[2, k] / larger(drag_e, heat_e / (own_mass * own_e)),
            terms[3, k] / larger(drag_i, heat_i / (own_mass * own_i)),
        )
        of_light = heating * mass[k] / (mass[k] + own_mass)
        batches[_FRICTION, k] = larger(batches[_FRICTION, k], friction)
        batches[_HEATING, k] = larger(batches[_HEATING, k], heating)
        batches[_OF_LIGHT_BODIES, k] = larger(batches[_OF_LIGHT_BODIES, k], of_light)


@leaf
def cut(batches: Array, number: Array, allowed: float, firsts: Array, stops: Array) -> int:
    """Find each group's first batch and the one after its last, and return how many there are.

    From the top down, a group takes in batches while its error stays below the `allowed` one.
    """
    count, stop = 0, len(number)
    while stop > 0:
        first = stop - 1
        if number[first] > 0:
            if batches[HELD, first] > 0:
                first = _first_member(batches, number, first, allowed)
            firsts[count], stops[count], count = first, stop, count + 1
        stop = first
    return count


@inlined
def _first_member(batches: Array, number: Array, top: int, allowed: float) -> int:
    """The lowest batch that can join those from `top` down."""
    # All are relative to the top batch: x is ln e², y is ln i² and z is ln m.
    over_e, over_i = 1 / batches[E_SQUARED, top], 1 / batches[I_SQUARED, top]
    total = e_sum = i_sum = mass_sum = weight = x_sum = y_sum = squares = 0.0
    heating = heating_x = heating_y = of_light = of_light_z = 0.0
    first, over_mass = top, 1 / batches[MASS, top]
    for k in range(top, -1, -1):
        if not number[k] > 0:
            continue
        held, heats, light = batches[HELD, k], batches[_HEATING, k], batches[_OF_LIGHT_BODIES, k]
        if held == 0:
            break
        e, i = batches[E_SQUARED, k] * over_e, batches[I_SQUARED, k] * over_i
        mass, both = batches[MASS, k] * over_mass, heats + batches[_FRICTION, k]
        x, y, z = log(e), log(i), log(mass)
        total, mass_sum = total + held, mass_sum + held * mass
        e_sum, i_sum = e_sum + held * e, i_sum + held * i
        weight, squares = weight + both, squares + both * (x * x + y * y)
        x_sum, y_sum = x_sum + both * x, y_sum + both * y
        heating, heating_x, heating_y = (
            heating + heats,
            heating_x + heats * x,
            heating_y + heats * y,
        )
        of_light, of_light_z = of_light + light, of_light_z + light * z

        x, y, z = log(e_sum / total), log(i_sum / total), log(mass_sum / total)
        error = squares - 2 * (x * x_sum + y * y_sum) + weight * (x * x + y * y)
        # Heating goes with n m², so it has an error of first order too.
        error += abs(heating_x - heating * x) + abs(heating_y - heating * y)
        error += _MASS_POWER * abs(of_light_z - of_light * z)
        if k < top and not error < allowed:
            break
        first = k
    return first
