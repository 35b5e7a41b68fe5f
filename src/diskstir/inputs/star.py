"""The `star` section of a run."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from diskstir.inputs import units
from diskstir.inputs.fields import Luminosity, MassLoss, Speed, StarMass, Temperature, between
from diskstir.inputs.sections import FrozenSection, InvalidKeyError
from diskstir.physics import radiation
from diskstir.physics.orbits import Real


class Star(FrozenSection):
    """The central star."""

    other_words: ClassVar = {"teff": "temperature", "t_eff": "temperature", "mass_loss": "wind"}

    mass: StarMass = Field(description="Its mass.")
    luminosity: Annotated[Luminosity, between(1e-7, 1e7, units.LUMINOSITY)] | None = Field(
        None, description="Its luminosity, which warms, pushes and drags dust."
    )
    temperature: Annotated[Temperature, between(500, 2e5, units.TEMPERATURE)] | None = Field(
        None, description="Its effective temperature, which sets how well small grains absorb."
    )
    wind: MassLoss | None = Field(
        None,
        description="Its rate of mass loss, which adds to the push and the drag on dust: "
        "`1e-12 Msun/yr`, or `50 solar` in units of the Sun's 2e-14 Msun/yr.",
    )
    wind_speed: Annotated[Speed, between(1, 3e7, units.SPEED)] | None = Field(
        None, description="The wind's speed. By default it is the Sun's, 400 km/s."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.wind_speed and self.wind is None:
            raise InvalidKeyError("wind", "needed beside wind_speed")
        return self

    def blowout_radius(self, density: float) -> float:
        """The radius in cm below which light and wind expel grains of a density, for Q_pr = 1."""
        wind = {
            "wind": self.wind or 0.0,
            "wind_speed": self.wind_speed or radiation.SOLAR_WIND_SPEED,
        }
        return float(radiation.blowout_radius(density, self.mass, self.luminosity or 0.0, **wind))

    def drag_drift(self, a: Real, radius: Real, density: Real) -> Real:
        """The da/dt in cm/s that light and wind give grains, for Q_pr = 1."""
        return radiation.drag_drift(
            a, radius, density, self.luminosity or 0.0, wind=self.wind or 0.0
        )
