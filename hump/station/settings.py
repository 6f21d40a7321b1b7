"""A station: all that its file says, checked. Importing this loads neither SimPy nor numpy."""

import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from statistics import fmean
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from hump.model.hump import Hump, check_format
from hump.model.scenario import Seed
from hump.model.value import Value, Within, check_type
from hump.station import consistency
from hump.station.parts import Arrival, Days, Destination, Humping, Performer, Rates, Simulated, Traffic
from hump.station.process import POLICIES, Name, Policy, Process, Scatter, Setting
from hump.text import InputError, Text
from hump.text.display import Card, Displayed

# Scripts import these from here.
from hump.station.parts import DAY_MIN, MAX_DAYS, MAX_WAGONS, WAGONS, Rate, Wagons  # noqa: F401  # isort: skip
from hump.station.process import FORMATION, WAYS  # noqa: F401  # isort: skip

if TYPE_CHECKING:
    from hump.humping.outcome import Outcome

STATION_FORMAT = 2  # adds `simulated`; a station without it is still written as 1
MAX_LINE = 10
MAX_TIMETABLE = 10_000
DWELLS = ("receiving", "accumulation", "departure", "transit")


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
        self.__dict__["format"] = 2 if any(stop.simulated for stop in self.line) else 1
        consistency.check_station(self)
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

    def check_arrival(self, arrival: Arrival) -> None:
        consistency.check_arrival(self, arrival)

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
