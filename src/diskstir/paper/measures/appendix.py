"""The appendix's tests, in Hill units."""

import numpy as np

from diskstir.paper.hill_units import Ring, cold_ring, departure, hot_ring
from diskstir.paper.studies import NotRun, StoredRun, Studies

FLAT_WITHIN = 0.05
"""A plateau ends where the profile falls this far below its level at the large bodies."""


def hill_radius(studies: Studies, study: str) -> float:
    """The Hill radius that a study's figures take as their unit, in au."""
    ring = _ring(study, studies.some(study)[0])
    return ring.chi * ring.run.midpoint


def ring_surface_density(studies: Studies, study: str) -> float:
    """The mean surface density of a study's ring, in g/cm²."""
    return _ring(study, studies.some(study)[0]).surface_density


def scaled_count(studies: Studies, case: str) -> float:
    """The bodies that a case of Fig. 11 would have in the first test's ring."""
    first, ring = (hot_ring(studies.one("hill_scaling", case=name)) for name in ("first", case))
    mass = first.run.field("number")[0].sum() * first.body_mass
    return mass * ring.surface_density / first.surface_density / ring.body_mass


def disagreement(studies: Studies, study: str) -> float:
    """The most, in per cent, that two runs' central e or i differ at any scaled time."""
    rings = [_ring(study, run) for run in studies.some(study)]
    pairs = [(one, other) for one in rings for other in rings if one is not other]
    gaps = np.concatenate([[], *(departure(*pair, name) for pair in pairs for name in "ei")])
    if np.isnan(gaps).all():
        raise NotRun(f"{study} has no two runs to compare")
    return 100 * np.nanmax(np.abs(gaps))


def edge_over_centre(studies: Studies, study: str, annuli: float, time: float) -> float:
    """(e² + i²)^½ in the two outermost annuli over that in the centre."""
    ring = _ring(study, studies.one(study, annuli=annuli))
    profile = ring.run.at_time(time, ring.excitation())
    return profile[[0, -1]].mean() / profile[ring.run.central].mean()


def small_bodies(studies: Studies, study: str, time: float, **place: float | str) -> float:
    """(e² + i²)^½ in the central annuli."""
    ring = cold_ring(studies.one(study, **place))
    return ring.run.at_time(time, ring.excitation())[ring.run.central].mean()


def large_bodies(studies: Studies, time: float, **place: float | str) -> float:
    """The large bodies' mean (e² + i²)^½."""
    ring = cold_ring(studies.one("embryos", **place))
    return ring.run.at_time(time, ring.large_bodies()[1]).mean()


def plateau(studies: Studies, time: float, **place: float | str) -> float:
    """Half the distance between the plateau's outermost annuli."""
    offset, _ = _plateau(cold_ring(studies.one("embryos", **place)), time)
    return (offset[-1] - offset[0]) / 2


def plateau_ratio(studies: Studies, time: float, case: str, over: str, annuli: float) -> float:
    """The half-width of one case's plateau over another's."""
    wide, narrow = (plateau(studies, time, case=name, annuli=annuli) for name in (case, over))
    if narrow == 0:
        raise NotRun(f"the grid does not resolve the plateau of {over}")
    return wide / narrow


def plateau_annuli(studies: Studies, time: float, **place: float | str) -> float:
    """The number of annuli in the plateau."""
    return len(_plateau(cold_ring(studies.one("embryos", **place)), time)[0])


def plateau_roughness(studies: Studies, time: float, **place: float | str) -> float:
    """By how many per cent the plateau's highest annulus exceeds its lowest."""
    _, profile = _plateau(cold_ring(studies.one("embryos", **place)), time)
    return 100 * (profile.max() / profile.min() - 1)


def _plateau(ring: Ring, time: float) -> tuple[np.ndarray, np.ndarray]:
    profile = ring.run.at_time(time, ring.excitation())
    level = np.interp(ring.large_bodies()[0], ring.offset, profile).mean()
    first, last = np.flatnonzero(profile >= (1 - FLAT_WITHIN) * level)[[0, -1]]
    return ring.offset[first : last + 1], profile[first : last + 1]


def _ring(study: str, run: StoredRun) -> Ring:
    return cold_ring(run) if study in ("low_velocity", "embryos") else hot_ring(run)
