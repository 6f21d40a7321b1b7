"""Statements put to the test. Each holds, fails, or is left open because our interval cannot tell."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hump.rolling.statistics import CONFIDENCE, probability, students_reach
from hump.studies.precision import rounded
from hump.studies.regression import over_runs
from hump.text import Text

NEAR = 0.25  # the papers' hump is not ours, so a figure within this share of theirs has the same size
_OURS = ("y_is_speed", "speed_nominal")  # no paper says these


class Claim(NamedTuple):
    key: str
    holds: bool | None  # None where the data cannot tell
    evidence: Text

    @property
    def is_published(self) -> bool:
        return self.key not in _OURS

    @property
    def statement(self) -> Text:
        said = Text(f"study_claim.{self.key}")
        return said if self.is_published else Text("study_claim.ours", statement=said)

    @property
    def outcome(self) -> Text:
        word = "open" if self.holds is None else "holds" if self.holds else "fails"
        return Text(f"study_claim.{word}")

    def record(self) -> dict[str, Any]:
        keys = {"claim": self.key, "statement": self.statement, "holds": self.holds}
        return keys | {"evidence": self.evidence, "source": "paper" if self.is_published else "ours"}


class Found(NamedTuple):
    """A figure with its confidence interval."""

    value: float
    low: float
    high: float

    @classmethod
    def over(cls, runs: ArrayLike, confidence: float = CONFIDENCE) -> "Found":
        """The mean of independent runs."""
        return cls(*over_runs(runs, confidence).tolist())

    @classmethod
    def of_mean(cls, mean: float, sd: float, count: int) -> "Found":
        reach = float(students_reach(sd, count))
        return cls(mean, mean - reach, mean + reach)

    @classmethod
    def percent(cls, count: int, cases: int) -> "Found":
        """How often something happened."""
        return cls(*probability(count, cases)).times(100) if cases else UNKNOWN

    def near(self, published: float) -> bool | None:
        """Whether the whole interval is within `NEAR` of a published figure; None if only a part is."""
        if math.isnan(self.value):
            return None
        least, most = sorted(published * (1 + side * NEAR) for side in (-1, 1))
        if self.high < least or most < self.low:
            return False
        return True if least <= self.low and self.high <= most else None

    def above(self, limit: float) -> bool | None:
        return True if self.low > limit else False if self.high <= limit else None

    def below(self, limit: float) -> bool | None:
        return True if self.high < limit else False if self.low >= limit else None

    def within(self, least: float, most: float) -> "Found":
        return Found(*np.clip(self, least, most).tolist())

    def times(self, factor: float) -> "Found":
        return Found(*(factor * number for number in self))

    @property
    def text(self) -> Text:
        value, low, high = rounded(self)
        return Text("studies.found" if low < high else "studies.exact", value=value, low=low, high=high)


UNKNOWN = Found(np.nan, np.nan, np.nan)


def all_hold(verdicts: Iterable[bool | None]) -> bool | None:
    """One failure decides; short of that, one doubt leaves it open."""
    given = set(verdicts)
    if False in given:
        return False
    return True if given == {True} else None


def claim(key: str, holds: bool | None, **figures: Any) -> Claim:
    """The claim, with its evidence filled in. If a figure is NaN, it stays open."""
    values = (figure.value if isinstance(figure, Found) else figure for figure in figures.values())
    if any(isinstance(value, float) and math.isnan(value) for value in values):
        return Claim(key, None, Text("study_claim.no_data"))
    shown = {name: figure.text if isinstance(figure, Found) else figure for name, figure in figures.items()}
    return Claim(key, holds, Text(f"study_claim.{key}_evidence", **shown))


def counted(key: str, verdicts: Sequence[bool | None]) -> Text:
    """How many of the verdicts went each way."""
    counts = {"yes": verdicts.count(True), "no": verdicts.count(False), "open": verdicts.count(None)}
    return Text(key, count=len(verdicts), **counts)


def papers_verdicts(claims: Sequence[Claim]) -> list[bool | None]:
    return [one.holds for one in claims if one.is_published]


def claims_held(claims: Sequence[Claim]) -> Text:
    return counted("studies.claims_hold", papers_verdicts(claims))
