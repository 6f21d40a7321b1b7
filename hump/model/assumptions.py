"""The figures that the papers leave out [A]. A hump file's `[assumptions]` table overrides any of them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hump.model.elements import Name
from hump.model.tables import SHAPES, Shape, WagonType
from hump.model.value import Value, Within
from hump.text import InputError, Label, Text, check_choice, quoted

GrossMass = Annotated[float, Within(15, 110, "t")]
Resistance = Annotated[float, Within(0, 20, "n_kn")]
WagonLength = Annotated[float, Within(8, 35, "m")]
ByAngle = Annotated[tuple[Annotated[float, Within(0, 5)], ...], Field(min_length=7, max_length=7)]
FORMAT_2_ASSUMPTIONS = ("refrigerated", "other", "wagon_types")


class WagonBuild(Value):
    """A type of wagon on four axles."""

    length_m: WagonLength
    bogie_base_m: Annotated[float, Within(4, 30, "m")]
    tare_t: Annotated[float, Within(15, 60, "t")]
    capacity_t: Annotated[float, Within(10, 90, "t")]
    cx_following: ByAngle


class CommonBuild(WagonBuild):
    """One of the five common types, which come in every weight category."""

    tare_t: Annotated[float, Within(15, 27.9, "t")]
    capacity_t: Annotated[float, Within(45, 90, "t")]

    @model_validator(mode="after")
    def _can_be_heavy(self) -> Self:
        if self.tare_t + self.capacity_t <= 72:
            raise InputError(Text("input.never_heavy"), ("capacity_t",))
        return self


class OwnType(WagonBuild):
    """A type that a hump file defines. What it leaves out is taken from the type that it is `like`."""

    name: Annotated[Name, Field(min_length=1)]
    area_m2: Annotated[float, Within(1, 20)]
    cx_leading: ByAngle

    @model_validator(mode="before")
    @classmethod
    def _like_a_known_type(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        own = dict(given)
        like = own.pop("like", "other")
        check_choice(like, SHAPES, "like")
        return Assumptions.model_fields[like].default.to_dict() | SHAPES[like]._asdict() | own


class RunnerBuild(Value):
    """A design runner: one gondola of known mass and basic resistance."""

    mass_t: GrossMass
    resistance_n_kn: Resistance


def _build(length_m: float, base_m: float, tare_t: float, capacity_t: float, *cx: float) -> CommonBuild:
    return CommonBuild(
        length_m=length_m, bogie_base_m=base_m, tare_t=tare_t, capacity_t=capacity_t, cx_following=cx
    )


def _half_of_leading(kind: WagonType) -> list[float]:
    return [cx / 2 for cx in SHAPES[kind].cx_leading]


class Assumptions(Value):
    axle_pitch_m: Annotated[float, Within(1, 3, "m")] = 1.85
    underload_mean_t: Annotated[float, Within(0, 30, "t")] = 4.0
    switch_resistance: Annotated[float, Within(0, 3)] = 0.56
    curve_resistance: Annotated[float, Within(0, 1)] = 0.23
    bend_erlang_order: Annotated[int, Within(1, 1000, whole=True)] = 8
    braking_sd: Annotated[float, Within(0, 0.5)] = 0.05
    air_sd: Annotated[float, Within(0, 0.5)] = 0.10

    gondola: CommonBuild = _build(13.92, 8.65, 22, 69, 0.50, 0.69, 0.82, 0.88, 0.80, 0.43, 0.10)
    covered: CommonBuild = _build(14.73, 10.0, 23, 68, 0.22, 0.38, 0.56, 0.67, 0.85, 0.29, 0.10)
    flat: CommonBuild = _build(14.62, 9.72, 21, 70, *_half_of_leading("flat"))
    tank: CommonBuild = _build(12.02, 7.8, 24, 66, *_half_of_leading("tank"))
    hopper: CommonBuild = _build(14.72, 10.5, 22, 65, *_half_of_leading("hopper"))

    very_bad: RunnerBuild = RunnerBuild(mass_t=22, resistance_n_kn=4.5)
    bad: RunnerBuild = RunnerBuild(mass_t=25, resistance_n_kn=4.0)
    good: RunnerBuild = RunnerBuild(mass_t=70, resistance_n_kn=0.8)
    very_good: RunnerBuild = RunnerBuild(mass_t=85, resistance_n_kn=0.5)

    refrigerated: WagonBuild = WagonBuild(
        length_m=21, bogie_base_m=16, tare_t=39, capacity_t=49, cx_following=covered.cx_following
    )
    other: WagonBuild = WagonBuild(
        length_m=14, bogie_base_m=8.73, tare_t=24, capacity_t=68, cx_following=gondola.cx_following
    )
    wagon_types: Annotated[tuple[OwnType, ...], Field(max_length=30)] = ()

    @model_validator(mode="before")
    @classmethod
    def _complete_tables(cls, given: object) -> object:
        """A file may change one figure of a wagon type or runner and leave out the rest."""
        if not isinstance(given, dict):
            return given
        defaults = {name: field.default for name, field in cls.model_fields.items()}
        return given | {
            name: defaults[name].to_dict() | part
            for name, part in given.items()
            if isinstance(part, dict) and isinstance(defaults.get(name), Value)
        }

    @model_validator(mode="after")
    def _types_are_sound(self) -> Self:
        for place, own in enumerate(self.wagon_types):
            if own.name.casefold() in map(str.casefold, self.type_names[: len(SHAPES) + place]):
                raise InputError(
                    Text("yard.type_twice", name=quoted(own.name)), ("wagon_types", place, "name")
                )
        for place, kind in enumerate(self.type_names, -len(SHAPES)):
            if self.overhang_m(kind) < 0:
                where = (kind,) if kind in SHAPES else ("wagon_types", place)
                raise InputError(Text("input.bogies_outside"), (*where, "bogie_base_m"))
        return self

    @property
    def type_names(self) -> tuple[str, ...]:
        """The built-in types, then the file's own."""
        return (*SHAPES, *(own.name for own in self.wagon_types))

    def build(self, kind: str) -> WagonBuild:
        return getattr(self, kind) if kind in SHAPES else self._own(kind)

    def shape(self, kind: str) -> Shape:
        """What the air meets."""
        return SHAPES[kind] if kind in SHAPES else Shape(self._own(kind).area_m2, self._own(kind).cx_leading)

    def _own(self, kind: str) -> OwnType:
        check_choice(kind, self.type_names, "type")
        return next(own for own in self.wagon_types if own.name == kind)

    def overhang_m(self, kind: str) -> float:
        """From a wagon's end to its outer axle."""
        build = self.build(kind)
        return (build.length_m - build.bogie_base_m - self.axle_pitch_m) / 2


def type_name(kind: str) -> Label:
    """A built-in type is translated, and a file's own is the user's text."""
    return Text(f"term.{kind}") if kind in SHAPES else kind
