"""A star's mass from its luminosity."""

from diskstir.physics.constants import SOLAR_MASS


def main_sequence_mass(luminosity: float) -> float:
    """The mass in g for a luminosity in L☉, from three power laws joined where they cross.

    In solar units L = 0.23 M^2.3 below 0.42 M☉, M⁴ up to 1.96 M☉, and 1.4 M^3.5 above.
    """
    dwarf = (luminosity / 0.23) ** (1 / 2.3)
    sunlike = luminosity ** (1 / 4)
    massive = (luminosity / 1.4) ** (1 / 3.5)
    return SOLAR_MASS * min(dwarf, max(sunlike, massive))


def main_sequence_luminosity(mass: float) -> float:
    """The luminosity in L☉ for a mass in g, by the same three laws."""
    solar = mass / SOLAR_MASS
    return max(0.23 * solar**2.3, min(solar**4, 1.4 * solar**3.5))


def main_sequence_temperature(mass: float, luminosity: float) -> float:
    """The temperature in K for a mass in g and a luminosity in L☉, with R ∝ M^0.8."""
    return min(max(5772 * luminosity**0.25 / (mass / SOLAR_MASS) ** 0.4, 2000), 5e4)
