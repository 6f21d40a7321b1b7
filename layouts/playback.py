"""Cuts rolling down the hump. The server sends each cut's motion once, and assets/playback/ plays it.

    playback(visit, "train", [Humped(name, series, commands_m_s, start_s, track, tag), ...])

Each cut is drawn as its nominal roll, with a few of its series' replicas as ghosts.
"""

import json
from collections.abc import Sequence
from html import escape
from itertools import cycle
from typing import Any

import numpy as np
from dash.development.base_component import Component

from hump.figures.description import Colour
from hump.figures.render.style import PALETTE
from hump.model import Hump
from hump.physics.forces import height_m
from hump.text import Text
from hump.trains.motion import Humped, clashes, group_of_three, motions

from .shared.blocks import Block, markup, mounted
from .shared.visit import Visit

_GHOSTS_A_CUT, _GHOSTS = 8, 150
_COLOURS: tuple[Colour, ...] = ("green", "blue", "red", "black")  # the first three as in the group's diagram
_WORDS = (
    *("play", "pause", "rate", "view", "switch_area", "whole_route", "follow", "clock", "scene"),
    *("ghosts", "pushed", "rolling", "stopped", "coupled", "plan", "distance", "time"),
)


def playback(visit: Visit, name: str, cuts: Sequence[Humped]) -> Component:
    """A card. Under one `name` it keeps its clock and its settings when it is drawn again."""
    return mounted(playback_block(visit, name, cuts))


def group_block(visit: Visit) -> Block:
    return playback_block(visit, "group", group_of_three(visit.scenario), numbered=False)


def playback_block(visit: Visit, name: str, cuts: Sequence[Humped], *, numbered: bool = True) -> Block:
    """`numbered` labels the tracks with their numbers."""
    hump = visit.scenario.hump
    film = {
        "name": name,
        "lang": visit.lang,
        "numbered": numbered,
        "words": {word: visit.say(Text(f"playback.{word}")) for word in _WORDS},
        "hump": _hump(visit, hump, cuts[0].series.route.humping_speed_m_s),
        "lanes": _lanes(hump, sorted({cut.track for cut in cuts})),
        "cuts": [
            _cut(visit, cut, colour, min(_GHOSTS_A_CUT, _GHOSTS // len(cuts)))
            for cut, colour in zip(cuts, cycle(_COLOURS))
        ],
        "clashes": _clashes(visit, cuts),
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


def _hump(visit: Visit, hump: Hump, speed_m_s: float) -> dict[str, Any]:
    """An element's `depth` is the number of switches before it, which tells on how many tracks it lies."""
    knots_m = np.unique([-3000, *(slope.from_m for slope in hump.profile), 3100])
    switches = [
        {"kind": "switch", "number": number, "depth": number - 1, "units": 1}
        | {"from": part.section_from_m, "to": part.section_to_m}
        | {"tag": visit.say(Text("figure.switch_tag", number=number))}
        for number, part in enumerate(hump.switches, 1)
    ]
    retarders = [
        {"kind": "retarder", "number": number, "units": part.units, "from": part.from_m, "to": part.to_m}
        | {"depth": sum(switch.from_m <= part.from_m for switch in hump.switches)}
        | {"tag": visit.say(Text("figure.position_tag", number=number))}
        for number, part in enumerate(hump.retarders, 1)
    ]
    return {
        "speed": speed_m_s,
        "aim": hump.aim_point_m,
        "knots": knots_m.tolist(),
        "heights": height_m(hump.route(), knots_m).round(4).tolist(),
        "forks": [m for switch in hump.switches for m in (switch.from_m, switch.to_m)],
        "elements": switches + retarders,
    }


def _lanes(hump: Hump, tracks: Sequence[int]) -> dict[int, list[float]]:
    """Each route's place across the plan, in tracks from the top: at the crest, then after each switch."""
    lanes = []
    for switches_left in range(len(hump.switches), -1, -1):
        branch = (np.array(tracks) - 1) >> switches_left
        lanes.append([float(np.flatnonzero(branch == own).mean()) for own in branch])
    return {track: list(route) for track, route in zip(tracks, zip(*lanes, strict=True), strict=True)}


def _cut(visit: Visit, cut: Humped, colour: Colour, ghosts: int) -> dict[str, Any]:
    series, shape = cut.series, cut.series.geometry
    shown = motions(series.nominal, cut.commands_m_s)
    if ghosts and not series.is_nominal:
        shown += motions(series.first(ghosts), cut.commands_m_s)
    built = series.route.assumptions.build
    return {
        "name": visit.say(cut.name),
        "tag": cut.tag,
        "colour": PALETTE[colour],
        "start": round(float(cut.start_s), 3),
        "track": int(cut.track),
        "wagons": [wagon.length_m or built(wagon.type).length_m for wagon in series.consist],
        "overhang": round(shape.front_overhang_m, 3),
        "wheelbase": round(shape.wheelbase_m, 3),
        "motions": [[_rounded(part) for part in motion] for motion in shown],
    }


def _clashes(visit: Visit, cuts: Sequence[Humped]) -> list[dict[str, Any]]:
    return [
        {"kind": element.kind, "number": element.number, "track": int(cuts[follower].track)}
        | {"from": float(from_s), "to": float(min(to_s, 1e9))}
        | {"text": visit.say(Text("playback.clash", cut=cuts[follower].name, element=element.name))}
        for follower, element, from_s, to_s in clashes(visit.scenario.hump, cuts)
    ]
