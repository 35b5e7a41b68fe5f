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
    """The variables are the changes in ln of each bin's mass, e² and i², one after another."""

    def __init__(self, disk: Disk, settings: Settings, state: State) -> None:
        assert settings.collisions and settings.collisions.strength
        held = np.flatnonzero(state.number[0] > 0)
        bins = np.arange(held[-1] + 1)
        logs = np.log([state.cell_mass[0, held], *state.dispersion[:, 0, held]])
        start = np.array([np.interp(bins, held, row) for row in logs])
        start[0, state.number[0, bins] == 0] += np.log(_SEED)
        self.start = start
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

    def slopes(self, changes: Array) -> Array:
        """The rate of change of each variable, per second."""
        self.evaluations += 1
        held, *dispersion = np.exp(self.start + changes.reshape(3, -1))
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

        remnants = self._remnants(outcome.mass_change)
        leaving = np.where(np.tri(len(mass)), remnants[0][1] + remnants[1][1], 1.0)
        gained = self._gained(collisions, outcome, remnants)
        slopes, share = [gained / held - (hit_rate * leaving).sum(axis=1)], mass / self._pair_mass
        for kind, (x, weight) in enumerate(zip(dispersion, (hits.w_e, hits.w_i), strict=True)):
            own = x[:, None]
            drive = friction_drive(mass[:, None], own, mass, x)
            stirring = meeting * (mass * rates[kind] + drive * rates[kind + 2])
            product = collision_outcomes.product_dispersion(share, own, x, weight)
            brought = self._gained(collisions * product, outcome, remnants)
            gain, loss = collision_outcomes.merger_change(share, pair[kind], weight)
            excess = collision_outcomes.colliding_excess(own, x, weight)
            damping = hit_rate * ((1 - leaving) * (gain - loss * own) - leaving * excess * own)
            slopes.append(((stirring + damping).sum(axis=1) + (brought - gained * x) / held) / x)
        return np.concatenate(slopes)

    def _remnants(self, change: Array) -> list[tuple[Array, Array]]:
        """The bins on both sides of each remnant, with the share of it that moves to each."""
        mass, own = self._mass, np.arange(len(self._mass))[:, None]
        lower = np.searchsorted(mass, mass[:, None] + change, side="right") - 1
        lower = np.clip(np.where(change < 0, np.minimum(lower, own - 1), lower), 0, len(mass) - 2)
        gap = mass[lower + 1] - mass[lower]
        down = np.clip((mass[lower + 1] - mass[:, None] - change) / gap, 0, 1)
        up = np.clip((mass[:, None] - mass[lower] + change) / gap, 0, 1)
        return [(lower, down * (lower != own)), (lower + 1, up * (lower + 1 != own))]

    def _gained(
        self,
        collisions: Array,
        outcome: collision_outcomes.Breakup,
        remnants: list[tuple[Array, Array]],
    ) -> Array:
        """The mass that each bin gains in a second, from remnants and from fragments."""
        mass, size = self._mass, len(self._mass)
        gained = sum(
            np.bincount(bins.ravel(), (collisions * share * mass[bins]).ravel(), size)
            for bins, share in remnants
        )
        ratio = mass[1] / mass[0]
        roots = np.cbrt(mass[0] * ratio ** (np.arange(size + 1) - 0.5))
        place = np.interp(np.cbrt(outcome.largest_fragment), roots, np.arange(size + 1))
        edge = np.minimum(place.astype(int), size - 1)
        fragments = collisions * self._pair_mass * outcome.fragment_share
        level = sum(
            np.bincount(top.ravel(), (fragments * share / roots[top]).ravel(), size + 1)
            for top, share in ((edge, edge + 1 - place), (edge + 1, place - edge))
        )
        return gained + np.cumsum(level[::-1])[::-1][1:] * np.diff(roots)
