"""A train's plan: its diagram, its intervals, the methods side by side, and one cut's polygon."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from hump.figures.cut.admissible import of_series
from hump.figures.cut.rolling import band_name
from hump.figures.description import (
    Area,
    Axis,
    Boxes,
    Colour,
    Figure,
    Layer,
    Line,
    Marker,
    Panel,
    Points,
    Rule,
    Tags,
)
from hump.figures.shapes import XY, broken, level_strokes
from hump.model import Hump
from hump.modes.limits import HARMFUL
from hump.rolling.separation import route_elements
from hump.text import InputError, Text
from hump.trains.judge import Pair
from hump.trains.open_modes import in_use, series_of
from hump.trains.report import Plan
from hump.trains.tables import method_name
from hump.trains.timeline import BREAK_S, Passage, passages

_KINDS: dict[str, tuple[Colour, Marker]] = {"switch": ("purple", "diamond"), "retarder": ("orange", "square")}
_METHODS: list[tuple[Colour, Marker]] = [
    ("blue", "circle"),
    ("orange", "square"),
    ("green", "triangle"),
    ("purple", "diamond"),
]
_MOST_NUMBERS = 10  # of cuts along an axis, so that they keep apart on a phone


def plan_figures(plan: Plan, along: Sequence[Passage] = ()) -> list[Figure]:
    return [diagram(plan, along), *([intervals(plan)] if plan.pairs else [])]


def shown_m(plan: Plan) -> float:
    """How much of the routes the diagram shows: a little past the last element that needs an interval."""
    routes = [plan.scenario.hump.route(cut.cut.track) for cut in plan.cuts]
    ends_m = [element.to_m for route in routes for element in route_elements(route)]
    return min(
        max(ends_m, default=routes[0].first_braking_m) + 15, max(route.aim_point_m for route in routes)
    )


def _pieces(pieces: Iterable[tuple[np.ndarray, np.ndarray]]) -> XY:
    """Each as far as its times are known."""
    return broken(np.column_stack([x, y])[np.isfinite(x)] for x, y in pieces)


def _axle(one: Passage, time_s: np.ndarray, behind_m: float, to_m: float) -> tuple[np.ndarray, np.ndarray]:
    """Times and places of an axle so far behind the leading one, from the crest to the edge of the plot."""
    at_m = one.at_m - behind_m
    shown_m = np.unique(at_m.clip(0, to_m))
    return np.interp(shown_m, at_m, time_s), shown_m


def diagram(plan: Plan, along: Sequence[Passage] = ()) -> Figure:
    """`along` saves working out the plan's passages again."""
    hump, sigmas = plan.scenario.hump, plan.scenario.band_sigmas
    to_m = shown_m(plan)
    along, bands = along or passages(plan, to_m), []
    for one in along:
        for behind_m in (0, one.shape.wheelbase_m):
            (early_s, at_m), (late_s, _) = (
                _axle(one, one.mean_s + q * one.sd_s, behind_m, to_m) for q in (-sigmas, sigmas)
            )
            bands.append((np.r_[early_s, late_s[::-1]], np.r_[at_m, at_m[::-1]]))
    leading = _pieces(_axle(one, one.mean_s, 0, to_m) for one in along)
    last = _pieces(_axle(one, one.mean_s, one.shape.wheelbase_m, to_m) for one in along)
    layers = [
        Area(name=band_name(sigmas), colour="sky", **_pieces(bands)),
        *(_occupied(hump, along, kind) for kind in _KINDS),
        Line(name=Text("train_figure.leading"), **leading),
        Line(name=Text("train_figure.last"), dash="dash", **last),
        *_conflicts(plan, along),
        _numbers(along, 0.1 * to_m),
    ]
    caption = Text("train_figure.diagram_caption")
    if len(plan.pairs) < len(along) - 1:
        caption = Text("train_figure.breaks_caption", caption=caption, pause=BREAK_S)
    panel = Panel(Axis(Text("term.distance"), (-0.24 * to_m, to_m)), layers)
    return Figure(
        "train-diagram", Text("train_figure.diagram"), Axis(Text("term.time")), [panel], caption, 0.6
    )


def _numbers(along: Sequence[Passage], row_m: float) -> Layer:
    """In two rows under the crest, without those that would run into their neighbours."""
    room_s = (along[-1].crest_s + BREAK_S) * (len(str(along[-1].cut.number)) + 0.6) / 45
    free_s, spots = [-np.inf, -np.inf], []
    for one in along:
        if rows := [row for row, from_s in enumerate(free_s) if one.crest_s >= from_s]:
            free_s[rows[0]] = one.crest_s + room_s
            spots.append((one.crest_s, -row_m * rows[0], str(one.cut.number)))
    x, y, tags = zip(*spots, strict=True)
    return Tags(name=Text("train.cut"), x=x, y=y, tags=tags, towards=[(0, -1)] * len(x))


def _occupied(hump: Hump, along: Sequence[Passage], kind: str) -> Layer:
    rows, tips = [], []
    for one in along:
        for element in route_elements(hump.route(one.cut.cut.track)):
            times_s = np.interp([element.from_m, element.cleared_m(one.shape)], one.at_m, one.mean_s)
            if element.kind == kind and np.isfinite(times_s).all():
                rows.append([*times_s, element.from_m, element.to_m])
                values = {"cut": one.cut.number, "track": one.cut.cut.track, "element": element.name}
                tips.append(Text("train_figure.taken", **values))
    left, right, bottom, top = np.reshape(rows, (-1, 4)).T
    name, (colour, _) = Text(f"train_figure.{kind}_taken"), _KINDS[kind]
    return Boxes(name=name, colour=colour, left=left, right=right, bottom=bottom, top=top, tips=tips)


def _conflicts(plan: Plan, along: Sequence[Passage]) -> list[Layer]:
    """Where the follower of each pair at fault enters the element that fails most often."""
    by_number = {one.cut.number: one for one in along}
    spots = [(by_number[pair.follower], pair.riskiest.element.from_m) for pair in plan.pairs_at_fault]
    x, y = [np.interp(at_m, one.at_m, one.mean_s) for one, at_m in spots], [at_m for _, at_m in spots]
    name = Text("train_figure.at_fault")
    return [Points(name=name, colour="red", marker="cross", size="large", x=x, y=y)] if spots else []


def cut_near(along: Sequence[Passage], time_s: float, at_m: float) -> int:
    """The number of the cut that is nearest in time to a point of the diagram."""

    def away_s(one: Passage) -> float:
        known = np.isfinite(one.mean_s)
        ends_m = max(at_m, 0) + np.array([0, one.shape.wheelbase_m])
        first_s, last_s = np.interp(ends_m, one.at_m[known], one.mean_s[known])
        return max(first_s - time_s, time_s - last_s)

    return min(along, key=away_s).cut.number


def cut_axis(label: Text, first: int, last: int) -> Axis:
    every = next(step for step in (1, 2, 5, 10, 25) if last - first < step * _MOST_NUMBERS)
    ticks = [(float(number), str(number)) for number in range(first, last + 1) if number % every == 0]
    return Axis(label, (first - 0.7, last + 0.7), ticks)


def _risk_axis(highest: float) -> Axis:
    top = 100 * max(1.1 * highest, 1.5 * HARMFUL)
    return Axis(Text("train_figure.risk"), (-0.06 * top, top))


def _risk_limit() -> Layer:
    return Rule(name=Text("train_figure.risk_limit"), colour="red", axis="y", at=100 * HARMFUL)


def intervals(plan: Plan) -> Figure:
    """Each pair's tightest intervals against the time required, over its risk against the risk allowed."""
    sigmas, layers = plan.scenario.band_sigmas, []
    shown = [
        (pair.follower + shift, one)
        for pair in plan.pairs
        for shift, one in ((0, pair.smallest), (0.25, pair.riskiest))
        if not shift or one is not pair.smallest
    ]
    places, required_s = np.transpose([(at, one.element.required_s) for at, one in shown])
    for kind, (colour, marker) in _KINDS.items():
        if rows := [(at, *one.interval_s) for at, one in shown if one.element.kind == kind]:
            at, mean, sd, nominal = np.array(rows).T
            centre = np.where(np.isnan(mean), nominal, mean)
            bars = {"y": centre, "low": centre - sigmas * sd, "high": centre + sigmas * sd}
            layers.append(
                Points(name=Text(f"train_figure.on_{kind}"), colour=colour, marker=marker, x=at, **bars)
            )
    strokes = level_strokes(places - 0.4, places + 0.4, required_s)
    required = Line(name=Text("figure.required"), colour="red", weight="bold", **strokes)
    panels = [Panel(Axis(Text("figure.interval")), [required, *layers], 2)]
    if plan.settings.judging_replicas:
        risks = [_risk_limit(), _risks("neighbours", plan.pairs, "blue", "circle", 0)]
        risks += [_risks("distant", plan.meetings, "green", "triangle", 0.25)] if plan.meetings else []
        highest = max(pair.non_separation.high for pair in (*plan.pairs, *plan.meetings))
        panels.append(Panel(_risk_axis(highest), risks))
    axis = cut_axis(Text("train_figure.follower"), 2, len(plan.cuts))
    caption = Text("train_figure.intervals_caption", q=sigmas)
    return Figure("train-intervals", Text("train_figure.intervals"), axis, panels, caption, 0.75)


def _risks(name: str, pairs: Sequence[Pair], colour: Colour, marker: Marker, shift: float) -> Layer:
    y, low, high = 100 * np.array([pair.non_separation for pair in pairs]).T
    x, label = [pair.follower + shift for pair in pairs], Text(f"train_figure.{name}")
    return Points(name=label, colour=colour, marker=marker, x=x, y=y, low=low, high=high)


def methods(plans: Sequence[Plan]) -> Figure:
    """Up to four plans of one train, cut by cut."""
    numbers, rows = np.arange(1, len(plans[0].cuts) + 1), []
    for plan in plans:
        interval_s, risk, window_m = np.full((3, len(numbers)), [[np.nan], [0], [np.nan]])
        for pair in plan.pairs:
            interval_s[pair.follower - 1] = pair.smallest.interval_s.nominal
        for pair in (*plan.pairs, *plan.distant):
            risk[pair.follower - 1] = max(risk[pair.follower - 1], pair.non_separation.value)
        for cut in plan.cuts:
            window_m[cut.number - 1] = cut.arrival.window_m.mean if cut.arrival else np.nan
        rows.append([interval_s, 100 * risk, window_m])
    shifts = 0.7 / len(plans) * (np.arange(len(plans)) - (len(plans) - 1) / 2)
    intervals, risks, windows = (
        [
            Points(
                name=method_name(plan.settings),
                colour=colour,
                marker=marker,
                x=numbers + shift,
                y=row[quantity],
            )
            for plan, row, shift, (colour, marker) in zip(plans, rows, shifts, _METHODS, strict=False)
        ]
        for quantity in range(3)
    )
    panels = [
        Panel(Axis(Text("figure.interval")), intervals),
        Panel(_risk_axis(max(row[1].max() for row in rows) / 100), risks),
        Panel(Axis(Text("modes.window_length")), windows),
    ]
    axis, caption = cut_axis(Text("train.cut"), 1, len(numbers)), Text("train_figure.methods_caption")
    return Figure("train-methods", Text("train.methods"), axis, panels, caption, 0.9)


def cut_polygon(plan: Plan, number: int) -> Figure:
    """D_st and D_det of one cut, with the mode that the plan gives it."""
    cut = plan.cuts[number - 1]
    if cut.mode is None:
        raise InputError(Text("train.too_long", cuts=number))
    figure, exists = of_series(
        in_use(series_of(plan.scenario, cut.cut)), Text("train_figure.planned"), cut.mode
    )
    speeds = [
        Text("route.speed", command=Text(f"term.{name}"), speed=speed)
        for name, speed in cut.mode
        if speed is not None
    ]
    values = {"track": cut.cut.track, "wagons": cut.cut.wagons, "mass": cut.mass_t, "speeds": speeds}
    remark = "" if exists else Text("train_figure.polygon_empty")
    caption = Text("train_figure.polygon_caption", remark=remark, **values)
    return replace(figure, name="cut-domain", title=Text("train_figure.polygon", cut=number), caption=caption)
