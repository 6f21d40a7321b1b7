"""Which cuts of a train need an interval between them, and on which elements."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hump.model import Hump
from hump.model.cut import Geometry
from hump.model.train import TrainCut
from hump.trains.intervals import Element, elements_between, headway_s, interval_s

ENTERS, CLEARS = 0, 1


class Link(NamedTuple):
    """Two cuts, by their places in the train, of which the second is the next to pass some elements."""

    leader: int
    follower: int
    headway_s: float
    elements: list[int]  # places in `route_elements`

    @property
    def is_neighbours(self) -> bool:
        return self.follower == self.leader + 1

    def intervals_s(self, leader_s: np.ndarray, follower_s: np.ndarray) -> np.ndarray:
        """[element, ...] from the two cuts' times [enters or clears, route element, ...]."""
        return interval_s(self.headway_s, leader_s[CLEARS, self.elements], follower_s[ENTERS, self.elements])


def route_elements(hump: Hump) -> list[Element]:
    """Every element that can need an interval, in rolling order."""
    switches = (None, *range(1, len(hump.switches) + 1))
    found = {element for switch in switches for element in elements_between(hump, switch)}
    return sorted(found, key=lambda element: (element.from_m, element.kind))


def marks_m(hump: Hump, cut: Geometry) -> np.ndarray:
    """[enters or clears, route element]: where the cut's leading axle is at those moments."""
    return np.array([(element.from_m, element.cleared_m(cut)) for element in route_elements(hump)]).T


def links_of(hump: Hump, cuts: Sequence[TrainCut], shapes: Mapping[int, Geometry]) -> list[Link]:
    """By follower, the nearest leader first. A cut without a shape is not humped, and makes a break."""
    elements = route_elements(hump)
    links: list[Link] = []
    ahead: list[tuple[int, float]] = []  # since the last break: each cut's place and its time at the crest
    for place, shape in shapes.items():
        cut = cuts[place]
        leader = None if cut.after_break else shapes.get(place - 1)
        ahead = ahead if leader else []
        crest_s = ahead[-1][1] + headway_s(leader, shape, hump.humping_speed_m_s) if leader else 0.0
        partings = (hump.parting_switch(cuts[other].track, cut.track) for other, _ in reversed(ahead))
        for (other, other_s), needed in zip(reversed(ahead), _needed(hump, elements, partings), strict=False):
            if needed:
                links.append(Link(other, place, crest_s - other_s, needed))
        ahead.append((place, crest_s))
    return links


def _needed(hump: Hump, elements: list[Element], partings: Iterator[int | None]) -> Iterator[list[int]]:
    """For each cut ahead, going back, the elements that it was the last to pass and that need an interval."""
    left = dict(enumerate(elements))
    for parting in partings:
        between = elements_between(hump, parting)
        yield [place for place, element in left.items() if element in between]
        left = {
            place: element
            for place, element in left.items()
            if element not in between and parting and (element.kind != "switch" or element.number > parting)
        }
        if not left:
            return


def on_switches(hump: Hump, links: Sequence[Link]) -> list[Link]:
    """The links without their retarders."""
    elements = route_elements(hump)
    kept = (
        link._replace(elements=[place for place in link.elements if elements[place].kind == "switch"])
        for link in links
    )
    return [link for link in kept if link.elements]
