"""Hard spheres in a REBOUND simulation whose first particle is the star, with G = M★ = 1.

REBOUND's own search looks only at bodies within three Hill radii of each other, and only at the
ends of steps, so it lets fast or inflated bodies pass through. Here each step is searched before it
is taken, and is cut short at the first contact.
"""

import math
from collections import Counter
from typing import Any

import numba
import numpy as np

from diskstir.errors import SolverError
from diskstir.solver.disk import Array

_TOUCHING = 1.001
"""Two bodies touch within this many times their summed radii."""
_SLOWEST_REBOUND = 0.01
"""In units of the shear across the pair. Without a floor, two bodies that are pressed together
would bounce infinitely often."""
_MOST_BOUNCES = 1000
"""Of one pair in one orbit."""
_NEIGHBOURHOOD = 3.0
"""In Hill radii. A body this close to a pair is included in its forecast."""
_compiled = numba.njit(error_model="numpy")


class Spheres:
    """Steps a simulation. Bodies that touch merge if `restitution` is None, and else bounce.

    `rank` has an entry for each particle. A merged body continues the one of higher rank or, if
    they are equal, the heavier one. Particles without a radius touch nothing.
    """

    def __init__(self, simulation: Any, restitution: float | None, rank: Array) -> None:
        self.simulation, self.restitution, self.rank = simulation, restitution, rank
        self.remaining = np.arange(simulation.N)
        """The starting index of each particle that is left."""
        self.collisions = 0
        self.dissipated = 0.0
        self._bounces: Counter[tuple[int, int, int]] = Counter()

    def step(self, span: float) -> None:
        """Move on by `span`, in one step unless bodies touch on the way."""
        while span > 0:
            wait, one, other = self._first_contact(span)
            if wait > 0:
                self.simulation.dt = wait
                self.simulation.steps(1)
                span -= wait
            else:
                self._collide(one, other)

    def _first_contact(self, span: float) -> tuple[float, int, int]:
        """The time to the first contact, and its two particles; `span` if there is none."""
        state, mass, radius = particle_arrays(self.simulation)
        first = (span, 0, 0)
        # Gravity cannot draw a body off its straight path by more than this in one step.
        reach = _TOUCHING * radius + 1.5 * np.cbrt(mass * span**2)
        for one, other in _close_pairs(state, radius, reach, span):
            members = np.empty(len(mass), np.intp)
            members = members[: _neighbours(state, mass, one, other, members)]
            own, contact = state[members], radius[one] + radius[other]
            wait = _forecast(own, mass[members], contact, first[0], *np.empty((3, *own.shape)))
            first = min(first, (wait, one, other))
        return first

    def _collide(self, one: int, other: int) -> None:
        before = self.simulation.energy()
        if self.restitution is None:
            self._merge(one, other)
        else:
            self._bounce(one, other, self.restitution)
        self.collisions += 1
        self.dissipated += before - self.simulation.energy()

    def _merge(self, one: int, other: int) -> None:
        particles = self.simulation.particles
        gone, kept = sorted(
            (one, other), key=lambda index: (self.rank[self.remaining[index]], particles[index].m)
        )
        pair = particles[kept], particles[gone]
        masses = [body.m for body in pair]
        centre = np.average([body.xyz + body.vxyz for body in pair], axis=0, weights=masses)
        body = pair[0]
        body.r = math.cbrt(sum(each.r**3 for each in pair))
        body.m, body.xyz, body.vxyz = sum(masses), centre[:3], centre[3:]
        self.simulation.remove(gone)
        self.remaining = np.delete(self.remaining, gone)

    def _bounce(self, one: int, other: int, restitution: float) -> None:
        first, second = self.simulation.particles[one], self.simulation.particles[other]
        frequency = math.hypot(*first.xyz) ** -1.5
        key = (one, other, int(self.simulation.t / math.tau))
        self._bounces[key] += 1
        if self._bounces[key] > _MOST_BOUNCES:
            raise SolverError(
                "two bodies have come to rest on each other, which N-body cannot follow; "
                "use outcome merge, or a higher restitution"
            )
        normal = np.subtract(first.xyz, second.xyz)
        normal /= np.linalg.norm(normal)
        approach = np.subtract(second.vxyz, first.vxyz) @ normal
        rebound = max(restitution * approach, _SLOWEST_REBOUND * frequency * (first.r + second.r))
        change = (approach + rebound) * normal / (first.m + second.m)
        first.vxyz = np.add(first.vxyz, second.m * change)
        second.vxyz = np.subtract(second.vxyz, first.m * change)


def particle_arrays(simulation: Any) -> tuple[Array, Array, Array]:
    """Return positions and velocities about the star, (particles, 6), masses and radii."""
    state, mass, radius = np.empty((simulation.N, 6)), *np.empty((2, simulation.N))
    simulation.serialize_particle_data(xyzvxvyvz=state, m=mass, r=radius)
    return state - state[0], mass, radius


# These are compiled anew in each process. Plain loops over arrays made outside keep that short.
@_compiled
def _close_pairs(state: Array, radius: Array, reach: Array, span: float) -> list[tuple[int, int]]:
    """The pairs whose straight paths come within reach, allowing for the star's tide."""
    pairs = []
    for one in range(2, len(radius)):
        tide = 2 * span * span / _separation(state, one, 0)[0] ** 1.5
        for other in range(1, one):
            square, speed, product = _separation(state, one, other)
            limit = reach[one] + reach[other]
            if square > 4 * (limit * limit + speed * span * span) * (1 + tide):
                continue
            time = min(-product / speed, span) if product < 0 else 0.0
            limit += tide * (math.sqrt(square) + math.sqrt(speed) * span)
            closest = square + time * (2 * product + time * speed)
            if closest < limit * limit and radius[one] > 0 and radius[other] > 0:
                pairs.append((one, other))
    return pairs


@_compiled
def _separation(state: Array, one: int, other: int) -> tuple[float, float, float]:
    """A pair's squared distance, squared speed, and the product of its offset and velocity."""
    square = speed = product = 0.0
    for axis in range(3):
        offset = state[one, axis] - state[other, axis]
        velocity = state[one, axis + 3] - state[other, axis + 3]
        square += offset * offset
        speed += velocity * velocity
        product += offset * velocity
    return square, speed, product


@_compiled
def _neighbours(state: Array, mass: Array, one: int, other: int, members: np.ndarray) -> int:
    """Fill `members` with a pair and the bodies near it, and return their number."""
    members[0], members[1], count = one, other, 2
    zone = _NEIGHBOURHOOD**3 * _separation(state, one, 0)[0] ** 1.5 / 3
    for body in range(1, len(mass)):
        square = _separation(state, one, body)[0]
        if square * math.sqrt(square) < zone * mass[body] and body != one and body != other:
            members[count] = body
            count += 1
    return count


@_compiled
def _forecast(
    state: Array, mass: Array, contact: float, span: float, start: Array, trial: Array, rates: Array
) -> float:
    """Follow a few bodies in Runge-Kutta steps until the first two touch, or for `span`."""
    time, touching = 0.0, _TOUCHING
    while time < span:
        square, speed, product = _separation(state, 0, 1)
        if math.sqrt(square) < touching * contact and product < 0:
            return time
        # Aim a little deeper, so that REBOUND's own step ends within the limit too.
        touching = (1 + _TOUCHING) / 2
        gap = max(0.7 * abs(math.sqrt(square) - contact), (touching - 1) * contact)
        step = min(0.1 * _rates(state, mass, rates), gap / math.sqrt(speed))
        for stage in range(4):
            weight, ahead = 1 / 3 if 0 < stage < 3 else 1 / 6, 1.0 if stage == 2 else 0.5
            if stage > 0:
                _rates(trial, mass, rates)
            for body in range(len(mass)):
                for axis in range(6):
                    if stage == 0:
                        start[body, axis] = state[body, axis]
                    state[body, axis] += weight * step * rates[body, axis]
                    trial[body, axis] = start[body, axis] + ahead * step * rates[body, axis]
        time += max(step, 1e-12 * span)
    return span


@_compiled
def _rates(state: Array, mass: Array, rates: Array) -> float:
    """Fill in the state's rate of change, and return the shortest time in which a force changes."""
    quickest = math.inf
    for one in range(len(mass)):
        x, y, z = state[one, 0], state[one, 1], state[one, 2]
        cube = (x * x + y * y + z * z) ** 1.5
        quickest = min(quickest, math.sqrt(cube) / 3)
        for axis in range(3):
            rates[one, axis], rates[one, axis + 3] = state[one, axis + 3], -state[one, axis] / cube
        for other in range(one):
            square, speed, _ = _separation(state, one, other)
            distance = math.sqrt(square)
            fall = (mass[one] + mass[other]) / distance
            quickest = min(quickest, math.sqrt(square / (speed + fall)))
            for axis in range(3):
                pull = (state[one, axis] - state[other, axis]) / (square * distance)
                rates[one, axis + 3] -= mass[other] * pull
                rates[other, axis + 3] += mass[one] * pull
    return quickest
