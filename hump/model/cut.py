"""Wagons, and the cuts that they form."""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from typing import Annotated, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from hump.model.assumptions import Assumptions, Resistance, RunnerBuild, WagonLength, type_name
from hump.model.route import Route
from hump.model.tables import AXLE_COUNTS, AXLES_PER_WAGON, CATEGORIES, Category, Runner, category_of
from hump.model.value import Value, Within
from hump.text import InputError, Text, about_field, check_choice

MAX_CUT_WAGONS = 60


def mass_limits(axles: int = AXLES_PER_WAGON) -> Within:
    """The gross mass that a wagon may have, which goes by the mass on four axles."""
    usual, share = RunnerBuild.limits("mass_t"), axles / AXLES_PER_WAGON
    return replace(usual, low=usual.low * share, high=usual.high * share)


class _Loaded(Value):
    """What is known of a wagon. A known mass fixes the category; what is None is drawn at random."""

    category: Category = "T"
    type: Annotated[str, Field(max_length=40)] = "gondola"  # a built-in type, or one of the hump's own
    mass_t: Annotated[float, Within(mass_limits(2).low, mass_limits(8).high, "t")] | None = None
    resistance_n_kn: Resistance | None = None
    axles: Annotated[int, Within(2, 8, whole=True)] = AXLES_PER_WAGON

    @field_validator("axles")
    @classmethod
    def _in_two_groups(cls, axles: int) -> int:
        check_choice(axles, AXLE_COUNTS)
        return axles

    @model_validator(mode="before")
    @classmethod
    def _mass_suits_axles(cls, given: object) -> object:
        if isinstance(given, dict) and given.get("mass_t") is not None:
            with about_field("axles"):
                axles = cls.limits("axles")(given.get("axles", AXLES_PER_WAGON))
            with about_field("mass_t"):
                mass_limits(axles)(given["mass_t"])
        return given

    @model_validator(mode="after")
    def _category_from_mass(self) -> Self:
        if self.mass_t is not None:
            self.__dict__["category"] = category_of(self.mass_t, self.axles)
        return self


class Wagon(_Loaded):
    """One wagon, as it rolls. A cut's `consist` is made of these.

    Parameters
    ----------
    category
        The weight category, from light to heavy: "L", "LS", "S", "ST" or "T". A known mass decides it.
    type
        "gondola", "covered", "flat", "tank", "hopper", "refrigerated", "other", or one of the hump's own.
    mass_t
        A wagon's gross mass, in t. With None, each replica draws it within the category.
    resistance_n_kn
        A wagon's basic resistance, in N/kN. With None, each replica draws it from the category's law.
    axles
        How many a wagon has: 2, 4, 6 or 8.
    length_m
        Over the couplers, in m. With None it is the type's, and an axle pitch more for each axle over four.

    Examples
    --------
    >>> hump.Wagon(type="tank", mass_t=24).category
    'L'
    """

    length_m: WagonLength | None = None


Consist = tuple[Wagon, ...]  # a cut's wagons, the leading one first


class Cut(_Loaded):
    """A cut of like wagons, which roll down coupled together.

    Parameters
    ----------
    category
        The weight category, from light to heavy: "L", "LS", "S", "ST" or "T". A known mass decides it.
    type
        "gondola", "covered", "flat", "tank", "hopper", "refrigerated", "other", or one of the hump's own.
    mass_t
        A wagon's gross mass, in t. With None, each replica draws it within the category.
    resistance_n_kn
        A wagon's basic resistance, in N/kN. With None, each replica draws it from the category's law.
    axles
        How many a wagon has: 2, 4, 6 or 8.
    wagons
        How many there are, up to 60.

    Examples
    --------
    >>> cut = hump.Cut(category="L", wagons=3)
    >>> len(cut.consist), cut.replace(mass_t=85).category
    (3, 'T')
    """

    wagons: Annotated[int, Within(1, MAX_CUT_WAGONS, whole=True)] = 1

    @property
    def consist(self) -> Consist:
        return (_wagon_of(self),) * self.wagons


@lru_cache(64)
def _wagon_of(cut: Cut) -> Wagon:
    return Wagon(**{name: getattr(cut, name) for name in _Loaded.model_fields})


def design_runner(assumptions: Assumptions, runner: Runner) -> Cut:
    return Cut(**getattr(assumptions, runner).to_dict())


def mass_range_t(assumptions: Assumptions, wagon: Wagon) -> tuple[float, float]:
    """What its category and its type allow. Refuses a category that the type does not come in."""
    if wagon.mass_t is not None:
        return wagon.mass_t, wagon.mass_t
    build, weight = assumptions.build(wagon.type), CATEGORIES[wagon.category]
    full_t = build.tare_t + build.capacity_t
    low_t, high_t = max(weight.over_t, build.tare_t), min(weight.to_t, full_t)
    if low_t > high_t:
        names = {"type": type_name(wagon.type), "category": Text(f"term.{wagon.category}")}
        raise InputError(Text("yard.not_in_category", tare=build.tare_t, full=full_t, **names), ("category",))
    return low_t * wagon.axles / AXLES_PER_WAGON, high_t * wagon.axles / AXLES_PER_WAGON


def check_wagon(assumptions: Assumptions, wagon: Wagon) -> None:
    """Refuse a type that the yard lacks, and a category that the type does not come in."""
    assumptions.build(wagon.type)
    mass_range_t(assumptions, wagon)


def underload_mean_t(assumptions: Assumptions, wagon: Wagon) -> float | None:
    """How far under its full load a wagon of category T is, on average. None where the law is another."""
    if wagon.category != "T" or wagon.mass_t is not None:
        return None
    return max(assumptions.underload_mean_t * wagon.axles / AXLES_PER_WAGON, 1e-9)


def mean_mass_t(assumptions: Assumptions, wagon: Wagon) -> float:
    """Of a uniform law; in category T, of the full load less a truncated exponential."""
    (low_t, high_t), mean_t = mass_range_t(assumptions, wagon), underload_mean_t(assumptions, wagon)
    if mean_t is None or low_t == high_t:
        return (low_t + high_t) / 2
    cut_off = math.exp((low_t - high_t) / mean_t)
    return high_t - mean_t + (high_t - low_t) * cut_off / (1 - cut_off)


def wagon_length_m(assumptions: Assumptions, wagon: Wagon) -> float:
    more_axles_m = (wagon.axles - AXLES_PER_WAGON) * assumptions.axle_pitch_m
    return wagon.length_m or assumptions.build(wagon.type).length_m + more_axles_m


class Geometry(NamedTuple):
    axles_behind_m: tuple[float, ...]  # each axle's distance behind the leading one
    wagon_axles: tuple[int, ...]  # how many of them each wagon has
    length_m: float
    front_overhang_m: float

    @property
    def wheelbase_m(self) -> float:
        return self.axles_behind_m[-1]


def geometry(consist: Consist, assumptions: Assumptions) -> Geometry:
    """Where a cut's axles are: in two equal groups a wagon. Any length keeps the type's overhang."""
    pitch_m, front_m = assumptions.axle_pitch_m, assumptions.overhang_m(consist[0].type)
    axles_m: list[float] = []
    start_m = 0.0
    for wagon in consist:
        length_m, overhang_m = wagon_length_m(assumptions, wagon), assumptions.overhang_m(wagon.type)
        group_m = [place * pitch_m for place in range(wagon.axles // 2)]
        first_m, last_m = start_m + overhang_m - front_m, start_m + length_m - overhang_m - front_m
        if last_m - first_m <= 2 * group_m[-1]:
            least_m = 2 * (overhang_m + group_m[-1])
            raise InputError(Text("input.wagon_too_short", length=length_m, least=least_m))
        axles_m += [*(first_m + m for m in group_m), *(last_m - m for m in reversed(group_m))]
        start_m += length_m
    return Geometry(tuple(axles_m), tuple(wagon.axles for wagon in consist), start_m, front_m)


def room_m(route: Route, clear_of_switches: bool = False) -> float:
    """From the end of position 3, or of the last switch if that counts and is later, to the aim point."""
    return route.aim_point_m - (route.last_element_m if clear_of_switches else route.retarders[2].to_m)


def wagons_that_fit(consist: Consist, route: Route, clear_of_switches: bool = False) -> int:
    """How many of the cut's leading wagons have left position 3 when the first reaches the aim point."""
    shape, room = geometry(consist, route.assumptions), room_m(route, clear_of_switches)
    return sum(shape.axles_behind_m[axles - 1] < room for axles in accumulate(shape.wagon_axles))


def check_fits(consist: Consist, route: Route) -> None:
    """Refuse a cut that would still be on position 3 when it reaches the aim point."""
    if (most := wagons_that_fit(consist, route)) < len(consist):
        length_m = geometry(consist, route.assumptions).wheelbase_m
        raise InputError(
            Text("input.cut_too_long", wagons=len(consist), length=length_m, room=room_m(route), most=most)
        )
