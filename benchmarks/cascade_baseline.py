"""One annulus of a cascade as plain NumPy rates on fixed bins, for SciPy's BDF.

The formulae are the solver's own, called on whole arrays. Neighbouring annuli are left out, which
only makes this cheaper than a whole disk would be.
"""

import numpy as np

from diskstir.physics import collision_outcomes, ohtsuki2002
from diskstir.physics.collision_rates import colliding_pairs, feeding_zone
from diskstir.physics.constants import G
from diskstir.physics.encounters import dispersion_rates, encounter_rate, friction_drive
from diskstir.physics.orbits import hill_factor, orbital_frequency
from diskstir.physics.strength_laws import REFERENCE_SPEED, threshold_at_reference_speed
from diskstir.solver.disk import Array, Disk
from diskstir.solver.neighbours import other_bodies_share
from diskstir.solver.settings import Settings
from diskstir.solver.state import State

_SEED = 1e-3
"""An empty bin starts with this share of its neighbours' mass, as its logarithm is the variable."""


class Cascade:
    """The variables are the logarithms of each bin's mass, e² and i², one after another."""

    def __init__(self, disk: Disk, settings: Settings, state: State) -> None:
        assert settings.collisions and settings.collisions.strength
        held = np.flatnonzero(state.number[0] > 0)
        bins = np.arange(held[-1] + 1)
        logs = np.log([state.cell_mass[0, held], *state.dispersion[:, 0, held]])
        start = np.array([np.interp(bins, held, row) for row in logs])
        start[0, state.number[0, bins] == 0] += np.log(_SEED)
        self.start = start.ravel()
        self.evaluations = 0

        self._disk, self._law = disk, settings.collisions.strength
        self._mass, radius = disk.mass[bins], disk.radius[bins]
        self._larger = np.maximum.outer(bins, bins)
        self._pair_mass = np.add.outer(self._mass, self._mass)
        self._pair_radius = np.add.outer(radius, radius)
        self._hill = hill_factor(self._pair_mass, disk.star_mass)
        self._threshold = threshold_at_reference_speed(self._law, radius)[self._larger]
        zones = disk.a[0] * feeding_zone(self._hill.diagonal(), np.exp(start[1] / 2))
        others = other_bodies_share(state.number[:, bins], disk.edges, 0, zones)
        self._others = np.maximum.outer(others, others)

    def slopes(self, time: float, logs: Array) -> Array:
        """The rate of change of each variable, per second."""
        self.evaluations += 1
        held, *dispersion = np.exp(logs.reshape(3, -1))
        mass, disk, hill = self._mass, self._disk, self._hill
        a, omega = disk.a[0], orbital_frequency(disk.star_mass, disk.a[0])
        pair = [np.add.outer(x, x) for x in dispersion]
        e_hill, i_hill = np.sqrt(pair) / hill
        density = self._others * held / disk.area[0]

        coulomb = ohtsuki2002.coulomb_squared(e_hill, i_hill)
        fast = dispersion_rates(e_hill, i_hill, np.log1p(coulomb), np.log1p(coulomb))
        rates = np.add(fast, ohtsuki2002.shear_rates(e_hill, i_hill, coulomb))
        meeting = encounter_rate(a, omega, density, 1 / hill, disk.star_mass)

        hits = colliding_pairs(self._pair_radius / (hill * a), e_hill, i_hill)
        hit_rate = density / mass * (hill * a) ** 2 * omega * hits.probability
        impact = hits.w_v * pair[0] * (a * omega) ** 2 + 2 * G * self._pair_mass / self._pair_radius
        threshold = self._threshold * (impact / REFERENCE_SPEED**2) ** (self._law.speed_slope / 2)
        phi = collision_outcomes.specific_energy(mass[:, None], mass, impact) / threshold
        outcome = collision_outcomes.breakup(mass[:, None], mass, phi)
        # Rows hold the larger body of each pair.
        collisions = np.tril(hit_rate * (held / mass)[:, None]) * (1 - np.eye(len(mass)) / 2)

        gained, lost = self._moved(collisions, outcome, np.ones_like(collisions))
        slopes, share = [(gained - lost) / held], mass / self._pair_mass
        for kind, (x, weight) in enumerate(zip(dispersion, (hits.w_e, hits.w_i), strict=True)):
            drive = friction_drive(mass[:, None], x[:, None], mass, x)
            stirring = meeting * (mass * rates[kind] + drive * rates[kind + 2])
            product = collision_outcomes.product_dispersion(share, x[:, None], x, weight)
            brought, _ = self._moved(collisions, outcome, product)
            gain, loss = collision_outcomes.merger_change(share, pair[kind], weight)
            damping = np.tril(hit_rate * (gain - loss * x[:, None]) / (1 + phi), -1)
            slopes.append(((stirring + damping).sum(axis=1) + (brought - gained * x) / held) / x)
        return np.concatenate(slopes)

    def _moved(
        self, collisions: Array, outcome: collision_outcomes.Breakup, carried: Array
    ) -> tuple[Array, Array]:
        """The mass that each bin gains in a second, times what it `carried`, and what it loses."""
        mass, size, change = self._mass, len(self._mass), outcome.mass_change
        own = np.arange(size)[:, None]
        lower = np.searchsorted(mass, mass[:, None] + change, side="right") - 1
        lower = np.clip(np.where(change < 0, np.minimum(lower, own - 1), lower), 0, size - 2)
        gap = mass[lower + 1] - mass[lower]
        down = np.clip((mass[lower + 1] - mass[:, None] - change) / gap, 0, 1)
        up = np.clip((mass[:, None] - mass[lower] + change) / gap, 0, 1)
        gained, lost = np.zeros(size), mass * collisions.sum(axis=0)
        for bins, share in ((lower, down), (lower + 1, up)):
            leaving = collisions * share * (bins != own)
            gained += np.bincount(bins.ravel(), (leaving * mass[bins] * carried).ravel(), size)
            lost += mass * leaving.sum(axis=1)

        roots = np.cbrt(mass / np.sqrt(mass[1] / mass[0]) * [[1], [mass[1] / mass[0]]])
        top = np.minimum(np.searchsorted(mass, outcome.largest_fragment), size - 1)
        fragments = collisions * self._pair_mass * outcome.fragment_share * carried
        fragments *= outcome.largest_fragment > mass[0]
        level = np.bincount(top.ravel(), (fragments / roots[0, top]).ravel(), size + 1)
        return gained + np.cumsum(level[::-1])[::-1][1:] * (roots[1] - roots[0]), lost
