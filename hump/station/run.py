"""One run of a station under one policy, with the stations before it on its line."""

import math
from array import array
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import simpy

from hump.executors import task_progress
from hump.station.arrivals import Departure, Streams, Train, arrivals
from hump.station.dispatcher import Decision
from hump.station.faults import MAX_BACKLOG, StationFault, Strain, deadlock, fault, overload
from hump.station.plan import performer_rates
from hump.station.record import Bar, RecordedYard
from hump.station.settings import DAY_MIN, DWELLS, Station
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
    yard.close_bars()
    in_trains = sum(job.to_sort + job.to_depart for job in yard.jobs)
    at_signal = sum(sum(train.sizes) for _, train in yard.signal)
    return RunOutcome(
        run.figures(),
        (yard.arrived, yard.departed, in_trains + at_signal + sum(yard.stock)),
        {name: yard.tallies[name].sample for name in DWELLS},
        [station.strains() for station in line],
        set().union(*(station.yard.outside_fit for station in line)),
        yard.bars,
        yard.decisions,
    )


class _Run:
    def __init__(self, task: Task, end_min: int, progress: Progress, depth: int = 0) -> None:
        station, streams = task.station, Streams(task.seed, task.run, depth)
        self.end_min, self.progress, self.depth = end_min, progress, depth
        window_min = None
        if task.drawn_days:
            first, last = (station.warm_up_days + day for day in task.drawn_days)
            window_min = ((first - 1) * DAY_MIN, last * DAY_MIN)
        self.yard = RecordedYard(station, task.policy, streams, window_min)
        self.before: _Run | None = None
        # Arrivals go on past the end, as the dispatcher's last decisions must not know that it is near.
        known_min = end_min + math.ceil(station.forecast_h * 60 / CHECK_MIN) * CHECK_MIN
        if station.previous:  # under its own dispatcher, so that every policy here meets the same trains
            earlier = Task(station.previous.station, "dispatcher", task.days, task.seed, task.run)
            self.before = _Run(earlier, known_min, progress, depth + 1)
        self.sent = self.before.departures() if self.before else iter(())
        self.yard.env.process(self._feed(arrivals(station, self.yard.plans, streams, known_min, self.sent)))
        self.at_start = self.at_middle = self._totals()
        self.middle_min, self.middle_queues = 0.0, [0] * len(station.performers)

    def _feed(self, trains: Iterator[Train]) -> Generator[simpy.Event, None, None]:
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

    def _totals(self) -> list[float]:
        yard = self.yard
        levels = [yard.wagons, yard.locomotives, *yard.busy, *yard.queued]
        return [yard.departed, yard.stay_wagon_min, *(level.area(yard.now_min) for level in levels)]

    def _per_minute(self, since: list[float], minutes: float) -> list[float]:
        return [(now - then) / minutes for now, then in zip(self._totals(), since, strict=True)]

    def strains(self, whole_run: bool = False) -> list[Strain]:
        yard, since_min = self.yard, 0.0 if whole_run else self.middle_min
        since = [0.0] * len(self.at_middle) if whole_run else self.at_middle
        _, _, _, _, *busy = self._per_minute(since, max(yard.now_min - since_min, 1e-9))
        return [
            Strain(mean / who.count, queue.count - then, bool(queue.count) and queue.empty_min <= since_min)
            for who, mean, queue, then in zip(
                yard.station.performers.values(), busy, yard.queued, self.middle_queues, strict=False
            )
        ]

    def figures(self) -> dict[Key, float]:
        yard, station = self.yard, self.yard.station
        departed, stay, wagons, locomotives, *levels = self._per_minute(
            self.at_start, self.end_min - yard.warm_up_min
        )
        costs = {
            "wagons": wagons * station.rates.wagon_hour * 24,
            "engines": 0.0,
            "locomotives": locomotives * station.rates.locomotive_hour * 24,
        }
        figures: dict[Key, float] = {}
        rates, queues = performer_rates(station), levels[len(station.performers) :]
        for index, (name, performer) in enumerate(station.performers.items()):
            figures["use", name], figures["queue", name] = levels[index] / performer.count, queues[index]
            costs["engines" if performer.kind == "engine" else "locomotives"] += (
                levels[index] * rates[index] * DAY_MIN
            )
        for name in MEANS:
            tally = yard.tallies[name]
            figures[name] = tally.total / tally.count if tally.count else math.nan
        for name, cost in costs.items():
            figures["cost", name] = cost
        return figures | {
            "cost_per_day": sum(costs.values()),
            "mean_wagons_on_station": wagons,
            "mean_wagon_stay_h": stay / departed / 60 if departed else math.nan,
            "wagons_per_h": departed * 60,
        }
