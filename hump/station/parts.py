"""The tables of a station's file, each checked by itself. Its processes are in `process`."""

import datetime
import re
from typing import Annotated, Literal

from pydantic import Field

from hump.humping.settings import HUMPINGS, MAX_TRAINS, Control
from hump.model.value import Check, Value, Within
from hump.station.process import Name, Scatter, Setting
from hump.text import InputError, Text, quoted

MAX_DAYS = 3650
MAX_WAGONS = 300
DAY_MIN = 1440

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
