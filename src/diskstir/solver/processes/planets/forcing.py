"""Secular forcing as a process: it turns the coherent vectors, and mixes them where orbits cross.

A ring's vector is a forced part, which is smooth in a, plus a free part f, which precesses at the
ring's own rate and so winds up. The winding k = ∂(phase)/∂ln a is carried as a number, so the rings
need not resolve it. Orbits cross when k |f| reaches one. From then on f is held to that limit, and
what it loses becomes random motion.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from diskstir.physics.orbits import orbital_frequency
from diskstir.solver.disk import Array, Disk
from diskstir.solver.processes.planets.modes import Couplings, Modes, ramp
from diskstir.solver.processes.planets.rings import Rings
from diskstir.solver.processes.spreading import Hops
from diskstir.solver.state import Coherent, State

_TINY = 1e-200
_TRACE = 1e-9
_NEGLIGIBLE_TURN = 1e-3
"""The belt's gravity is not followed while it would turn orbits by less in the whole run."""
_REACHED = (0.4, 0.8)
"""A ring's largest vector so far over its free part, as that part begins to count."""
_RESOLVED = 2.0
"""The most radians from ring to ring at which the rings still follow a wave."""
_STEEP, _BREAKING_PARTS = 0.5, 4
"""Once a wave has this share of the slope at which it breaks, steps are cut into so many parts."""
_MASS_CHANGE, _THICKNESS_CHANGE = 0.03, 0.1
"""The changes of the belt after which its modes are found again."""


class ForcingStep(NamedTuple):
    """The result of a step of forcing."""

    coherent: Coherent
    heat: Array
    """The e² and i² that have become random: (2, annuli)."""


class Forcing:
    def __init__(self, disk: Disk, duration: float, spreading: bool) -> None:
        self._disk, self._rings, self._duration = disk, Rings(disk), duration
        self._couplings = Couplings(disk, self._rings)
        self._planets = len(disk.planets)
        self._hops = Hops(self._rings.edges) if spreading else None
        # The rate at which a ring of unit mass turns its neighbour.
        omega = orbital_frequency(disk.star_mass, self._rings.a)
        self._stiffness = omega / (2 * np.pi * disk.star_mass * self._rings.log_width**2)
        self._solved: tuple[bytes, Modes] | None = None

    def initial(self) -> Coherent:
        """The planets on their orbits, and a belt with no coherent motion."""
        planets, rings = self._disk.planets, np.zeros((2, len(self._rings.a)))
        vectors = [
            [planet.e * np.exp(1j * planet.pericentre) for planet in planets],
            [planet.i * np.exp(1j * planet.node) for planet in planets],
        ]
        annuli = np.zeros((2, len(self._disk.a)))
        return Coherent(
            planets=np.array(vectors),
            rings=rings + 0j,
            free=rings + 0j,
            mixed=rings + 0j,
            winding=rings,
            blur=rings + 1,
            peak=rings,
            given=annuli,
        )

    def belt(self, state: State, previous: Array | None) -> Array:
        """The rings' mass and thickness, or the `previous` ones while these are close enough."""
        mass, random = self._on_rings(state)
        # A ring is thick in the plane too, by the rms radius of its epicycles.
        belt = np.array([mass, np.hypot(random[1], random[0] / np.sqrt(2))])
        if previous is None or not (self.has_gravity(belt) or self.has_gravity(previous)):
            return belt if previous is None else previous
        softening = [np.hypot(each[1], self._rings.log_width / 2) for each in (belt, previous)]
        thickened = mass @ np.abs(np.log(softening[0] / softening[1]))
        moved = np.abs(mass - previous[0]).sum()
        change = max(moved / _MASS_CHANGE, thickened / _THICKNESS_CHANGE)
        return belt if change > mass.sum() else previous

    def has_gravity(self, belt: Array) -> bool:
        """Whether these rings turn each other within the run."""
        return bool((belt[0] * self._stiffness).max() * self._duration > _NEGLIGIBLE_TURN)

    def advance(self, state: State, belt: Array, step: float) -> ForcingStep:
        """Advance the coherent motion by `step` seconds, in the gravity of `belt`."""
        coherent, modes, heat = state.coherent, self._modes(belt), np.zeros((2, len(self._rings.a)))
        assert coherent is not None
        random_e = self._on_rings(state)[1][0]
        is_stiff = self._is_stiff(belt)
        # Free precession steepens steadily, but travelling waves break only now and then.
        is_breaking = is_stiff[0] & (coherent.winding[0] * np.abs(coherent.free[0]) > _STEEP)
        parts = _BREAKING_PARTS if is_breaking.any() else 1
        for _ in range(parts):
            coherent, is_wave = self._turned(coherent, modes, is_stiff, step / parts)
            coherent, mixed = _mixed(coherent, modes, np.where(is_wave, 0.0, random_e))
            heat += mixed
        return ForcingStep(coherent, self._rings.on_annuli(heat))

    def spread(self, state: State, transport: Array, step: float) -> ForcingStep:
        """Let spreading bodies carry their vectors. Those that meet in a ring differ at random."""
        old, rings, cell_mass = state.coherent, self._rings, state.cell_mass
        assert old is not None and self._hops is not None
        mass = cell_mass.sum(axis=1)
        rates = (transport[:2] * cell_mass).sum(axis=2) / (mass + _TINY)
        filled = np.flatnonzero(mass > 0)
        if len(filled) == 0:
            return ForcingStep(old, np.zeros((2, len(mass))))
        # Empty annuli take their neighbours' rates, or they would be walls.
        rates = np.array([np.interp(np.arange(len(mass)), filled, row[filled]) for row in rates])
        hops = self._hops.expected(*(rings.means(rates, mass) * step)[..., None])

        carried = [np.ones((1, len(rings.a))), old.rings.real, old.rings.imag, abs(old.rings) ** 2]
        amounts = np.concatenate(carried) * rings.totals(mass)
        moved = Hops.moved(amounts.T, np.repeat(hops, len(amounts), axis=2)).T
        is_held = moved[0] > _TRACE * moved[0].max()
        real, imaginary, squares = (moved[1:] / (moved[0] + _TINY)).reshape(3, 2, -1)
        vectors = np.where(is_held, real + 1j * imaginary, old.rings)
        heat = np.where(is_held, np.maximum(squares - np.abs(vectors) ** 2, 0.0), 0.0)
        coherent = replace(old, rings=vectors, free=old.free + vectors - old.rings)
        return ForcingStep(coherent, rings.on_annuli(heat))

    def carries_waves(self, state: State) -> np.ndarray:
        """The annuli in which the belt's own gravity turns the winding into waves."""
        is_stiff = self._is_stiff(self.belt(state, None))[0]
        return self._rings.on_annuli(is_stiff.astype(float)) > 0.5

    def _is_stiff(self, belt: Array) -> np.ndarray:
        shear = self._modes(belt).shear
        return belt[0] * self._stiffness > np.abs(shear) * self._rings.log_width

    def _modes(self, belt: Array) -> Modes:
        if self._solved is None or self._solved[0] != belt.tobytes():
            self._solved = belt.tobytes(), self._couplings.modes(*belt)
        return self._solved[1]

    def _on_rings(self, state: State) -> tuple[Array, Array]:
        """Each ring's mass, and its mass-weighted rms e and i."""
        weight = state.cell_mass + _TINY
        mass = weight.sum(axis=1)
        squares = (state.dispersion * (weight / mass[:, None])).sum(axis=2)
        return self._rings.totals(mass), np.sqrt(self._rings.means(squares, mass))

    def _turned(
        self, old: Coherent, modes: Modes, is_stiff: np.ndarray, step: float
    ) -> tuple[Coherent, np.ndarray]:
        """The exact solution of linear theory after `step`, and the rings that carry waves."""
        planets, root = self._planets, np.sqrt(modes.momentum)
        start = np.concatenate([old.planets, old.rings], axis=1) * root
        amplitude = _times(modes.shape.transpose(0, 2, 1), start)
        amplitude *= np.exp(1j * modes.frequency * step)
        vectors = _times(modes.shape, amplitude) / root
        free = _times(modes.shape[:, planets:], amplitude * modes.freedom) / root[planets:]
        rings = vectors[:, planets:]

        # Near a secular resonance the forced and the free part are both large, and cancel until
        # they have drifted apart. No more can be mixed than the orbits there have really had.
        peak = np.maximum(old.peak, np.abs(rings))
        around = peak.copy()
        around[:, 1:] = np.maximum(around[:, 1:], peak[:, :-1])
        around[:, :-1] = np.maximum(around[:, :-1], peak[:, 1:])
        reached = around / (np.abs(free) + _TINY)

        winding, is_wave = old.winding + np.abs(modes.shear) * step, is_stiff
        if is_stiff.any():
            # The belt's gravity carries the winding off as waves, and the rings show what is left.
            steps, sums, real_steps = _local_rms(
                np.array([np.diff(free), free[:, 1:] + free[:, :-1], np.diff(rings)])
            )
            turn = 2 * np.arctan2(steps, sums)
            is_wave, seen = is_stiff & (turn < _RESOLVED), turn / self._rings.log_width
            # The split into modes can add ripples, so no wave is steeper than the orbits are.
            slope = real_steps / (self._rings.log_width * np.sinc(turn / (2 * np.pi)))
            winding = np.where(is_stiff, np.maximum(seen, winding), winding)
            winding = np.where(is_wave, np.minimum(seen, slope / (np.abs(free) + _TINY)), winding)
            reached = np.where(is_stiff, np.minimum(reached, real_steps / (steps + _TINY)), reached)
        free *= ramp(reached, *_REACHED)
        new = replace(old, planets=vectors[:, :planets], rings=rings, free=free, winding=winding)
        mixed = np.where(is_stiff, 0.0, old.mixed * np.exp(1j * modes.precession * step))
        return replace(new, peak=peak, mixed=mixed), is_wave


def _mixed(old: Coherent, modes: Modes, random_e: Array) -> tuple[Coherent, Array]:
    """The coherent motion that crossing orbits leave, and each ring's new random e² and i²."""
    slope = old.winding[0] * np.abs(old.free[0])
    # Random epicycles that span a radian of the winding mix it too. Inclinations alone cannot
    # make orbits cross, so theirs is mixed only in these two ways.
    blur = np.maximum(old.winding * random_e, 1.0)
    kept = np.minimum(1 / np.maximum(slope, 1.0), old.blur / blur)
    heat = np.abs(old.free) ** 2 * (1 - kept**2)
    rings = old.rings - old.free * (1 - kept)

    # The products of forced and free parts average out along the winding. What is left of them
    # is shared by all orbits, so that the angular momentum deficit is kept exactly.
    of_planets, of_rings = np.split(modes.momentum, [old.planets.shape[1]])
    planets = np.abs(old.planets) ** 2 @ of_planets + _TINY
    before = planets + np.abs(old.rings) ** 2 @ of_rings
    scale = np.sqrt(before / (planets + (np.abs(rings) ** 2 + heat) @ of_rings))[:, None]
    new = replace(
        old,
        planets=old.planets * scale,
        rings=rings * scale,
        free=old.free * kept * scale,
        mixed=old.mixed + old.free * (1 - kept),
        blur=blur,
    )
    return new, heat * scale**2


def _local_rms(between: np.ndarray) -> Array:
    """For each ring, the rms of the four nearest values between rings."""
    padded = np.zeros((*between.shape[:-1], between.shape[-1] + 4))
    padded[..., 2:-2] = np.abs(between) ** 2
    padded[..., :2], padded[..., -2:] = padded[..., 2:4], padded[..., -4:-2]
    pairs = padded[..., 1:] + padded[..., :-1]
    return np.sqrt(pairs[..., 2:] + pairs[..., :-2]) / 2


def _times(matrices: Array, vectors: np.ndarray) -> np.ndarray:
    """Real matrices times complex vectors, without a complex copy of the matrices."""
    pairs = np.ascontiguousarray(vectors)[..., None].view(float)
    return (matrices @ pairs).view(complex)[..., 0]
