"""What decides the intervals on the parting switches: a 2^(7−2) plan, and the paper's three graphs [P]."""

from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import product
from typing import Any, get_args

import numpy as np

from hump.executors import map_tasks
from hump.model import Cut, Route, Scenario, Wagon
from hump.model.cut import mean_mass_t
from hump.model.tables import Category
from hump.results import Column, Table
from hump.studies import published, report
from hump.studies.factors import scenario_at
from hump.studies.interval_claims import claims_of, quantiles_s
from hump.studies.interval_trial import GammaFit, Trial, trial
from hump.studies.places import most_wagons, varied_switches
from hump.studies.plans import Plan
from hump.studies.regression import over_runs, regress
from hump.studies.result import Study, estimates_table, rounded_columns
from hump.studies.settings import Intervals, conditions_of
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

    ends, every = plan.levels[FACTORS.index("switch-ahead")], varied_switches(scenario.route)
    wagons = range(1, most_wagons(scenario.route, 5) + 1)
    return {
        "points": [dict(zip(FACTORS, point, strict=True)) | {"wind-angle": 0} for point in plan.points],
        "by_wagons": crossed(
            category=("L", "T"), wagons=wagons, switch_ahead=ends[:1], switch_behind=ends[1:]
        ),
        "by_mass": crossed(switch_ahead=ends, switch_behind=ends, category=get_args(Category)),
        "by_switches": crossed(switch_ahead=every, switch_behind=every),
    }


def _types(scenario: Scenario) -> list[Scenario]:
    """Three T wagons: gondolas, tanks, and tanks of a gondola's length, as in the paper's further trials."""
    gondolas, tanks = (scenario.replace(cut=Cut(type=kind, wagons=3)) for kind in ("gondola", "tank"))
    given = scenario.hump.assumptions
    long_tank = given.tank.replace(length_m=given.gondola.length_m, bogie_base_m=given.gondola.bogie_base_m)
    return [
        gondolas,
        tanks,
        tanks.replace(hump=scenario.hump.replace(assumptions=given.replace(tank=long_tank))),
    ]


def study(scenario: Scenario, options: Intervals, executor: Executor | None, progress: Progress) -> Study:
    plan, switches = options.plan(scenario), varied_switches(scenario.route)
    base = conditions_of(scenario).replace(replicas=options.replicas)
    cases = _cases(base, plan)
    scenarios = {name: [scenario_at(base, levels) for levels in group] for name, group in cases.items()}
    scenarios["by_type"] = _types(scenarios["by_wagons"][0])
    tasks = [(one, options.runs) for group in scenarios.values() for one in group]
    outcomes = iter(map_tasks(trial, tasks, executor, progress))
    trials = {name: [next(outcomes) for _ in group] for name, group in scenarios.items()}
    responses = quantiles_s(trials["points"])
    fit, whole = (regress(plan.coded, terms, responses) for terms in (list(published.INTERVAL_S), plan.terms))
    compared = report.match(plan, published.INTERVAL_S, responses.mean(axis=0))
    coefficients = report.estimates(fit, published.INTERVAL_S)
    compared_terms = {one.term for one in coefficients}
    others = [one for one in report.estimates(whole) if one.term not in compared_terms]
    omitted = others[:2]  # wind and temperature
    claims = claims_of(whole, trials, len(switches))
    agrees, verdict = report.compare(coefficients, claims)
    theirs = Column("published_s", Text("study_intervals.published"), compared.predicted)
    more = {
        "points": [*_gamma_columns(trials["points"]), theirs],
        "by_mass": [_masses(scenario, cases["by_mass"])],
    }
    example = int(np.argmin(np.nan_to_num([one.nominal_s for one in trials["points"]], nan=np.inf)))
    return Study(
        scenario,
        name="intervals",
        options=options,
        verdict=verdict,
        agrees=agrees,
        method=Text(
            "study_intervals.method",
            plan=report.plan_note(plan),
            runs=options.runs,
            replicas=options.replicas,
        ),
        causes=Text("study_intervals.causes"),
        coefficients=coefficients,
        omitted=omitted,
        claims=claims,
        warnings=report.fit_warnings(fit, _RESPONSE) + _warnings(scenario.route, plan, trials),
        summary={
            **compared.summary(),
            "fit": report.goodness(fit),
            "plan": report.plan_summary(plan),
            "histogram_point": example + 1,
            "other_coefficients": [one.record() for one in others],
        },
        shown=[
            estimates_table("coefficients", Text("study_intervals.coefficients"), coefficients, ".2f"),
            estimates_table("omitted_factors", Text("study_intervals.omitted"), omitted, ".2f"),
            report.factors_table(FACTORS, plan),
            report.fit_table(
                {Text("study_intervals.published_terms"): fit, Text("study_intervals.all_terms"): whole}
            ),
        ],
        stored=[
            estimates_table("other_coefficients", Text("study_intervals.others"), others, ".3f"),
            *(_table(name, scenario.route, cases[name], trials[name], more.get(name, [])) for name in cases),
            report.aliases_table(plan),
            _histogram(trials["points"][example]),
        ],
    )


def _warnings(route: Route, plan: Plan, trials: dict[str, list[Trial]]) -> list[Text]:
    warnings, (low, high) = [], plan.levels[FACTORS.index("switch-ahead")]
    if unbraked := sum(not one.has_region for group in trials.values() for one in group):
        warnings.append(Text("study_intervals.unbraked", count=unbraked))
    if (low, high) != (3, 5):
        warnings.append(Text("study_intervals.adapted", low=low, high=high))
    if len(route.positions) < 3:
        warnings.append(Text("study_intervals.positions", positions=list(route.positions)))
    return warnings


def _table(name: str, route: Route, cases: Cases, trials: Sequence[Trial], more: Sequence[Column]) -> Table:
    varied = [factor for factor in FACTORS if factor in cases[0]]
    columns = [report.level_column(factor, [case[factor] for case in cases]) for factor in varied]
    for position in (1, 2):
        speeds = [
            one.commands_m_s[position - 1] if one.has_region and position in route.positions else np.nan
            for one in trials
        ]
        columns.append(Column(f"v{position}_m_s", Text("modes.command", number=position), np.array(speeds)))
    columns += [
        Column("nominal_s", Text("study_intervals.nominal"), np.array([one.nominal_s for one in trials])),
        *rounded_columns("quantile_s", _RESPONSE, over_runs(quantiles_s(trials)), ".2f"),
    ]
    return Table(name, Text(f"study_intervals.{name}"), [*columns, *more])


def _gamma_columns(trials: Sequence[Trial]) -> list[Column]:
    return [
        Column(f"gamma_{key}", Text(f"study_intervals.{key}"), values, ".3f")
        for key, values in zip(GammaFit._fields, np.transpose([one.gamma for one in trials]), strict=True)
    ]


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
