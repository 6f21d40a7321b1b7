"""Intervals between two cuts on the elements that they must pass apart."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from hump.model import Route
from hump.model.cut import Geometry
from hump.modes.results.columns import probability_keys
from hump.rolling.statistics import Probability, Spread
from hump.text import Label


class Element(NamedTuple):
    """A switch's insulated section, or the first retarder of a position."""

    kind: Literal["switch", "retarder"]
    number: int
    from_m: float
    to_m: float
    required_s: float
    name: Label  # with what the yard calls it

    @property
    def key(self) -> str:
        return f"{self.kind} {self.number}"

    def cleared_m(self, cut: Geometry) -> float:
        """Where the leading axle is when the last one clears it."""
        return self.to_m + cut.wheelbase_m


def interval_keys(element: Element, spread_s: Spread, controlled: bool, share: Probability) -> dict[str, Any]:
    """One interval in the JSON of a group or of a plan."""
    keys = {
        "element": element.key,
        "element_name": element.name,
        "interval_s": spread_s,
        "required_s": element.required_s,
    }
    return keys | {"controlled": controlled, **probability_keys({"non_separation": share})}


def route_elements(route: Route) -> list[Element]:
    """Every element that can need an interval, in rolling order.

    Two routes have the same elements until they part, so those have the same places in both lists.
    """
    found = []
    for number in route.parting_switches:
        one, name = route.switches[number - 1], route.switch_name(number)
        found.append(
            (
                one.from_m,
                Element("switch", number, one.section_from_m, one.section_to_m, one.throw_time_s, name),
            )
        )
    for number in route.upper_positions:
        first, name = route.positions[number], route.retarder_name(number)
        to_m = first.from_m + first.length_m / first.units
        found.append(
            (first.from_m, Element("retarder", number, first.from_m, to_m, first.release_time_s, name))
        )
    return [element for _, element in sorted(found, key=lambda pair: pair[0])]


def places_between(elements: Sequence[Element], switch: int | None) -> list[int]:
    """Which of a route's elements two cuts must pass apart, if they part at `switch` or go to one track."""
    places = []
    for place, element in enumerate(elements):
        if element.kind == "retarder":
            places.append(place)
        elif element.number == switch:
            return [*places, place]
    return places


def elements_between(route: Route, switch: int | None) -> list[Element]:
    """The elements of `places_between`."""
    elements = route_elements(route)
    return [elements[place] for place in places_between(elements, switch)]


def is_controlled(route: Route, at_m: float) -> bool:
    """Whether a cut's mode can change its time at a point."""
    return at_m > route.first_braking_m


def headway_s(leader: Geometry, follower: Geometry, humping_speed_m_s: float) -> float:
    """From one leading axle at the crest to the next."""
    return (leader.length_m - leader.front_overhang_m + follower.front_overhang_m) / humping_speed_m_s


def interval_s(headway: float, cleared_s: np.ndarray, entered_s: np.ndarray) -> np.ndarray:
    """−∞ where the leader stops short of clearing; else +∞ where the follower never enters."""
    interval = headway + np.asarray(entered_s, float) - cleared_s
    return np.where(np.isnan(cleared_s), -np.inf, np.where(np.isnan(entered_s), np.inf, interval))


def points_m(elements: Sequence[Element], leader: Geometry) -> tuple[list[float], list[float]]:
    """Where the leader's times are needed, and where the follower's."""
    return [element.cleared_m(leader) for element in elements], [element.from_m for element in elements]
