"""A series along its route, and at one point."""

from typing import Literal

import numpy as np
from scipy.special import ndtr

from hump.figures.description import Axis, Band, Boxes, Figure, Layer, Line, Panel, Points, Rule, Span
from hump.figures.shapes import over_one_x
from hump.figures.yard.profile import descent_m, distance_axis, profile_panel, retarder_spans
from hump.modes.limits import COUPLING_M_S
from hump.modes.results.roll import Roll
from hump.rolling.statistics import NormalFit
from hump.rolling.trace import Trace, trace
from hump.text import Text

Quantity = Literal["speed", "time"]
_SIGNIFICANCE = 0.05


def band_name(sigmas: float) -> Text:
    return Text("figure.band", q=sigmas)


def _scatter_layers(at_m: np.ndarray, along: Trace, sigmas: float, least: float = 0) -> list[Layer]:
    low, high = np.maximum(along.mean - sigmas * along.sd, least), along.mean + sigmas * along.sd
    shown = Text("figure.some_replicas", count=len(along.replicas))
    return [
        Band(name=band_name(sigmas), colour="sky", x=at_m, low=low, high=high),
        Line(name=shown, colour="grey", weight="hair", **over_one_x(at_m, along.replicas)),
        Line(name=Text("figure.mean"), weight="bold", x=at_m, y=along.mean),
        Line(name=Text("figure.nominal"), colour="black", dash="dot", x=at_m, y=along.nominal),
    ]


def scatter(result: Roll, *, whole_route: bool = False) -> Figure:
    """It shows the descent, where the modes differ; the slow run along the track would dwarf that."""
    route, sigmas = result.scenario.route, result.scenario.band_sigmas
    to_m = route.aim_point_m if whole_route else descent_m(route)
    at_m, speed, time = trace(result.series, result.commands_m_s)
    limits = Points(
        name=Text("figure.speed_limits"),
        colour="red",
        marker="triangle-down",
        x=[*(part.from_m for part in route.positions.values()), route.aim_point_m],
        y=[*(part.max_entry_speed_m_s for part in route.positions.values()), min(COUPLING_M_S.values())],
    )
    spans = retarder_spans(route, tagged=whole_route)
    speeds, times = (_scatter_layers(at_m, along, sigmas) for along in (speed, time))
    panels = [
        Panel(Axis(Text("term.speed")), [*spans, *speeds, limits], 1.2),
        Panel(Axis(Text("term.time"), _times_shown(at_m, time, sigmas, to_m)), [*spans, *times]),
    ]
    stopped = result.series.replicas - int(time.known[np.searchsorted(at_m, to_m).clip(max=len(at_m) - 1)])
    key = "figure.stopped_short" if whole_route else "figure.stopped_on_descent"
    caption = Text(key, count=stopped, replicas=result.series.replicas) if stopped else ""
    axis = distance_axis(route, to_m)
    if whole_route:
        return Figure("scatter-route", Text("figure.scatter_route"), axis, panels, caption, aspect=0.8)
    return Figure(
        "scatter", Text("figure.scatter"), axis, [profile_panel(route, 0.5), *panels], caption, 1.15
    )


def _times_shown(at_m: np.ndarray, time: Trace, sigmas: float, to_m: float) -> tuple[float, float]:
    """Up to the latest time within `to_m`, in steps of 10 s so that the axis seldom moves."""
    latest_s = np.fmax(time.mean + sigmas * time.sd, time.nominal)[: np.searchsorted(at_m, to_m) + 1]
    return 0, 10 * (np.nanmax(latest_s, initial=0) // 10 + 1)


def time_scatter(result: Roll) -> Figure:
    """Intervals turn on a second or two in the switch zone, which the whole route's minutes would hide."""
    route, to_m = result.scenario.route, result.scenario.route.retarders[2].from_m
    at_m, _, (known, mean, sd, nominal, replicas) = trace(result.series, result.commands_m_s, to_m)
    lag = Trace(known, 0 * mean, sd, nominal - mean, replicas - mean)
    layers = [*retarder_spans(route)[:-1], *_scatter_layers(at_m, lag, result.scenario.band_sigmas, -np.inf)]
    return Figure(
        "scatter-time",
        Text("figure.time_scatter"),
        distance_axis(route, to_m),
        [Panel(Axis(Text("figure.lag")), layers)],
    )


def distribution_layers(fit: NormalFit) -> list[Layer]:
    """The histogram and its normal curve, as shares of the replicas in each bin, in per cent."""
    if not fit.counts.sum():
        return []
    share = 100 * fit.counts / fit.counts.sum()
    layers: list[Layer] = [
        Boxes(
            name=Text("figure.replicas"),
            left=fit.edges[:-1],
            right=fit.edges[1:],
            bottom=0 * share,
            top=share,
            counts=fit.counts,
        )
    ]
    if fit.sd > 0:
        x = np.linspace(
            min(fit.edges[0], fit.mean - 3.5 * fit.sd), max(fit.edges[-1], fit.mean + 3.5 * fit.sd), 81
        )
        half = (fit.edges[1] - fit.edges[0]) / 2
        in_bin = ndtr((x + half - fit.mean) / fit.sd) - ndtr((x - half - fit.mean) / fit.sd)
        layers.append(Line(name=Text("figure.normal"), colour="red", x=x, y=100 * in_bin))
    return layers


def histogram(result: Roll, quantity: Quantity) -> Figure:
    fit, sigmas, at_m = result.histograms[quantity], result.scenario.band_sigmas, result.histogram_at_m
    layers = distribution_layers(fit)
    if layers:
        start, end = fit.mean - sigmas * fit.sd, fit.mean + sigmas * fit.sd
        band = Span(name=band_name(sigmas), colour="sky", start=max(start, 0), end=end)
        layers = [band, *layers, Rule(name=Text("figure.mean"), colour="black", axis="x", at=fit.mean)]
    return Figure(
        "histogram" if quantity == "speed" else "histogram-time",
        Text(f"figure.histogram_{quantity}", at=round(at_m, 2)),
        Axis(Text(f"term.{quantity}")),
        [Panel(Axis(Text("figure.share_of_replicas")), layers)],
        _fit_in_words(fit, quantity, result),
    )


def _fit_in_words(fit: NormalFit, quantity: Quantity, result: Roll) -> Text:
    stopped = result.series.replicas - int(result.histograms["time"].counts.sum())
    if not fit.counts.sum():
        return Text("figure.none_arrive")
    test = Text("figure.no_test")
    if fit.degrees_of_freedom:
        p = Text("figure.p", p=fit.p_value) if fit.p_value >= 0.001 else Text("figure.p_tiny")
        key = "figure.normal_kept" if fit.p_value >= _SIGNIFICANCE else "figure.normal_rejected"
        test = Text(key, chi=fit.chi_squared, freedom=fit.degrees_of_freedom, p=p)
    unit = Text("unit.m_s" if quantity == "speed" else "unit.s")
    rest = Text(f"figure.stopped_{quantity}", count=stopped) if stopped else ""
    return Text("figure.fit", mean=fit.mean, sd=fit.sd, unit=unit, test=test, rest=rest)
