"""The scenario: all that decides a result."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Annotated, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, field_validator, model_serializer, model_validator

from hump.model.cut import Cut, check_fits, check_wagon
from hump.model.elements import Distance
from hump.model.hump import MAX_SWITCHES, Hump, example_hump
from hump.model.route import Route
from hump.model.tables import Category
from hump.model.tracks import TrackNumber
from hump.model.value import Check, Value, Within, check_type
from hump.text import InputError, Text, about_field, inside_field, not_allowed
from hump.text.display import Card, Displayed

MAX_REPLICAS = 1_000_000
MAX_BROWSER_REPLICAS = 100_000
MAX_POINTS = 5000
COMMAND_SPEED = Within(0, 20, "m_s")

Overlay = Literal["uncertainty", "risks", "window"]
Seed = Annotated[int, Within(0, 2**32 - 1, whole=True)]
Replicas = Annotated[int, Within(1, MAX_REPLICAS, whole=True)]
SwitchNumber = Annotated[int, Within(1, MAX_SWITCHES, whole=True)]


class Weather(Value):
    """The weather on the hump. By default it is calm and mild.

    Parameters
    ----------
    wind_m_s
        The wind's speed, in m/s.
    wind_angle_deg
        Where it blows from, in degrees: 0 is a head wind, and 180 a tail wind.
    temperature_c
        Of the air, in °C.
    snow_n_kn
        The resistance of snow and frost, in N/kN. It acts from the hump's `snow_from_m` on.

    Examples
    --------
    >>> hump.Weather(wind_m_s=3, temperature_c=-15).replace(snow_n_kn=0.3).wind_m_s
    3.0
    """

    wind_m_s: Annotated[float, Within(0, 30, "m_s")] = 0.0
    wind_angle_deg: Annotated[float, Within(-360, 360, "deg")] = 0.0
    temperature_c: Annotated[float, Within(-60, 60, "celsius")] = 15.0
    snow_n_kn: Annotated[float, Within(0, 10, "n_kn")] = 0.0


@dataclass(frozen=True)
class _SpeedOr(Check):
    words: tuple[str, ...]

    def __call__(self, value: object) -> float | str:
        if value is None:  # as results give an absent position
            return "free"
        if isinstance(value, str) and value.strip().lower() in self.words:
            return value.strip().lower()
        try:
            return COMMAND_SPEED(value)
        except InputError:
            allowed = {"high": COMMAND_SPEED.high, "words": self.words}
            raise InputError(Text("input.command", fault=not_allowed(value), **allowed)) from None


Command = Annotated[float | Literal["free", "full"], _SpeedOr(("free", "full"))]
AimedCommand = Annotated[float | Literal["free", "full", "aim"], _SpeedOr(("free", "full", "aim"))]


class Mode(Value):
    """A braking mode: the speed at which each of the three positions is to let the cut go.

    Parameters
    ----------
    v1, v2 : float or str
        A speed in m/s, "free" for no braking, or "full" for all the position's power. In a result's mode,
        a position that the route lacks has None.
    v3 : float or str
        The same, or "aim": the highest speed that keeps both coupling limits.

    Examples
    --------
    >>> mode = hump.Mode(v1=5.5, v2="full")
    >>> mode.v1, mode.v2, mode.v3
    (5.5, 'full', 'aim')
    """

    v1: Command = "free"
    v2: Command = "free"
    v3: AimedCommand = "aim"

    def check_on(self, route: Route, track: int) -> None:
        """Refuse a command for a position that the route lacks."""
        for number, command in enumerate((self.v1, self.v2), 1):
            if number not in route.positions and command not in ("free", None):
                raise InputError(Text("yard.no_such_position", number=number, track=track), (f"v{number}",))


class Scenario(Value, Displayed):
    """One cut on one route: all that decides a result.

    Parameters
    ----------
    hump
        The yard. By default, the illustrative reference hump.
    cut
        What rolls. By default, one heavy gondola.
    weather
        By default, calm and mild.
    mode
        The commands of the braking positions.
    switches
        Where the cut parts from the runner ahead and from the runner behind, counted along the route
        from 1. None takes the parting switches nearest to 3 and 5.
    replicas
        How many times the cut is rolled, each with its own random properties: up to 1,000,000.
    seed
        The same seed gives the same replicas.
    at_m
        The point that histograms and S-curves look at, in m from the crest. None leaves it to each.
    vary
        The command along the S-curves: "v1" or "v2".
    band_sigmas
        How many standard deviations a figure's band reaches to each side of the mean.
    track
        The sorting track that the cut goes to. None is the first that the hump lists.
    aim_point_m
        Where the cut meets the standing wagons, in m from the crest. None is the track's own.
    overlay
        What the polygon also shows: its sides' "uncertainty", or contours of the "risks" or the "window".
    compared
        Other weight categories, which the figures "dots" and "overview" lay over the cut's own.

    Examples
    --------
    >>> scenario = hump.Scenario(cut=hump.Cut(category="L"), mode=hump.Mode(v1=5.5, v2=4.5))
    >>> scenario.replace(hump=hump.example_hump("branched"), track=11).track_number
    11
    """

    hump: Hump = Field(default_factory=example_hump)
    cut: Cut = Cut()
    weather: Weather = Weather()
    mode: Mode = Mode()
    switches: tuple[SwitchNumber, SwitchNumber] | None = None
    replicas: Replicas = 598
    seed: Seed = 1
    at_m: Distance | None = None
    vary: Literal["v1", "v2"] = "v1"
    band_sigmas: Annotated[float, Within(0.5, 6)] = 3.0
    track: TrackNumber | None = None
    aim_point_m: Distance | None = None
    overlay: Overlay | None = None
    compared: tuple[Category, ...] = ()

    @field_validator("compared")
    @classmethod
    def _each_once(cls, compared: tuple[Category, ...]) -> tuple[Category, ...]:
        return tuple(dict.fromkeys(compared))

    @model_serializer(mode="wrap")
    def _as_written(self, serialize: SerializerFunctionWrapHandler) -> dict[str, object]:
        return {key: value for key, value in serialize(self).items() if key != "compared" or value}

    @field_validator("mode")
    @classmethod
    def _as_typed(cls, mode: Mode) -> Mode:
        """A result's mode has None for an absent position."""
        absent = {name: "free" for name, command in mode if command is None}
        return mode.model_copy(update=absent) if absent else mode

    @model_validator(mode="after")
    def _fits_the_route(self) -> Self:
        route = self.route
        with inside_field("cut"):
            check_wagon(route.assumptions, self.cut.consist[0])
        with about_field("cut", "wagons"):
            check_fits(self.cut.consist, route)
        with inside_field("mode"):
            self.mode.check_on(route, self.track_number)
        for place, switch in enumerate(self.switches or ()):
            with about_field("switches", place):
                self._check_parts_on(switch)
        if self.at_m is not None:
            self.check_point(self.at_m)
        return self

    def __repr__(self) -> str:
        """Its hump, and what differs from the defaults."""
        fields = type(self).model_fields
        changed = (f"{name}={value!r}" for name, value in self if value != fields[name].default)
        return f"Scenario({', '.join(changed)})"

    __str__ = __repr__

    def _card(self) -> Card:
        from hump.model.cards import scenario_card  # it needs this module

        return scenario_card(self)

    def _check_parts_on(self, switch: int) -> None:
        route = self.route
        if not route.parting_switches:
            raise InputError(Text("yard.nothing_parts"))
        if Within(1, len(route.switches), whole=True)(switch) not in route.parting_switches:
            values = {"track": self.track_number, "allowed": route.parting_switches}
            raise InputError(Text("yard.trailing", switch=route.switch_name(switch), **values))

    @property
    def track_number(self) -> int:
        return self.hump.track_numbers[0] if self.track is None else self.track

    @property
    def route(self) -> Route:
        """The route that the cut takes."""
        return self.hump.route(self.track, self.aim_point_m)

    @property
    def varied_position(self) -> int:
        """The position along the S-curves: that of `vary`, or the first that the route has."""
        positions = self.route.positions
        return int(self.vary[1]) if int(self.vary[1]) in positions else min(positions)

    def check_point(self, at_m: float) -> float:
        """A distance that lies on the route."""
        with about_field("at_m"):
            return Within(0, self.route.aim_point_m, "m")(at_m)

    def points_m(self, at: float | Iterable[float] | None = ()) -> list[float]:
        """Where a roll is reported: at the given distances, else at the scenario's point or the switches."""
        if isinstance(at, str | bytes) or not isinstance(at, Iterable):
            at = () if at is None else [self.check_point(at)]
        given = list(islice(at, MAX_POINTS + 1))
        if len(given) > MAX_POINTS:
            raise InputError(Text("input.too_long", limit=MAX_POINTS), ("at_m",))
        route = self.route
        usual = [switch.section_from_m for switch in route.switches] or [route.first_braking_m]
        return [self.check_point(at_m) for at_m in given] or (usual if self.at_m is None else [self.at_m])

    @property
    def parting(self) -> tuple[int, int]:
        """The switch numbers of the group of three: unless chosen, the parting ones nearest to 3 and 5."""
        ahead, behind = self.switches or map(self.route.parting_nearest, (3, 5))
        if ahead is None or behind is None:
            raise InputError(Text("yard.nothing_parts"), ("switches",))
        return ahead, behind


def scenario_or_default(scenario: Scenario | None) -> Scenario:
    """The `scenario` argument of a public function."""
    if scenario is None:
        return Scenario()
    check_type(scenario, Scenario, "scenario")
    return scenario
