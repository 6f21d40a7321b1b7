"""One humping: how its tracks end, and its time–distance diagram."""

from collections.abc import Sequence

import numpy as np

from hump.figures.description import (
    Axis,
    Band,
    Boxes,
    Colour,
    Figure,
    Layer,
    Line,
    Marker,
    Panel,
    Points,
    Tags,
)
from hump.figures.shapes import XY, broken
from hump.figures.yard.diagram import lay_out
from hump.humping.outcome import Outcome
from hump.humping.replay import CutHistory, Event, Replay
from hump.humping.tables import event_name
from hump.humping.verdict import control_name
from hump.model import Hump
from hump.text import Label, Text

_Box = tuple[float, float, int, Label]  # from and to in m, the lane, and a tip
_MARKS: dict[str, tuple[Colour, Marker]] = {
    "soft": ("green", "circle"),
    "hard": ("orange", "triangle"),
    "damaging": ("red", "star"),
    "non_separation": ("purple", "cross"),
    "stall": ("black", "square"),
}
_HALF_LANE = 0.33
_STANDING_M = 30.0  # how much is shown of the wagons that stood there before
_ROW_DIGITS = 34  # that fit along the diagram, in one column's width


def humping_name(replay: Replay, which: str = "") -> Text:
    """`which` is "median" or "worst", if it was chosen so."""
    key = which or ("numbered" if replay.number else "nominal")
    return Text(f"humping_figure.{key}", number=replay.number)


def _conditions(outcome: Outcome) -> Text:
    speed_m_s = outcome.order.hump.humping_speed_m_s
    return Text("humping_figure.conditions", control=control_name(outcome), speed=speed_m_s)


def final_yard(outcome: Outcome, replay: Replay, which: str = "") -> Figure:
    """The tracks in use, in the order of the yard's plan."""
    states = {track.track: track for track in replay.tracks if track.track in outcome.order.tracks}
    tracks = [states[line.number] for line in lay_out(outcome.order.hump).tracks if line.number in states]
    lanes = {track.track: lane for lane, track in enumerate(tracks)}
    left_m = min(track.clear_m for track in tracks)
    right_m = max(track.face_m for track in tracks) + _STANDING_M
    standing = [
        (track.face_m, right_m, lanes[track.track], Text("humping_figure.standing_on", track=track.track))
        for track in tracks
    ]
    own, stray = list[_Box](), list[_Box]()
    for cut in replay.cuts:
        if cut.fate == "on_track" and cut.rest_m is not None:
            tip = Text("humping_figure.cut_on", cut=cut.number, wagons=cut.wagons, track=cut.route_track)
            box = (cut.rest_m - cut.length_m, cut.rest_m, lanes[cut.route_track], tip)
            (own if cut.route_track == cut.track else stray).append(box)
    rails = [(track.clear_m, track.clear_m + track.free_m, lanes[track.track]) for track in tracks]
    gaps = [
        (body.front_m, body.front_m + body.window_m, lanes[track.track])
        for track in tracks
        for body in track.bodies
        if body.window_m
    ]
    layers: list[Layer] = [
        Line(name=Text("humping_figure.free"), colour="grey", weight="thin", dash="dot", **_stretches(rails))
    ]
    if gaps:
        layers.append(
            Line(name=Text("humping_figure.window"), colour="red", weight="bold", **_stretches(gaps))
        )
    layers += _boxes("wagons", "blue", own)
    layers += _boxes("standing", "grey", standing)
    layers += _boxes("misrouted", "purple", stray)
    ticks = [(float(lane), str(track)) for track, lane in lanes.items()]
    rows = Axis(Text("yard_plan.track"), (len(tracks) - 0.3, -0.7), ticks, rows=True)
    windows_m = sum(track.windows_m for track in tracks)
    return Figure(
        "yard",
        Text("humping_figure.yard", humping=humping_name(replay, which)),
        Axis(Text("term.distance"), (min([left_m, *(box[0] for box in own + stray)]), right_m)),
        [Panel(rows, layers)],
        Text("humping_figure.yard_caption", conditions=_conditions(outcome), windows=windows_m),
        0.2 + len(tracks) / 24,
    )


def _stretches(rows: Sequence[tuple[float, float, int]]) -> XY:
    return broken([(from_m, lane), (to_m, lane)] for from_m, to_m, lane in rows)


def _boxes(name: str, colour: Colour, rows: Sequence[_Box]) -> list[Layer]:
    if not rows:
        return []
    left, right, lanes, tips = zip(*rows, strict=True)
    bottom, top = np.add(lanes, -_HALF_LANE), np.add(lanes, _HALF_LANE)
    label = Text(f"humping_figure.{name}")
    return [Boxes(name=label, colour=colour, left=left, right=right, bottom=bottom, top=top, tips=tips)]


def diagram(outcome: Outcome, replay: Replay, which: str = "") -> Figure:
    cuts = [cut for cut in replay.cuts if len(cut.motion.time_s)]
    end_s = 1.02 * replay.end_s
    top_m = 1.04 * max(
        [*map(outcome.order.face_m, outcome.order.tracks), *(cut.motion.at_m[-1] for cut in cuts)]
    )
    couplers = broken(np.column_stack([cut.motion.time_s, cut.motion.at_m]) for cut in cuts)
    layers = [
        *_positions(outcome.order.hump, outcome.order.tracks, end_s),
        Line(name=Text("humping_figure.coupler"), weight="thin", **couplers),
        *_events(replay.events),
        *_numbers(cuts, end_s),
    ]
    return Figure(
        "humping-diagram",
        Text("humping_figure.diagram", humping=humping_name(replay, which)),
        Axis(Text("term.time"), (-0.03 * end_s, end_s)),
        [Panel(Axis(Text("term.distance"), (-0.12 * top_m, top_m)), layers)],
        Text("humping_figure.diagram_caption", conditions=_conditions(outcome)),
        0.75,
    )


def _positions(hump: Hump, tracks: Sequence[int], end_s: float) -> list[Layer]:
    """Each from its first start to its last end on the routes in use."""
    bands: list[Layer] = []
    for number in (1, 2, 3):
        if rows := [row for track in tracks if (row := hump.route(track).positions.get(number))]:
            low, high = [min(row.from_m for row in rows)] * 2, [max(row.to_m for row in rows)] * 2
            bands.append(Band(name=Text("figure.positions"), colour="grey", x=[0, end_s], low=low, high=high))
    return bands


def _events(events: Sequence[Event]) -> list[Layer]:
    layers: list[Layer] = []
    for kind, (colour, marker) in _MARKS.items():
        if own := [one for one in events if kind == (one.severity if one.kind == "impact" else one.kind)]:
            x, y = [one.time_s for one in own], [one.at_m or 0.0 for one in own]
            layers.append(Points(name=event_name(own[0]), colour=colour, marker=marker, x=x, y=y))
    return layers


def _numbers(cuts: Sequence[CutHistory], end_s: float) -> list[Layer]:
    """Under the crest, without those that would run into their neighbours."""
    shown: list[CutHistory] = []
    for cut in cuts:
        room_s = end_s * (len(str(cut.number)) + 0.8) / _ROW_DIGITS
        if not shown or cut.crest_s >= shown[-1].crest_s + room_s:
            shown.append(cut)
    x, tags = [cut.crest_s for cut in shown], [str(cut.number) for cut in shown]
    numbers = Tags(name=Text("train.cut"), x=x, y=[0] * len(x), tags=tags, towards=[(0, -1)] * len(x))
    return [numbers] if shown else []
