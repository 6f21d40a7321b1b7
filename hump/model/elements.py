"""The rows of a hump file: each is one physical element. A field's alias is its key in the file."""

from typing import Annotated

from pydantic import BeforeValidator, Field, SerializerFunctionWrapHandler, model_serializer

from hump.model.tracks import TrackNumber, Tracks
from hump.model.value import Value, Within

Distance = Annotated[float, Within(0, 3000, "m")]
Length = Annotated[float, Within(0.1, 1000, "m")]
Angle = Annotated[float, Within(0, 180, "deg")]
Delay = Annotated[float, Within(0, 30, "s")]


def one_line(name: object) -> object:
    """A name as text on one line. Yards number their switches, so a number will do."""
    if type(name) is int or (type(name) is float and name.is_integer()):
        return str(int(name))
    if not isinstance(name, str):
        return name
    return " ".join("".join(char if char.isprintable() else " " for char in name).split())


Name = Annotated[str, Field(max_length=40), BeforeValidator(one_line)]


class _Row(Value):
    @model_serializer(mode="wrap")
    def _as_written(self, serialize: SerializerFunctionWrapHandler) -> dict[str, object]:
        """Without the keys that were left out, so that a row of format 1 has none of format 2."""
        row = {key: value for key, value in serialize(self).items() if value not in (None, "")}
        rank = {"name": -2, "position": -1, "tracks": 1}
        return dict(sorted(row.items(), key=lambda item: rank.get(item[0], 0)))


class SortingTrack(_Row):
    number: TrackNumber
    aim_point_m: Distance | None = Field(None, alias="aim_point")  # None leaves it to the yard
    end_m: Distance | None = Field(None, alias="end")


class Slope(_Row):
    """A gradient that holds up to the next. With a radius, the change to it is a vertical curve."""

    from_m: Annotated[float, Within(-3000, 3000, "m")] = Field(alias="from")
    gradient_permille: Annotated[float, Within(-100, 100, "permille")] = Field(alias="gradient")
    radius_m: Annotated[float, Within(0, 100_000, "m")] | None = Field(None, alias="radius")
    tracks: Tracks = None

    def bend_span_m(self, before: "Slope") -> tuple[float, float]:
        """Where the gradient changes from that of the row `before`: one point, for a sharp break."""
        half_m = (self.radius_m or 0) * abs(self.gradient_permille - before.gradient_permille) / 2000
        return self.from_m - half_m, self.from_m + half_m


class Element(_Row):
    from_m: Distance = Field(alias="from")
    length_m: Length = Field(alias="length")
    tracks: Tracks = None

    @property
    def to_m(self) -> float:
        return self.from_m + self.length_m


class Curve(Element):
    angle_deg: Angle = Field(alias="angle")


class Switch(Curve):
    section_from_m: Distance = Field(alias="section_from")
    section_length_m: Length = Field(alias="section_length")
    throw_time_s: Delay = Field(alias="throw_time")
    name: Name = ""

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
    position: Annotated[int, Within(1, 3, whole=True)] | None = None  # in format 1, its place in the list
    name: Name = ""


Row = Slope | Curve | Switch | Retarder
LISTS = ("profile", "switches", "curves", "retarders")  # a yard's lists of such rows
