"""kb2001 against the numbers of Kenyon & Bromley (2001)."""

import pytest
from paper.folders import CONFIG

from diskstir.paper.claims import load_claims
from diskstir.paper.scorecard import score

pytestmark = pytest.mark.xdist_group("paper")
CLAIMS = [claim for topic in load_claims(CONFIG / "claims.yaml").topics for claim in topic.claims]


@pytest.fixture(scope="module")
def rows(paper_results):
    return {row.claim.id: row for row in score(paper_results, CONFIG / "claims.yaml")}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_claim_is_measured_and_within_its_tolerance(rows, claim):
    row = rows[claim.id]
    expected = "report" if claim.tolerance.kind == "report" else "pass"
    assert row.verdict == expected, f"{row.ours} against {claim.spelt}"
