"""The scatter of unbraked rolls on a full 3³ plan [P]."""

from concurrent.futures import Executor
from itertools import product

import numpy as np
from scipy.special import ndtri

from hump.executors import map_tasks, task_progress
from hump.model import Cut, Mode, Scenario
from hump.modes.roll import roll
from hump.results import Column, Table
from hump.rolling.series import FREE, Series
from hump.rolling.statistics import CONFIDENCE, fit_normal
from hump.studies import published, report
from hump.studies.plans import Plan
from hump.studies.regression import Regression, over_runs, regress, run_seeds
from hump.studies.result import Claim, Study, claim, estimates_table, interval_columns
from hump.studies.settings import SpeedScatter, conditions_of
from hump.text import Text
from hump.work import Progress

FACTORS = ("category", "wagons", "at")
_UNBRAKED = [FREE] * 3
_SPEED, _TIME = Text("study_scatter.speed_sd"), Text("study_scatter.time_sd")


def measure(task: tuple[Scenario, tuple[float, ...], int, int]) -> np.ndarray:
    """[run, distance, speed or time, finding]: the sd, and whether each test is passed, or else NaN."""
    scenario, at_m, runs, case = task
    found = []
    for run, seed in enumerate(run_seeds(scenario.seed, runs)):
        task_progress().step(run / runs)
        series = Series(
            scenario.route, scenario.cut.consist, scenario.weather, scenario.replicas, seed, [case]
        )
        rolls, nominal = series.roll(_UNBRAKED, at_m), series.nominal.roll(_UNBRAKED, at_m)
        found.append(
            [[_tested(rolls[q][0, k], nominal[q][0, k, 0]) for q in (0, 1)] for k in range(len(at_m))]
        )
    return np.array(found)


def _tested(values: np.ndarray, nominal: float) -> tuple[float, float, float]:
    fit = fit_normal(values)
    if np.isnan(fit.p_value):
        return fit.sd, np.nan, np.nan
    reach = ndtri((1 + CONFIDENCE) / 2) * fit.sd / np.sqrt(fit.counts.sum())
    return fit.sd, fit.p_value >= 1 - CONFIDENCE, abs(nominal - fit.mean) <= reach


def study(scenario: Scenario, options: SpeedScatter, executor: Executor | None, progress: Progress) -> Study:
    plan = options.plan(scenario.hump)
    categories, wagons, at_m = plan.levels
    cuts = [Cut(category=category, wagons=count) for category, count in product(categories, wagons)]
    tasks = [(scenario.replace(cut=cut), at_m, options.runs, case) for case, cut in enumerate(cuts)]
    # Each is [speed or time, run, point].
    sd, normal, centred = np.concatenate(map_tasks(measure, tasks, executor, progress), 1).transpose(
        3, 2, 0, 1
    )
    speed, time = (regress(plan.coded, list(published.SCATTER_M_S), responses) for responses in sd)
    compared, as_time = (report.match(plan, published.SCATTER_M_S, runs.mean(axis=0)) for runs in sd)
    coefficients = report.estimates(speed, published.SCATTER_M_S)
    claims = _claims(speed, normal, centred, compared, as_time)
    warnings = report.fit_warnings(time, _TIME)
    if plan.levels[1:] != ((1, 3, 5), published.SCATTER_DISTANCES_M):
        warnings.append(Text("study_scatter.adapted", wagons=wagons, distances=at_m))
    light = conditions_of(scenario).replace(cut=Cut(category="L"), mode=Mode(v3="free"))
    return Study(
        scenario,
        name="speed-scatter",
        options=options,
        verdict=compared.verdict(Text("unit.m_s"), claims),
        agrees=compared.agrees,
        method=Text(
            "study_scatter.method", plan=report.plan_note(plan), runs=options.runs, replicas=scenario.replicas
        ),
        causes=Text("study_scatter.causes"),
        coefficients=coefficients,
        claims=claims,
        warnings=warnings,
        summary=compared.summary()
        | {"fit": report.goodness(speed), "plan": report.plan_summary(plan)}
        | {"time_coefficients": [estimate.record() for estimate in report.estimates(time)]},
        shown=[
            estimates_table("coefficients", Text("study_scatter.of_speed"), coefficients, ".4f"),
            estimates_table(
                "time_coefficients", Text("study_scatter.of_time"), report.estimates(time), ".4f"
            ),
            report.factors_table(FACTORS, plan),
            report.fit_table({_SPEED: speed, _TIME: time}),
        ],
        stored=[_points(plan, sd, normal, centred, compared.predicted)],
        examples={"light": roll(light)},
    )


def _claims(
    speed: Regression, normal: np.ndarray, centred: np.ndarray, as_speed: report.Match, as_time: report.Match
) -> list[Claim]:
    category, wagons, distance = np.abs(speed.coefficients[1:4, 0]).tolist()
    differences = {"speed": as_speed.rms_difference, "time": as_time.rms_difference}
    return [
        claim(
            "distance_leads", distance > max(category, wagons), distance=distance, next=max(category, wagons)
        ),
        claim("y_is_speed", differences["speed"] < differences["time"], **differences),
        *map(_passing, ("speed_normal", "time_normal"), normal),
        *map(_passing, ("speed_nominal", "time_nominal"), centred),
    ]


def _passing(key: str, passed: np.ndarray) -> Claim:
    """A true claim still fails a test at the 5 % level in one case of twenty, so it needs a share of 95 %."""
    share, low, high = (100 * over_runs(_share(passed, axis=1)).clip(0, 1)).tolist()
    if np.isnan(share):
        return claim(key, None, share=share)
    cases = int(np.isfinite(passed).sum())
    evidence = Text("study_claim.passing", share=share, low=low, high=high, cases=cases)
    return Claim(key, high >= 100 * CONFIDENCE, evidence)


def _share(passed: np.ndarray, axis: int) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return np.nansum(passed, axis) / np.isfinite(passed).sum(axis)


def _points(plan: Plan, sd: np.ndarray, normal: np.ndarray, centred: np.ndarray, theirs: np.ndarray) -> Table:
    shares = [
        Column(
            f"{quantity}_{test}_share", Text(f"study_scatter.{quantity}_{test}"), _share(passed[q], axis=0)
        )
        for test, passed in (("normal", normal), ("nominal", centred))
        for q, quantity in enumerate(("speed", "time"))
    ]
    columns = [
        *report.plan_columns(FACTORS, plan),
        Column("published_m_s", Text("study_scatter.published"), theirs, ".4f"),
        *interval_columns("speed_sd_m_s", _SPEED, over_runs(sd[0]), ".4f"),
        *interval_columns("time_sd_s", _TIME, over_runs(sd[1]), ".4f"),
    ]
    return Table("points", Text("studies.plan"), columns + shares)
