"""The group's smallest interval, over the admissible modes."""

from functools import lru_cache

import numpy as np

from hump.figures.cut.contours import contour_pieces, tagged
from hump.figures.cut.domain import mode_layer, plane, present_layer
from hump.figures.cut.group import row_name
from hump.figures.cut.one_command import admissible_span, against_limits, command_of, command_rule
from hump.figures.cut.sweep import command_axis
from hump.figures.description import Axis, Figure, Heatmap, Layer, Line, Panel, Points
from hump.figures.shapes import closed
from hump.model import Mode, Scenario
from hump.modes.domain import whole_range
from hump.modes.outline import boundary_of
from hump.modes.region import regions_of
from hump.rolling.series import Series
from hump.text import Label, Text
from hump.trains.group import best_mode, group, without_mode
from hump.trains.trio import Trio

_MAP_CELLS = 56
_CONTOURS_S = (-40, -20, -10, -5, -2, 0, 2, 4, 6, 8, 12, 16, 24)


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
            row_name(one): (one.interval_s.nominal, one.element.required_s) for one in result.intervals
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
        Line(name=Text("route.smallest"), weight="bold", legend=False, x=modes[:, position - 1], y=y),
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


def _cell_middles(edge_m_s: np.ndarray) -> np.ndarray:
    starts_m_s = np.linspace(edge_m_s.min(), edge_m_s.max() + 1e-3, _MAP_CELLS + 1)[:-1]
    return starts_m_s + np.ptp(edge_m_s) / (2 * _MAP_CELLS)


@lru_cache(128)
def _map_layers(scenario: Scenario) -> tuple[list[Layer], Text]:
    (region, _), (best, best_s) = regions_of(scenario), best_mode(scenario)
    if best is None:
        return [], Text("group.no_best")
    trio, edge = Trio(Series.of(scenario), scenario), closed(boundary_of(region))
    layers = [
        Line(name=Text("figure.d_st"), colour="black", **edge),
        mode_layer(Text("term.best"), best, "star", "red"),
    ]
    if not trio.controlled.any():
        return layers, Text("group.none_controlled")
    v1, v2 = _cell_middles(edge["x"]), _cell_middles(edge["y"])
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
    return [heat, *_contours(v1, v2, shown.T), *layers], Text(
        "figure.best_gives", v1=best.v1, v2=best.v2, interval=best_s
    )


def _contours(v1: np.ndarray, v2: np.ndarray, interval_s: np.ndarray) -> list[Layer]:
    """They also fill the part below zero, which has only one colour."""
    contours = []
    for level_s in sorted(_CONTOURS_S, key=abs):
        name = Text("figure.contour", interval=level_s)
        tag = Text("figure.seconds", seconds=str(level_s).replace("-", "−"))
        for x, y in contour_pieces(v1, v2, interval_s, level_s):
            line = Line(name=name, colour="grey", weight="thin", legend=False, aside=True, x=x, y=y)
            contours.append((line, tag))
    return tagged(v1, v2, contours)
