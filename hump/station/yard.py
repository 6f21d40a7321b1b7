"""The station at work: trains go through their operations and compete for performers.

SimPy keeps the clock. Its resources are not used, because an operation takes all its performers at once or
none, and because the dispatcher must be able to copy the whole state to look ahead.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import simpy

from hump.station.arrivals import Train
from hump.station.plan import Plan, Sizes, Step
from hump.station.process import FORMATION, WAYS, Effect
from hump.station.settings import Station

AHEAD, WAITING, RUNNING, ENDING, DONE = range(5)  # ENDING: its time is up, but not its end conditions
_EFFECTS: tuple[Effect, ...] = ("sort", "detach", "depart")


@dataclass(slots=True, eq=False)
class Job:
    """A train in its process. Lists go by operation."""

    train: Train
    plan: Plan
    means_min: Sequence[float]
    factors: Sequence[float] | None
    start_gates: list[int]  # how many things must still happen before it starts, ...
    end_gates: list[int]  # ... and before it ends
    states: list[int]
    started_min: list[float]
    steps_left: int
    to_sort: int  # wagons
    to_depart: int
    has_locomotive: bool  # the one that brought it
    cost: float = 0.0  # complete only once the job is


class Yard:
    """Only what decides the future and its cost. `RecordedYard` adds the counting, by overriding."""

    def __init__(self, station: Station, plans: dict[str, Plan], now_min: float = 0.0) -> None:
        self.station, self.plans = station, plans
        self.env = simpy.Environment(now_min)
        self.now_min = now_min
        self.free = [performer.count for performer in station.performers.values()]
        self.exhausted = 0  # a bit for each performer with none free
        self.queues: dict[int, deque[tuple[int, Job, Step]]] = {}  # by the performers that they wait for
        self.signal: deque[tuple[int, Train]] = deque()  # two-group trains that either yard may take
        self.tickets = 0  # numbers all that wait, so that the first to come is served first
        self.jobs: dict[Job, None] = {}
        self.destinations = list(station.destinations)
        self.stock = [0] * len(self.destinations)  # wagons on the sorting tracks
        self.accumulated: list[Train] = []  # just now, and not yet in their process
        self.cost = 0.0  # of the finished jobs

    def reserve(self, train: Train) -> Train:
        """Set aside a two-group train's new group: as many wagons as it drops, if there are that many."""
        name = self.station.trains[train.kind].pick_up
        if name is None:
            return train
        destination = self.destinations.index(name)
        wagons = min(train.sizes.drop, self.stock[destination])
        self.stock[destination] -= wagons
        return train._replace(sizes=train.sizes._replace(pick_up=wagons))

    def admit(self, train: Train) -> None:
        traffic = self.station.trains[train.kind]
        if traffic.role != "two_group":
            self.begin(train, traffic.process or train.kind)
        elif ways := self.open_ways():
            self.begin(train, self.choose(train, ways))
        else:
            self.tickets += 1
            self.signal.append((self.tickets, train))

    def open_ways(self) -> list[str]:
        """The ways of exchange whose yard can take a train now."""
        return [way for way in WAYS if not self.plans[way].first[0].mask & self.exhausted]

    def choose(self, train: Train, ways: Sequence[str]) -> str:
        return ways[0]

    def begin(self, train: Train, process: str, contested: bool = False) -> Job:
        plan, (core, drop, pick_up) = self.plans[process], train.sizes
        count = len(plan.steps)
        job = Job(
            train,
            plan,
            plan.means_min(train.sizes),
            train.factors[process] if train.factors else None,
            plan.start_gates.copy(),
            plan.end_gates.copy(),
            [AHEAD] * count,
            [0.0] * count,
            count,
            drop,
            core + pick_up,
            train.kind in self.station.trains,
        )
        self.jobs[job] = None
        for step in plan.first:
            self.ready(job, step, contested)
        return job

    def ready(self, job: Job, step: Step, contested: bool) -> None:
        """If others may have waited longer for its performers, it queues even while those are free."""
        if contested or step.mask & self.exhausted:
            self.wait(job, step)
        else:
            self.start(job, step)

    def wait(self, job: Job, step: Step) -> None:
        job.states[step.index] = WAITING
        self.tickets += 1
        self.queues.setdefault(step.mask, deque()).append((self.tickets, job, step))

    def start(self, job: Job, step: Step) -> None:
        index, free = step.index, self.free
        for performer in step.takes:
            free[performer] -= 1
            if not free[performer]:
                self.exhausted |= 1 << performer
        job.cost -= step.taken_rate * self.now_min
        job.states[index], job.started_min[index] = RUNNING, self.now_min
        minutes = job.means_min[index] * job.factors[index] if job.factors else job.means_min[index]
        simpy.Timeout(self.env, minutes, (job, step)).callbacks.append(self.time_up)

    def time_up(self, event: Any) -> None:
        job, step = event.value
        self.now_min = self.env.now
        job.states[step.index] = ENDING
        # If it frees what others may wait for, its next operations take their place in the queue behind them.
        contested = bool((self.queues or self.signal) and (step.frees or step.closes))
        self._pass_end_gate(job, step, contested)
        if contested or self.accumulated:
            self.settle()

    def _pass_end_gate(self, job: Job, step: Step, contested: bool) -> None:
        job.end_gates[step.index] -= 1
        if job.end_gates[step.index]:
            return
        self.end(job, step)
        for index in step.opens:
            job.start_gates[index] -= 1
            if not job.start_gates[index]:
                self.ready(job, job.plan.steps[index], contested)
        for index in step.closes:
            self._pass_end_gate(job, job.plan.steps[index], contested)

    def end(self, job: Job, step: Step) -> None:
        job.states[step.index] = DONE
        job.steps_left -= 1
        job.cost += step.freed_rate * self.now_min
        for _, performer in step.frees:
            self.free[performer] += 1
            self.exhausted &= ~(1 << performer)
        if step.effect:
            self.apply(job, step.effect)
        if not job.steps_left:
            self.finish(job)

    def settle(self) -> None:
        """Start what can start, the longest waiting first."""
        while self.accumulated:
            self.begin(self.accumulated.pop(0), FORMATION, contested=True)
        while self.queues or self.signal:
            ticket, mask = self._longest_waiting()
            if self.signal and self.signal[0][0] < ticket and (ways := self.open_ways()):
                _, train = self.signal.popleft()
                self.begin(train, self.choose(train, ways))
            elif mask is not None:
                _, job, step = self.queues[mask].popleft()
                if not self.queues[mask]:
                    del self.queues[mask]
                self.start(job, step)
            else:
                return

    def _longest_waiting(self) -> tuple[float, int | None]:
        """The ticket and the queue of the first operation whose performers are all free, if there is one."""
        ticket, found = math.inf, None
        for mask, queue in self.queues.items():
            if not mask & self.exhausted and queue[0][0] < ticket:
                ticket, found = queue[0][0], mask
        return ticket, found

    def apply(self, job: Job, effect: Effect) -> None:
        hours, rates = (self.now_min - job.train.at_min) / 60, self.station.rates
        if effect != "sort" and job.has_locomotive:
            job.cost += rates.locomotive_hour * hours
            self.detach(job)
        if effect == "sort" and job.to_sort:
            job.cost += rates.wagon_hour * job.to_sort * hours
            job.to_sort = 0
            self.sort(job.train)
        if effect == "depart" and job.to_depart:
            job.cost += rates.wagon_hour * job.to_depart * hours
            self.depart(job)

    def detach(self, job: Job) -> None:
        job.has_locomotive = False

    def depart(self, job: Job) -> None:
        job.to_depart = 0

    def sort(self, train: Train) -> None:
        for index, destination in enumerate(self.station.destinations.values()):
            self.stock[index] += train.to[index]
            while self.stock[index] >= destination.train_wagons:
                self.stock[index] -= destination.train_wagons
                self.accumulated.append(self.formed(index, destination.train_wagons))

    def formed(self, destination: int, wagons: int) -> Train:
        return Train(self.now_min, self.destinations[destination], 0, Sizes(wagons))

    def finish(self, job: Job) -> None:
        if job.to_sort or job.has_locomotive or job.to_depart:
            for effect in _EFFECTS:  # whatever no operation has done
                self.apply(job, effect)
        self.cost += job.cost
        del self.jobs[job]

    def forecast(self, coming: Iterable[Train]) -> "Yard":
        """A copy in which everything takes its mean time, and only the `coming` trains arrive."""
        copy = Yard(self.station, self.plans, self.now_min)
        copy.free, copy.exhausted, copy.tickets = self.free.copy(), self.exhausted, self.tickets
        copy.stock = self.stock.copy()
        twins = {job: copy._adopt(job) for job in self.jobs}
        for mask, queue in self.queues.items():
            copy.queues[mask] = deque((ticket, twins[job], step) for ticket, job, step in queue)
        copy.signal = deque((ticket, train._replace(factors=None)) for ticket, train in self.signal)
        for train in coming:
            # Reserved now, so that the same wagons are there whichever way is being priced.
            expected = copy.reserve(train._replace(factors=None))
            copy.env.timeout(max(0, train.at_min - self.now_min), expected).callbacks.append(copy._arrive)
        return copy

    def _adopt(self, job: Job) -> Job:
        twin = Job(
            job.train,
            job.plan,
            job.means_min,
            None,
            job.start_gates.copy(),
            job.end_gates.copy(),
            job.states.copy(),
            job.started_min.copy(),
            job.steps_left,
            job.to_sort,
            job.to_depart,
            job.has_locomotive,
            job.cost,
        )
        self.jobs[twin] = None
        for index, state in enumerate(job.states):
            if state == RUNNING:
                left_min = max(0, job.started_min[index] + job.means_min[index] - self.now_min)
                self.env.timeout(left_min, (twin, job.plan.steps[index])).callbacks.append(self.time_up)
        return twin

    def _arrive(self, event: Any) -> None:
        self.now_min = self.env.now
        self.admit(event.value)
