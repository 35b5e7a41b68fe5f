"""Cascades at fixed speeds. Radii are in km."""

import numpy as np

from diskstir.analysis.power_law import fit_power_law
from diskstir.collision_checks import readings
from diskstir.collision_checks.plan import BELT, CASCADE, LATE_CASCADE
from diskstir.paper.studies import NotRun, Studies
from diskstir.physics.collision_rates import collision_integrals
from diskstir.physics.constants import AU, YEAR
from diskstir.physics.orbits import orbital_frequency
from diskstir.physics.strength_laws import cascade_slope

# Kobayashi & Tanaka (2010): the collision rate's coefficient for i = e/2, and the sum over the
# outcomes for fragments with dN/dm ∝ m^(−5/3) up to 0.2 M φ / (1 + φ)².
_RATE_COEFFICIENT, _OUTCOME_SUM = 1.055, 72.66


def mean_slope(studies: Studies, p: float, below: float) -> float:
    """The mean q of dN/ds ∝ s^−q from the grid's lower edge to a radius, for Q*_D ∝ s^p."""
    radius, slopes = readings.local_slopes(studies.one(CASCADE, p=p))
    return float(slopes[radius < below].mean())


def largest_wave(studies: Studies, below: float) -> float:
    """The largest departure from (21 + p) / (6 + p) of q between two batches, for any p."""
    departures = []
    for run in studies.some(CASCADE):
        radius, slopes = readings.local_slopes(run)
        departures.extend(slopes[radius < below] - cascade_slope(run["p"]))
    return readings.farthest(np.array(departures), 0)


def mass_flux(studies: Studies, below: float) -> float:
    """The mass that leaves the grid between the last two times, over the flux of the theory.

    That is A² Ω 1.055 ρ^(−2/3) (v² / 2Q*_D)^(5/6) 72.66 per unit area, for dΣ/dm = A m^(−5/6).
    """
    run = studies.one(CASCADE, p=0)
    typed = readings.run_file(run)
    swarm, collisions = typed.populations[0], typed.settings().collisions
    assert collisions and collisions.grid and collisions.strength
    middle, is_steady = len(run.a) // 2, run.stored["radius"] < below
    in_bins = run.stored["surface_density"][-2:, middle] / (
        6 * np.diff(collisions.grid.edges ** (1 / 6))
    )
    a = run.a[middle] * AU
    frequency = orbital_frequency(typed.star.mass, a)
    weight = collision_integrals(swarm.e, swarm.i).direct_speed
    energy_ratio = weight * (swarm.e * frequency * a) ** 2 / collisions.strength.strength
    theory = in_bins[:, is_steady].mean() ** 2 * frequency * energy_ratio ** (5 / 6)
    theory *= _RATE_COEFFICIENT * _OUTCOME_SUM * collisions.grid.density ** (-2 / 3)
    lost = np.diff(run.stored["mass_lost_small"][-2:, middle]) / np.diff(run.time[-2:] * YEAR)
    return float(lost[0] / readings.areas(run)[middle] / theory)


def belt_share(studies: Studies, edge: str, time: float, below: float = np.inf) -> float:
    """The share of the middle annulus's starting mass that is in bodies below a radius."""
    run = studies.one(BELT, edge=edge)
    return float(run.at_time(time, readings.share_left(run, below))[len(run.a) // 2])


def late_exponent(studies: Studies, case: str, quantity: str, start: float, stop: float) -> float:
    """γ as fitted to r_max ∝ t^−γ (radius), M ∝ t^−(1+γ) (mass) or L ∝ t^−(1+γ/2) (luminosity)."""
    run = studies.one(LATE_CASCADE, case=case)
    is_late = readings.between_times(run, start, stop)
    history = readings.declining_quantities(run)[quantity]
    if not (law := fit_power_law(history[is_late], {"time": run.time[is_late]})):
        raise NotRun(f"{run.member.name} has too few times from {start:g} to {stop:g} yr")
    decline = -law.exponents["time"].value
    return (
        round({"radius": decline, "mass": decline - 1, "luminosity": 2 * decline - 2}[quantity], 4)
        + 0.0
    )
