"""One humping for assets/humping/ to play: the yard's plan, every cut's motion, and the events in words."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from statistics import fmean
from typing import Any

import numpy as np

from hump.figures.render.style import PALETTE
from hump.figures.yard.diagram import Diagram, lay_out
from hump.humping.motion import Motion
from hump.humping.outcome import Outcome
from hump.humping.replay import CutHistory, Event, Replay
from hump.humping.tables import event_name
from hump.model.cut import wagon_length_m
from hump.model.train import mass_t
from hump.text import Label, Text

from ..shared import Visit
from ..shared.blocks import Block
from ..shared.visit import unbroken

_POINT_EVERY_S = 1.5
_PLAYBACK_WORDS = ("play", "pause", "rate", "view", "switch_area", "clock", "time", "distance")
_OWN_WORDS = (
    "whole_yard", "sorting_tracks", "scene", "events", "no_events", "pick", "in_the_end", "track", "wagons",
    "windows", "free", "waiting", "in_table"
)  # fmt: skip
_KEY = {
    **{name: Text(f"humping_figure.{name}") for name in ("standing", "window", "misrouted")},
    **{name: Text(f"humping.event_{name}") for name in ("braking", "soft", "hard", "damaging")},
    "other": Text("humping_page.other_event"),
}


def film_block(visit: Visit, every: Outcome, replay: Replay) -> Block:
    """`every` is the sample that the humping is one of."""
    plan, states = lay_out(every.order.hump), {track.track: track for track in replay.tracks}
    words = {word: Text(f"playback.{word}") for word in _PLAYBACK_WORDS}
    words |= {word: Text(f"humping_page.{word}") for word in _OWN_WORDS}
    pulled_s = {event.track: _moment(event.time_s) for event in reversed(replay.of_kind("pull_out"))}
    used = set(every.order.tracks)
    tracks = [
        {
            "number": line.number,
            "lane": line.lane,
            "points": line.points,
            "used": line.number in used,
            "clear": (state := states[line.number]).clear_m,
            "faces": [state.start_face_m, state.face_m],
            "pulled": pulled_s.get(line.number),
            "final": [state.wagons, round(state.windows_m), round(state.free_m)],
        }
        for line in plan.tracks
    ]
    risks = every.chances("hard_impact")
    film = {
        "id": str(hash((id(every.tally), replay.number))),
        "lang": visit.lang,
        "words": {word: visit.say(text) for word, text in words.items()},
        "key": {name: visit.say(text) for name, text in _KEY.items()},
        "palette": PALETTE,
        "speed": every.order.hump.humping_speed_m_s,
        "end": replay.end_s,
        "throat": plan.throat_m,
        "tracks": tracks,
        "branches": plan.branches,
        "switches": [[mark.at_m, mark.lane] for mark in plan.switches],
        "retarders": [
            [mark.from_m, mark.to_m, mark.lane, not used.isdisjoint(mark.tracks)] for mark in plan.retarders
        ],
        "places": [[at_m, visit.say(name)] for at_m, name in _places(plan)],
        "brakings": _brakings(plan, replay.of_kind("braking")),
        "cuts": [_cut(visit, every, replay, cut, risks[cut.number - 1]) for cut in replay.cuts],
        "events": [
            _event(visit, event, states[event.track].clear_m)
            for event in replay.events
            if event.kind != "braking"
        ],
    }
    data = json.dumps(film, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return {
        "name": "film",
        "look": "film",
        "head": "",
        "body": f'<hump-yard data-film="{escape(data)}"></hump-yard>',
    }


def _moment(time_s: float) -> float:
    """Rounded as the motion is, so that a clock which is set to an event shows what it did."""
    return round(time_s, 2)


def _places(plan: Diagram) -> Iterator[tuple[float, Text]]:
    yield 0.0, Text("humping_page.crest")
    for position in sorted({mark.position for mark in plan.retarders}):
        middles_m = [(mark.from_m + mark.to_m) / 2 for mark in plan.retarders if mark.position == position]
        yield fmean(middles_m), Text("humping_page.position", number=position)


def _brakings(plan: Diagram, events: Sequence[Event]) -> list[list[float]]:
    """Each is [its retarder's place in the plan's list, from, until, the share of full power]."""
    places = {
        (mark.position, track): place for place, mark in enumerate(plan.retarders) for track in mark.tracks
    }
    return [
        [places[one.position, one.track], round(one.time_s, 2), round(one.until_s, 2), round(one.share, 2)]
        for one in events
        if one.share and one.position and one.until_s
    ]


def thinned(motion: Motion) -> Motion:
    """Fewer points while it rolls on, and all those round an impact, a stop or a move by the engine."""
    steps_s, standing = np.diff(motion.time_s), motion.speed_m_s == 0
    is_marked = (steps_s == 0) | (steps_s > _POINT_EVERY_S) | standing[1:] | standing[:-1]
    is_next = np.diff(motion.time_s // _POINT_EVERY_S) > 0
    kept = np.r_[True, is_marked | is_next] | np.r_[is_marked, True]
    return Motion(*(part[kept] for part in motion)) if len(motion.time_s) else motion


def _cut(
    visit: Visit, every: Outcome, replay: Replay, cut: CutHistory, risk: Sequence[float]
) -> dict[str, Any]:
    hump, own = every.order.hump, every.order.cuts[cut.number - 1]
    wagons = every.order.trains[own.train - 1].wagons[own.cut.first : own.cut.first + cut.wagons]
    exits = [
        Text("humping_page.exit", position=one.position, speed=one.speed_m_s)
        for one in replay.of_kind("braking")
        if one.cut == cut.number
    ]
    fate = Text(f"humping_page.fate_{cut.fate}", track=cut.route_track, rest=cut.rest_m, window=cut.window_m)
    value, low, high = (100 * share for share in risk)
    text = Text(
        "humping_page.cut_told",
        track=cut.track,
        wagons=cut.wagons,
        mass=mass_t(wagons, hump),
        exits=Text("humping_page.exits", speeds=exits) if exits else "",
        fate=fate,
        risk=value,
        low=low,
        high=high,
    )
    astray = (one.time_s for one in replay.of_kind("misroute") if one.cut == cut.number)
    return {
        "number": cut.number,
        "name": visit.say(Text("train_page.cut_named", number=cut.number)),
        "text": unbroken(visit.say(text)),
        "track": cut.route_track,
        "astray": _moment(next(astray, cut.crest_s)) if cut.route_track != cut.track else None,
        "left": _moment(cut.left_s) if np.isfinite(cut.left_s) else None,
        "wagons": [wagon_length_m(hump.assumptions, wagon) for wagon in own.cut.consist],
        "motion": [part.round(2).tolist() for part in thinned(cut.motion)],
    }


def _event(visit: Visit, event: Event, clear_m: float) -> dict[str, Any]:
    cuts = [number for number in (event.cut, event.other) if number]
    parts: list[Label] = (
        [Text(f"humping_page.cuts_{len(cuts)}", cut=event.cut, other=event.other)] if cuts else []
    )
    parts.append(Text("humping_page.on_track", track=event.track))
    speed: Label = "" if event.speed_m_s is None else Text("humping_page.speed", speed=event.speed_m_s)
    if event.element:
        parts.append(event.element)
    return {
        "kind": event.severity if event.kind == "impact" else event.kind,
        "name": visit.say(event_name(event)),
        "speed": visit.say(speed),
        "text": visit.say(Text("field.listed", items=parts)),
        "time": _moment(event.time_s),
        "until": event.until_s,
        "track": event.track,
        "at": clear_m if event.at_m is None else round(event.at_m, 1),
        "force": event.speed_m_s if event.kind == "impact" else None,
        "cuts": cuts,
    }
