"""The elements that two cuts must pass apart, and how far apart they start."""

from typing import Literal, NamedTuple

from hump.model import Route
from hump.model.cut import Geometry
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


def headway_s(leader: Geometry, follower: Geometry, humping_speed_m_s: float) -> float:
    """From one leading axle at the crest to the next."""
    return (leader.length_m - leader.front_overhang_m + follower.front_overhang_m) / humping_speed_m_s
