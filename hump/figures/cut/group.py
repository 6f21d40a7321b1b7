"""The group of three."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from hump.figures.cut.domain import mode_layer, plane, present_layer
from hump.figures.cut.one_command import admissible_span, against_limits, command_of, command_rule
from hump.figures.cut.rolling import band_name
from hump.figures.cut.sweep import command_axis
from hump.figures.description import (
    Axis,
    Band,
    Boxes,
    Colour,
    Figure,
    Heatmap,
    Layer,
    Line,
    Panel,
    Points,
    Span,
)
from hump.figures.yard.profile import distance_axis, element_tag
from hump.model import Mode, Route, Scenario
from hump.modes.domain import whole_range
from hump.modes.outline import boundary_of
from hump.modes.region import regions_of
from hump.rolling.series import Series
from hump.rolling.statistics import fit_normal
from hump.rolling.trace import trace
from hump.text import Label, Text
from hump.trains.group import best_mode, group, without_mode
from hump.trains.group_report import Group, Interval
from hump.trains.intervals import Element
from hump.trains.trio import Trio

_MAP_CELLS = 56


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
        at_m, _, time = trace(series, commands_m_s, min(to_m + wheelbase_m, series.route.aim_point_m))
        for behind_m in (0, wheelbase_m):
            # One point past each end of the axis is kept, so that the line reaches it.
            x = at_m - behind_m
            shown = slice(max(np.searchsorted(x, 0) - 1, 0), np.searchsorted(x, to_m) + 1)
            x, mean, reach = x[shown], start_s + time.mean[shown], sigmas * time.sd[shown]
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
                    legend=not behind_m,
                    x=x,
                    y=mean,
                )
            )
    panel, caption = Panel(Axis(Text("term.time")), layers), Text("figure.axles")
    if result.scenario.hump.format > 1:
        caption = Text("route.runner_tracks", caption=caption, ahead=trio.tracks[0], behind=trio.tracks[1])
    return Figure(
        "time-distance", Text("figure.time_distance"), distance_axis(route, to_m), [panel], caption, 0.8
    )


def distributions(result: Group) -> Figure:
    """One row for each interval: its histogram, scaled to the row's height, against the time required."""
    layers: list[Layer] = []
    ticks, rows = [], np.arange(len(result.intervals))[::-1]
    for row, interval, samples_s in zip(rows, result.intervals, result.samples_s, strict=True):
        fit = fit_normal(samples_s)
        ticks.append((row + 0.35, _row_name(interval)))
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
            )
        )
    required_s = np.array([interval.element.required_s for interval in result.intervals])
    x, y = np.repeat(required_s, 3), np.column_stack([rows - 0.1, rows + 0.8, np.nan * rows]).ravel()
    nominal_s = [interval.interval_s.nominal for interval in result.intervals]
    layers += [
        Line(name=Text("figure.required"), colour="red", weight="bold", x=x, y=y),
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
    return Figure("intervals", Text("figure.intervals"), Axis(Text("figure.interval")), [panel], caption, 0.8)


def interval_map(scenario: Scenario, present: Mode) -> Figure:
    """`present` is the scenario's mode as finite speeds."""
    if len(scenario.route.upper_positions) < 2:
        return _map_without_polygon(scenario, present)
    layers, caption = _map_layers(without_mode(scenario))
    return plane("interval-map", Text("figure.interval_map"), [*layers, present_layer(present)], caption)


def _map_without_polygon(scenario: Scenario, present: Mode) -> Figure:
    """The smallest interval along the one upper command; or each interval, where no command changes any."""
    route, title, result = scenario.route, Text("figure.interval_map"), group(scenario)
    if not (route.upper_positions and result.trio.controlled.any()):
        rows: dict[Label, tuple[float, float]] = {
            _row_name(one): (one.interval_s.nominal, one.element.required_s) for one in result.intervals
        }
        panel = against_limits(rows, Text("figure.nominal"), Text("figure.required"))
        axis, caption = Axis(Text("figure.interval")), Text("route.nothing_to_choose")
        return Figure("interval-map", Text("route.nominal_intervals"), axis, [panel], caption, 0.8)
    (position,), (region, _), best = route.upper_positions, regions_of(scenario), result.best
    modes = whole_range(region)
    if best:
        modes = region.modes(np.zeros(_MAP_CELLS), np.linspace(0, 1, _MAP_CELLS))
    smallest_s = result.trio.smallest_nominal_s(modes, float((best or present).v3))
    y, caption = np.where(np.isfinite(smallest_s), smallest_s, np.nan), Text("group.no_best")
    layers = [
        *admissible_span(region),
        Line(name=Text("route.smallest"), weight="bold", x=modes[:, position - 1], y=y),
        command_rule(Text("figure.present_mode"), route, present),
    ]
    if best:
        speed_m_s, best_s = command_of(route, best), result.best_interval_s
        layers.append(
            Points(
                name=Text("term.best"), colour="red", marker="star", size="large", x=[speed_m_s], y=[best_s]
            )
        )
        caption = Text("route.best_gives", number=position, speed=speed_m_s, interval=best_s)
    panel = Panel(Axis(Text("figure.smallest_interval")), layers)
    return Figure("interval-map", title, command_axis(position), [panel], caption, 0.8, (position,))


def _row_name(interval: Interval) -> Text:
    return Text("figure.interval_row", pair=interval.pair, element=interval.element.name)


def _cell_middles(edge_m_s: np.ndarray) -> np.ndarray:
    starts_m_s = np.linspace(edge_m_s.min(), edge_m_s.max() + 1e-3, _MAP_CELLS + 1)[:-1]
    return starts_m_s + np.ptp(edge_m_s) / (2 * _MAP_CELLS)


@lru_cache(32)
def _map_layers(scenario: Scenario) -> tuple[list[Layer], Text]:
    (region, _), (best, best_s) = regions_of(scenario), best_mode(scenario)
    if best is None:
        return [], Text("group.no_best")
    trio, edge = Trio(Series.of(scenario), scenario), boundary_of(region)
    x, y = np.vstack([edge, edge[:1]]).T
    layers = [
        Line(name=Text("figure.d_st"), colour="black", x=x, y=y),
        mode_layer(Text("term.best"), best, "star", "red"),
    ]
    if not trio.controlled.any():
        return layers, Text("group.none_controlled")
    v1, v2 = _cell_middles(x), _cell_middles(y)
    modes = np.stack(np.meshgrid(v1, v2, indexing="ij"), axis=-1)
    smallest_s = trio.smallest_nominal_s(modes, float(best.v3))
    shown = np.where(
        region.contains(modes[..., 0], modes[..., 1]) & np.isfinite(smallest_s), smallest_s, np.nan
    )
    # Slow modes give intervals of minus tens of seconds, which would leave one colour for all that matters.
    floor = 0.0 if (shown > 1).any() and (shown < 0).any() else None
    heat = Heatmap(
        name=Text("figure.smallest_interval" if floor is None else "figure.smallest_interval_floored"),
        x=v1,
        y=v2,
        z=shown.T,
        floor=floor,
    )
    return [heat, *layers], Text("figure.best_gives", v1=best.v1, v2=best.v2, interval=best_s)
