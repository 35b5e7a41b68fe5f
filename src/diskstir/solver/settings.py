"""The choices of physics and method that the solver takes, with their defaults."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from diskstir.physics.strength_laws import StrengthLaw
from diskstir.solver.disk import Array

DEFAULT_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Terms:
    """Which terms act. The last two belong to kb2001 alone."""

    high_velocity_stirring: bool = True
    """Heating by close encounters whose speed comes from the bodies' random motion."""
    high_velocity_friction: bool = True
    """Dynamical friction in those encounters, which passes energy from heavy to light bodies."""
    low_velocity_stirring: bool = True
    """Heating by encounters whose speed comes from Keplerian shear. In `ohtsuki2002` this
    includes distant encounters."""
    low_velocity_friction: bool = True
    """Dynamical friction in those slow encounters."""
    long_range_continuum: bool = True
    """Heating by the swarms of distant annuli, the paper's eq. (A13)."""
    long_range_bodies: bool = True
    """Heating by distant placed bodies, the paper's eq. (A14)."""


@dataclass(frozen=True)
class Constants:
    """The constants of kb2001, at the values of the paper's appendix."""

    low_stirring_e: float = 10.0
    """C′_h,vs of eq. (A9)."""
    low_stirring_i: float = 1.0
    """C′_v,vs of eq. (A10)."""
    low_friction_e: float = 5.0
    """C′_h,df of eq. (A11)."""
    low_friction_i: float = 5.0
    """C′_v,df of eq. (A12)."""
    long_range_continuum: float = 23.5
    """C_lr,e of eq. (A13)."""
    long_range_bodies: float = 5.9
    """C′_lr,e of eq. (A14)."""
    hill_reach: float = 2.4
    """Orbits interact within this many mutual Hill radii, eq. (A1)."""
    speed_reach: float = 1.6
    """Long-range stirring starts at this many times (h_k² + h_l²)^½ / Ω, eq. (A13)."""
    transition_speed: float = 2.0
    """The relative speed, in Hill velocities, at which low and high terms weigh the same."""
    layer_heights: float = 2.0
    """The density in eqs. (A3)-(A6) is Σ over this many scale heights; √π suits a Gaussian."""
    high_friction_scale: float = 1.0
    """A factor on eqs. (A5)-(A6)."""


@dataclass(frozen=True)
class MassGrid:
    """The batches that all swarms share when bodies merge or break. They come first in a disk."""

    lowest: float
    """The body mass at the lower edge of the first batch, in g."""
    mass_ratio: float
    batches: int
    density: float

    @property
    def edges(self) -> Array:
        """The borders between the batches, in g: (batches + 1,)."""
        return self.lowest * self.mass_ratio ** np.arange(self.batches + 1)

    @property
    def masses(self) -> Array:
        """The geometric middle of each batch, in g."""
        return self.edges[:-1] * np.sqrt(self.mass_ratio)


@dataclass(frozen=True)
class CollisionSettings:
    """What happens when bodies touch. They bounce unless there is a mass grid."""

    restitution: float = 0.5
    grid: MassGrid | None = None
    strength: StrengthLaw | None = None
    """Without a law, bodies on a mass grid always merge."""
    sharp_edge: bool = False
    """Whether no projectiles exist below the grid."""
    kernel: tuple[float, float, float] | None = None
    """For comparing with exact solutions: (A, B, C) replace the physical rate of mergers between
    two bodies of an annulus by A + B (m₁ + m₂) + C m₁ m₂, per second."""


@dataclass(frozen=True)
class Settings:
    """All that decides a result, the disk aside."""

    times: tuple[float, ...]
    """Output times in s, rising from 0."""
    model: str = "ohtsuki2002"
    spreading: bool = False
    terms: Terms = field(default_factory=Terms)
    constants: Constants = field(default_factory=Constants)
    coulomb: Literal["collisionless", "collisional"] = "collisionless"
    """kb2001's Λ: eq. (A7) or eq. (A8)."""
    integrator: Literal["stiff", "rk4"] = "stiff"
    tolerance: float | None = None
    """The relative error allowed in a step; None takes the integrator's own."""
    collisions: CollisionSettings | None = None
    fixed_velocities: bool = False
    """Whether e and i keep their starting values."""
    drag: bool = False
    """Whether grains drift inwards, at the rates of `Disk.drag`."""

    @property
    def is_collisional(self) -> bool:
        """Whether the run needs the integrator that can follow collisions and drag."""
        return self.collisions is not None or self.fixed_velocities or self.drag
