"""A yard as a track diagram: true distances along the routes, and a lane for each track."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hump.model import Hump

Point = tuple[float, float]  # metres from the crest, and a lane; lane 0 is at the top
_LONGEST_LEG_M = 40.0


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
