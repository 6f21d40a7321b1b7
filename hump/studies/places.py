"""What stands in, on any route, for the places and cuts of the papers' hump."""

from typing import NamedTuple

from hump.model import Route, Wagon
from hump.model.cut import wagons_that_fit
from hump.text import Label, Text

PAPER_SWITCH = 5


class Place(NamedTuple):
    """Where a time is taken."""

    at_m: float
    switch: int | None  # None where it is no switch's section
    name: Text

    def warnings(self) -> list[Text]:
        return [] if self.switch == PAPER_SWITCH else [Text("studies.other_place", place=self.name)]


def timed_place(route: Route, past: int | None = None) -> Place:
    """The section of the parting switch nearest to the papers' fifth, if it lies past the position `past`.

    Failing that, it is where one gondola has left that position, or else position 3.
    """
    switch = route.parting_nearest(PAPER_SWITCH)
    if switch is not None:
        at_m = route.switches[switch - 1].section_from_m
        if past is None or at_m >= route.positions[past].to_m:
            return Place(at_m, switch, Text("studies.at_switch", switch=_numbered(route, switch)))
    position, gondola = past or 3, route.assumptions.gondola
    left_m = route.positions[position].to_m + gondola.bogie_base_m + route.assumptions.axle_pitch_m
    return Place(min(left_m, route.aim_point_m), None, Text("studies.at_exit", number=position))


def _numbered(route: Route, switch: int) -> Label:
    name = route.switches[switch - 1].name
    return Text("yard.named", element=switch, name=name) if name else str(switch)


def varied_switches(route: Route) -> tuple[int, ...]:
    """The parting switches up to the one nearest to the fifth. The last three stand for 3, 4 and 5."""
    last = route.parting_nearest(PAPER_SWITCH) or 0
    return tuple(switch for switch in route.parting_switches if switch <= last)


def most_wagons(route: Route, wanted: int) -> int:
    """As many gondolas as wanted, or as can leave position 3 and clear every switch before the aim point."""
    return wagons_that_fit((Wagon(),) * wanted, route, clear_of_switches=True)
