"""The real yard, as against a forecast: it follows a policy, and keeps count of what happens."""

from array import array
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from hump.station import dispatcher
from hump.station.arrivals import Departure, Streams, Train
from hump.station.chart import Bar as Bar  # scripts import it from here
from hump.station.chart import Chart
from hump.station.dispatcher import Decision
from hump.station.parts import DAY_MIN
from hump.station.plan import Sizes, Step, plans_of
from hump.station.process import FORMATION, WAYS
from hump.station.settings import Station
from hump.station.yard import WAITING, Job, Yard

KEPT_VALUES = 1000  # of each dwell time in a run
FORECAST_TRAINS = 50  # at most, which bounds the work of one decision
_DWELL_OF_ROLE = {"break_up": "receiving", "transit": "transit", None: "departure"}


class Tally:
    """The exact mean of a series, and an evenly thinned sample of bounded size."""

    def __init__(self) -> None:
        self.count, self.total, self.sample, self._stride = 0, 0.0, array("d"), 1

    def add(self, value: float) -> None:
        if not self.count % self._stride:
            self.sample.append(value)
            if len(self.sample) > KEPT_VALUES:
                self.sample, self._stride = self.sample[::2], self._stride * 2
        self.count += 1
        self.total += value


class Level:
    """A count that goes up and down, and its integral over time."""

    __slots__ = ("_moment", "count", "empty_min")

    def __init__(self) -> None:
        self.count, self._moment, self.empty_min = 0, 0.0, 0.0

    def change(self, by: int, now_min: float) -> None:
        if not self.count:
            self.empty_min = now_min  # the last time at which it was zero
        self.count += by
        self._moment += by * now_min

    def area(self, now_min: float) -> float:
        return self.count * now_min - self._moment


@dataclass(slots=True)
class _Lot:
    """The wagons on a sorting track that came in one train."""

    wagons: int
    arrived_min: float
    sorted_min: float


class RecordedYard(Yard):
    """With a `chart` to draw on, it also keeps every decision."""

    def __init__(self, station: Station, policy: str, streams: Streams, chart: Chart | None) -> None:
        super().__init__(station, plans_of(station))
        self.policy, self.chart = policy, chart
        self.warm_up_min = station.warm_up_days * DAY_MIN
        self.coming: deque[Train] = deque()  # as far ahead as the forecast reaches
        self.departures: deque[Departure] = deque()
        self.arrived = self.departed = 0
        self.wagons, self.locomotives = Level(), Level()
        self.busy = [Level() for _ in self.free]
        self.queued = [Level() for _ in self.free]
        self.tallies: dict[str, Tally] = defaultdict(Tally)
        self.stay_wagon_min = 0.0  # of the departed wagons, each from its own arrival
        self.outside_fit: set[tuple[str, int]] = set()
        self.decisions: list[Decision] = []
        self._tracks = sum(1 << n for n, who in enumerate(station.performers.values()) if who.kind == "track")
        self._lots: list[deque[_Lot]] = [deque() for _ in self.stock]
        self._arrival_sums: dict[tuple[str, int], float] = {}  # of the wagons that a train took on
        self._on_track: dict[Job, list[float]] = {}  # when it took its first track, and left its last
        self._at_signal = 0
        self._formed = [0] * len(self.stock)
        self._factors: dict[str, Iterator[list[float]]] = {
            name: streams.factors(self.plans[FORMATION], name)
            for name in self.destinations
            if FORMATION in self.plans
        }

    def note(self, name: str, value: float) -> None:
        if self.now_min >= self.warm_up_min:
            self.tallies[name].add(value)

    def arrive(self, train: Train) -> None:
        self.now_min = self.env.now
        wagons = train.sizes.core + train.sizes.drop
        self.arrived += wagons
        self.wagons.change(wagons, self.now_min)
        self.locomotives.change(1, self.now_min)
        train = self.reserve(train)
        if (name := self.station.trains[train.kind].pick_up) is None:
            self.admit(train)
            return
        self._take_lots(self.destinations.index(name), train.sizes.pick_up, (train.kind, train.number))
        if self.policy in WAYS:
            self.begin(train, self.policy)
            return
        if not self.open_ways():
            self._queue_at_signal(1)
        self.admit(train)

    def _queue_at_signal(self, by: int) -> None:
        self._at_signal += by
        for performer in {performer for way in WAYS for performer in self.plans[way].first[0].takes}:
            self.queued[performer].change(by, self.now_min)

    def choose(self, train: Train, ways: Sequence[str]) -> str:
        waited = bool(self._at_signal)  # a newcomer finds no yard open while another still waits
        if waited:
            self._queue_at_signal(-1)
        horizon_min = self.now_min + self.station.forecast_h * 60
        coming = [other for other in islice(self.coming, FORECAST_TRAINS) if other.at_min <= horizon_min]
        way = dispatcher.cheaper(self, train, coming) if len(ways) > 1 else ways[0]
        if self.chart and self.now_min >= self.warm_up_min:
            reason = "cheaper" if len(ways) > 1 else "waited" if waited else "only_free"
            prices = dispatcher.prices(self, train, coming)
            self.decisions.append(
                Decision(self.now_min, train._replace(to=(), factors=None), way, reason, prices)
            )
        return way

    def begin(self, train: Train, process: str, contested: bool = False) -> Job:
        self.outside_fit |= self.plans[process].outside_fit(train.sizes)
        return super().begin(train, process, contested)

    # In the three busiest methods the base is named, which is quicker than `super()`.
    def wait(self, job: Job, step: Step) -> None:
        for performer in step.takes:
            self.queued[performer].change(1, self.now_min)
        Yard.wait(self, job, step)

    def start(self, job: Job, step: Step) -> None:
        now_min, waited = self.now_min, job.states[step.index] == WAITING
        for performer in step.takes:
            self.busy[performer].change(1, now_min)
            if waited:
                self.queued[performer].change(-1, now_min)
        if self.chart:
            self.chart.start(job, step)
        if step.mask & self._tracks:
            self._on_track.setdefault(job, [now_min, now_min])
        Yard.start(self, job, step)

    def end(self, job: Job, step: Step) -> None:
        if self.chart:
            self.chart.end(job, step, self.now_min)
        for _, performer in step.frees:
            self.busy[performer].change(-1, self.now_min)
            if self._tracks >> performer & 1:
                self._on_track[job][1] = self.now_min
        Yard.end(self, job, step)

    def detach(self, job: Job) -> None:
        self.locomotives.change(-1, self.now_min)
        super().detach(job)

    def sort(self, train: Train) -> None:
        for lots, wagons in zip(self._lots, train.to, strict=True):
            if wagons:
                lots.append(_Lot(wagons, train.at_min, self.now_min))
        super().sort(train)

    def _take_lots(self, destination: int, wagons: int, train: tuple[str, int]) -> None:
        """The wagons that have stood longest go to this train, which is named by its kind and number."""
        lots, arrival_sum = self._lots[destination], 0.0
        while wagons:
            oldest = lots[0]
            taken = min(wagons, oldest.wagons)
            arrival_sum += taken * oldest.arrived_min
            wagons -= taken
            oldest.wagons -= taken
            if not oldest.wagons:
                lots.popleft()
        self._arrival_sums[train] = arrival_sum

    def formed(self, destination: int, wagons: int) -> Train:
        self.note("accumulation", self.now_min - self._lots[destination][0].sorted_min)
        self._formed[destination] += 1
        name, number = self.destinations[destination], self._formed[destination]
        self._take_lots(destination, wagons, (name, number))
        return Train(self.now_min, name, number, Sizes(wagons), (), {FORMATION: next(self._factors[name])})

    def depart(self, job: Job) -> None:
        train, wagons = job.train, job.to_depart
        arrival_sum = self._arrival_sums.pop((train.kind, train.number), 0.0)
        if train.kind in self.station.trains:
            arrival_sum += train.sizes.core * train.at_min
        self.stay_wagon_min += wagons * self.now_min - arrival_sum
        self.departed += wagons
        self.wagons.change(-wagons, self.now_min)
        self.departures.append(Departure(self.now_min, train.kind, train.sizes))
        if self._role(train) == "two_group":
            self.note("exchange", self.now_min - train.at_min)
        super().depart(job)

    def _role(self, train: Train) -> str | None:
        return traffic.role if (traffic := self.station.trains.get(train.kind)) else None

    def finish(self, job: Job) -> None:
        super().finish(job)
        role = self._role(job.train)
        entered_min, left_min = self._on_track.pop(job, (job.train.at_min, self.now_min))
        if role:
            self.note("signal", min(job.started_min) - job.train.at_min)
        if role == "two_group":
            self.note("exchange_cost", job.cost)
            self.note("over_hump", job.plan.name == "receiving")
        else:
            self.note(_DWELL_OF_ROLE[role], left_min - entered_min)
