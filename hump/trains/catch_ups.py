"""Cuts for one track that could touch before the leader has left position 3.

Two that part need an interval on their switch, which keeps them apart. Two that do not are checked at points
where the follower's coupler must not come before the leader's has gone. To the `risk` method such a point is
one more element, which needs an interval of zero.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from hump.model import Hump, Route
from hump.model.cut import Geometry
from hump.model.train import TrainCut
from hump.rolling.separation import route_elements
from hump.trains.links import Link, last_on_the_same_track

POINTS = 2
_NEVER_S = 180.0  # a cut that starts so much later does not catch up


def marks_m(route: Route, cut: Geometry) -> np.ndarray:
    """As `links.marks_m`, for where the leader begins to be slow, and for the last point that counts."""
    entered_m = np.array([route.retarders[2].from_m, route.last_element_m]) - cut.front_overhang_m
    return np.minimum([entered_m, entered_m + cut.length_m], route.aim_point_m)


def with_catch_ups(
    hump: Hump, cuts: Sequence[TrainCut], shapes: Mapping[int, Geometry], links: Sequence[Link]
) -> list[Link]:
    """The points come after a route's elements. A pair that has a link already keeps just the one."""
    by_pair = {link[:2]: link for link in links}
    for place, (leader, headway_s) in last_on_the_same_track(hump, cuts, shapes).items():
        if headway_s < _NEVER_S:
            link = by_pair.get((leader, place), Link(leader, place, headway_s, []))
            first = len(route_elements(hump.route(cuts[place].track)))
            by_pair[leader, place] = link._replace(elements=[*link.elements, *range(first, first + POINTS)])
    return list(by_pair.values())
