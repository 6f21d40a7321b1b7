"""A plan of the user's own factors, levels and response."""

from concurrent.futures import Executor

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Scenario
from hump.modes.limits import commands_of
from hump.modes.region import find_region
from hump.modes.roll import roll
from hump.results import Column, Table
from hump.rolling.series import Chunk, Series
from hump.studies import report
from hump.studies.factors import factor_label
from hump.studies.places import timed_place
from hump.studies.plans import Plan
from hump.studies.precision import rounded
from hump.studies.regression import Regression, over_runs, regress, run_seeds, share_over_runs
from hump.studies.result import Study, estimates_table, interval_columns
from hump.studies.settings import Custom
from hump.text import Text
from hump.trains.trio import Trio
from hump.work import Progress

_POOR_FIT = 0.9


def point_m(scenario: Scenario) -> float:
    """Where speed and time are taken: at the scenario's point, or at switch 5's section."""
    return timed_place(scenario.route).at_m if scenario.at_m is None else scenario.at_m


def respond(scenario: Scenario, response: str) -> float:
    if response == "region-area":
        region = find_region(Series.of(scenario))
        return float(np.trapezoid(region.top - region.bottom, region.v1))
    if response in ("interval", "p-non-separation"):
        return _of_group(scenario, response)
    rolled = roll(scenario, [point_m(scenario)])
    if response.startswith("p-"):
        return rolled.probabilities["stalled" if response == "p-stall" else "coupling_1_39"].value
    (quantity, figure), (point,) = response.split("-"), rolled.points
    spreads = {"speed": point.speed_m_s, "time": point.time_s, "coupling": rolled.coupling_m_s}
    return getattr(spreads.get(quantity, rolled.window_m), figure)


def _of_group(scenario: Scenario, response: str) -> float:
    """The mean of each replica's smallest interval, or the share of replicas in which either pair fails."""
    series = Series.of(scenario)
    trio, commands = Trio(series, scenario), commands_of(series, scenario.mode)
    required_s = np.array([[element.required_s] for _, element in trio.elements])

    def total(chunk: Chunk) -> float:
        intervals_s = trio.intervals_s(chunk.roll(commands, trio.at_m).time_s)[0]
        return (
            intervals_s.min(axis=0).sum()
            if response == "interval"
            else (intervals_s < required_s).any(axis=0).sum()
        )

    mean = sum(series.over_chunks(total)) / series.replicas
    return float(mean) if np.isfinite(mean) else np.nan


def measure(task: tuple[Scenario, str, list[int]]) -> list[float]:
    scenario, response, seeds = task
    found = []
    for run, seed in enumerate(seeds):
        task_progress().step(run / len(seeds))
        found.append(respond(scenario.replace(seed=seed), response))
    return found


def study(scenario: Scenario, options: Custom, executor: Executor | None, progress: Progress) -> Study:
    plan, names, seeds = options.plan, list(options.factors), run_seeds(scenario.seed, options.runs)
    tasks = [(point, options.response, seeds) for point in options.scenarios(scenario)]
    responses = np.transpose(map_tasks(measure, tasks, executor, progress))
    fit, label = regress(plan.coded, plan.terms, responses), Text(f"study_response.{options.response}")
    if options.response.startswith(("speed", "time")) and "at" not in names:
        label = Text("study_custom.at", response=label, at=point_m(scenario))
    coefficients, found = report.estimates(fit), over_runs(responses)
    if options.response.startswith("p-"):
        found = np.transpose([share_over_runs(runs, len(runs) * scenario.replicas) for runs in responses.T])
    columns = [
        *report.plan_columns(names, plan),
        *interval_columns("response", label, found, ".4f"),
        Column("fitted", Text("study_custom.fitted"), fit.fitted, ".4f"),
    ]
    return Study(
        scenario,
        name="custom",
        options=options,
        verdict=_verdict(fit, names, found[0]),
        method=Text(
            "study_custom.method", plan=report.plan_note(plan), runs=options.runs, replicas=scenario.replicas
        ),
        coefficients=coefficients,
        warnings=report.fit_warnings(fit, label) + _warnings(fit, plan, names),
        summary={
            "response": options.response,
            "fit": report.goodness(fit),
            "plan": report.plan_summary(plan),
        },
        shown=[
            estimates_table(
                "coefficients", Text("study_custom.coefficients", response=label), coefficients, ".4f"
            ),
            Table("points", Text("studies.plan"), columns),
            report.factors_table(names, plan),
            report.fit_table({label: fit}),
        ],
        stored=[_runs(seeds, responses, label), *([report.aliases_table(plan)] if plan.generators else [])],
    )


def _verdict(fit: Regression, names: list[str], means: np.ndarray) -> Text:
    if not fit.exists:
        return Text("study_custom.no_fit")
    if np.isnan(fit.r_squared):
        return Text("study_custom.constant", value=float(np.nanmean(means)))
    effects = fit.coefficients[1 : len(names) + 1]
    clear = np.where((effects[:, 1] > 0) | (effects[:, 2] < 0), np.abs(effects[:, 0]), 0)
    if not clear.any():
        return Text("study_custom.no_effect")
    change, low, high = rounded(2 * effects[clear.argmax()])
    factor = factor_label(names[clear.argmax()])
    return Text("study_custom.verdict", factor=factor, change=change, low=low, high=high, fit=fit.r_squared)


def _warnings(fit: Regression, plan: Plan, names: list[str]) -> list[Text]:
    words = [
        factor_label(name)
        for name, levels in zip(names, plan.levels, strict=True)
        if len(levels) > 2 and any(isinstance(level, str) for level in levels) and name != "category"
    ]
    raised = {
        Text("study_custom.saturated"): fit.exists and fit.points == len(fit.terms),
        Text("study_custom.poor_fit"): fit.r_squared < _POOR_FIT,
        Text("study_custom.words", factors=words): words,
    }
    return [warning for warning, happened in raised.items() if happened]


def _runs(seeds: list[int], responses: np.ndarray, label: Text) -> Table:
    run, point = np.indices(responses.shape).reshape(2, -1)
    columns = [
        Column("point", Text("study_custom.point"), point + 1),
        Column("seed", Text("studies.seed"), np.array(seeds)[run]),
        Column("response", label, responses.ravel(), ".4f"),
    ]
    return Table("runs", Text("study_custom.runs"), columns)
