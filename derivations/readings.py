"""Score other readings of the paper's appendix against the paper's numbers.

    python -m derivations.readings

Two of them need the plain NumPy form, so the full disks and Fig. 8 are left out. It takes minutes.
"""

import tempfile
import warnings
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks import baseline
from benchmarks.baseline import Reading
from diskstir import RangeWarning, save_result, simulate
from diskstir.paper.measures import formulae
from diskstir.paper.scorecard import MISS, PASS, Row, score
from diskstir.solver.models import kb2001
from diskstir.sweeps.plan import Plan
from diskstir.sweeps.reading import read_config

CONFIG = Path(__file__).parents[1] / "config"
STUDIES = ("single_size", "distribution", "low_velocity", "embryos")
READINGS = {
    "as implemented": (Reading(), {}),
    "Λ from eq. (A8)": (Reading(), {"coulomb": "collisional"}),
    "friction 30% weaker": (Reading(), {"constants.high_friction_scale": 0.7}),
    "the density of a Gaussian layer": (Reading(), {"constants.layer_heights": np.pi**0.5}),
    "f without 2.4 R_H below": (Reading(reach_in_fraction=False), {}),
    "the printed D_max": (Reading(printed_long_range=True), {}),
}


def score_reading(reading: Reading, changes: dict) -> list[Row]:
    """The scorecard's rows that have a tolerance and come from these studies."""
    plain = type("Model", (baseline.Model,), {"reading": reading})
    model = kb2001.Model if reading == Reading() else plain
    with tempfile.TemporaryDirectory() as results:
        overrides = {"results": results, "set": changes}
        plan = Plan(read_config([CONFIG / "config.yaml"], overrides, None))
        with patch("diskstir.solver.models.kb2001.Model", model):
            for study in STUDIES:
                for path, key in plan.runs(study).items():
                    save_result(simulate(plan.simulations[key].run), path)
                Path(plan.index(study)).write_text(plan.staged[plan.studies[study].staged_index])
        return [
            row for row in score(results, CONFIG / "claims.yaml") if row.verdict in (PASS, MISS)
        ]


def main() -> None:
    warnings.simplefilter("ignore", RangeWarning)
    for name, (reading, changes) in READINGS.items():
        rows = score_reading(reading, changes)
        amounts = [
            row
            for row in rows
            if row.claim.tolerance[0] == "percent" and not hasattr(formulae, row.claim.measure)
        ]
        rms = np.sqrt(np.mean([row.percent**2 for row in amounts]))
        print(f"{name}: rms deviation {rms:.1f}% over {len(amounts)} rows")
        print("   ", ", ".join(f"{row.claim.id} {row.percent:+.0f}%" for row in amounts))
        print("    misses:", [row.claim.id for row in rows if row.verdict == MISS], flush=True)


if __name__ == "__main__":
    main()
