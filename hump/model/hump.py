"""One route down a hump. Each field's alias is its key in the hump file."""

import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from hump.model.assumptions import Assumptions
from hump.model.value import Value, Within, check_type
from hump.text import InputError, Text, check_choice, quoted

HUMP_FORMAT = 1
MAX_SWITCHES = 8
MAX_SLOPES = 200
EXAMPLES = ("reference", "small")
_TOUCHING_M = 1e-6  # ends that meet in decimal may overlap in binary

Distance = Annotated[float, Within(0, 3000, "m")]
Length = Annotated[float, Within(0.1, 1000, "m")]
Angle = Annotated[float, Within(0, 180, "deg")]
Delay = Annotated[float, Within(0, 30, "s")]


def check_format(given: Any, newest: int) -> None:
    """Refuse a file of a later release before its unknown keys are blamed."""
    version = given.get("format") if isinstance(given, dict) else None
    if version is None or (type(version) is int and 1 <= version <= newest):
        return
    key = "input.newer_format" if type(version) is int and version > newest else "input.bad_format"
    raise InputError(Text(key, value=quoted(version), newest=newest), ("format",))


class Slope(Value):
    from_m: Annotated[float, Within(-3000, 3000, "m")] = Field(alias="from")
    gradient_permille: Annotated[float, Within(-100, 100, "permille")] = Field(alias="gradient")


class Element(Value):
    from_m: Distance = Field(alias="from")
    length_m: Length = Field(alias="length")

    @property
    def to_m(self) -> float:
        return self.from_m + self.length_m


class Curve(Element):
    angle_deg: Angle = Field(alias="angle")


class Switch(Curve):
    section_from_m: Distance = Field(alias="section_from")
    section_length_m: Length = Field(alias="section_length")
    throw_time_s: Delay = Field(alias="throw_time")

    @property
    def section_to_m(self) -> float:
        return self.section_from_m + self.section_length_m


class Retarder(Element):
    """A braking position of `units` equal retarders; `power_m` is the energy height of them all."""

    units: Annotated[int, Within(1, 20, whole=True)]
    power_m: Annotated[float, Within(0, 10, "m")] = Field(alias="power")
    max_entry_speed_m_s: Annotated[float, Within(0.5, 15, "m_s")] = Field(alias="max_entry_speed")
    release_time_s: Delay = Field(alias="release_time")
    exit_error_m_s: Annotated[float, Within(0, 1, "m_s")] = Field(alias="exit_error")


class Hump(Value):
    format: int = HUMP_FORMAT
    name: Annotated[str, Field(max_length=200)] = ""
    humping_speed_m_s: Annotated[float, Within(0.2, 5, "m_s")] = Field(alias="humping_speed")
    aim_point_m: Distance = Field(alias="aim_point")
    snow_from_m: Distance = Field(alias="snow_from")
    profile: Annotated[tuple[Slope, ...], Field(min_length=1, max_length=MAX_SLOPES)]
    switches: Annotated[tuple[Switch, ...], Field(min_length=1, max_length=MAX_SWITCHES)]
    curves: Annotated[tuple[Curve, ...], Field(max_length=30)] = ()
    retarders: Annotated[tuple[Retarder, ...], Field(min_length=3, max_length=3)]
    assumptions: Assumptions = Assumptions()

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, given: Any) -> Any:
        check_format(given, HUMP_FORMAT)
        return given

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _in_order("profile", "from", [(slope.from_m, slope.from_m) for slope in self.profile])
        for key in ("switches", "curves", "retarders"):
            self._on_route(key, "from", [(part.from_m, part.to_m) for part in getattr(self, key)])
        sections = [(switch.section_from_m, switch.section_to_m) for switch in self.switches]
        self._on_route("switches", "section_from", sections)
        for index, switch in enumerate(self.switches):
            if switch.section_from_m > switch.to_m or switch.section_to_m < switch.from_m:
                reason = Text("input.section_apart", start=switch.from_m, end=switch.to_m)
                raise InputError(reason, ("switches", index, "section_from"))
        return self

    def _on_route(self, key: str, field: str, spans_m: Sequence[tuple[float, float]]) -> None:
        _in_order(key, field, spans_m)
        if spans_m and spans_m[-1][1] >= self.aim_point_m:
            reason = Text("input.past_aim", end=spans_m[-1][1], aim=self.aim_point_m)
            raise InputError(reason, (key, len(spans_m) - 1, field))

    @property
    def tracks(self) -> int:
        return 2 ** len(self.switches)

    def parting_switch(self, track: int, other: int) -> int | None:
        """The number of the switch where the routes to two tracks part; None for one track."""
        differing = (track - 1) ^ (other - 1)
        return len(self.switches) - differing.bit_length() + 1 if differing else None


def _in_order(key: str, field: str, spans_m: Sequence[tuple[float, float]]) -> None:
    for index, ((earlier_m, end_m), (start_m, _)) in enumerate(pairwise(spans_m), 1):
        if start_m <= earlier_m:
            reason = Text("input.out_of_order", start=start_m, earlier=earlier_m)
            raise InputError(reason, (key, index, field))
        if start_m < end_m - _TOUCHING_M:
            raise InputError(Text("input.overlap", start=start_m, end=end_m), (key, index, field))


def example_hump(name: str = "reference") -> Hump:
    """An illustrative hump that ships with the package: "reference" or "small"."""
    check_choice(name, EXAMPLES)
    return _example(name)


@cache
def _example(name: str) -> Hump:
    return Hump(**tomllib.loads((files("hump") / "data" / f"{name}-hump.toml").read_text(encoding="utf-8")))


def hump_or_default(hump: Hump | None) -> Hump:
    """The `hump` argument of a public function."""
    if hump is None:
        return example_hump()
    check_type(hump, Hump, "hump")
    return hump
