"""A yard's plan as a track diagram: true distances along the routes, and a lane for each track."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hump.figures.description import Axis, Boxes, Figure, Layer, Line, Panel, Points, Tags
from hump.model import Hump, Scenario
from hump.model.naming import marked_title
from hump.model.route import with_name
from hump.text import Text

Point = tuple[float, float]  # metres from the crest, and a lane; lane 0 is at the top

_LONGEST_LEG_M = 40.0
_MOST_NAMES = 26  # of more switches, only those of the chosen route are named


class TrackLine(NamedTuple):
    number: int
    lane: float
    points: tuple[Point, ...]  # from the crest to its end, or to its aim point if no end is given
    aim_point_m: float
    place: int | None  # in `hump.sorting_tracks`, which format 1 lacks


class SwitchMark(NamedTuple):
    name: str  # what the yard calls it; may be empty
    number: int  # along its routes, from 1
    at_m: float
    lane: float
    trailing: bool  # nothing parts on it
    tracks: tuple[int, ...]
    place: int  # in `hump.switches`; in format 1 one row stands for a switch on every branch


class RetarderMark(NamedTuple):
    name: str
    position: int
    from_m: float
    to_m: float
    lane: float
    tracks: tuple[int, ...]
    place: int  # in `hump.retarders`


@dataclass(frozen=True)
class Diagram:
    tracks: tuple[TrackLine, ...]  # by lane
    switches: tuple[SwitchMark, ...]
    retarders: tuple[RetarderMark, ...]
    branches: tuple[tuple[Point, ...], ...]  # the same rails as `tracks`, but each stretch only once
    throat_m: float  # where the last switch or retarder ends; from there on the tracks are parallel


def lay_out(hump: Hump) -> Diagram:
    """The diagram of a yard in either format. No two branches cross."""
    lanes: dict[tuple[int, ...], float] = {}
    tracks: list[TrackLine] = []
    switches: list[SwitchMark] = []
    branches: list[tuple[Point, ...]] = []
    places = {track.number: place for place, track in enumerate(hump.sorting_tracks)}

    def follow(over: tuple[int, ...], number: int, before: tuple[Point, ...], own: tuple[Point, ...]) -> None:
        route, lane = hump.route(over[0]), lanes[over]
        if number > len(route.switches):
            own += ((hump.track_end_m(over[0]) or route.aim_point_m, lane),)
            branches.append(own)
            tracks.append(TrackLine(over[0], lane, before + own, route.aim_point_m, places.get(over[0])))
            return
        row, groups = route.switches[number - 1], _beyond(hump, over, number)
        place = hump.switches.index(row)
        switches.append(SwitchMark(row.name, number, row.from_m, lane, len(groups) == 1, over, place))
        if len(groups) == 1:
            follow(over, number + 1, before, own)
            return
        branches.append((*own, (row.from_m, lane)))
        leg_m = _leg_end_m(hump, groups, number)
        for group in groups:
            follow(group, number + 1, before + own, ((row.from_m, lane), (leg_m, lanes[group])))

    every = tuple(sorted(hump.track_numbers))
    _give_lanes(hump, every, 1, 0, lanes)
    follow(every, 1, (), ((0.0, lanes[every]),))
    throat_m = max(row.to_m for row in (*hump.switches, *hump.retarders))
    return Diagram(tuple(tracks), tuple(switches), _retarders(hump, lanes), tuple(branches), throat_m)


def _beyond(hump: Hump, over: Sequence[int], number: int) -> list[tuple[int, ...]]:
    """The tracks over a switch, in the groups that stay together after it, lowest numbers first."""
    groups: dict[int, tuple[int, ...]] = {}
    for track in over:
        if track not in groups:
            last = number == len(hump.route(track).switches)
            group = (track,) if last else tuple(sorted(hump.tracks_over(track, number + 1)))
            groups |= dict.fromkeys(group, group)
    return sorted(set(groups.values()))


def _give_lanes(
    hump: Hump, over: tuple[int, ...], number: int, first: int, lanes: dict[tuple[int, ...], float]
) -> float:
    """A track takes the next lane, and a branch lies midway between those that it parts into."""
    if len(over) == 1:
        lanes[over] = float(first)
        return lanes[over]
    beyond = []
    for group in _beyond(hump, over, number):
        beyond.append(_give_lanes(hump, group, number + 1, first, lanes))
        first += len(group)
    lanes[over] = (beyond[0] + beyond[-1]) / 2
    return lanes[over]


def _leg_end_m(hump: Hump, groups: Iterable[Sequence[int]], number: int) -> float:
    """All legs of a switch reach their lanes together, before any meets its next element: so none cross."""
    routes = [hump.route(group[0]) for group in groups]
    start_m = routes[0].switches[number - 1].from_m
    ahead_m = [
        row.from_m for route in routes for row in (*route.switches[number:], *route.positions.values())
    ]
    ends_m = [route.aim_point_m for route in routes]
    return min(start_m + _LONGEST_LEG_M, *ends_m, *(at_m for at_m in ahead_m if at_m >= start_m))


def _retarders(hump: Hump, lanes: dict[tuple[int, ...], float]) -> tuple[RetarderMark, ...]:
    marks = {}
    for track in hump.track_numbers:
        route = hump.route(track)
        for position, row in route.positions.items():
            ahead = 1 + sum(switch.from_m <= row.from_m for switch in route.switches)
            over = (track,) if ahead > len(route.switches) else tuple(sorted(hump.tracks_over(track, ahead)))
            place = hump.retarders.index(row)
            marks[place, over] = RetarderMark(
                row.name, position, row.from_m, row.to_m, lanes[over], over, place
            )
    return tuple(marks.values())


def plan(scenario: Scenario) -> Figure:
    """The yard up to just past its last retarder, with the route to the chosen track."""
    return yard_plan(scenario.hump, scenario.track_number, scenario.aim_point_m)


def yard_plan(hump: Hump, number: int, aim_point_m: float | None = None) -> Figure:
    """The same without a scenario, whose cut might not fit the yard."""
    diagram = lay_out(hump)
    chosen = next(track for track in diagram.tracks if track.number == number)
    count, right_m = len(diagram.tracks), 1.1 * diagram.throat_m
    rails = _joined(diagram.branches, right_m)
    route = _joined([chosen.points], right_m)
    layers = [
        Line(
            name=Text("yard_plan.rails"), colour="black", weight="thin", legend=False, x=rails[0], y=rails[1]
        ),
        Line(name=Text("yard_plan.route", track=number), weight="bold", x=route[0], y=route[1]),
        _retarder_boxes(diagram),
        *_switch_layers(diagram, number),
    ]
    ticks = [(track.lane, str(track.number)) for track in diagram.tracks]
    lanes = Axis(Text("yard_plan.track"), (count - 0.3, -0.9), ticks, on_right=True)
    title = Text("yard_plan.title", name=marked_title(hump)) if hump.name else Text("yard_plan.unnamed")
    caption = Text("yard_plan.caption", track=number, aim=aim_point_m or chosen.aim_point_m)
    distance = Axis(Text("term.distance"), (0, right_m))
    return Figure("plan", title, distance, [Panel(lanes, layers)], caption, min(1.5, 0.3 + count / 32))


def _joined(lines: Iterable[Sequence[Point]], right_m: float) -> np.ndarray:
    """x and y of the lines, up to the right edge and with a gap after each."""
    points = np.array([point for line in lines for point in (*line, (np.nan, np.nan))][:-1])
    return np.minimum(points, [right_m, np.inf]).T


def _retarder_boxes(diagram: Diagram) -> Boxes:
    marks, half = diagram.retarders, min(0.3, 0.05 + len(diagram.tracks) / 60)
    return Boxes(
        name=Text("figure.positions"),
        colour="orange",
        left=[mark.from_m for mark in marks],
        right=[mark.to_m for mark in marks],
        bottom=[mark.lane - half for mark in marks],
        top=[mark.lane + half for mark in marks],
        tips=[with_name(Text("term.position", number=mark.position), mark.name) for mark in marks],
    )


def _switch_layers(diagram: Diagram, track: int) -> list[Layer]:
    def places(marks: Sequence[SwitchMark]) -> dict[str, Any]:
        return {"x": [mark.at_m for mark in marks], "y": [mark.lane for mark in marks]}

    name, many = Text("figure.switches"), len(diagram.switches) > _MOST_NAMES
    parting = [mark for mark in diagram.switches if not mark.trailing]
    trailing = [mark for mark in diagram.switches if mark.trailing]
    on_route = [mark for mark in diagram.switches if track in mark.tracks]
    others = [mark for mark in diagram.switches if mark.name and track not in mark.tracks and not many]
    tags = [mark.name or str(mark.number) for mark in on_route + others]
    layers = [
        Points(name=name, colour="black", size="small" if many else "normal", **places(parting)),
        Points(name=Text("yard_plan.trailing"), colour="purple", marker="triangle", **places(trailing)),
        Tags(name=name, colour="black", tags=tags, **places(on_route + others)),
    ]
    return [layer for layer, marks in zip(layers, (parting, trailing, tags), strict=True) if marks]
