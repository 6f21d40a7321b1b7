"""The risk of non-separation against humping speed, and the highest speed that meets a stated risk."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Scenario
from hump.model.cut import wagon_length_m
from hump.model.train import Train
from hump.results import Column, Table
from hump.studies.flow import TRAIN_CONFIDENCE, described, flow_warnings, on_every_route, trains_of
from hump.studies.regression import share_over_runs
from hump.studies.result import Estimate, Study, estimates_table, interval_columns
from hump.studies.settings import HALVINGS, HumpingSpeed
from hump.text import Text
from hump.trains.plan import first_plan
from hump.trains.settings import JUDGING_REPLICAS, PlanSettings
from hump.work import Progress


class Point(NamedTuple):
    speed_m_s: float
    risk: float  # non-separations for each pair of neighbours
    low: float
    high: float
    without_region: int  # cuts


def measure(task: tuple[Train, Scenario]) -> tuple[float, int]:
    """A train's expected non-separations, those of distant cuts included, and its cuts with an empty D_st."""
    plan = first_plan(*task, PlanSettings(), task_progress())
    return plan.expected_non_separations + plan.expected_meetings, sum(
        bool(cut.conflict) for cut in plan.cuts
    )


def point_of(speed_m_s: float, trains: Sequence[tuple[float, int]], pairs: int) -> Point:
    """Trains differ far more than replicas, but where none fails the count of replicas bounds the risk."""
    expected, without_region = zip(*trains, strict=True)
    trials = len(trains) * pairs * JUDGING_REPLICAS
    risk, low, high = share_over_runs(np.divide(expected, pairs), trials, TRAIN_CONFIDENCE).tolist()
    return Point(speed_m_s, risk, low, high, sum(without_region))


def last_within(points: Sequence[Point], holds: Callable[[Point], bool]) -> int:
    """How many of the lowest speeds all hold."""
    return len(list(takewhile(holds, points)))


def _search(tried: Callable[[Sequence[float], int], list[Point]], options: HumpingSpeed) -> list[Point]:
    """The given speeds, and the middles of the gap in which the risk passes its limit."""
    points = tried(options.speeds, 0)
    for _ in range(HALVINGS):
        met = last_within(points, lambda point: point.risk <= options.risk)
        if met in (0, len(points)) or points[met].speed_m_s - points[met - 1].speed_m_s < 0.02:
            break
        middle_m_s = round((points[met - 1].speed_m_s + points[met].speed_m_s) / 2, 2)
        points[met:met] = tried([middle_m_s], len(points))
    return points


def study(scenario: Scenario, options: HumpingSpeed, executor: Executor | None, progress: Progress) -> Study:
    trains, steps = trains_of(scenario, options), len(options.speeds) + HALVINGS
    conditions = on_every_route(scenario)

    def tried(speeds_m_s: Sequence[float], done: int) -> list[Point]:
        humps = [scenario.hump.replace(humping_speed_m_s=speed_m_s) for speed_m_s in speeds_m_s]
        tasks = [
            (trains[seed], conditions.replace(hump=hump, seed=seed)) for hump in humps for seed in trains
        ]
        part = progress.part(done / steps, (done + len(humps)) / steps)
        outcomes = iter(map_tasks(measure, tasks, executor, part))
        return [point_of(speed, [next(outcomes) for _ in trains], options.cuts - 1) for speed in speeds_m_s]

    points = _search(tried, options)
    progress.step(1)
    wagons = [wagon for train in trains.values() for wagon in train.wagons]
    length_m = float(np.mean([wagon_length_m(scenario.hump.assumptions, wagon) for wagon in wagons]))
    per_m_s = 3600 / length_m  # wagons per hour
    highest_m_s = highest_speed_m_s(points, options.risk)
    estimates = [
        Estimate("highest_speed_m_s", Text("study_speed.highest"), None, *highest_m_s),
        Estimate("wagons_per_h", Text("study_speed.rate"), None, *(per_m_s * speed for speed in highest_m_s)),
    ]
    met = last_within(points, lambda point: point.risk <= options.risk)
    key = "study_speed.none" if not met else "study_speed.all" if met == len(points) else "study_speed.found"
    named = points[max(met - 1, 0)]
    return Study(
        scenario,
        name="humping-speed",
        options=options,
        verdict=Text(key, speed=named.speed_m_s, rate=per_m_s * named.speed_m_s, limit=100 * options.risk),
        method=Text("study_speed.method", flow=described(options), replicas=JUDGING_REPLICAS),
        coefficients=estimates,
        warnings=_doubt(highest_m_s) + flow_warnings(scenario, named.without_region, options),
        shown=[
            _table(points, per_m_s),
            estimates_table("coefficients", Text("study_speed.answer"), estimates, ".2f"),
        ],
    )


def highest_speed_m_s(points: Sequence[Point], risk: float) -> tuple[float, float, float]:
    """The last speed that meets the risk, the last that surely does, and the first that surely does not."""
    speeds_m_s = [np.nan, *(point.speed_m_s for point in points), np.nan]
    return (
        speeds_m_s[last_within(points, lambda point: point.risk <= risk)],
        speeds_m_s[last_within(points, lambda point: point.high <= risk)],
        speeds_m_s[last_within(points, lambda point: point.low <= risk) + 1],
    )


def _doubt(highest_m_s: tuple[float, float, float]) -> list[Text]:
    """The verdict names the speed at which the mean risk is met; this says how much of that is shown."""
    found_m_s, sure_m_s, _ = highest_m_s
    if np.isnan(found_m_s) or sure_m_s == found_m_s:
        return []
    return [
        Text("study_speed.none_shown") if np.isnan(sure_m_s) else Text("study_speed.shown", speed=sure_m_s)
    ]


def _table(points: Sequence[Point], per_m_s: float) -> Table:
    found = np.transpose(points)
    columns = [
        Column("speed_m_s", Text("study_factor.humping-speed"), found[0]),
        Column("wagons_per_h", Text("study_speed.rate"), per_m_s * found[0], ".0f"),
        *interval_columns("risk", Text("study_speed.risk"), found[1:4], ".5f"),
        Column("without_region", Text("study_speed.without_region"), [one.without_region for one in points]),
    ]
    return Table("points", Text("study_speed.points"), columns)
