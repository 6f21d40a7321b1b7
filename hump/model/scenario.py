"""The scenario: all that decides a result."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from hump.model.cut import Cut, check_fits
from hump.model.hump import MAX_SWITCHES, Distance, Hump, example_hump
from hump.model.value import Check, Value, Within, check_type
from hump.text import InputError, Text, about_field, quoted

MAX_REPLICAS = 1_000_000
MAX_BROWSER_REPLICAS = 100_000
MAX_POINTS = 5000
COMMAND_SPEED = Within(0, 20, "m_s")

Seed = Annotated[int, Within(0, 2**32 - 1, whole=True)]
Replicas = Annotated[int, Within(1, MAX_REPLICAS, whole=True)]
SwitchNumber = Annotated[int, Within(1, MAX_SWITCHES, whole=True)]


class Weather(Value):
    wind_m_s: Annotated[float, Within(0, 30, "m_s")] = 0.0
    wind_angle_deg: Annotated[float, Within(-360, 360, "deg")] = 0.0  # 0 is a head wind, 180 a tail wind
    temperature_c: Annotated[float, Within(-60, 60, "celsius")] = 15.0
    snow_n_kn: Annotated[float, Within(0, 10, "n_kn")] = 0.0


@dataclass(frozen=True)
class _SpeedOr(Check):
    words: tuple[str, ...]

    def __call__(self, value: Any) -> Any:
        if isinstance(value, str) and value.strip().lower() in self.words:
            return value.strip().lower()
        try:
            return COMMAND_SPEED(value)
        except InputError:
            reason = Text("input.command", value=quoted(value), high=COMMAND_SPEED.high, words=self.words)
            raise InputError(reason) from None


Command = Annotated[float | Literal["free", "full"], _SpeedOr(("free", "full"))]
AimedCommand = Annotated[float | Literal["free", "full", "aim"], _SpeedOr(("free", "full", "aim"))]


class Mode(Value):
    """The commanded exit speeds of the three positions, in m/s."""

    v1: Command = "free"
    v2: Command = "free"
    v3: AimedCommand = "aim"


class Scenario(Value):
    hump: Hump = Field(default_factory=example_hump)
    cut: Cut = Cut()
    weather: Weather = Weather()
    mode: Mode = Mode()
    # Where the cut parts from the runner ahead and from the runner behind; None leaves it to `parting`.
    switches: tuple[SwitchNumber, SwitchNumber] | None = None
    replicas: Replicas = 598
    seed: Seed = 1
    at_m: Distance | None = None  # the point that histograms and S-curves look at
    vary: Literal["v1", "v2"] = "v1"  # the command along the S-curves
    band_sigmas: Annotated[float, Within(0.5, 6)] = 3.0  # q in the band mean ± qσ

    @model_validator(mode="after")
    def _fits_the_hump(self) -> Self:
        with about_field("cut", "wagons"):
            check_fits(self.cut.consist, self.hump)
        for index, switch in enumerate(self.switches or ()):
            with about_field("switches", index):
                Within(1, len(self.hump.switches), whole=True)(switch)
        if self.at_m is not None:
            self.check_point(self.at_m)
        return self

    def check_point(self, at_m: float) -> float:
        """A distance that lies on the route."""
        with about_field("at_m"):
            return Within(0, self.hump.aim_point_m, "m")(at_m)

    def points_m(self, at: float | Iterable[float] | None = ()) -> list[float]:
        """Where a roll is reported: at the given distances, else at the scenario's point or the switches."""
        if isinstance(at, str | bytes) or not isinstance(at, Iterable):
            at = () if at is None else [self.check_point(at)]
        given = list(islice(at, MAX_POINTS + 1))
        if len(given) > MAX_POINTS:
            raise InputError(Text("input.too_long", limit=MAX_POINTS), ("at_m",))
        own = [switch.section_from_m for switch in self.hump.switches] if self.at_m is None else [self.at_m]
        return [self.check_point(at_m) for at_m in given] or own

    @property
    def parting(self) -> tuple[int, int]:
        """The switch numbers of the group of three: 3 and 5 unless chosen, as far as the hump has them."""
        last = len(self.hump.switches)
        return self.switches or (min(3, last), min(5, last))


def scenario_or_default(scenario: Scenario | None) -> Scenario:
    """The `scenario` argument of a public function."""
    if scenario is None:
        return Scenario()
    check_type(scenario, Scenario, "scenario")
    return scenario
