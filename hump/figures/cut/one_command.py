"""Admissible modes without a polygon: an interval of the one upper command, or a verdict if there is none."""

from collections.abc import Mapping, Sequence

import numpy as np

from hump.figures.cut.contours import RISK_LOOKS
from hump.figures.cut.domain import side_line, side_name
from hump.figures.cut.sweep import command_axis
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
    Rule,
    Span,
    Tags,
)
from hump.figures.shapes import upright_strokes
from hump.model import Mode, Route
from hump.modes.limits import HARMFUL, PROBABILITIES, UNWANTED, allowed_count
from hump.modes.outline import ends_of
from hump.modes.region import Region
from hump.modes.results.domain import Outcome
from hump.modes.verdict import limit_name
from hump.text import Label, Text

_WIDE_M_S = 2.0  # the names of a narrower interval's ends would touch
_TOP_PER_CENT = 25  # far enough over every limit; a risk of 100 % would flatten those that decide


def command_of(route: Route, mode: Mode) -> float:
    """The speed of the route's one upper position."""
    return float(getattr(mode, f"v{route.upper_positions[0]}"))


def command_rule(name: Label, route: Route, mode: Mode) -> Layer:
    return Rule(name=name, colour="black", axis="x", at=command_of(route, mode))


def admissible_span(region: Region) -> list[Layer]:
    ends = zip(region.bottom.tolist(), region.top.tolist(), strict=True)
    return [
        Span(name=Text("route.d_st"), colour="sky", legend=False, start=low, end=high, aside=True)
        for low, high in ends
    ]


def interval_figure(
    route: Route,
    regions: tuple[Region, Region],
    along: Sequence[Outcome],
    replicas: int,
    chosen: Layer,
    with_ranges: bool = False,
) -> Figure:
    """D_st and D_det over the window and the risks. `chosen` marks a command on every panel."""
    x = np.array([command_of(route, one.mode) for one in along])
    mean, sd, _ = np.array([one.window_m for one in along]).T
    window: list[Layer] = [
        Band(
            name=Text("route.window_band"),
            colour="grey",
            legend=False,
            x=x,
            low=np.maximum(mean - sd, 0),
            high=mean + sd,
        ),
        Line(name=Text("route.mean_window"), weight="bold", legend=False, x=x, y=mean),
    ]
    risks: list[Layer] = [
        Rule(name=Text("route.allowed"), colour="grey", legend=False, axis="y", at=_allowed(share, replicas))
        for share in (UNWANTED, HARMFUL)
    ]
    risks.append(
        Tags(
            name="",
            x=x[:1],
            y=[_allowed(UNWANTED, replicas)],
            tags=[Text("polygon.allowed")],
            towards=[(1, 1)],
        )
    )
    for limit in along[0].probabilities:
        (colour, dash), y = RISK_LOOKS[limit], [100 * one.probabilities[limit].value for one in along]
        if any(y):  # a risk that never arises would only crowd the legend
            risks.append(Line(name=limit_name(route, limit), colour=colour, dash=dash, x=x, y=y))
    rows = Axis("", (-0.6, 2.5), [(1, Text("route.d_st")), (0, Text("route.d_det"))], rows=True)
    span = admissible_span(regions[0])
    panels = [
        Panel(rows, [*_bars(route, *regions, with_ranges), chosen], 0.75),
        Panel(Axis(Text("polygon.window_axis")), [*span, *window, chosen]),
        Panel(Axis(Text("route.risk"), (-1, _TOP_PER_CENT)), [*span, *risks, chosen], 1.2),
    ]
    axis = command_axis(route.upper_positions[0])
    return Figure("domain", Text("figure.domain"), axis, panels, aspect=0.95, commands=route.upper_positions)


def _allowed(probability: float, replicas: int) -> float:
    return 100 * allowed_count(probability, replicas) / replicas


def _bars(route: Route, region: Region, nominal: Region, with_ranges: bool) -> list[Layer]:
    def bar(key: str, colour: Colour, row: int, low: float, high: float) -> Boxes:
        name, bottom, top = Text(f"figure.{key}"), [row - 0.3], [row + 0.3]
        return Boxes(
            name=name, colour=colour, legend=row > 0, left=[low], right=[high], bottom=bottom, top=top
        )

    layers: list[Layer] = []
    if nominal.exists:
        layers.append(bar("d_det", "grey", 0, nominal.bottom[0], nominal.top[0]))
    if not region.exists:
        return layers
    low, high = region.bottom[0], region.top[0]
    divider = np.clip(region.divider[0], low, high)
    layers += [bar("d_st2", "green", 1, low, divider)] if low < divider else []
    layers += [bar("d_st1", "sky", 1, divider, high)] if divider < high else []
    for (limit, at, sd, sigmas), outwards in zip(ends_of(region), (-1, 1), strict=True):
        layers.append(side_line(route, limit, [at] * 2, [0.6, 1.4]))
        towards = (0, 1) if high - low > _WIDE_M_S else (outwards, 1)
        layers.append(Tags(name="", x=[at], y=[1.4], tags=[side_name(limit)], towards=[towards]))
        if with_ranges:
            x = [max(at - sigmas * sd, 0), at + sigmas * sd]
            layers.append(Line(name=Text("route.end_range"), colour="black", aside=True, x=x, y=[1, 1]))
    return layers


def against_limits(rows: Mapping[Label, tuple[float, float]], found: Label, limit: Label) -> Panel:
    """A bar for each row's value, and a stroke at its limit."""
    places, (values, limits) = np.arange(len(rows))[::-1], np.array([*rows.values()]).T
    values = np.where(np.isfinite(values), values, np.nan)
    layers = [
        Boxes(
            name=found,
            colour="sky",
            legend=False,
            left=np.minimum(values, 0),
            right=np.maximum(values, 0),
            bottom=places - 0.25,
            top=places + 0.25,
        ),
        Line(name=limit, colour="red", weight="bold", **upright_strokes(limits, places - 0.4, places + 0.4)),
        Points(name=found, x=values, y=places),
    ]
    return Panel(Axis("", (-0.6, len(rows) - 0.4), list(zip(places, rows, strict=True)), rows=True), layers)


def verdict_figure(route: Route, outcome: Outcome, replicas: int) -> Figure:
    """The one mode that there is, against each limit."""
    rows: dict[Label, tuple[float, float]] = {
        limit_name(route, limit): (100 * share.value, _allowed(PROBABILITIES[limit], replicas))
        for limit, share in outcome.probabilities.items()
    }
    panel = against_limits(rows, Text("route.found"), Text("route.allowed"))
    caption = Text("route.only_mode", v3=outcome.mode.v3, window=outcome.window_m.mean)
    top = max(*np.ravel([*rows.values()]), 1)
    axis = Axis(Text("route.risk"), (-0.02 * top, 1.08 * top))
    return Figure("domain", Text("route.verdict"), axis, [panel], caption, 0.5)
