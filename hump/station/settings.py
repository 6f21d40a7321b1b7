"""A station: all that its file says, checked. Importing this loads neither SimPy nor numpy."""

import datetime
import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from statistics import fmean
from typing import TYPE_CHECKING, Annotated, Literal, Self, get_args

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from hump.humping.settings import HUMPINGS, MAX_TRAINS, Control
from hump.model.hump import Hump, check_format
from hump.model.scenario import Seed
from hump.model.value import Check, Value, Within, check_type
from hump.station.process import Name, Process, Scatter, Setting, check_process, known
from hump.text import InputError, Text, quoted
from hump.text.display import Card, Displayed

if TYPE_CHECKING:
    from hump.humping.outcome import Outcome

STATION_FORMAT = 2  # adds `simulated`; a station without it is still written as 1
MAX_DAYS = 3650
MAX_WAGONS = 300
MAX_LINE = 10
MAX_TIMETABLE = 10_000
DAY_MIN = 1440

Policy = Literal["dispatcher", "receiving-departure", "receiving"]
POLICIES: tuple[Policy, ...] = get_args(Policy)
WAYS: tuple[Policy, ...] = POLICIES[1:]  # of exchange; each is also the name of its process
FORMATION = "formation"  # the process of a train that has accumulated
DWELLS = ("receiving", "accumulation", "departure", "transit")

WAGONS = Within(1, MAX_WAGONS, whole=True)
Wagons = Annotated[int, WAGONS]
Days = Annotated[int, Within(1, MAX_DAYS, whole=True)]
Rate = Annotated[float, Within(0, 1e9)]


class _Range(Check):
    """The fewest and the most wagons; one number stands for both."""

    def __call__(self, value: object) -> object:
        ends = [WAGONS(end) for end in (value if isinstance(value, list | tuple) else (value, value))]
        if len(ends) != 2 or ends[0] > ends[1]:
            raise InputError(Text("station_input.wagon_range", value=quoted(value)))
        return tuple(ends)


class _Clock(Check):
    def __call__(self, value: object) -> object:
        text = value.isoformat("seconds") if isinstance(value, datetime.time) else value
        found = isinstance(text, str) and re.fullmatch(
            r"([01]?[0-9]|2[0-3])(:[0-5][0-9])(:[0-5][0-9])?", text
        )
        if not found:
            raise InputError(Text("station_input.clock", value=quoted(value)))
        return found[1].zfill(2) + found[2] + (found[3] or "").removesuffix(":00")


class Performer(Value):
    count: Annotated[int, Within(1, 100, whole=True)] = 1
    kind: Literal["track", "engine", "locomotive", "other"] = "other"


class Destination(Value):
    share: Annotated[float, Within(0, 1e6)] = 1.0  # of the sorted wagons, relative to the others
    train_wagons: Wagons = 55


class Traffic(Value):
    """One kind of arriving train."""

    role: Literal["break_up", "transit", "two_group"]
    process: Name | None = None  # by default, the process of the kind's own name
    per_day: Annotated[float, Within(0, 1000)] = 0.0
    headway_cv: Scatter = 1.0  # of gamma headways: 1 is a Poisson stream, 0 an even one
    wagons: Annotated[tuple[int, int], _Range()] = (45, 57)
    drop: Annotated[tuple[int, int], _Range()] | None = None
    pick_up: Name | None = None  # the destination whose wagons replace the dropped group


class Arrival(Setting):
    """A line of the timetable."""

    day: Days = 1
    time: Annotated[str, _Clock()]
    train: Name
    wagons: Wagons
    drop: Wagons | None = None
    to: dict[Name, Annotated[int, Within(0, MAX_WAGONS, whole=True)]] = Field(default_factory=dict)

    @property
    def minute(self) -> float:
        clock = sum(int(part) * unit for part, unit in zip(self.time.split(":"), (3600, 60, 1), strict=False))
        return (self.day - 1) * DAY_MIN + clock / 60


class Rates(Value):
    """Money per hour, in any one currency [A]."""

    wagon_hour: Rate = 1.0
    engine_hour: Rate = 40.0
    locomotive_hour: Rate = 60.0


class Humping(Value):
    """Takes the place of the paper's formula: the train's length over the humping speed."""

    speed_m_s: Annotated[float, Within(0.2, 5, "m_s")]
    wagon_length_m: Annotated[float, Within(1, 100, "m")]


class Simulated(Value):
    """Times that a simulation of the hump gave, in place of the formulas `humping` and `trimming`."""

    humping_min_per_wagon: Annotated[float, Within(0, 100, "min")]  # with the waits after stalls
    trimming_min_per_wagon: Annotated[float, Within(0, 100, "min")]
    control: Control = "track"  # this and the rest only say where they come from
    trains: Annotated[int, Within(1, MAX_TRAINS, whole=True)] = 1
    humpings: Annotated[int, HUMPINGS] = 1
    set_aside_share: Annotated[float, Within(0, 1)] = 0.0  # of the wagons, for want of room

    @property
    def min_per_wagon(self) -> dict[object, float]:
        """By the formula that each replaces."""
        return {"humping": self.humping_min_per_wagon, "trimming": self.trimming_min_per_wagon}


class Previous(Setting):
    """The station before this one on a line."""

    running_min: Annotated[float, Within(0, 10_000, "min")]
    # Its kinds of train and its destinations whose trains come here, and the kind that each arrives as.
    sends: Annotated[dict[Name, Name], Field(min_length=1)]
    station: "Station"


class Station(Setting, Displayed):
    """A technical station, as its file describes it. `load_station` reads one; its tables may be dicts.

    Parameters
    ----------
    format
        Of the station file: 2 if it or a station before it has `simulated` times, and else 1.
    name
        What figures and reports call it.
    warm_up_days
        Days that are run from an empty station before day 1, and left out of the means.
    cv
        The coefficient of variation of every duration: 0 is fixed, and 1 exponential.
    wagons_per_cut
        The mean, which gives the number of cuts in a group.
    forecast_h
        How far ahead the dispatcher knows the arrivals, in h.
    rates
        The cost of an hour of a wagon, a shunting engine and a train's locomotive.
    humping
        The humping speed and a wagon's length, in place of the published formula for the humping time.
    simulated
        The humping and trimming times that `with_simulation` took from a simulation of the hump.
    performers, destinations, trains, processes
        The tracks, crews and engines; where wagons go; the kinds of train; their operations. All by name.
    timetable, timetable_days
        Arrivals besides the random ones, and the days after which they repeat.
    previous
        The station before this one on a line.

    Examples
    --------
    >>> hump.example_station().replace(forecast_h=4).forecast_h
    4.0
    """

    format: int = 1
    name: Annotated[str, Field(max_length=200)] = ""
    warm_up_days: Annotated[int, Within(0, 365, whole=True)] = 2
    cv: Scatter = 0.2  # [A] of every duration, which is gamma
    wagons_per_cut: Annotated[float, Within(1, 60)] = 2.0  # [A]
    forecast_h: Annotated[float, Within(0, 12, "h")] = 2.0  # [A] how far ahead arrivals are known
    rates: Rates = Rates()
    humping: Humping | None = None
    simulated: Simulated | None = None
    performers: Annotated[dict[Name, Performer], Field(min_length=1, max_length=40)]
    destinations: Annotated[dict[Name, Destination], Field(max_length=100)] = Field(default_factory=dict)
    trains: Annotated[dict[Name, Traffic], Field(min_length=1, max_length=20)]
    processes: Annotated[
        dict[Name, Annotated[Process, Field(min_length=1, max_length=60)]], Field(max_length=30)
    ]
    timetable_days: Days | None = None  # after which it repeats; by default, its last day
    timetable: Annotated[tuple[Arrival, ...], Field(max_length=MAX_TIMETABLE)] = ()
    previous: Previous | None = None

    @model_validator(mode="before")
    @classmethod
    def _readable(cls, given: object) -> object:
        check_format(given, STATION_FORMAT)
        station = given
        for _ in range(MAX_LINE):
            station = _part(_part(station, "previous"), "station")
        if station is not None:
            raise InputError(Text("station_input.line_too_long", limit=MAX_LINE), ("previous",))
        return given

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.__dict__["format"] = (
            2 if self.simulated else self.previous.station.format if self.previous else 1
        )
        if self.simulated and self.humping:
            raise InputError(Text("humping_station.both"), ("simulated",))
        for name, process in self.processes.items():
            check_process(process, self.performers, "processes", name)
        for name, traffic in self.trains.items():
            self._check_traffic(name, traffic)
        for index, arrival in enumerate(self.timetable):
            try:
                self.check_arrival(arrival)
                if self.timetable_days:
                    Within(1, self.timetable_days, whole=True)(arrival.day)
            except InputError as error:
                raise InputError(error.reason, ("timetable", index, *(error.where or ["day"]))) from None
        if self.previous:
            before = self.previous.station
            leaving = [name for name, traffic in before.trains.items() if traffic.role != "break_up"]
            for source, kind in self.previous.sends.items():
                known(source, [*leaving, *before.destinations], "previous", "sends")
                known(kind, self.trains, "previous", "sends", source)
        return self

    @model_serializer(mode="wrap")
    def _as_written(self, serialize: SerializerFunctionWrapHandler) -> dict[str, object]:
        return {key: value for key, value in serialize(self).items() if key != "simulated" or value}

    def __repr__(self) -> str:
        return f"<Station {self.name!r}: trains {', '.join(self.trains)}; {len(self.performers)} performers>"

    __str__ = __repr__

    def _card(self) -> Card:
        from hump.station.card import station_card  # it needs this module

        return station_card(self)

    def _check_traffic(self, name: str, traffic: Traffic) -> None:
        where = ("trains", name)
        if name in self.destinations:
            raise InputError(Text("station_input.name_taken"), where)
        if traffic.role != "transit":
            if not any(destination.share for destination in self.destinations.values()):
                raise InputError(Text("station_input.no_destinations"), ("destinations",))
            self._require(FORMATION)
        for key in ("process",) if traffic.role == "two_group" else ("drop", "pick_up"):
            if getattr(traffic, key) is not None:
                raise InputError(Text("station_input.not_for_role", role=traffic.role), (*where, key))
        if traffic.role != "two_group":
            known(traffic.process or name, self.processes, *where, "process")
            return
        if traffic.drop is None or traffic.pick_up is None:
            raise InputError(Text("input.missing"), (*where, "pick_up" if traffic.drop else "drop"))
        known(traffic.pick_up, self.destinations, *where, "pick_up")
        if traffic.drop[1] >= traffic.wagons[0]:
            reason = Text("station_input.no_core", drop=traffic.drop[1], wagons=traffic.wagons[0])
            raise InputError(reason, (*where, "drop"))
        for way in WAYS:
            if sum(not operation.after for operation in self._require(way).values()) != 1:
                raise InputError(Text("station_input.one_entry"), ("processes", way))

    def _require(self, process: str) -> Process:
        if process not in self.processes:
            raise InputError(Text("input.missing"), ("processes", process))
        return self.processes[process]

    def check_arrival(self, arrival: Arrival) -> None:
        known(arrival.train, self.trains, "train")
        role = self.trains[arrival.train].role
        if role != "two_group" and arrival.drop:
            raise InputError(Text("station_input.not_for_role", role=role), ("drop",))
        if role == "two_group" and not arrival.drop:
            raise InputError(Text("input.missing"), ("drop",))
        if arrival.drop and arrival.drop >= arrival.wagons:
            raise InputError(
                Text("station_input.no_core", drop=arrival.drop, wagons=arrival.wagons), ("drop",)
            )
        for destination in arrival.to:
            known(destination, self.destinations, "to")
        given, sorted_here = sum(arrival.to.values()), arrival.wagons if role == "break_up" else arrival.drop
        if arrival.to and given != (sorted_here or 0):
            raise InputError(
                Text("station_input.destination_sum", given=given, needed=sorted_here or 0), ("to",)
            )

    @property
    def line(self) -> list["Station"]:
        """This station, then each one before it."""
        return [self, *(self.previous.station.line if self.previous else [])]

    def check_has_arrivals(self) -> None:
        """Not part of the validation, since a timetable may come after the station is read."""
        first = self.line[-1]
        if not first.timetable and not any(traffic.per_day for traffic in first.trains.values()):
            where = ("previous", "station") * (len(self.line) - 1)
            raise InputError(Text("station_input.no_traffic"), (*where, "trains"))

    @property
    def has_exchanges(self) -> bool:
        """Whether a two-group train ever arrives. If none does, the policies cannot differ."""
        kinds = {name for name, traffic in self.trains.items() if traffic.per_day}
        kinds.update(arrival.train for arrival in self.timetable)
        kinds.update(self.previous.sends.values() if self.previous else ())
        return any(self.trains[kind].role == "two_group" for kind in kinds)

    @property
    def is_illustrative(self) -> bool:
        """Whether it bears the example's name, or under any name still has the example's made-up traffic."""
        example = example_station()
        return self.name == example.name or self.trains == example.trains

    @property
    def timetable_period_days(self) -> int:
        return self.timetable_days or max((arrival.day for arrival in self.timetable), default=1)

    @property
    def trains_per_day(self) -> float:
        """About how many of its own trains arrive or are formed here: a measure of the work in a day."""
        streams = [
            (kind.per_day, kind.role, fmean(kind.wagons), fmean(kind.drop or [0]))
            for kind in self.trains.values()
        ]
        once = 1 / self.timetable_period_days
        streams += [(once, self.trains[row.train].role, row.wagons, row.drop or 0) for row in self.timetable]
        to_sort = sum(rate * (wagons if role == "break_up" else drop) for rate, role, wagons, drop in streams)
        places = self.destinations.values()
        formed = sum(to.share / to.train_wagons for to in places) / (sum(to.share for to in places) or 1)
        return sum(rate for rate, *_ in streams) + to_sort * formed

    def with_timetable(self, timetable: Sequence[Arrival]) -> Self:
        """The station with these arrivals in place of its random ones."""
        trains = {name: traffic.replace(per_day=0) for name, traffic in self.trains.items()}
        return self.replace(trains=trains, timetable=tuple(timetable), timetable_days=None)

    def with_hump(self, hump: Hump) -> Self:
        """The station with its humping time taken from this hump's speed and its length of a gondola."""
        length_m = hump.assumptions.gondola.length_m
        humping = Humping(speed_m_s=hump.humping_speed_m_s, wagon_length_m=length_m)
        return self.replace(humping=humping, simulated=None)

    def with_simulation(self, simulation: "Outcome") -> Self:
        """The station with its humping and trimming times taken from a simulation of its hump.

        Parameters
        ----------
        simulation
            What `simulate_humping` gave. Tracks need trimming only once they fill, so give it several trains.

        Returns
        -------
        Station

        Examples
        --------
        >>> humped = hump.simulate_humping(hump.random_train(cuts=3), humpings=50)
        >>> round(hump.example_station().with_simulation(humped).simulated.humping_min_per_wagon, 1)
        0.1
        """
        from hump.humping.outcome import Outcome  # these load the kernels
        from hump.station.humping_times import times_in

        check_type(simulation, Outcome, "simulation", "Simulation")
        return self.with_times(times_in(simulation))

    def with_times(self, simulated: Simulated) -> Self:
        return self.replace(simulated=simulated, humping=None)


def _part(value: object, key: str) -> object:
    return value.get(key) if isinstance(value, dict) else getattr(value, key, None)


class Experiment(Value):
    """How a station is run. Without a policy, all three are compared."""

    policy: Policy | None = None
    days: Days = 30
    runs: Annotated[int, Within(1, 200, whole=True)] = 10
    seed: Seed = 1

    def policies(self, station: Station) -> tuple[Policy, ...]:
        if self.policy:
            return (self.policy,)
        return POLICIES if station.has_exchanges else POLICIES[:1]


@cache
def example_station() -> Station:
    """The illustrative station that ships with the package.

    Returns
    -------
    Station

    Examples
    --------
    >>> "two_group" in hump.example_station().trains
    True
    """
    text = (files("hump") / "data" / "example-station.toml").read_text(encoding="utf-8")
    return Station(**tomllib.loads(text))
