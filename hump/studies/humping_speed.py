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
from hump.studies.claims import Found
from hump.studies.flow import (
    described,
    flow_warnings,
    on_every_route,
    risk_over_trains,
    trains_of,
    trains_to_show,
)
from hump.studies.precision import rounded
from hump.studies.result import Coefficient, Study, estimates_table, rounded_columns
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
    unsafe_plans: int  # those shown to break a limit


class Judged(NamedTuple):
    """One train at one speed."""

    non_separations: float  # expected, with those of cuts that are not neighbours
    without_region: int  # cuts
    is_unsafe: bool


def measure(task: tuple[Train, Scenario]) -> Judged:
    plan = first_plan(*task, PlanSettings(), task_progress())
    return Judged(plan.expected_failures, plan.cuts_without_region, plan.verdict == "unsafe")


def point_of(speed_m_s: float, trains: Sequence[Judged], pairs: int) -> Point:
    expected, without_region, unsafe = zip(*trains, strict=True)
    return Point(speed_m_s, *risk_over_trains(expected, pairs), sum(without_region), sum(unsafe))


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
        Coefficient("highest_speed_m_s", Text("study_speed.highest"), None, *highest_m_s),
        Coefficient(
            "wagons_per_h", Text("study_speed.rate"), None, *(per_m_s * speed for speed in highest_m_s)
        ),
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
        warnings=_doubt(highest_m_s, named, options) + flow_warnings(scenario, named.without_region, options),
        shown=[
            _table(points, per_m_s, options.trains * (options.cuts - 1) * JUDGING_REPLICAS),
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


def _doubt(highest_m_s: tuple[float, float, float], named: Point, options: HumpingSpeed) -> list[Text]:
    """The verdict names the speed at which the mean risk is met; this says how much of that is shown."""
    found_m_s, sure_m_s, _ = highest_m_s
    is_met = not np.isnan(found_m_s)
    unsafe = Text(
        "study_speed.unsafe", speed=named.speed_m_s, count=named.unsafe_plans, trains=options.trains
    )
    needed = max(trains_to_show(options.risk, options.cuts - 1), options.trains + 1)
    raised = {
        Text("study_speed.failure_not_shown"): not is_met and named.low <= options.risk,
        Text("study_speed.none_shown", trains=needed): is_met and np.isnan(sure_m_s),
        Text("study_speed.shown", speed=sure_m_s): sure_m_s < found_m_s,
        unsafe: is_met and named.unsafe_plans,
    }
    return [warning for warning, happened in raised.items() if happened]


def _table(points: Sequence[Point], per_m_s: float, trials: int) -> Table:
    found = np.transpose(points)
    # The risk of these very trains is known far better than that of the flow, to which the interval belongs.
    risks = [rounded(Found.of_mean(risk, np.sqrt(risk), trials))[0] for risk in found[1]]
    columns = [
        Column("speed_m_s", Text("study_factor.humping-speed"), found[0]),
        Column("wagons_per_h", Text("study_speed.rate"), per_m_s * found[0], ".0f"),
        Column("risk", Text("study_speed.risk"), risks, ".5f"),
        *rounded_columns("risk", "", found[1:4], ".5f")[1:],
        Column("without_region", Text("study_speed.without_region"), [one.without_region for one in points]),
        Column("unsafe_plans", Text("study_speed.unsafe_plans"), [one.unsafe_plans for one in points]),
    ]
    return Table("points", Text("study_speed.points"), columns)
