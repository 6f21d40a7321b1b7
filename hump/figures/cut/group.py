"""The group of three."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from scipy.optimize import isotonic_regression

from hump.figures.cut.rolling import band_name
from hump.figures.description import (
    Axis,
    Band,
    Boxes,
    Colour,
    Figure,
    Layer,
    Line,
    Panel,
    Points,
    Span,
    Tags,
)
from hump.figures.shapes import upright_strokes
from hump.figures.yard.profile import distance_axis, element_tag
from hump.model import Route
from hump.rolling.separation import Element
from hump.rolling.series import Series
from hump.rolling.statistics import fit_normal
from hump.rolling.trace import trace
from hump.text import Text
from hump.trains.group_report import Group, Interval

_runner_trace = lru_cache(64)(trace)  # no slider changes it


def element_spans(route: Route, elements: Iterable[Element]) -> list[Layer]:
    return [
        Span(
            name=Text("figure.sections" if element.kind == "switch" else "figure.first_retarders"),
            colour="purple" if element.kind == "switch" else "orange",
            start=element.from_m,
            end=element.to_m,
            tag=element_tag(route, element.kind, element.number),
        )
        for element in dict.fromkeys(elements)
    ]


def time_distance(result: Group) -> Figure:
    """Each cut's leading axle and last axle; time runs from the middle cut's passing the crest."""
    trio, route, sigmas = result.trio, result.scenario.route, result.scenario.band_sigmas
    to_m = min(max(element.to_m for _, element in trio.elements) + 25, route.aim_point_m)
    (first, last), (ahead_s, behind_s) = trio.runners, trio.headways_s
    cuts: list[tuple[Text, Colour, Series, np.ndarray, float]] = [
        (Text("figure.runner_ahead"), "green", first.series, first.commands_m_s, -ahead_s),
        (Text("figure.own_cut"), "blue", trio.series, result.commands_m_s, 0),
        (Text("figure.runner_behind"), "red", last.series, last.commands_m_s, behind_s),
    ]
    layers = element_spans(route, (interval.element for interval in result.intervals))
    for name, colour, series, commands_m_s, start_s in cuts:
        wheelbase_m = series.geometry.wheelbase_m
        end_m = min(to_m + wheelbase_m, series.route.aim_point_m)
        traced = _runner_trace if series.is_nominal else trace
        at_m, _, time = traced(series, tuple(commands_m_s.flat), end_m)
        for behind_m in (0, wheelbase_m):
            x = np.unique(np.clip(at_m - behind_m, 0, to_m))
            mean, sd = (np.interp(x, at_m - behind_m, values) for values in (time.mean, time.sd))
            mean, reach = start_s + mean, sigmas * sd
            if not series.is_nominal:
                layers.append(
                    Band(name=band_name(sigmas), colour="sky", x=x, low=mean - reach, high=mean + reach)
                )
            label = Text("figure.last_axle", cut=name) if behind_m else name
            layers.append(
                Line(
                    name=label,
                    colour=colour,
                    dash="dash" if behind_m else "solid",
                    legend=False,
                    tagged=True,
                    x=x,
                    y=mean,
                )
            )
    layers.append(_names_at_ends([layer for layer in layers if isinstance(layer, Line)][::2]))
    panel, caption = Panel(Axis(Text("term.time")), layers), Text("figure.axles")
    if result.scenario.hump.format > 1:
        caption = Text("route.runner_tracks", caption=caption, ahead=trio.tracks[0], behind=trio.tracks[1])
    return Figure(
        "time-distance",
        Text("figure.time_distance"),
        distance_axis(route, to_m),
        [panel],
        caption,
        0.8,
    )


def _names_at_ends(lines: list[Line]) -> Tags:
    """Where lines end together, their names move apart."""
    known = [np.column_stack([line.x, line.y])[np.isfinite(line.y)] for line in lines]
    x, y = np.array([points[-1] if len(points) else (0, 0) for points in known]).T
    order = np.argsort(y)
    steps = 0.1 * np.ptp(np.concatenate(known)[:, 1]) * np.arange(len(lines))
    y[order] = isotonic_regression(y[order] - steps).x + steps
    return Tags(
        name="", x=x, y=y, tags=[line.name for line in lines], towards=[(1, 0)] * len(lines), in_margin=True
    )


def distributions(result: Group) -> Figure:
    """One row for each interval: its histogram, scaled to the row's height, against the time required."""
    layers: list[Layer] = []
    ticks, rows = [], np.arange(len(result.intervals))[::-1]
    for row, interval, samples_s in zip(rows, result.intervals, result.samples_s, strict=True):
        fit = fit_normal(samples_s)
        ticks.append((row + 0.35, row_name(interval)))
        height = 0.75 * fit.counts / fit.counts.max(initial=1)
        name = Text("figure.interval_controlled" if interval.controlled else "figure.interval_uncontrolled")
        colour: Colour = "blue" if interval.controlled else "grey"
        layers.append(
            Boxes(
                name=name,
                colour=colour,
                left=fit.edges[:-1],
                right=fit.edges[1:],
                bottom=row + 0 * height,
                top=row + height,
                counts=fit.counts,
                joined=True,
            )
        )
    required_s = np.array([interval.element.required_s for interval in result.intervals])
    required = upright_strokes(required_s, rows - 0.1, rows + 0.8)
    nominal_s = [interval.interval_s.nominal for interval in result.intervals]
    layers += [
        Line(name=Text("figure.required"), colour="red", weight="bold", **required),
        Points(
            name=Text("figure.nominal"),
            colour="black",
            marker="triangle",
            x=nominal_s,
            y=rows - 0.06,
        ),
    ]
    lost = int((~np.isfinite(result.samples_s)).any(axis=0).sum())
    caption = Text("figure.intervals_lost", count=lost) if lost else ""
    panel = Panel(Axis("", (-0.4, len(rows) - 0.1), ticks, rows=True), layers)
    seen_s = np.concatenate([[0], required_s, nominal_s, np.ravel(result.samples_s)])
    seen_s = seen_s[np.isfinite(seen_s)]
    axis = Axis(Text("figure.interval"), (np.floor(seen_s.min()), np.ceil(seen_s.max() + 0.2)))
    return Figure("intervals", Text("figure.intervals"), axis, [panel], caption, 0.8)


def row_name(interval: Interval) -> Text:
    return Text("figure.interval_row", pair=interval.pair, element=interval.element.name)
