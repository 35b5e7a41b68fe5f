"""The paper's laws for the narrow grids, put together from the claims file."""

from dataclasses import dataclass

from diskstir.paper.claims import Claims
from diskstir.paper.fits import PIVOTS


@dataclass(frozen=True)
class Law:
    """V at one time, as powers of each variable over its pivot."""

    time: float
    amplitude: float
    exponents: dict[str, float]

    def speed(self, **place: float) -> float:
        """Return V in m/s at a radius in km, a distance in au and a relative surface density x."""
        speed = self.amplitude
        for name, exponent in self.exponents.items():
            speed *= (place[name] / PIVOTS[name]) ** exponent
        return speed

    @property
    def formula(self) -> str:
        """The law without its amplitude, in mathtext."""
        bases = {
            "radius": rf"(r_{{\max}}/{PIVOTS['radius']:g}\,\mathrm{{km}})",
            "distance": rf"(a/{PIVOTS['distance']:g}\,\mathrm{{au}})",
            "x": "x",
        }
        powers = (f"{bases[name]}^{{{value:g}}}" for name, value in self.exponents.items())
        return r"\,".join(powers)


def single_size_laws(claims: Claims, radius: float) -> list[Law]:
    """Return the paper's laws for bodies of one radius, in km."""
    place = {"radius": radius, "distance": PIVOTS["distance"], "x": PIVOTS["x"]}
    levels = claims.find("speed", study="single_size", **place)
    return _laws(claims, levels, "single_size_law", ("x", "distance"), radius=radius)


def distribution_laws(claims: Claims, x: float) -> list[Law]:
    """Return the paper's eq. (9) or (10) at each of its times."""
    levels = claims.find("distribution_law", x=x, parameter="amplitude")
    return _laws(claims, levels, "distribution_law", ("radius", "distance"), x=x)


def _laws(
    claims: Claims, levels: list, measure: str, variables: tuple[str, ...], **at: float
) -> list[Law]:
    """A law for each amplitude whose exponents are all there."""
    laws = []
    for level in levels:
        time = float(level.at["time"])
        found = {name: claims.value(measure, parameter=name, time=time, **at) for name in variables}
        exponents = {name: value for name, value in found.items() if value is not None}
        if len(exponents) == len(variables):
            laws.append(Law(time, level.middle, exponents))
    return laws
