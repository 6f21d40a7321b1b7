"""Wagons, and the cuts that they form."""

import math
from typing import Annotated, Any, NamedTuple, Self

from pydantic import model_validator

from hump.model.assumptions import Assumptions, GrossMass, Resistance, WagonLength
from hump.model.hump import Hump
from hump.model.tables import CATEGORIES, Category, Runner, WagonType, category_of
from hump.model.value import Value, Within
from hump.text import InputError, Text

MAX_CUT_WAGONS = 60


class _Loaded(Value):
    """What is known of a wagon. A known mass fixes the category; what is None is drawn at random."""

    category: Category = "T"
    type: WagonType = "gondola"
    mass_t: GrossMass | None = None
    resistance_n_kn: Resistance | None = None

    @model_validator(mode="after")
    def _category_from_mass(self) -> Self:
        if self.mass_t is not None:
            self.__dict__["category"] = category_of(self.mass_t)
        return self


class Wagon(_Loaded):
    length_m: WagonLength | None = None


Consist = tuple[Wagon, ...]  # a cut's wagons, the leading one first


class Cut(_Loaded):
    """A cut of like wagons. Mass and resistance are per wagon."""

    wagons: Annotated[int, Within(1, MAX_CUT_WAGONS, whole=True)] = 1

    @property
    def consist(self) -> Consist:
        known: dict[str, Any] = {name: getattr(self, name) for name in _Loaded.model_fields}
        return (Wagon(**known),) * self.wagons


def design_runner(hump: Hump, runner: Runner) -> Cut:
    return Cut(**getattr(hump.assumptions, runner).to_dict())


def mass_range_t(hump: Hump, wagon: Wagon) -> tuple[float, float]:
    if wagon.mass_t is not None:
        return wagon.mass_t, wagon.mass_t
    build, law = hump.assumptions.build(wagon.type), CATEGORIES[wagon.category]
    return max(law.over_t, build.tare_t), min(law.to_t, build.tare_t + build.capacity_t)


def mean_mass_t(hump: Hump, wagon: Wagon) -> float:
    """Of a uniform law; in category T, of the full load less a truncated exponential."""
    low_t, high_t = mass_range_t(hump, wagon)
    if wagon.category != "T" or low_t == high_t:
        return (low_t + high_t) / 2
    mean_t = max(hump.assumptions.underload_mean_t, 1e-9)
    cut_off = math.exp((low_t - high_t) / mean_t)
    return high_t - mean_t + (high_t - low_t) * cut_off / (1 - cut_off)


class Geometry(NamedTuple):
    axles_behind_m: tuple[float, ...]  # each axle's distance behind the leading one, four to a wagon
    length_m: float
    front_overhang_m: float

    @property
    def wheelbase_m(self) -> float:
        return self.axles_behind_m[-1]


def geometry(consist: Consist, assumptions: Assumptions) -> Geometry:
    """Where a cut's axles are. A wagon given another length keeps its type's overhang."""
    pitch_m, front_m = assumptions.axle_pitch_m, assumptions.overhang_m(consist[0].type)
    axles_m: list[float] = []
    start_m = 0.0
    for wagon in consist:
        length_m = wagon.length_m or assumptions.build(wagon.type).length_m
        overhang_m = assumptions.overhang_m(wagon.type)
        first_m, last_m = start_m + overhang_m - front_m, start_m + length_m - overhang_m - front_m
        if last_m - first_m <= 2 * pitch_m:
            raise InputError(Text("input.wagon_too_short", length=length_m, least=2 * (overhang_m + pitch_m)))
        axles_m += [first_m, first_m + pitch_m, last_m - pitch_m, last_m]
        start_m += length_m
    return Geometry(tuple(axles_m), start_m, front_m)


def check_fits(consist: Consist, hump: Hump) -> None:
    """Refuse a cut that would still be on position 3 when it reaches the aim point."""
    shape = geometry(consist, hump.assumptions)
    room_m = hump.aim_point_m - hump.retarders[2].to_m
    if shape.wheelbase_m >= room_m:
        most = sum(last_m < room_m for last_m in shape.axles_behind_m[3::4])
        raise InputError(
            Text("input.cut_too_long", wagons=len(consist), length=shape.wheelbase_m, room=room_m, most=most)
        )
