"""The bars of a Gantt chart: which unit of which performer each train has, and when."""

from heapq import heappop, heappush
from typing import NamedTuple

from hump.station.plan import Step
from hump.station.settings import Station
from hump.station.yard import ENDING, RUNNING, Job


class Bar(NamedTuple):
    """A stretch of one performer's time. `operation` is None for all the time that a train has it."""

    performer: str
    unit: int
    start_min: float
    end_min: float
    kind: str
    number: int
    operation: str | None


class Chart:
    """Keeps the bars that reach into the time from `from_min` to `to_min`."""

    def __init__(self, station: Station, from_min: float, to_min: float) -> None:
        self.from_min, self.to_min = from_min, to_min
        self.bars: list[Bar] = []
        self._names = list(station.performers)
        self._idle = [list(range(performer.count)) for performer in station.performers.values()]
        self._units: dict[tuple[Job, int, int], int] = {}  # by job, taking step and performer

    def start(self, job: Job, step: Step) -> None:
        for performer in step.takes:
            self._units[job, step.index, performer] = heappop(self._idle[performer])

    def end(self, job: Job, step: Step, now_min: float) -> None:
        for taker, performer in step.uses:
            self._keep(job, taker, performer, now_min, step)
        for taker, performer in step.frees:
            self._keep(job, taker, performer, now_min)
            heappush(self._idle[performer], self._units.pop((job, taker, performer)))

    def close(self, now_min: float) -> list[Bar]:
        """All the bars, with those of the work that the end of the run cut short."""
        for job, taker, performer in self._units:
            self._keep(job, taker, performer, now_min)
            for step in job.plan.steps:
                if (taker, performer) in step.uses and job.states[step.index] in (RUNNING, ENDING):
                    self._keep(job, taker, performer, now_min, step)
        return self.bars

    def _keep(self, job: Job, taker: int, performer: int, end_min: float, step: Step | None = None) -> None:
        start_min = job.started_min[step.index if step else taker]
        if start_min < self.to_min and end_min > self.from_min:
            who = (self._names[performer], self._units[job, taker, performer])
            train = (job.train.kind, job.train.number)
            self.bars.append(Bar(*who, start_min, end_min, *train, step.name if step else None))
