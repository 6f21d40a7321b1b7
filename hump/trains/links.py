"""Which cuts of a train need an interval between them, and on which elements."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hump.model import Hump, Route
from hump.model.cut import Geometry
from hump.model.train import TrainCut
from hump.rolling.separation import Element, headway_s, route_elements
from hump.trains.intervals import interval_s, places_between

ENTERS, CLEARS = 0, 1


class Link(NamedTuple):
    """Two cuts, by their places in the train, of which the second is the next to pass some elements."""

    leader: int
    follower: int
    headway_s: float
    elements: list[int]  # places in `route_elements`, the same on both cuts' routes

    @property
    def is_neighbours(self) -> bool:
        return self.follower == self.leader + 1

    def intervals_s(self, leader_s: np.ndarray, follower_s: np.ndarray) -> np.ndarray:
        """[element, ...] from the two cuts' times [enters or clears, route element, ...]."""
        return interval_s(self.headway_s, leader_s[CLEARS, self.elements], follower_s[ENTERS, self.elements])


def marks_m(route: Route, cut: Geometry) -> np.ndarray:
    """[enters or clears, route element]: where the cut's leading axle is at those moments."""
    return np.reshape(
        [(element.from_m, element.cleared_m(cut)) for element in route_elements(route)], (-1, 2)
    ).T


def followers(
    hump: Hump, cuts: Sequence[TrainCut], shapes: Mapping[int, Geometry]
) -> Iterator[tuple[int, list[tuple[int, float]]]]:
    """Each cut's place, with the places and headways of those ahead of it since the last break, going back.

    A cut without a shape is not humped, and makes a break.
    """
    ahead: list[tuple[int, float]] = []  # places, and times at the crest
    for place, shape in shapes.items():
        leader = None if cuts[place].after_break else shapes.get(place - 1)
        ahead = ahead if leader else []
        crest_s = ahead[-1][1] + headway_s(leader, shape, hump.humping_speed_m_s) if leader else 0.0
        yield place, [(other, crest_s - other_s) for other, other_s in reversed(ahead)]
        ahead.append((place, crest_s))


def last_on_the_same_track(
    hump: Hump, cuts: Sequence[TrainCut], shapes: Mapping[int, Geometry]
) -> dict[int, tuple[int, float]]:
    """By a cut's place, the place and headway of the last one for its track since the last break, if any."""
    found = {}
    for place, ahead in followers(hump, cuts, shapes):
        if same := [(other, after_s) for other, after_s in ahead if cuts[other].track == cuts[place].track]:
            found[place] = same[0]
    return found


def links_of(hump: Hump, cuts: Sequence[TrainCut], shapes: Mapping[int, Geometry]) -> list[Link]:
    """By follower, the nearest leader first."""
    links: list[Link] = []
    for place, ahead in followers(hump, cuts, shapes):
        track = cuts[place].track
        partings = (hump.parting_switch(track, cuts[other].track) for other, _ in ahead)
        needs = _needed(route_elements(hump.route(track)), partings)
        for (other, after_s), needed in zip(ahead, needs, strict=False):
            if needed:
                links.append(Link(other, place, after_s, needed))
    return links


def _needed(elements: list[Element], partings: Iterator[int | None]) -> Iterator[list[int]]:
    """For each cut ahead, going back, the elements that it was the last to pass and that need an interval."""
    passed = 0  # so many of the elements have seen a later cut
    for parting in partings:
        between = places_between(elements, parting)
        yield [place for place in between if place >= passed]
        passed = len(elements) if parting is None else max(passed, between[-1] + 1)
        if passed == len(elements):
            return


def on_switches(hump: Hump, cuts: Sequence[TrainCut], links: Sequence[Link]) -> list[Link]:
    """The links without their retarders."""
    kept = []
    for link in links:
        elements = route_elements(hump.route(cuts[link.follower].track))
        if places := [place for place in link.elements if elements[place].kind == "switch"]:
            kept.append(link._replace(elements=places))
    return kept
