"""A plan of the user's own factors, levels and response."""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Scenario
from hump.modes.limits import commands_of
from hump.modes.region import find_region
from hump.modes.results.columns import in_files_only
from hump.modes.roll import roll
from hump.results import Column, Table
from hump.rolling.series import Chunk, Series
from hump.studies import report
from hump.studies.claims import Found
from hump.studies.factors import WITH_ZEROS, factor_label
from hump.studies.places import timed_place
from hump.studies.plans import Plan
from hump.studies.precision import rounded
from hump.studies.regression import (
    Regression,
    over_runs,
    regress,
    run_seeds,
    share_over_runs,
    with_unseen_events,
)
from hump.studies.result import Study, estimates_table, fitted_column, rounded_columns
from hump.studies.settings import Custom
from hump.text import Text
from hump.trains.trio import Trio
from hump.work import Progress

_POOR_FIT = 0.9


def point_m(scenario: Scenario) -> float:
    """Where speed and time are taken: at the scenario's point, or at switch 5's section."""
    return timed_place(scenario.route).at_m if scenario.at_m is None else scenario.at_m


class Answer(NamedTuple):
    """Of one run at one point. The last two are for a speed or time that not every replica has."""

    response: float
    arriving_share: float = np.nan
    arriving_m_s: float = np.nan


def respond(scenario: Scenario, response: str) -> Answer:
    if response == "region-area":
        region = find_region(Series.of(scenario))
        return Answer(float(np.trapezoid(region.top - region.bottom, region.v1)))
    if response in ("interval", "p-non-separation"):
        return Answer(_of_group(scenario, response))
    rolled = roll(scenario, [point_m(scenario)])
    share, speed_m_s = rolled.arriving
    if response == "p-arrival":
        return Answer(share.value)
    if response.startswith("p-"):
        return Answer(rolled.probabilities["stalled" if response == "p-stall" else "coupling_1_39"].value)
    (quantity, figure), (point,) = response.split("-"), rolled.points
    if quantity == "window":
        return Answer(rolled.window_m.mean)
    if quantity in ("speed", "time"):
        spread = point.speed_m_s if quantity == "speed" else point.time_s
        return Answer(getattr(spread, figure), 1 - point.stopped / scenario.replicas)
    spread = speed_m_s if quantity == "arriving" else rolled.coupling_m_s
    return Answer(getattr(spread, figure), share.value, speed_m_s.mean)


def _of_group(scenario: Scenario, response: str) -> float:
    """The mean of each replica's smallest interval, or the share of replicas in which either pair fails."""
    series = Series.of(scenario)
    trio, commands = Trio(series, scenario), commands_of(series, scenario.mode)
    required_s = np.array([[element.required_s] for _, element in trio.elements])

    def total(chunk: Chunk) -> float:
        intervals_s = trio.intervals_s(chunk.roll(commands, trio.at_m).time_s)[0]
        if response == "interval":
            return intervals_s.min(axis=0).sum()
        return (intervals_s < required_s).any(axis=0).sum()

    mean = sum(series.over_chunks(total)) / series.replicas
    return float(mean) if np.isfinite(mean) else np.nan


def measure(task: tuple[Scenario, str, list[int]]) -> list[Answer]:
    scenario, response, seeds = task
    found = []
    for run, seed in enumerate(seeds):
        task_progress().step(run / len(seeds))
        found.append(respond(scenario.replace(seed=seed), response))
    return found


def over_runs_of(response: str, values: np.ndarray, replicas: int) -> np.ndarray:
    """[mean, low or high, point] from [run, point]. Only an interval between cuts can be negative."""
    if response.startswith("p-"):
        return np.transpose([share_over_runs(runs, len(runs) * replicas) for runs in values.T])
    return over_runs(values).clip(-np.inf if response == "interval" else 0)


def study(scenario: Scenario, options: Custom, executor: Executor | None, progress: Progress) -> Study:
    plan, names, seeds = options.plan, list(options.factors), run_seeds(scenario.seed, options.runs)
    tasks = [(point, options.response, seeds) for point in options.scenarios(scenario)]
    responses, shares, arriving_m_s = np.transpose(map_tasks(measure, tasks, executor, progress))
    fit, label = regress(plan.coded, plan.terms, responses), Text(f"study_response.{options.response}")
    if options.response.startswith("p-"):
        trials = options.runs * scenario.replicas
        fit = fit._replace(coefficients=with_unseen_events(fit.coefficients, trials))
    if options.response.startswith(("speed", "time")) and "at" not in names:
        label = Text("study_custom.at", response=label, at=point_m(scenario))
    coefficients, found = report.estimates(fit), over_runs_of(options.response, responses, scenario.replicas)
    columns = [
        *report.plan_columns(names, plan),
        *rounded_columns("response", label, found, ".4f"),
        fitted_column("fitted", Text("study_custom.fitted"), fit.fitted, found),
        *_arrival_columns(options.response, shares, arriving_m_s, scenario.replicas),
    ]
    return Study(
        scenario,
        name="custom",
        options=options,
        verdict=_verdict(fit, names, found),
        method=Text(
            "study_custom.method", plan=report.plan_note(plan), runs=options.runs, replicas=scenario.replicas
        ),
        coefficients=coefficients,
        warnings=report.fit_warnings(fit, label)
        + _stops(options.response, shares)
        + _warnings(fit, plan, names),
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


def _arrival_columns(
    response: str, shares: np.ndarray, speeds_m_s: np.ndarray, replicas: int
) -> list[Column]:
    if np.isnan(shares).all():
        return []
    found = over_runs_of("p-arrival", shares, replicas)
    columns = rounded_columns("p_arrives", Text("modes.arriving_share"), found, ".4f")
    if response in WITH_ZEROS:
        found = over_runs_of("arriving-mean", speeds_m_s, replicas)
        columns += rounded_columns("arriving_m_s", Text("study_response.arriving-mean"), found, ".2f")
    return columns if (shares < 1).any() else in_files_only(columns)


def _stops(response: str, shares: np.ndarray) -> list[Text]:
    """What became of the replicas that stopped short, if any did."""
    if not (shares < 1).any():
        return []
    if response in WITH_ZEROS:
        return [Text("study_custom.stops_with_zeros")]
    return [
        Text("study_custom.stops_as_zero" if response.startswith("speed") else "study_custom.stops_left_out")
    ]


def _verdict(fit: Regression, names: list[str], found: np.ndarray) -> Text:
    if not fit.exists:
        return Text("study_custom.no_fit")
    if np.isnan(fit.r_squared):
        # A share that is 0 or 1 everywhere still has an interval, and an effect may hide in that.
        value, low, high = np.nanmean(found, axis=1).tolist()
        if value in (0, 1) and low < high:
            return Text("study_custom.same_share", share=Found(value, low, high).text)
        return Text("study_custom.constant", value=rounded((value, low, high))[0])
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
    warnings = []
    if fit.exists and fit.points == len(fit.terms):
        warnings.append(Text("study_custom.saturated"))
    if fit.r_squared < _POOR_FIT:
        warnings.append(Text("study_custom.poor_fit"))
    if words:
        warnings.append(Text("study_custom.words", factors=words))
    return warnings


def _runs(seeds: list[int], responses: np.ndarray, label: Text) -> Table:
    run, point = np.indices(responses.shape).reshape(2, -1)
    columns = [
        Column("point", Text("study_custom.point"), point + 1),
        Column("seed", Text("studies.seed"), np.array(seeds)[run]),
        Column("response", label, responses.ravel(), ".4f"),
    ]
    return Table("runs", Text("study_custom.runs"), columns)
