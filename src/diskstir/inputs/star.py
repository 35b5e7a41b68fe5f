"""The `star` section of a run."""

from pydantic import Field

from diskstir.inputs.fields import StarMass
from diskstir.inputs.sections import FrozenSection


class Star(FrozenSection):
    """The central star."""

    mass: StarMass = Field(description="Its mass.")
