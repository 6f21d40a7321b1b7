"""What decides the intervals on the parting switches: a 2^(7−2) plan, and the paper's three graphs [P]."""

from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import combinations, product
from typing import Any, get_args

import numpy as np

from hump.executors import map_tasks
from hump.model import Scenario, Wagon
from hump.model.cut import mean_mass_t
from hump.model.tables import Category
from hump.results import Column, Table
from hump.rolling.statistics import CONFIDENCE
from hump.studies import published, report
from hump.studies.factors import factor_label, level_label, scenario_at
from hump.studies.interval_trial import GammaFit, Trial, trial
from hump.studies.plans import Plan
from hump.studies.regression import Regression, over_runs, regress
from hump.studies.result import Claim, Study, claim, estimates_table, interval_columns
from hump.studies.settings import PAPER_SWITCH, Intervals, conditions_of, last_switch, most_wagons
from hump.text import Text
from hump.work import Progress

FACTORS = ("wagons", "type", "category", "switch-ahead", "switch-behind", "wind", "temperature")
_RESPONSE = Text("study_intervals.quantile")
Cases = list[dict[str, Any]]  # levels by factor


def _cases(scenario: Scenario, plan: Plan) -> dict[str, Cases]:
    """The plan's points, and those of each graph: one T gondola, unless its levels say otherwise."""

    def crossed(**levels: Sequence[Any]) -> Cases:
        names = [name.replace("_", "-") for name in levels]
        return [dict(zip(names, point, strict=True)) for point in product(*levels.values())]

    ends, every = plan.levels[3], range(1, last_switch(scenario.hump) + 1)
    wagons = range(1, most_wagons(scenario.hump, 5) + 1)
    return {
        "points": [dict(zip(FACTORS, point, strict=True)) | {"wind-angle": 0} for point in plan.points],
        "by_wagons": crossed(
            category=("L", "T"), wagons=wagons, switch_ahead=ends[:1], switch_behind=ends[1:]
        ),
        "by_mass": crossed(switch_ahead=ends, switch_behind=ends, category=get_args(Category)),
        "by_switches": crossed(switch_ahead=every, switch_behind=every),
    }


def study(scenario: Scenario, options: Intervals, executor: Executor | None, progress: Progress) -> Study:
    plan, switch = options.plan(scenario.hump), last_switch(scenario.hump)
    base = conditions_of(scenario).replace(replicas=options.replicas)
    cases = _cases(base, plan)
    tasks = [(scenario_at(base, levels), options.runs) for group in cases.values() for levels in group]
    outcomes = iter(map_tasks(trial, tasks, executor, progress))
    trials = {name: [next(outcomes) for _ in group] for name, group in cases.items()}
    responses = _quantiles_s(trials["points"])
    fit, whole = (regress(plan.coded, terms, responses) for terms in (list(published.INTERVAL_S), plan.terms))
    compared = report.match(plan, published.INTERVAL_S, responses.mean(axis=0))
    coefficients = report.estimates(fit, published.INTERVAL_S)
    others = [
        one for one in report.estimates(whole) if one.term not in {known.term for known in coefficients}
    ]
    claims = _claims(whole, trials, switch)
    unbraked = sum(not one.has_region for group in trials.values() for one in group)
    warnings = report.fit_warnings(fit, _RESPONSE) + [Text("study_intervals.unbraked", count=unbraked)] * (
        unbraked > 0
    )
    if switch != PAPER_SWITCH:
        warnings.append(Text("study_intervals.adapted", low=plan.levels[3][0], high=switch))
    tables = {name: _table(name, cases[name], trials[name]) for name in cases}
    more = {
        "points": [Column("published_s", Text("study_intervals.published"), compared.predicted)],
        "by_mass": [_masses(scenario, cases["by_mass"])],
    }
    example = int(np.argmin(np.nan_to_num([one.nominal_s for one in trials["points"]], nan=np.inf)))
    return Study(
        scenario,
        name="intervals",
        options=options,
        verdict=compared.verdict(Text("unit.s"), claims),
        agrees=compared.agrees,
        method=Text(
            "study_intervals.method",
            plan=report.plan_note(plan),
            runs=options.runs,
            replicas=options.replicas,
        ),
        causes=Text("study_intervals.causes"),
        coefficients=coefficients,
        claims=claims,
        warnings=warnings,
        summary=compared.summary()
        | {"fit": report.goodness(fit), "plan": report.plan_summary(plan), "histogram_point": example + 1}
        | {"other_coefficients": [one.record() for one in others]},
        shown=[
            estimates_table("coefficients", Text("study_intervals.coefficients"), coefficients, ".3f"),
            report.factors_table(FACTORS, plan),
            report.fit_table(
                {Text("study_intervals.published_terms"): fit, Text("study_intervals.all_terms"): whole}
            ),
        ],
        stored=[
            estimates_table("other_coefficients", Text("study_intervals.others"), others, ".3f"),
            *(Table(name, one.title, [*one.columns, *more.get(name, ())]) for name, one in tables.items()),
            report.aliases_table(plan),
            _histogram(trials["points"][example]),
        ],
    )


def _quantiles_s(trials: Sequence[Trial]) -> np.ndarray:
    """[run, case]"""
    return np.transpose([one.quantiles_s for one in trials])


def _claims(whole: Regression, trials: dict[str, list[Trial]], switches: int) -> list[Claim]:
    size = {
        term: abs(value) for term, value in zip(whole.terms, whole.coefficients[:, 0].tolist(), strict=True)
    }
    rest = sum(value for term, value in size.items() if len(term) == 1) - size[0,]
    light_s, heavy_s = _quantiles_s(trials["by_wagons"]).mean(axis=0).reshape(2, -1)
    step_s = float(np.diff([light_s, heavy_s]).min())
    gain_s = float(np.mean(heavy_s - light_s))
    by_switches_s = _quantiles_s(trials["by_switches"]).mean(axis=0).reshape(switches, switches)
    # The mode changes nothing on the first switches, so only the paper's own range of the last three counts.
    pairs = list(combinations(range(max(switches - 3, 0), switches), 2))
    order_s = float(
        np.mean([by_switches_s[late, early] - by_switches_s[early, late] for early, late in pairs])
    )
    gammas = [one.gamma for one in trials["points"]]
    positive = [one for one in gammas if one.negative_share <= 1 - CONFIDENCE]
    passed = sum(one.p_value >= 1 - CONFIDENCE for one in positive)
    return [
        claim("length_leads", size[0,] > rest, length=size[0,], rest=rest),
        claim("grows_with_wagons", step_s > 0, step=step_s),
        claim("heavy_is_better", gain_s > 0, gain=gain_s),
        claim("switch_order", order_s > 0, gain=order_s),
        claim(
            "gamma_loss", 2 * passed > len(gammas), passed=passed, positive=len(positive), points=len(gammas)
        ),
    ]


def _table(name: str, cases: Cases, trials: Sequence[Trial]) -> Table:
    columns = [
        Column(
            factor.replace("-", "_"), factor_label(factor), [level_label(case[factor]) for case in cases], "g"
        )
        for factor in FACTORS
        if factor in cases[0]
    ]
    for position in (1, 2):
        speeds = [one.commands_m_s[position - 1] if one.has_region else np.nan for one in trials]
        columns.append(Column(f"v{position}_m_s", Text("modes.command", number=position), np.array(speeds)))
    columns += [
        Column("nominal_s", Text("study_intervals.nominal"), np.array([one.nominal_s for one in trials])),
        *interval_columns("quantile_s", _RESPONSE, over_runs(_quantiles_s(trials)), ".2f"),
    ]
    if name == "points":
        fits = np.transpose([one.gamma for one in trials])
        columns += [
            Column(f"gamma_{key}", Text(f"study_intervals.{key}"), values, ".3f")
            for key, values in zip(GammaFit._fields, fits, strict=True)
        ]
    return Table(name, Text(f"study_intervals.{name}"), columns)


def _masses(scenario: Scenario, cases: Cases) -> Column:
    masses_t = [mean_mass_t(scenario.hump.assumptions, Wagon(category=case["category"])) for case in cases]
    return Column("mass_t", Text("study_intervals.mass"), np.array(masses_t), ".1f")


def _histogram(example: Trial) -> Table:
    counts, edges_s = example.histogram
    columns = [
        Column("from_s", Text("study_intervals.bin_from"), edges_s[:-1], ".3f"),
        Column("to_s", Text("study_intervals.bin_to"), edges_s[1:], ".3f"),
        Column("count", Text("modes.count"), counts),
    ]
    return Table("histogram", Text("study_intervals.histogram"), columns)
