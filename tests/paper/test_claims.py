import json
import math

import pytest
import yaml

from diskstir import InputError
from diskstir.paper.claims import Claim, load_claims
from diskstir.paper.headline import headline
from diskstir.paper.scorecard import Row, score
from diskstir.paper.scorecard_files import write_scorecard

CLAIM = {"id": "one", "claim": "a speed", "paper": 800, "measure": "impact_speed"}


def claims_file(folder, *claims):
    (folder / "runs").mkdir(exist_ok=True)
    data = {"shattering_speed": "100 m/s", "topics": [{"title": "T", "claims": list(claims)}]}
    (folder / "claims.yaml").write_text(yaml.safe_dump(data))
    return folder / "claims.yaml"


@pytest.mark.parametrize(
    ("paper", "tolerance", "ours", "verdict"),
    [
        (100, "25%", 125, "pass"),
        (100, "25%", 125.1, "miss"),
        (100, "25 %", 74.9, "miss"),
        (-0.75, "10%", -0.8, "pass"),
        (-0.75, 0.05, -0.81, "miss"),
        (-0.75, 0.05, -0.71, "pass"),
        ([35, 40], "15%", 45.9, "pass"),
        ([35, 40], "15%", 29.7, "miss"),
        (200, "below", 199, "pass"),
        (200, "below", 200, "miss"),
        (1000, "below", math.inf, "miss"),
        (1, "below 3", 2.9, "pass"),
        (2, "above", 1.9, "miss"),
        (2, "report", 50, "report"),
        (2, "above", math.nan, "not run"),
    ],
)
def test_verdict(paper, tolerance, ours, verdict):
    claim = Claim(**CLAIM | {"paper": paper, "tolerance": tolerance})
    assert Row("T", claim, ours).verdict == verdict


def test_a_miss_stays_visible_and_text_stays_text(tmp_path):
    claim = CLAIM | {"claim": "a|b <i>", "paper": 500, "tolerance": "10%", "at": {"fraction": 1}}
    write_scorecard(score(tmp_path, claims_file(tmp_path, claim)), tmp_path)
    line = r"| a\|b \<i\> | 500 | 759 | +51.8% | ±10% | MISS | The cause is not known. |"
    assert line in (tmp_path / "scorecard.md").read_text()
    for name in ("scorecard.md", "scorecard.html"):
        assert "<i>" not in (tmp_path / name).read_text()
    data = json.loads((tmp_path / "scorecard.json").read_text())
    assert data["counts"]["miss"] == 1
    assert data["rows"][0]["ours"] == pytest.approx(758.9, abs=0.1)


def test_deviations_come_first_and_a_row_without_a_tolerance_is_not_hidden(tmp_path):
    passing = CLAIM | {"tolerance": "10%", "at": {"fraction": 1}}
    unscored = CLAIM | {"id": "two", "claim": "far off", "paper": 200, "at": {"fraction": 1}}
    bound = passing | {"id": "three", "paper": 5000, "tolerance": "below"}
    write_scorecard(score(tmp_path, claims_file(tmp_path, passing, unscored, bound)), tmp_path)
    assert headline(tmp_path) == [
        "Values with a tolerance (1): median deviation 5.1%, largest -5%, 0 above 10%.",
        "Values without one (1): median deviation 279.5%, largest +279%, 1 above 10%.",
        "Claims: 2 pass, 0 miss, 1 report, 0 not run.",
    ]
    for name in ("scorecard.md", "scorecard.html"):
        text = (tmp_path / name).read_text()
        places = [text.index(words) for words in ("median", "prototype", "far off", "a speed")]
        assert places == sorted(places)


def test_spelling_does_not_change_what_jobs_are_given(tmp_path):
    plain = CLAIM | {"tolerance": "10%", "at": {"fraction": 0.1}}
    odd = CLAIM | {"paper": "8e2", "tolerance": "10.0 %", "at": {"fraction": "1e-1"}}
    texts = [load_claims(claims_file(tmp_path, claim)).as_json() for claim in (plain, odd)]
    assert texts[0] == texts[1]
    (tmp_path / "staged.json").write_text(texts[0])
    assert load_claims(tmp_path / "staged.json").as_json() == texts[0]


@pytest.mark.parametrize(
    ("claims", "message"),
    [
        ([CLAIM | {"tolerance": "roughly"}], "tolerance: 'roughly' is none of"),
        ([CLAIM | {"tolerance": -1}], "tolerance"),
        ([CLAIM | {"papre": 1}], "did you mean 'paper'"),
        ([CLAIM | {"measure": "impact_sped"}], "did you mean 'impact_speed'"),
        ([CLAIM | {"at": {"part": 1}}], "claim one: at does not suit impact_speed"),
        ([CLAIM, CLAIM], "names two claims"),
    ],
)
def test_a_bad_claim_is_named(tmp_path, claims, message):
    with pytest.raises(InputError, match=message):
        score(tmp_path, claims_file(tmp_path, *claims))
