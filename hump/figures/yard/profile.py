"""The hump's profile, with its switches and retarders."""

from functools import lru_cache

import numpy as np

from hump.figures.description import Axis, Band, Figure, Layer, Line, Panel, Points, Span, Tags
from hump.model import Route, Scenario
from hump.model.naming import marked_title
from hump.physics.forces import height_m
from hump.text import Text, quoted

_TAG_LETTERS = 10
_PAST_THE_DESCENT_M = 20


def distance_axis(route: Route, to_m: float | None = None) -> Axis:
    return Axis(Text("term.distance"), (0, to_m or route.aim_point_m))


def descent_m(route: Route) -> float:
    """To a little past the last switch or retarder."""
    last_m = max(part.to_m for part in (*route.switches, *route.positions.values()))
    return min(last_m + _PAST_THE_DESCENT_M, route.aim_point_m)


def element_tag(route: Route, kind: str, number: int) -> Text:
    """A switch or a position in a few letters, with what the yard calls it."""
    if kind == "switch":
        tag, name = Text("figure.switch_tag", number=number), route.switches[number - 1].name
    else:
        tag, name = Text("figure.position_tag", number=number), route.positions[number].name
    return Text("yard.named", element=tag, name=quoted(name, _TAG_LETTERS)) if name else tag


def retarder_spans(route: Route, tagged: bool = True) -> list[Layer]:
    return [
        Span(
            name=Text("figure.positions"),
            colour="orange",
            start=part.from_m,
            end=part.to_m,
            tag=element_tag(route, "retarder", number) if tagged else "",
        )
        for number, part in route.positions.items()
    ]


def knots_m(route: Route) -> np.ndarray:
    """The route's ends, and where its gradient changes."""
    bends_m = [np.linspace(start_m, end_m, 9) for start_m, end_m in route.vertical_curves_m]
    return np.unique(np.clip(np.append(bends_m, [0, route.aim_point_m]), 0, route.aim_point_m))


@lru_cache(32)
def profile_panel(route: Route, height: float = 1.0) -> Panel:
    """Heights above the lowest point of the route."""
    at_m = knots_m(route)
    floor_m = height_m(route, at_m).min()
    rail_m = height_m(route, at_m) - floor_m
    rail, tallest_m = Text("figure.rail"), max(rail_m.max(), 0.5)
    layers = [
        *retarder_spans(route),
        Band(name=rail, colour="grey", legend=False, x=at_m, low=0 * rail_m, high=rail_m),
        Line(name=rail, colour="black", legend=False, x=at_m, y=rail_m),
        *_switch_marks(route, floor_m),
    ]
    return Panel(Axis(Text("figure.height"), (0, 1.35 * tallest_m)), layers, height)


def _switch_marks(route: Route, floor_m: float) -> list[Layer]:
    """Each under its name, or else its number along the route."""
    if not route.switches:
        return []
    x = np.array([switch.from_m for switch in route.switches])
    y, name = height_m(route, x) - floor_m, Text("figure.switches")
    parts = np.isin(np.arange(1, len(x) + 1), route.parting_switches)
    marks = [
        Points(name=name, colour="purple", marker="diamond", x=x[parts], y=y[parts]),
        Points(name=Text("route.trailing"), colour="grey", marker="square", x=x[~parts], y=y[~parts]),
    ]
    tags = [quoted(one.name, _TAG_LETTERS) or str(number) for number, one in enumerate(route.switches, 1)]
    return [
        *(mark for mark in marks if len(mark.x)),
        Tags(name=name, colour="black", x=x, y=y, tags=tags, in_a_row=True),
    ]


def profile(scenario: Scenario) -> Figure:
    hump, route = scenario.hump, scenario.route
    title = Text("figure.profile", name=marked_title(hump)) if hump.name else Text("figure.unnamed_profile")
    return Figure("profile", title, distance_axis(route), [profile_panel(route)], aspect=0.35)
