"""Intervals between two cuts on the elements that they must pass apart."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from hump.model import Hump
from hump.model.cut import Geometry
from hump.modes.columns import probability_keys
from hump.rolling.statistics import Probability, Spread
from hump.text import Text


class Element(NamedTuple):
    """A switch's insulated section, or the first retarder of a position."""

    kind: Literal["switch", "retarder"]
    number: int
    from_m: float
    to_m: float
    required_s: float

    @property
    def key(self) -> str:
        return f"{self.kind} {self.number}"

    @property
    def name(self) -> Text:
        return Text(f"term.{self.kind}", number=self.number)

    def cleared_m(self, cut: Geometry) -> float:
        """Where the leading axle is when the last one clears it."""
        return self.to_m + cut.wheelbase_m


def interval_keys(element: Element, spread_s: Spread, controlled: bool, share: Probability) -> dict[str, Any]:
    """One interval in the JSON of a group or of a plan."""
    keys = {"element": element.key, "interval_s": spread_s, "required_s": element.required_s}
    return keys | {"controlled": controlled, **probability_keys("non_separation", share)}


def elements_between(hump: Hump, switch: int | None) -> list[Element]:
    """In rolling order, for two cuts that part at `switch`, or that go to one track."""
    parting = None if switch is None else hump.switches[switch - 1]
    elements = [
        Element(
            "retarder", number, part.from_m, part.from_m + part.length_m / part.units, part.release_time_s
        )
        for number, part in enumerate(hump.retarders[:2], 1)
        if parting is None or part.from_m < parting.from_m
    ]
    if switch and parting:
        elements.append(
            Element("switch", switch, parting.section_from_m, parting.section_to_m, parting.throw_time_s)
        )
    return elements


def is_controlled(hump: Hump, at_m: float) -> bool:
    """Whether a cut's mode can change its time at a point."""
    return at_m > hump.retarders[0].from_m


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
