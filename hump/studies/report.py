"""A plan and its regression as tables, and how the regression compares with a published one."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from hump.results import Column, Table
from hump.studies.claims import Claim, all_hold, claims_held, counted, papers_verdicts
from hump.studies.factors import factor_label, level_label
from hump.studies.plans import Plan, Term, term_key, term_label
from hump.studies.regression import Regression, polynomial, rms
from hump.studies.result import Coefficient
from hump.text import Text

_GOODNESS = ("points", "r_squared", "residual_rms", "sampling_rms")


def estimates(fit: Regression, published: Mapping[Term, float] | None = None) -> list[Coefficient]:
    return [
        Coefficient(term_key(term), term_label(term), (published or {}).get(term), *values)
        for term, values in zip(fit.terms, fit.coefficients.tolist(), strict=True)
    ]


def goodness(fit: Regression) -> dict[str, Any]:
    return {key: getattr(fit, key) for key in _GOODNESS}


def fit_table(fits: Mapping[Text, Regression]) -> Table:
    figures = [
        Column(key, Text(f"studies.{key}"), [getattr(fit, key) for fit in fits.values()], ".4f")
        for key in _GOODNESS
    ]
    terms = Column("terms", Text("studies.terms"), [len(fit.terms) for fit in fits.values()])
    return Table(
        "fit", Text("studies.fit"), [Column("response", Text("studies.response"), [*fits]), terms, *figures]
    )


def fit_warnings(fit: Regression, response: Text) -> list[Text]:
    missing = len(fit.fitted) - fit.points
    if not missing:
        return []
    key = "studies.points_left_out" if fit.exists else "studies.too_few_points"
    return [Text(key, response=response, missing=missing, points=len(fit.fitted))]


def factors_table(names: Sequence[str], plan: Plan) -> Table:
    levels = [Text("studies.list", items=[*map(level_label, levels)]) for levels in plan.levels]
    return Table(
        "factors",
        Text("studies.factors"),
        [
            Column("symbol", Text("studies.symbol"), [term_label((k,)) for k in range(len(names))]),
            Column("factor", Text("studies.factor"), [*map(factor_label, names)]),
            Column("levels", Text("studies.levels"), levels),
        ],
    )


def level_column(factor: str, levels: Iterable[Any]) -> Column:
    return Column(factor.replace("-", "_"), factor_label(factor), [*map(level_label, levels)], "g")


def plan_columns(names: Sequence[str], plan: Plan) -> list[Column]:
    """Each factor's level at each point."""
    return [*map(level_column, names, zip(*plan.points, strict=True))]


def plan_summary(plan: Plan) -> dict[str, Any]:
    return {
        "points": plan.size,
        "resolution": plan.resolution,
        "defining_relation": [*map(term_key, plan.words)],
        "aliases": {
            term_key(term): [*map(term_key, plan.aliases(term))] for term in plan.terms if plan.words
        },
    }


def plan_note(plan: Plan) -> Text:
    if not plan.generators:
        return Text("studies.full_plan", points=plan.size)
    generators = [_equal((plan.free + k,), generator) for k, generator in enumerate(plan.generators)]
    tied = [
        _equal(term, *simple)
        for term in plan.terms
        if (simple := [alias for alias in plan.aliases(term) if len(alias) <= 2])
    ]
    return Text(
        "studies.fractional_plan",
        points=plan.size,
        generators=generators,
        resolution=plan.resolution,
        aliased=Text("studies.aliased", chains=tied) if tied else Text("studies.not_aliased"),
    )


def _equal(term: Term, *others: Term) -> Text:
    return Text("studies.equal", left=term_label(term), right=_equal(*others)) if others else term_label(term)


def aliases_table(plan: Plan) -> Table:
    aliases = [Text("studies.list", items=[*map(term_label, plan.aliases(term))]) for term in plan.terms]
    return Table(
        "aliases",
        Text("studies.aliases"),
        [
            Column("term", Text("studies.term"), [*map(term_label, plan.terms)]),
            Column("aliases", Text("studies.aliased_with"), aliases),
        ],
    )


class Match(NamedTuple):
    """Our responses against a published polynomial, over a plan's points.

    It describes and does not judge: the largest effect alone can make the two look alike.
    """

    predicted: np.ndarray
    correlation: float
    rms_difference: float
    relative_difference: float  # to the rms of the published values

    def summary(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in self._fields[1:]}


def match(plan: Plan, published: Mapping[Term, float], ours: np.ndarray) -> Match:
    predicted = polynomial(plan.coded, published)
    known = np.isfinite(ours)
    theirs, ours = predicted[known], ours[known]
    varied = 2 * len(ours) > plan.size and np.ptp(ours) > 0
    correlation = float(np.corrcoef(theirs, ours)[0, 1]) if varied else np.nan
    return Match(predicted, correlation, rms(ours - theirs), rms(ours - theirs) / rms(theirs))


def compare(figures: Sequence[Coefficient], claims: Sequence[Claim]) -> tuple[bool | None, Text]:
    """Whether we agree with a paper, figure by figure and claim by claim, and the verdict that says so."""
    verdicts = [one.agrees for one in figures if one.published is not None]
    every = verdicts + papers_verdicts(claims)
    agrees = all_hold(every)
    word = {True: "agrees", None: "cannot_tell", False: "in_part" if any(every) else "disagrees"}[agrees]
    said = counted("studies.figures_agree", verdicts) if verdicts else Text("studies.no_figures")
    return agrees, Text(
        "studies.match", outcome=Text(f"studies.{word}"), figures=said, claims=claims_held(claims)
    )
