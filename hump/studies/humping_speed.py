"""The risk of non-separation against humping speed, and the highest speed that meets a stated risk."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Hump, Scenario
from hump.model.train import random_train
from hump.results import Column, Table
from hump.rolling.statistics import probability
from hump.studies.regression import over_runs, run_seeds
from hump.studies.result import Estimate, Study, estimates_table, interval_columns
from hump.studies.settings import HumpingSpeed
from hump.text import Text
from hump.trains.plan import plan_train
from hump.trains.settings import JUDGING_REPLICAS
from hump.work import Progress

_HALVINGS = 3  # of the gap in which the risk passes its limit


class Point(NamedTuple):
    speed_m_s: float
    risk: float  # non-separations for each pair of neighbours
    low: float
    high: float
    without_region: int  # cuts


def measure(task: tuple[Scenario, int]) -> tuple[float, int]:
    """A train's expected non-separations, those of distant cuts included, and its cuts with an empty D_st."""
    scenario, cuts = task
    train = random_train(scenario.hump, scenario.seed, cuts=cuts)
    plan = plan_train(train, scenario, find_safe_speed=False, progress=task_progress())
    return plan.expected_non_separations + plan.expected_meetings, sum(
        bool(cut.conflict) for cut in plan.cuts
    )


def point_of(speed_m_s: float, trains: Sequence[tuple[float, int]], pairs: int) -> Point:
    """Trains differ far more than replicas; but where none fails, only the count of replicas bounds the risk."""
    expected, without_region = zip(*trains, strict=True)
    risk, low, high = over_runs(np.divide(expected, pairs)).tolist()
    trials = len(trains) * pairs * JUDGING_REPLICAS
    counted = probability(min(round(risk * trials), trials), trials)
    return Point(speed_m_s, risk, max(min(low, counted.low), 0), max(high, counted.high), sum(without_region))


def last_within(points: Sequence[Point], holds: Callable[[Point], bool]) -> int:
    """How many of the lowest speeds all hold."""
    return len(list(takewhile(holds, points)))


def study(scenario: Scenario, options: HumpingSpeed, executor: Executor | None, progress: Progress) -> Study:
    seeds, steps = run_seeds(scenario.seed, options.trains), len(options.speeds) + _HALVINGS

    def tried(speeds_m_s: Sequence[float], done: int) -> list[Point]:
        humps = [scenario.hump.replace(humping_speed_m_s=speed_m_s) for speed_m_s in speeds_m_s]
        tasks = [(scenario.replace(hump=hump, seed=seed), options.cuts) for hump in humps for seed in seeds]
        trains = iter(
            map_tasks(measure, tasks, executor, progress.part(done / steps, (done + len(humps)) / steps))
        )
        return [point_of(speed, [next(trains) for _ in seeds], options.cuts - 1) for speed in speeds_m_s]

    points = tried(options.speeds, 0)
    while 0 < (met := last_within(points, lambda point: point.risk <= options.risk)) < len(points) < steps:
        middle_m_s = round((points[met - 1].speed_m_s + points[met].speed_m_s) / 2, 2)
        if not points[met - 1].speed_m_s < middle_m_s < points[met].speed_m_s:
            break
        points[met:met] = tried([middle_m_s], len(points))
    progress.step(1)
    per_m_s = 3600 / _mean_length_m(scenario.hump, seeds, options.cuts)
    highest_m_s = highest_speed_m_s(points, options.risk)
    estimates = [
        Estimate("highest_speed_m_s", Text("study_speed.highest"), None, *highest_m_s),
        Estimate("wagons_per_h", Text("study_speed.rate"), None, *(per_m_s * speed for speed in highest_m_s)),
    ]
    lacking = max(point.without_region for point in points[: max(met, 1)])
    key = "study_speed.none" if not met else "study_speed.all" if met == len(points) else "study_speed.found"
    shown = points[max(met - 1, 0)]
    return Study(
        scenario,
        name="humping-speed",
        options=options,
        verdict=Text(key, speed=shown.speed_m_s, rate=per_m_s * shown.speed_m_s, limit=100 * options.risk),
        method=Text(
            "study_speed.method",
            flow=Text("study_flow.flow", trains=options.trains, cuts=options.cuts),
            replicas=JUDGING_REPLICAS,
        ),
        coefficients=estimates,
        warnings=[Text("study_flow.without_region", count=lacking, cuts=options.trains * options.cuts)]
        * (lacking > 0),
        shown=[
            _table(points, per_m_s),
            estimates_table("coefficients", Text("study_speed.answer"), estimates, ".2f"),
        ],
    )


def highest_speed_m_s(points: Sequence[Point], risk: float) -> tuple[float, float, float]:
    """The last speed that meets the risk; the last that surely does; the first that surely does not. NaN if none."""
    speeds_m_s = [np.nan, *(point.speed_m_s for point in points), np.nan]
    return (
        speeds_m_s[last_within(points, lambda point: point.risk <= risk)],
        speeds_m_s[last_within(points, lambda point: point.high <= risk)],
        speeds_m_s[last_within(points, lambda point: point.low <= risk) + 1],
    )


def _mean_length_m(hump: Hump, seeds: list[int], cuts: int) -> float:
    wagons = [wagon for seed in seeds for wagon in random_train(hump, seed, cuts=cuts).wagons]
    return float(np.mean([hump.assumptions.build(wagon.type).length_m for wagon in wagons]))


def _table(points: Sequence[Point], per_m_s: float) -> Table:
    found = np.transpose(points)
    columns = [
        Column("speed_m_s", Text("study_factor.humping-speed"), found[0]),
        Column("wagons_per_h", Text("study_speed.rate"), per_m_s * found[0], ".0f"),
        *interval_columns("risk", Text("study_speed.risk"), found[1:4], ".5f"),
        Column("without_region", Text("study_speed.without_region"), [one.without_region for one in points]),
    ]
    return Table("points", Text("study_speed.points"), columns)
