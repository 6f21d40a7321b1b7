"""One run of a station under one policy, with the stations before it on its line."""

import math
from array import array
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import simpy

from hump.executors import task_progress
from hump.station.arrivals import Departure, Streams, Train, arrivals
from hump.station.chart import Bar, Chart
from hump.station.dispatcher import Decision
from hump.station.faults import MAX_BACKLOG, StationFault, Strain, deadlock, fault, overload
from hump.station.parts import DAY_MIN
from hump.station.plan import performer_rates
from hump.station.record import RecordedYard
from hump.station.settings import DWELLS, Station
from hump.text import Text
from hump.work import Progress

CHECK_MIN = 240  # between looks at the backlog and at the progress
CROWDED = 20  # trains at once; pricing is then so slow that a run must be stoppable at every arrival
MEANS = (*DWELLS, "exchange", "signal", "exchange_cost", "over_hump")
Key = str | tuple[str, str]


class Task(NamedTuple):
    station: Station
    policy: str
    days: int
    seed: int
    run: int
    drawn_days: tuple[int, int] | None = None  # the first and last whose bars are kept


@dataclass(frozen=True)
class RunOutcome:
    figures: dict[Key, float]
    wagons: tuple[int, int, int]  # arrived, departed and on the station, from time zero
    dwells_min: dict[str, "array[float]"]
    strains: list[list[Strain]]  # of this station, then of each before it
    outside_fit: set[tuple[str, int]]
    bars: list[Bar]
    decisions: list[Decision]


def simulate_run(task: Task, progress: Progress | None = None) -> RunOutcome | Text:
    """The run's outcome, or why it has none."""
    end_min = (task.station.warm_up_days + task.days) * DAY_MIN
    run = _Run(task, end_min, progress or task_progress())
    try:
        for _ in run.departures():
            pass
        line = [run]
        while before := line[-1].before:
            for _ in line[-1].sent:  # a station that sends little may not have reached its end
                pass
            line.append(before)
    except StationFault as error:
        return error.reason
    yard = run.yard
    in_trains = sum(job.to_sort + job.to_depart for job in yard.jobs)
    at_signal = sum(sum(train.sizes) for _, train in yard.signal)
    return RunOutcome(
        run.figures(),
        (yard.arrived, yard.departed, in_trains + at_signal + sum(yard.stock)),
        {name: yard.tallies[name].sample for name in DWELLS},
        [station.strains() for station in line],
        set().union(*(station.yard.outside_fit for station in line)),
        yard.chart.close(yard.now_min) if yard.chart else [],
        yard.decisions,
    )


class _Totals(NamedTuple):
    """Sums from time zero. The last four are integrals over time, in minutes."""

    departed: float
    stay_wagon_min: float
    wagons: float
    locomotives: float
    busy: np.ndarray  # [performer]
    queued: np.ndarray


class _Run:
    """`depth` counts the stations back along the line."""

    def __init__(self, task: Task, end_min: int, progress: Progress, depth: int = 0) -> None:
        station, streams = task.station, Streams(task.seed, task.run, depth)
        self.end_min, self.progress, self.depth = end_min, progress, depth
        chart = None
        if task.drawn_days:
            first, last = (station.warm_up_days + day for day in task.drawn_days)
            chart = Chart(station, (first - 1) * DAY_MIN, last * DAY_MIN)
        self.yard = RecordedYard(station, task.policy, streams, chart)
        self.before: _Run | None = None
        # Arrivals go on past the end, as the dispatcher's last decisions must not know that it is near.
        known_min = end_min + math.ceil(station.forecast_h * 60 / CHECK_MIN) * CHECK_MIN
        if station.previous:  # under its own dispatcher, so that every policy here meets the same trains
            earlier = Task(station.previous.station, "dispatcher", task.days, task.seed, task.run)
            self.before = _Run(earlier, known_min, progress, depth + 1)
        self.sent = self.before.departures() if self.before else iter(())
        self.yard.env.process(self._feed(arrivals(station, self.yard.plans, streams, known_min, self.sent)))
        self.at_zero = self.at_start = self.at_middle = self._totals()
        self.middle_min, self.middle_queues = 0.0, [0] * len(station.performers)

    def _feed(self, trains: Iterator[Train]) -> Generator[simpy.Event, None, None]:
        """Bring each train in at its time, and keep `coming` filled as far as the forecast reaches."""
        yard, ahead_min = self.yard, self.yard.station.forecast_h * 60
        while True:
            while not yard.coming or yard.coming[-1].at_min <= yard.coming[0].at_min + ahead_min:
                if (train := next(trains, None)) is None:
                    break
                yard.coming.append(train)
            if not yard.coming:
                return
            yield yard.env.timeout(max(0, yard.coming[0].at_min - yard.env.now))
            yard.arrive(yard.coming.popleft())
            if len(yard.jobs) + len(yard.signal) > MAX_BACKLOG:
                self._check()
            elif len(yard.jobs) > CROWDED:
                self.progress.step(self.progress.share)

    def departures(self) -> Iterator[Departure]:
        """Run to the end, no further ahead than the reader of the departures needs."""
        yard = self.yard
        for until_min in range(CHECK_MIN, self.end_min + 1, CHECK_MIN):
            yard.env.run(until_min)
            yard.now_min = until_min
            if until_min == yard.warm_up_min:
                self.at_start = self._totals()
            if until_min <= self.end_min / 2:
                self.at_middle, self.middle_min = self._totals(), until_min
                self.middle_queues = [queue.count for queue in yard.queued]
            if not until_min % (5 * DAY_MIN) or until_min == self.end_min:
                self._check()
            self.progress.step(self.progress.share if self.depth else until_min / self.end_min)
            while yard.departures:
                yield yard.departures.popleft()

    def _check(self) -> None:
        yard = self.yard
        reason = deadlock(yard) if yard.queues else None
        if not reason and len(yard.jobs) + len(yard.signal) > MAX_BACKLOG:
            reason = overload(yard.station, [self.strains(whole_run=True)], certain=True)
        if reason:
            raise fault(yard.station, reason, self.depth)

    def _totals(self) -> _Totals:
        yard, now_min = self.yard, self.yard.now_min
        return _Totals(
            yard.departed,
            yard.stay_wagon_min,
            yard.wagons.area(now_min),
            yard.locomotives.area(now_min),
            np.array([level.area(now_min) for level in yard.busy]),
            np.array([level.area(now_min) for level in yard.queued]),
        )

    def _per_minute(self, since: _Totals, minutes: float) -> _Totals:
        pairs: Iterator[tuple[Any, Any]] = zip(self._totals(), since, strict=True)
        return _Totals(*((now - then) / minutes for now, then in pairs))

    def strains(self, whole_run: bool = False) -> list[Strain]:
        yard = self.yard
        since, since_min = (self.at_zero, 0.0) if whole_run else (self.at_middle, self.middle_min)
        busy = self._per_minute(since, max(yard.now_min - since_min, 1e-9)).busy.tolist()
        return [
            Strain(mean / who.count, queue.count - then, bool(queue.count) and queue.empty_min <= since_min)
            for who, mean, queue, then in zip(
                yard.station.performers.values(), busy, yard.queued, self.middle_queues, strict=True
            )
        ]

    def figures(self) -> dict[Key, float]:
        yard, station = self.yard, self.yard.station
        mean = self._per_minute(self.at_start, self.end_min - yard.warm_up_min)
        costs = {
            "wagons": mean.wagons * station.rates.wagon_hour * 24,
            "engines": 0.0,
            "locomotives": mean.locomotives * station.rates.locomotive_hour * 24,
        }
        figures: dict[Key, float] = {}
        busy, queued, rates = mean.busy.tolist(), mean.queued.tolist(), performer_rates(station)
        for index, (name, performer) in enumerate(station.performers.items()):
            figures["use", name], figures["queue", name] = busy[index] / performer.count, queued[index]
            part = "engines" if performer.kind == "engine" else "locomotives"  # the others cost nothing
            costs[part] += busy[index] * rates[index] * DAY_MIN
        for name in MEANS:
            tally = yard.tallies[name]
            figures[name] = tally.total / tally.count if tally.count else math.nan
        for name, cost in costs.items():
            figures["cost", name] = cost
        return figures | {
            "cost_per_day": sum(costs.values()),
            "mean_wagons_on_station": mean.wagons,
            "mean_wagon_stay_h": mean.stay_wagon_min / mean.departed / 60 if mean.departed else math.nan,
            "wagons_per_h": mean.departed * 60,
        }
