"""Integrate a narrow ring of merging bodies, for the references in config/nbody.

`python -m derivations.merging_rings CASE.yaml SEED OUT.nc` writes what `diskstir nbody` would. It
shares no dynamics with that command, and is much faster for thousands of bodies.

The star is fixed. Each pair's force is split smoothly at a few Hill radii. The far part acts as
kicks. Between kicks, each group of neighbours follows the star and the near part in short
Runge-Kutta steps, which also find the contacts. Units are G = M★ = 1 and the median starting a.
"""

import math
import sys
import time
from dataclasses import replace

import numba
import numpy as np
import rebound

from diskstir.inputs.run import load_run
from diskstir.physics.orbits import hill_factor, orbital_frequency
from diskstir.storage.results import save_result
from diskstir.validation.bodies import draw_start
from diskstir.validation.integration import Integration
from diskstir.validation.nbody import direct_result

STEPS_PER_ORBIT = 48
METHOD = f"derivations/merging_rings.py, {STEPS_PER_ORBIT} kicks an orbit"
_HILL_RADII = 4.0
_STEPS_TO_CROSS = 2.0
"""The near force reaches this many Hill radii, or steps at the rms random speed if that is more."""
_ACCURACY = 0.08
"""A short step's share of the time in which a pair's distance changes."""
compiled = numba.njit(fastmath=True, error_model="numpy")


@compiled
def _far_share(ratio):
    """Rises smoothly from 0 to 1 as distance over reach goes from 0.1 to 1."""
    one = np.float32(1)
    y = min(max((ratio - np.float32(0.1)) * np.float32(1 / 0.9), np.float32(0)), one)
    return y * y * y * (np.float32(10) + y * (np.float32(6) * y - np.float32(15)))


@compiled
def _kick(state, mass, reach, step):
    # Single precision is ample for the far force, and twice as fast.
    x, y, z = [state[:, axis].astype(np.float32) for axis in range(3)]
    weight, inverse_reach = mass.astype(np.float32), (1 / reach).astype(np.float32)
    for k in range(len(mass)):
        ax = ay = az = np.float32(0)
        for j in range(len(mass)):
            dx, dy, dz = x[j] - x[k], y[j] - y[k], z[j] - z[k]
            square = dx * dx + dy * dy + dz * dz + np.float32(1e-14)
            inverse = np.float32(1) / np.sqrt(square)
            share = _far_share(square * inverse * min(inverse_reach[j], inverse_reach[k]))
            pull = weight[j] * share * inverse * inverse * inverse
            ax, ay, az = ax + pull * dx, ay + pull * dy, az + pull * dz
        state[k, 3] += step * ax
        state[k, 4] += step * ay
        state[k, 5] += step * az


@compiled
def _separation(state, j, k):
    """A pair's squared distance, squared speed, and the product of its offset and velocity."""
    square = speed = product = 0.0
    for axis in range(3):
        offset, velocity = state[j, axis] - state[k, axis], state[j, axis + 3] - state[k, axis + 3]
        square += offset * offset
        speed += velocity * velocity
        product += offset * velocity
    return square, speed, product


@compiled
def _groups(state, reach, step, fastest):
    """A label for each body, shared by those that come within reach during the step."""
    label, order = np.arange(len(reach)), np.argsort(state[:, 0])
    window = 1.2 * reach.max() + fastest * step
    for place, j in enumerate(order):
        for later in range(place + 1, len(order)):
            k = order[later]
            if state[k, 0] - state[j, 0] > window:
                break
            if abs(state[k, 1] - state[j, 1]) > window:
                continue
            square, speed, product = _separation(state, j, k)
            wait = min(max(-product / speed, 0.0), step)
            if square + wait * (2 * product + wait * speed) < (1.1 * max(reach[j], reach[k])) ** 2:
                label[_root(label, j)] = _root(label, k)
    return np.array([_root(label, j) for j in range(len(label))])


@compiled
def _root(label, body):
    while label[body] != body:
        body = label[body]
    return body


@numba.njit(fastmath=True, error_model="numpy", inline="always")
def _rates(state, mass, reach, members, first, last, rates):
    for place in range(first, last):
        j = members[place]
        square = state[j, 0] ** 2 + state[j, 1] ** 2 + state[j, 2] ** 2
        pull = 1 / (square * math.sqrt(square))
        for axis in range(3):
            rates[j, axis], rates[j, axis + 3] = state[j, axis + 3], -pull * state[j, axis]
        for earlier in range(first, place):
            k = members[earlier]
            square = 0.0
            for axis in range(3):
                square += (state[j, axis] - state[k, axis]) ** 2
            if square < max(reach[j], reach[k]) ** 2 and mass[j] * mass[k] > 0:
                distance = math.sqrt(square)
                pull = (1 - _far_share(distance / max(reach[j], reach[k]))) / (square * distance)
                for axis in range(3):
                    offset = pull * (state[j, axis] - state[k, axis])
                    rates[j, axis + 3] -= mass[k] * offset
                    rates[k, axis + 3] += mass[j] * offset


@numba.njit(fastmath=True, error_model="numpy", inline="always")
def _merge_and_limit(state, mass, radius, members, first, last, step):
    """Merge the pairs that touch, and shorten the step to suit the others."""
    for place in range(first, last):
        for earlier in range(first, place):
            j, k = members[place], members[earlier]
            if mass[j] * mass[k] == 0:
                continue
            square, speed, _ = _separation(state, j, k)
            total = mass[j] + mass[k]
            if square < (radius[j] + radius[k]) ** 2:
                j, k = (j, k) if mass[j] > mass[k] else (k, j)
                for axis in range(6):
                    state[j, axis] = (mass[j] * state[j, axis] + mass[k] * state[k, axis]) / total
                radius[j] = (radius[j] ** 3 + radius[k] ** 3) ** (1 / 3)
                mass[j], mass[k] = total, 0.0
            fall = total / math.sqrt(square)
            step = min(step, _ACCURACY * math.sqrt(square / (speed + fall)))
    return step


@compiled
def _drift(state, mass, radius, reach, label, span):
    members, trial, rates, change = np.argsort(label), state.copy(), state.copy(), state.copy()
    first = 0
    while first < len(members):
        last = first + 1
        while last < len(members) and label[members[last]] == label[members[first]]:
            last += 1
        left = span
        while left > 1e-12:
            step = _merge_and_limit(state, mass, radius, members, first, last, min(left, span / 4))
            left -= step
            for place in range(first, last):
                for axis in range(6):
                    j = members[place]
                    trial[j, axis], change[j, axis] = state[j, axis], 0.0
            for weight, ahead in ((1 / 6, 0.5), (1 / 3, 0.5), (1 / 3, 1.0), (1 / 6, 0.0)):
                _rates(trial, mass, reach, members, first, last, rates)
                for place in range(first, last):
                    for axis in range(6):
                        j = members[place]
                        change[j, axis] += weight * step * rates[j, axis]
                        trial[j, axis] = state[j, axis] + ahead * step * rates[j, axis]
            for place in range(first, last):
                for axis in range(6):
                    state[members[place], axis] += change[members[place], axis]
        first = last


def _elements(state):
    position, velocity = state[:, :3], state[:, 3:]
    distance, spin = np.linalg.norm(position, axis=1), np.cross(position, velocity)
    e = np.linalg.norm(np.cross(velocity, spin) - position / distance[:, None], axis=1)
    i = np.arctan2(np.hypot(spin[:, 0], spin[:, 1]), spin[:, 2])
    return np.array([1 / (2 / distance - (velocity**2).sum(axis=1)), e, i])


def _advance(state, mass, radius, span):
    """Move on by about an orbit, and return the steps. An absorbed body is left with no mass."""
    steps = math.ceil(span * STEPS_PER_ORBIT / math.tau)
    step, held = span / steps, np.flatnonzero(mass)
    own, own_mass, own_radius = state[held], mass[held], radius[held]
    _, e, i = _elements(own)
    speed = math.sqrt(np.mean(e**2 + i**2))
    reach = np.maximum(_HILL_RADII * hill_factor(own_mass, 1.0), _STEPS_TO_CROSS * speed * step)
    fastest = 2 * np.hypot(e, i).max() + 2 * reach.max()
    _kick(own, own_mass, reach, step / 2)
    for left in range(steps, 0, -1):
        _drift(own, own_mass, own_radius, reach, _groups(own, reach, step, fastest), step)
        _kick(own, own_mass, reach, step if left > 1 else step / 2)
    state[held], mass[held], radius[held] = own, own_mass, own_radius
    return steps


def integrate(run, seed):
    """Follow every body to each of the run's times. The energy is not kept track of."""
    random = np.random.default_rng(seed)
    drawn = draw_start(run, random)
    start, length = drawn.bodies, np.median(drawn.bodies.a)
    mass, radius = drawn.mass / run.star.mass, drawn.radius / length
    orbits = rebound.Simulation()
    orbits.add(m=1.0)
    for a, e, i in zip(start.a[0] / length, start.e[0], start.i[0], strict=True):
        node, pericentre, anomaly = random.uniform(0, math.tau, 3)
        orbits.add(
            primary=orbits.particles[0], a=a, e=e, inc=i, Omega=node, omega=pericentre, M=anomaly
        )
    state = np.array([body.xyz + body.vxyz for body in orbits.particles[1:]])
    times, stored = np.array([0, *run.times]), [(drawn.mass, start.a[0], start.e[0], start.i[0])]
    steps = 0
    for span in np.diff(times) * orbital_frequency(run.star.mass, length):
        pieces = math.ceil(span / math.tau)
        for _ in range(pieces):
            steps += _advance(state, mass, radius, span / pieces)
        a, e, i = np.where(mass > 0, _elements(state), np.nan)
        stored.append((mass * run.star.mass, a * length, e, i))
    masses, a, e, i = np.stack(stored, axis=1)
    bodies = replace(start, time=times, mass=masses, a=a, e=e, i=i)
    mergers = int(np.count_nonzero(mass == 0))
    return Integration(bodies, steps, math.nan, f"{METHOD}, seed {seed}", mergers)


if __name__ == "__main__":
    case, chosen, started = load_run(sys.argv[1]), int(sys.argv[2]), time.monotonic()
    done = integrate(case, chosen)
    save_result(direct_result(case, chosen, done, time.monotonic() - started), sys.argv[3])
