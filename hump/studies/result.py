"""What every study gives: estimates beside the published ones, claims put to the test, and tables."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hump.results import Column, Result, ScenarioResult, Table, plain
from hump.studies.published import PAPERS
from hump.studies.settings import StudySettings
from hump.text import Label, Text

NEAR = 0.25  # the papers' hump is not ours, so a figure within this share of theirs has the same size


class Estimate(NamedTuple):
    term: str
    label: Label
    published: float | None
    ours: float
    low: float
    high: float

    @property
    def is_near(self) -> bool:
        return self.published is not None and abs(self.ours - self.published) <= NEAR * abs(self.published)

    @property
    def agreement(self) -> str | None:
        """The closest of `inside` our interval, `near`, of the same `sign`, and `differs`."""
        if self.published is None or math.isnan(self.ours):
            return None
        if self.low <= self.published <= self.high:
            return "inside"
        if self.is_near:
            return "near"
        return "sign" if self.ours * self.published > 0 else "differs"

    def record(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("term", "published", "ours", "low", "high", "agreement")}


class Claim(NamedTuple):
    """A statement of a paper, and what our data say to it."""

    key: str
    holds: bool | None  # None where the data cannot tell
    evidence: Text

    @property
    def statement(self) -> Text:
        return Text(f"study_claim.{self.key}")

    @property
    def outcome(self) -> Text:
        word = "open" if self.holds is None else "holds" if self.holds else "fails"
        return Text(f"study_claim.{word}")


def claim(key: str, holds: Any, **figures: Any) -> Claim:
    """The claim, with its evidence filled in. If a figure is NaN, it stays open."""
    if any(isinstance(figure, float) and math.isnan(figure) for figure in figures.values()):
        return Claim(key, None, Text("study_claim.no_data"))
    return Claim(key, bool(holds), Text(f"study_claim.{key}_evidence", **figures))


def claims_held(claims: Sequence[Claim]) -> Text:
    return Text("studies.claims_hold", held=sum(one.holds is True for one in claims), count=len(claims))


def estimates_table(name: str, title: Label, estimates: Sequence[Estimate], spec: str) -> Table:
    def column(key: str) -> Column:
        return Column(key, Text(f"studies.{key}"), [getattr(one, key) for one in estimates], spec)

    columns = [Column("term", Text("studies.term"), [one.label for one in estimates])]
    columns += map(column, ("ours", "low", "high"))
    if any(one.published is not None for one in estimates):
        words = [one.agreement and Text(f"studies.agreement_{one.agreement}") for one in estimates]
        columns.insert(1, column("published"))
        columns.append(Column("agreement", Text("studies.agreement"), words))
    return Table(name, title, columns)


def interval_columns(key: str, label: Label, found: np.ndarray, spec: str) -> list[Column]:
    """From [value, low or high, row]."""
    return [
        Column(key, label, found[0], spec),
        Column(f"{key}_low", Text("studies.low"), found[1], spec),
        Column(f"{key}_high", Text("studies.high"), found[2], spec),
    ]


@dataclass(frozen=True, kw_only=True)
class Study(ScenarioResult):
    name: str
    options: StudySettings
    verdict: Text
    method: Text
    coefficients: Sequence[Estimate]
    shown: Sequence[Table] = field(repr=False)
    stored: Sequence[Table] = field(default=(), repr=False)  # too long to print
    agrees: bool | None = None  # with the paper; None where there is none, or no data
    claims: Sequence[Claim] = ()
    warnings: Sequence[Text] = ()
    causes: Text | None = None  # why ours may differ from the published figures
    summary: Mapping[str, Any] = field(default_factory=dict)  # the study's own JSON keys
    examples: Mapping[str, Result] = field(default_factory=dict, repr=False, compare=False)  # for figures

    @property
    def paper(self) -> str | None:
        return PAPERS.get(self.name)

    def column(self, table: str, key: str) -> Any:
        """A column's values, from any table."""
        (columns,) = (one.columns for one in (*self.shown, *self.stored) if one.name == table)
        return next(column.values for column in columns if column.key == key)

    def inputs(self) -> dict[str, Any]:
        return super().inputs() | {"study": self.name, "options": self.options}

    def findings(self) -> dict[str, Any]:
        return {
            "study": self.name,
            "paper": self.paper,
            "agrees": self.agrees,
            "coefficients": [estimate.record() for estimate in self.coefficients],
            "claims": [
                {"claim": one.key, "statement": one.statement, "holds": one.holds, "evidence": one.evidence}
                for one in self.claims
            ],
            **self.summary,
            "tables": {table.name: _rows(table) for table in (*self.shown, *self.stored)},
        }

    def tables(self) -> list[Table]:
        return list(self.shown)

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        return {table.name: lambda table=table: table for table in self.stored}  # type: ignore[misc]

    def notes(self) -> list[Text]:
        tested = [
            Text("study_claim.line", outcome=one.outcome, statement=one.statement, evidence=one.evidence)
            for one in self.claims
        ]
        return [self.verdict, *self.warnings, *tested, *self.background()]

    def background(self) -> list[Text]:
        """Why it may differ, how it was run, and where it was published."""
        source = self.paper and Text("studies.source", paper=self.paper)
        return [text for text in (self.causes, self.method, source) if text]


def _rows(table: Table) -> list[dict[str, Any]]:
    """Words stay English in every language, because scripts match them."""
    keys = [column.key for column in table.columns]
    rows = zip(*(plain(column.values) for column in table.columns), strict=True)
    return [dict(zip(keys, row, strict=True)) for row in rows]
