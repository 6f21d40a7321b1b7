"""Cuts rolling down the hump. The server sends each cut's motion once, and assets/playback/ plays it.

    playback(visit, "train", yard, [Humped(name, series, commands_m_s, start_s, track, tag), ...])

Each cut is drawn as its nominal roll, with a few of its series' replicas as ghosts.
"""

import json
from collections.abc import Mapping, Sequence
from html import escape
from itertools import cycle
from typing import Any

import numpy as np
from dash.development.base_component import Component

from hump.figures.description import Colour
from hump.figures.render.style import PALETTE
from hump.figures.yard.profile import element_tag, knots_m
from hump.model import Hump, Route
from hump.model.cut import wagon_length_m
from hump.physics.forces import height_m
from hump.text import Text
from hump.trains.motion import Humped, clashes, group_of_three, motions

from .shared.blocks import Block, markup, mounted
from .shared.visit import Visit

_GHOSTS_A_CUT, _GHOSTS = 8, 150
_FAR_M = (-3000, 4100)  # past both ends of any route
_COLOURS: tuple[Colour, ...] = ("green", "blue", "red", "black")  # the first three as in the group's diagram
_WORDS = (
    *("play", "pause", "rate", "view", "switch_area", "whole_route", "follow", "clock", "scene"),
    *("ghosts", "pushed", "rolling", "stopped", "coupled", "plan", "route", "distance", "time"),
)


def playback(visit: Visit, name: str, hump: Hump, cuts: Sequence[Humped]) -> Component:
    """A card. Under one `name` it keeps its clock and its settings when it is drawn again."""
    return mounted(playback_block(visit, name, hump, cuts))


def group_block(visit: Visit) -> Block:
    scenario = visit.scenario
    return playback_block(visit, "group", scenario.hump, group_of_three(scenario), scenario.track_number)


def playback_block(
    visit: Visit, name: str, hump: Hump, cuts: Sequence[Humped], track: int | None = None
) -> Block:
    """The profile has the elements on the way to `track`, or else those of the cut last over the crest."""
    routes = _in_plan_order(hump, cuts)
    film = {
        "name": name,
        "lang": visit.lang,
        "numbered": track is None or hump.format > 1,
        "differ": hump.format > 1,
        "words": {word: visit.say(Text(f"playback.{word}")) for word in _WORDS},
        "speed": cuts[0].series.route.humping_speed_m_s,
        "routes": {track: _route(hump, route, track, list(routes)) for track, route in routes.items()},
        "elements": _elements(visit, hump, routes),
        "main": track,
        "cuts": [
            _cut(visit, cut, colour, min(_GHOSTS_A_CUT, _GHOSTS // len(cuts)))
            for cut, colour in zip(cuts, cycle(_COLOURS))
        ],
        "clashes": _clashes(visit, hump, cuts),
    }
    data = json.dumps(film, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return {
        "name": f"playback-{name}",
        "look": "card wide",
        "head": f"<h2>{markup(Text('playback.title'), visit.lang)}</h2>",
        "body": f'<hump-playback data-film="{escape(data)}"></hump-playback>'
        f'<p class="caption">{markup(Text("playback.caption"), visit.lang)}</p>',
    }


def _rounded(values: Any) -> list[float]:
    return np.asarray(values, float).round(2).tolist()


def _in_plan_order(hump: Hump, cuts: Sequence[Humped]) -> dict[int, Route]:
    """The routes in use, with the tracks of each branch side by side, so that none cross in the plan."""
    routes = {int(cut.track): cut.series.route for cut in cuts}
    return {
        track: routes[track]
        for track in sorted(routes, key=lambda track: [min(branch) for branch in _branches(hump, track)])
    }


def _branches(hump: Hump, track: int) -> list[Sequence[int]]:
    """The tracks that share this one's rails: at the crest, then after each of its switches."""
    switches = range(1, len(hump.route(track).switches) + 1)
    return [*(hump.tracks_over(track, switch) for switch in switches), [track]]


def _route(hump: Hump, route: Route, track: int, shown: Sequence[int]) -> dict[str, Any]:
    """Its rail's `heights` at `knots`, and its `lanes` across the plan at `forks`, in tracks from the top."""
    at_m = np.unique(np.r_[_FAR_M, np.ravel(route.vertical_curves_m), knots_m(route)].round(2))
    lanes = [np.flatnonzero(np.isin(shown, branch)).mean() for branch in _branches(hump, track)]
    return {
        "aim": route.aim_point_m,
        "knots": at_m.tolist(),
        "heights": (height_m(route, at_m) - height_m(route, np.zeros(1))).round(4).tolist(),
        "forks": [_FAR_M[0], *(m for one in route.switches for m in (one.from_m, one.to_m)), _FAR_M[1]],
        "lanes": _rounded(np.repeat(lanes, 2)),
    }


def _elements(visit: Visit, hump: Hump, routes: Mapping[int, Route]) -> list[dict[str, Any]]:
    """Like elements at one distance are listed once, with the tracks over each of them as its `branches`."""
    found: dict[tuple, dict[tuple[int, ...], list[int]]] = {}
    for track, route in routes.items():
        branches = _branches(hump, track)
        places = [
            ("switch", number, one.section_from_m, one.section_to_m, 1, number - 1)
            for number, one in enumerate(route.switches, 1)
        ] + [
            (
                "retarder",
                number,
                one.from_m,
                one.to_m,
                one.units,
                sum(s.from_m <= one.from_m for s in route.switches),
            )
            for number, one in route.positions.items()
        ]
        for kind, number, from_m, to_m, units, switches_before in places:
            trailing = kind == "switch" and number not in route.parting_switches
            key = (kind, number, from_m, to_m, units, trailing, visit.say(element_tag(route, kind, number)))
            found.setdefault(key, {}).setdefault(tuple(branches[switches_before]), []).append(track)
    keys = ("kind", "number", "from", "to", "units", "trailing", "tag")
    return [dict(zip(keys, key, strict=True), branches=list(over.values())) for key, over in found.items()]


def _cut(visit: Visit, cut: Humped, colour: Colour, ghosts: int) -> dict[str, Any]:
    series, shape = cut.series, cut.series.geometry
    shown = motions(series.nominal, cut.commands_m_s)
    if ghosts and not series.is_nominal:
        shown += motions(series.first(ghosts), cut.commands_m_s)
    return {
        "name": visit.say(cut.name),
        "tag": cut.tag,
        "colour": PALETTE[colour],
        "start": round(float(cut.start_s), 3),
        "track": int(cut.track),
        "wagons": [wagon_length_m(series.route.assumptions, wagon) for wagon in series.consist],
        "overhang": round(shape.front_overhang_m, 3),
        "wheelbase": round(shape.wheelbase_m, 3),
        "motions": [[_rounded(part) for part in motion] for motion in shown],
    }


def _clashes(visit: Visit, hump: Hump, cuts: Sequence[Humped]) -> list[dict[str, Any]]:
    return [
        {"kind": element.kind, "number": element.number, "track": int(cuts[follower].track)}
        | {"from": float(from_s), "to": float(min(to_s, 1e9))}
        | {"text": visit.say(Text("playback.clash", cut=cuts[follower].name, element=element.name))}
        for follower, element, from_s, to_s in clashes(hump, cuts)
    ]
