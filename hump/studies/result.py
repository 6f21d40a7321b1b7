"""What every study gives: estimates beside the published ones, claims put to the test, and tables."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hump.model.cards import yard_name
from hump.model.naming import fitted_notes, route_title
from hump.results import Column, Result, ScenarioResult, Table, interval_columns, plain
from hump.studies.claims import NEAR, Claim, Found
from hump.studies.precision import rounded
from hump.studies.published import PAPERS
from hump.studies.settings import StudySettings
from hump.text import Label, Language, Text


class Coefficient(NamedTuple):
    term: str
    label: Label
    published: float | None
    ours: float
    low: float
    high: float

    @property
    def found(self) -> Found:
        return Found(self.ours, self.low, self.high)

    @property
    def is_near(self) -> bool:
        """Whether our figure alone, without its interval, is within a quarter of the published one."""
        return self.published is not None and abs(self.ours - self.published) <= NEAR * abs(self.published)

    @property
    def agrees(self) -> bool | None:
        """Whether our whole interval is within a quarter of the published figure; None if only a part is."""
        return None if self.published is None else self.found.near(self.published)

    @property
    def agreement(self) -> str | None:
        """`inside` our interval or `near` if it agrees, `sign` or `differs` if not, else `undecided`."""
        if self.published is None or math.isnan(self.ours):
            return None
        if self.agrees is None:
            return "undecided"
        if self.agrees:
            return "inside" if self.low <= self.published <= self.high else "near"
        return "sign" if min(self.low * self.published, self.high * self.published) > 0 else "differs"

    @property
    def shown(self) -> list[float]:
        """Ours, low and high, for people to read."""
        return rounded(self.found)

    def record(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("term", "published", "ours", "low", "high", "agreement")}


def estimates_table(name: str, title: Label, estimates: Sequence[Coefficient], spec: str) -> Table:
    """`spec` is for the published figures, and for ours where they have no interval."""
    columns = [Column("term", Text("studies.term"), [one.label for one in estimates])]
    columns += interval_columns("ours", Text("studies.ours"), [one.shown for one in estimates], spec, ends="")
    if any(one.published is not None for one in estimates):
        words = [one.agreement and Text(f"studies.agreement_{one.agreement}") for one in estimates]
        columns.insert(
            1, Column("published", Text("studies.published"), [one.published for one in estimates], spec)
        )
        columns.append(Column("agreement", Text("studies.agreement"), words))
    return Table(name, title, columns)


def rounded_columns(key: str, label: Label, found: np.ndarray, spec: str) -> list[Column]:
    """From [value, low or high, row], with no more decimals than the intervals support or `spec` has."""
    rows = [rounded(row, int(spec[1:-1])) for row in np.transpose(found)]
    columns = interval_columns(key, label, rows, spec)
    return [replace(one, values=np.array(one.values), shown=list(one.values)) for one in columns]


def fitted_column(key: str, label: Label, fitted: np.ndarray, found: np.ndarray) -> Column:
    """Values that were fitted to [value, low or high, row], shown with the digits of those rows."""
    shown = [rounded(row, 4)[0] for row in zip(fitted, *found[1:], strict=True)]
    return Column(key, label, fitted, ".4f", shown)


@dataclass(frozen=True, kw_only=True)
class Study(ScenarioResult):
    """What `run_study` gives. Each study has tables and figures of its own.

    Attributes
    ----------
    name
        The study's.
    verdict
        What it found, in words.
    coefficients
        The estimates. Each has its `term`, the `published` figure, and `ours` from `low` to `high`.
    agrees
        Whether it agrees with its paper. None if there is no paper, or the runs cannot tell.
    paper
        Where it was published, or None.
    warnings
        What limits the findings.

    Examples
    --------
    >>> study = hump.run_study("five-zones", runs=2)
    >>> study.name, study.notes()[0] == study.verdict
    ('five-zones', True)
    """

    name: str
    options: StudySettings
    verdict: Text
    method: Text
    coefficients: Sequence[Coefficient]
    shown: Sequence[Table] = field(repr=False)
    stored: Sequence[Table] = field(default=(), repr=False)  # too long to print
    agrees: bool | None = None  # with the paper; None where there is none, or we cannot tell
    omitted: Sequence[Coefficient] = ()  # factors of the plan that the published polynomial leaves out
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
            "claims": [one.record() for one in self.claims],
            **self.summary,
            "tables": {table.name: _rows(table) for table in (*self.shown, *self.stored)},
        }

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        no_route = {} if self.options.uses_route else {"track": None, "aim_point_m": None}
        return super().to_dict(lang) | no_route

    def heading(self) -> Label:
        return Text(
            "notebook.on_route", yard=yard_name(self.scenario.hump), route=Text(f"studies.{self.name}")
        )

    @property
    def methods(self) -> Text:
        return self.method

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
        scenario = self.scenario
        said = [self.causes, self.method] if self.causes else [self.method]
        if self.options.uses_route and route_title(scenario):
            said.append(Text("studies.route", track=scenario.track_number, aim=scenario.route.aim_point_m))
        said += fitted_notes(scenario.hump)
        if self.paper:
            said.append(Text("studies.source", paper=self.paper))
        return said


def _rows(table: Table) -> list[dict[str, Any]]:
    """Words stay English in every language, because scripts match them."""
    keys = [column.key for column in table.columns]
    rows = zip(*(plain(column.values) for column in table.columns), strict=True)
    return [dict(zip(keys, row, strict=True)) for row in rows]
