"""What the workflow must know of the paper before any job; quick to import."""

from typing import NamedTuple

from pydantic import Field

from diskstir.inputs.sections import Section


class Family(NamedTuple):
    """Figures that one job draws, from the module of this name in diskstir.paper.figures."""

    studies: tuple[str, ...]
    titles: dict[int, str]


FAMILIES = {
    "narrow_grids": Family(
        ("single_size", "distribution", "mass_spacing"),
        {
            1: "10 km bodies, narrow grids",
            2: "100 km bodies, narrow grids",
            5: "Size distributions, narrow grids",
            8: "Mass resolution",
        },
    ),
    "full_disks": Family(
        ("single_size", "single_size_disk", "distribution", "distribution_disk"),
        {
            3: "10 km bodies, full disk",
            4: "100 km bodies, full disk",
            6: "Sizes up to 100 km, full disk",
            7: "Sizes up to 500 km, full disk",
        },
    ),
    "rings": Family(
        ("grid_spacing", "hill_scaling", "low_velocity", "embryos"),
        {
            9: "Grid spacing: e and i",
            10: "Grid spacing: profiles",
            11: "Hill scaling",
            12: "Low velocities",
            13: "One large body",
            14: "Two large bodies, far apart",
            15: "Two large bodies, close",
            16: "Eight large bodies",
        },
    ),
}
STUDIES = sorted({"cold_start", *(name for family in FAMILIES.values() for name in family.studies)})

NEWER_MODEL = "ohtsuki2002"
REPEAT_SUFFIX = f"_{NEWER_MODEL}"
"""Ends the name of each study that repeats one of the paper's."""


class PaperSection(Section):
    """The config's `paper`."""

    claims: str = Field("claims.yaml", description="The claims file, from the config's folder.")
