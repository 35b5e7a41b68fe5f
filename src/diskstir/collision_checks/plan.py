"""What the workflow must know of the collision checks before any job; quick to import."""

from typing import NamedTuple

from pydantic import Field

from diskstir.inputs.sections import Section

CASCADE = "collisions_cascade"
BELT = "collisions_belt"
LATE_CASCADE = "collisions_late_cascade"
RUNAWAY = "collisions_runaway"
GROWTH = "collisions_growth"
CONVERGENCE = "collisions_convergence"
FIG07 = "collisions_fig07"
LIFETIME = "collisions_lifetime"


class Family(NamedTuple):
    """Figures that one job draws, from the module of this name in `collision_checks.figures`."""

    studies: tuple[str, ...]
    titles: dict[str, str]


FAMILIES = {
    "cascades": Family(
        (CASCADE, BELT, LATE_CASCADE),
        {
            "kernels": "Exact kernels",
            "cascade": "Cascades at fixed speeds",
            "late_cascade": "A cascade, late on",
        },
    ),
    "growth": Family(
        (RUNAWAY, GROWTH, CONVERGENCE),
        {
            "runaway": "Runaway growth at 1 au",
            "convergence": "Convergence",
            "growth": "30-150 au: growth and grinding",
            "dust": "30-150 au: luminosity and ring",
        },
    ),
    "paper_disks": Family(
        (FIG07, LIFETIME),
        {"fig07": "Fig. 7 with collisions", "lifetime": "Lifetime of 1 km bodies"},
    ),
}
STUDIES = sorted({name for family in FAMILIES.values() for name in family.studies})


class CollisionChecksSection(Section):
    """The config's `collision_checks`."""

    claims: str = Field(
        "collisions/claims.yaml", description="The reference values, from the config's folder."
    )
    nbody_notes: dict[str, str] = Field(
        {}, description="The causes of differences from N-body, by the id in scorecard.json."
    )
