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
from hump.studies.claims import Claim, Found, claim
from hump.studies.plans import Plan
from hump.studies.regression import Regression, over_runs, regress, run_seeds, share_over_runs
from hump.studies.result import Study, estimates_table, rounded_columns
from hump.studies.settings import SpeedScatter, conditions_of
from hump.text import Text
from hump.work import Progress

FACTORS = ("category", "wagons", "at")
_NEARLY_ALL = 90  # %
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
        speed = map(_tested, rolls.speed_m_s[0], nominal.speed_m_s[0, :, 0])
        time = map(_tested, rolls.time_s[0], nominal.time_s[0, :, 0])
        found.append(list(zip(speed, time, strict=True)))
    return np.array(found)


def _tested(values: np.ndarray, nominal: float) -> tuple[float, float, float]:
    fit = fit_normal(values)
    if np.isnan(fit.p_value):
        return fit.sd, np.nan, np.nan
    reach = ndtri((1 + CONFIDENCE) / 2) * fit.sd / np.sqrt(fit.counts.sum())
    return fit.sd, fit.p_value >= 1 - CONFIDENCE, abs(nominal - fit.mean) <= reach


def study(scenario: Scenario, options: SpeedScatter, executor: Executor | None, progress: Progress) -> Study:
    plan = options.plan(scenario)
    categories, wagons, at_m = plan.levels
    cuts = [Cut(category=category, wagons=count) for category, count in product(categories, wagons)]
    tasks = [
        (conditions_of(scenario).replace(cut=cut), at_m, options.runs, case) for case, cut in enumerate(cuts)
    ]
    found = np.concatenate(map_tasks(measure, tasks, executor, progress), axis=1)
    sd, normal, centred = found.transpose(3, 2, 0, 1)  # each is [speed or time, run, point]
    speed, time = (regress(plan.coded, list(published.SCATTER_M_S), responses) for responses in sd)
    compared = report.match(plan, published.SCATTER_M_S, sd[0].mean(axis=0))
    coefficients, of_time = report.estimates(speed, published.SCATTER_M_S), report.estimates(time)
    claims = _claims(speed, sd - compared.predicted, normal, centred)
    agrees, verdict = report.compare(coefficients, claims)
    warnings = report.fit_warnings(time, _TIME)
    if plan.levels[1:] != ((1, 3, 5), published.SCATTER_DISTANCES_M):
        warnings.append(Text("study_scatter.adapted", wagons=wagons, distances=at_m))
    light = conditions_of(scenario).replace(cut=Cut(category="L"), mode=Mode(v3="free"))
    return Study(
        scenario,
        name="speed-scatter",
        options=options,
        verdict=verdict,
        agrees=agrees,
        method=Text(
            "study_scatter.method", plan=report.plan_note(plan), runs=options.runs, replicas=scenario.replicas
        ),
        causes=Text("study_scatter.causes"),
        coefficients=coefficients,
        claims=claims,
        warnings=warnings,
        summary={
            **compared.summary(),
            "fit": report.goodness(speed),
            "plan": report.plan_summary(plan),
            "time_coefficients": [one.record() for one in of_time],
        },
        shown=[
            estimates_table("coefficients", Text("study_scatter.of_speed"), coefficients, ".3f"),
            estimates_table("time_coefficients", Text("study_scatter.of_time"), of_time, ".4f"),
            report.factors_table(FACTORS, plan),
            report.fit_table({_SPEED: speed, _TIME: time}),
        ],
        stored=[_points(plan, sd, normal, centred, compared.predicted)],
        examples={"light": roll(light)},
    )


def _claims(speed: Regression, misses: np.ndarray, normal: np.ndarray, centred: np.ndarray) -> list[Claim]:
    """`misses` are our sds less the published ones. The arrays are [speed or time, run, point]."""
    category, wagons, distance = np.abs(speed.by_run.T[1:4])
    other = max(category, wagons, key=np.mean)
    as_speed, as_time = np.sqrt(_known_mean(misses**2, axis=2))
    return [
        claim(
            "distance_leads",
            Found.over(distance - other).above(0),
            distance=Found.over(distance),
            next=Found.over(other),
        ),
        claim(
            "y_is_speed",
            Found.over(as_time - as_speed).above(0),
            speed=Found.over(as_speed),
            time=Found.over(as_time),
        ),
        *map(_passing, ("speed_normal", "time_normal"), normal),
        *map(_passing, ("speed_nominal", "time_nominal"), centred),
    ]


def _passing(key: str, passed: np.ndarray) -> Claim:
    """A true claim still fails a test at the 5 % level in one case of twenty, so it passes 95 % of them."""
    cases = int(np.isfinite(passed).sum())
    share = Found(*share_over_runs(_known_mean(passed, axis=1), cases).tolist()).times(100)
    if np.isnan(share.value):
        return claim(key, None, share=share)
    holds = False if share.below(100 * CONFIDENCE) else share.above(_NEARLY_ALL) or None
    return Claim(key, holds, Text("study_claim.passing", share=share.text, cases=cases, least=_NEARLY_ALL))


def _known_mean(values: np.ndarray, axis: int) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis) / np.isfinite(values).sum(axis)


def _points(plan: Plan, sd: np.ndarray, normal: np.ndarray, centred: np.ndarray, theirs: np.ndarray) -> Table:
    shares = [
        Column(
            f"{quantity}_{test}_share",
            Text(f"study_scatter.{quantity}_{test}"),
            _known_mean(passed[q], axis=0),
        )
        for test, passed in (("normal", normal), ("nominal", centred))
        for q, quantity in enumerate(("speed", "time"))
    ]
    columns = [
        *report.plan_columns(FACTORS, plan),
        Column("published_m_s", Text("study_scatter.published"), theirs, ".4f"),
        *rounded_columns("speed_sd_m_s", _SPEED, over_runs(sd[0]), ".4f"),
        *rounded_columns("time_sd_s", _TIME, over_runs(sd[1]), ".4f"),
    ]
    return Table("points", Text("studies.plan"), columns + shares)
