"""What a yard may choose: the level of control, and the humping speed."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from hump.figures.description import Axis, Colour, Dash, Figure, Layer, Line, Marker, Panel, Points, Tags
from hump.humping.outcome import Outcome
from hump.humping.settings import Control
from hump.humping.tables import figure_name
from hump.humping.trade import TradePoint
from hump.rolling.statistics import Estimate
from hump.text import Text

_LOOKS: dict[Control, tuple[Colour, Marker, Dash]] = {
    "fixed": ("orange", "square", "dash"),
    "track": ("blue", "circle", "solid"),
    "measured": ("green", "triangle", "dot"),
}


def level_name(level: Control) -> Text:
    """Short enough for an axis or a button."""
    return Text(f"humping_figure.level_{level}")


def _panel(figure: str, estimates: Sequence[Estimate], layers: Sequence[Layer], room: float) -> Panel:
    """From zero, so that heights can be compared; `room` is the top over the highest value."""
    top = room * float(np.nanmax(estimates)) or 1.0
    return Panel(Axis(Text(f"humping_figure.axis_{figure}"), (-0.07 * top, top)), layers)


def controls(outcome: Outcome) -> Figure:
    panels = []
    for figure in ("windows_m", "hard_impacts", "misrouted_wagons"):
        estimates = [own.per_humping[figure] for own in outcome.levels.values()]
        mean, low, high = np.array(estimates).T
        points = Points(
            name=figure_name(figure), legend=False, x=range(len(mean)), y=mean, low=low, high=high
        )
        panels.append(_panel(figure, estimates, [points], 1.15))
    ticks = [(float(place), level_name(level)) for place, level in enumerate(outcome.levels)]
    axis = Axis(Text("humping_figure.control"), (-0.5, len(ticks) - 0.5), ticks)
    values = {"humpings": outcome.humpings, "speed": outcome.order.hump.humping_speed_m_s}
    caption = Text("humping_figure.controls_caption", **values)
    return Figure("controls", Text("humping_figure.controls"), axis, panels, caption, 0.9)


def trade(points: Sequence[TradePoint], humpings: int, planned_m_s: float) -> Figure:
    levels = [list(own) for _, own in groupby(points, lambda point: point.control)]
    panels = []
    for figure in ("hard_impacts", "misrouted_wagons"):
        layers = [layer for own in levels for layer in _curve(own, figure)]
        if figure == "misrouted_wagons":
            layers.append(_speeds(levels, figure))
        panels.append(_panel(figure, [point.per_humping[figure] for point in points], layers, 1.25))
    rates = [point.per_humping["wagons_per_h"].mean for point in points]
    margin = 0.08 * (max(rates) - min(rates)) or 10
    axis = Axis(figure_name("wagons_per_h"), (min(rates) - margin, max(rates) + margin))
    caption = Text("humping_figure.trade_caption", humpings=humpings, planned=planned_m_s)
    return Figure("trade", Text("humping_figure.trade"), axis, panels, caption, 0.9)


def _curve(points: Sequence[TradePoint], figure: str) -> list[Layer]:
    name, (colour, marker, dash) = points[0].name, _LOOKS[points[0].control]
    x = [point.per_humping["wagons_per_h"].mean for point in points]
    mean, low, high = np.array([point.per_humping[figure] for point in points]).T
    return [
        Line(name=name, colour=colour, dash=dash, tagged=True, x=x, y=mean),
        Points(name=name, colour=colour, marker=marker, x=x, y=mean, low=low, high=high),
    ]


def _speeds(levels: Sequence[Sequence[TradePoint]], figure: str) -> Layer:
    """Each over the highest of its points."""
    tops = [max(own, key=lambda point: point.per_humping[figure].mean) for own in zip(*levels, strict=True)]
    return Tags(
        name=Text("humping_figure.speed"),
        colour="black",
        x=[point.per_humping["wagons_per_h"].mean for point in tops],
        y=[np.nanmax(point.per_humping[figure]) for point in tops],
        tags=[Text("humping_figure.number", value=point.humping_speed_m_s) for point in tops],
    )
