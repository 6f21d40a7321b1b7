"""Intervals between two cuts on the elements that they must pass apart."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hump.model import Route
from hump.model.cut import Geometry
from hump.modes.results.columns import probability_keys
from hump.rolling.separation import Element, route_elements
from hump.rolling.statistics import Probability, Spread


def interval_keys(element: Element, spread_s: Spread, controlled: bool, share: Probability) -> dict[str, Any]:
    """One interval in the JSON of a group or of a plan."""
    keys = {
        "element": element.key,
        "element_name": element.name,
        "interval_s": spread_s,
        "required_s": element.required_s,
    }
    return keys | {"controlled": controlled, **probability_keys({"non_separation": share})}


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


def interval_s(headway: float, cleared_s: np.ndarray, entered_s: np.ndarray) -> np.ndarray:
    """−∞ where the leader stops short of clearing; else +∞ where the follower never enters."""
    interval = headway + np.asarray(entered_s, float) - cleared_s
    return np.where(np.isnan(cleared_s), -np.inf, np.where(np.isnan(entered_s), np.inf, interval))


def points_m(elements: Sequence[Element], leader: Geometry) -> tuple[list[float], list[float]]:
    """Where the leader's times are needed, and where the follower's."""
    return [element.cleared_m(leader) for element in elements], [element.from_m for element in elements]
