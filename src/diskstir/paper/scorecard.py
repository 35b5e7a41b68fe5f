"""Our number beside the paper's, for each of its claims."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from types import ModuleType

from diskstir.errors import InputError
from diskstir.inputs.text import closest, shown
from diskstir.paper.claims import BOUNDS, Claim, Claims, load_claims
from diskstir.paper.measures import appendix, debris_disks, formulae
from diskstir.paper.studies import NotRun, Studies

PASS, MISS, REPORT, NOT_RUN = VERDICTS = ("pass", "miss", "report", "not run")

Measures = dict[str, Callable[..., float]]


def measures_in(*modules: ModuleType) -> Measures:
    """Return the public functions that these modules define, by name."""
    return {
        name: function
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }


MEASURES = measures_in(formulae, debris_disks, appendix)


@dataclass(frozen=True)
class Row:
    """One claim of the paper, with our value in the claim's unit."""

    topic: str
    claim: Claim
    ours: float
    """NaN if the runs do not hold it, and infinite for a time that is not reached."""
    lacking: str = ""

    @property
    def nearest(self) -> float:
        """The paper's value, or the point of its range that is nearest to ours."""
        return min(max(self.ours, self.claim.low), self.claim.high)

    @property
    def difference(self) -> float:
        """Our value minus the paper's, in the claim's unit."""
        return self.ours - self.nearest

    @property
    def percent(self) -> float:
        """100 (ours / paper − 1); NaN where the paper's value is 0."""
        return 100 * self.difference / self.nearest if self.nearest else math.nan

    @property
    def bound(self) -> float:
        """The value that ours must stay below or above, for a claim that is a bound."""
        kind, amount = self.claim.tolerance
        own = self.claim.high if kind == "below" else self.claim.low
        return own if amount is None else amount

    @property
    def verdict(self) -> str:
        """pass, miss, report (there is no tolerance) or not run."""
        kind, amount = self.claim.tolerance
        if math.isnan(self.ours):
            return NOT_RUN
        if kind == "report":
            return REPORT
        if kind in BOUNDS:
            holds = self.ours < self.bound if kind == "below" else self.ours > self.bound
        elif kind == "factor":
            holds = self.claim.low / amount <= self.ours <= self.claim.high * amount
        else:
            allowed = amount if kind == "absolute" else amount / 100 * abs(self.nearest)
            holds = abs(self.difference) <= allowed
        return PASS if holds else MISS

    @property
    def note(self) -> str:
        """Why the values differ, or which run is missing."""
        if self.verdict == NOT_RUN:
            return self.lacking
        return self.claim.note or ("The cause is not known." if self.verdict == MISS else "")


def score(results: str | PathLike[str], claims: str | PathLike[str]) -> list[Row]:
    """Compare a results folder with the paper, claim by claim.

    Parameters
    ----------
    results
        The folder that the workflow wrote, which holds ``runs/``.
    claims
        A claims file, such as ``config/claims.yaml``.

    Returns
    -------
    A row for each claim, in the order of the file.
    """
    return score_studies(Studies(results), load_claims(claims))


def score_studies(studies: Studies, claims: Claims, measures: Measures = MEASURES) -> list[Row]:
    """Do what `score` does, for studies and claims that are already loaded."""
    rows = []
    for topic in claims.topics:
        for claim in topic.claims:
            try:
                ours = _measure(claim, measures, studies, claims.threshold)
                rows.append(Row(topic.title, claim, ours))
            except NotRun as lack:
                rows.append(Row(topic.title, claim, math.nan, str(lack)))
    return rows


def _measure(claim: Claim, measures: Measures, studies: Studies, threshold: float) -> float:
    if claim.measure not in measures:
        guess = closest(claim.measure, measures)
        hint = f"; did you mean '{guess}'?" if guess else ""
        raise InputError(f"claim {claim.id}: there is no measure {shown(claim.measure)}{hint}")
    measure = measures[claim.measure]
    shared = {"studies": studies, "threshold": threshold}
    wanted = inspect.signature(measure).parameters
    try:
        return float(measure(**{key: shared[key] for key in shared if key in wanted}, **claim.at))
    except (TypeError, KeyError) as error:
        raise InputError(f"claim {claim.id}: at does not suit {claim.measure}: {error}") from None
