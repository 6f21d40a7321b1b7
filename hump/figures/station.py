"""A station's figures. Each takes a `StationResult`, and those of one policy take its name too."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from hump.figures.description import Axis, Boxes, Colour, Figure, Layer, Line, Marker, Panel, Points, Rule
from hump.figures.shapes import histogram_outline, level_strokes
from hump.rolling.statistics import Estimate
from hump.station.chart import Bar
from hump.station.estimates import adequacy, rounded
from hump.station.names import clock, named, policy_name
from hump.station.parts import DAY_MIN
from hump.station.process import WAYS, Policy, known
from hump.station.result import StationResult
from hump.station.settings import DWELLS
from hump.text import InputError, Label, Text
from hump.work import Progress

_COLOURS: tuple[Colour, ...] = ("blue", "green", "sky", "red", "purple", "yellow")
_WAY_LOOKS: tuple[tuple[Colour, Marker], ...] = (("blue", "circle"), ("red", "triangle"))
_MOST_BINS = 40


def station_figures(result: StationResult, day: int = 1, policy: Policy | None = None) -> list[Figure]:
    """All the figures that the result has the data for."""
    runs = result.runs(policy)
    return [
        gantt(result, day, policy),
        *(dwell(result, name, policy) for name in DWELLS if len(runs.dwells_min(name))),
        performers(result, policy),
        costs(result),
        *([decisions(result)] if result.decisions else []),
    ]


def _rows(labels: Sequence[Label], title: Label) -> Axis:
    return Axis(title, (len(labels) - 0.4, -0.6), list(enumerate(labels)), rows=True)


def gantt(
    result: StationResult, day: int = 1, policy: Policy | None = None, progress: Progress | None = None
) -> Figure:
    """A day's work by track and performer. A day that is not kept is played again, which takes time."""
    bars, station = result.bars(day, policy, progress), result.station
    by_kind = sorted(station.performers.items(), key=lambda item: item[1].kind != "track")
    units = [(name, unit) for name, performer in by_kind for unit in range(performer.count)]
    if len(units) > 40:  # too many to read, so the idle ones go
        used = {(bar.performer, bar.unit) for bar in bars}
        units = [unit for unit in units if unit in used or not unit[1]]
    rows = {unit: row for row, unit in enumerate(units)}
    labels = [
        Text("station_figure.unit", performer=named(name), unit=unit + 1)
        if station.performers[name].count > 1
        else named(name)
        for name, unit in units
    ]
    kinds = [(named(kind), colour, {kind}) for kind, colour in zip(station.trains, cycle(_COLOURS))]
    kinds.append((Text("station_figure.formed"), "orange", set(station.destinations)))
    layers = [
        _bars(name, colour, own, rows)
        for name, colour, members in kinds
        if (own := [bar for bar in bars if bar.kind in members and bar.end_min > bar.start_min])
    ]
    return Figure(
        "gantt",
        Text("station_figure.gantt", day=day, policy=policy_name(policy or result.policy)),
        Axis(Text("station_figure.time_of_day"), (0, 24), [(hour, str(hour)) for hour in range(0, 25, 3)]),
        [Panel(_rows(labels, Text("station.column_performer")), layers)],
        Text("station_figure.gantt_caption"),
        aspect=max(0.4, 0.05 * len(units)),
    )


def _waits(bars: list[Bar]) -> Iterator[Bar]:
    """The stretches in which a train has a performer, but no operation runs."""
    by_start = sorted(
        bars, key=lambda bar: (bar.performer, bar.unit, bar.start_min, bar.operation is not None)
    )
    held = None
    for bar in by_start:
        if bar.operation is None:
            yield from [held] if held and held.start_min < held.end_min else []
            held = bar
        elif held:
            if held.start_min < bar.start_min:
                yield held._replace(end_min=bar.start_min)
            held = held._replace(start_min=max(held.start_min, bar.end_min))
    if held and held.start_min < held.end_min:
        yield held


def _bars(name: Label, colour: Colour, bars: list[Bar], rows: dict[tuple[str, int], int]) -> Boxes:
    bars = [*_waits(bars), *(bar for bar in bars if bar.operation is not None)]
    middles = np.array([rows[bar.performer, bar.unit] for bar in bars])
    halves = np.array([0.1 if bar.operation is None else 0.36 for bar in bars])
    tips = [
        Text(
            "station_figure.tip",
            kind=named(bar.kind),
            number=bar.number,
            operation=Text("station_figure.held") if bar.operation is None else named(bar.operation),
            start=clock(bar.start_min),
            end="24:00" if bar.end_min >= DAY_MIN else clock(bar.end_min),
        )
        for bar in bars
    ]
    return Boxes(
        name=name,
        colour=colour,
        left=[bar.start_min / 60 for bar in bars],
        right=[bar.end_min / 60 for bar in bars],
        bottom=middles - halves,
        top=middles + halves,
        tips=tips,
    )


def dwell(result: StationResult, name: str, policy: Policy | None = None) -> Figure:
    """The distribution of one of `DWELLS`, with the observed one and the U-test if there is one."""
    known(name, DWELLS, "dwell")
    runs, observed = result.runs(policy), getattr(result.observed, name)
    simulated, mean = runs.dwells_min(name), runs.estimate(name).mean
    if not len(simulated):
        raise InputError(Text("station.observed_untested", dwells=Text(f"station.dwell_{name}")))
    both = rounded(np.concatenate([simulated, observed]))
    edges = _edges(both, len(simulated))
    counts = np.histogram(both[: len(simulated)], edges)[0]
    heights = counts / np.diff(edges) / counts.sum()
    layers: list[Layer] = [
        Boxes(
            name=Text("station_figure.simulated"),
            colour="sky",
            legend=bool(observed),
            left=edges[:-1],
            right=edges[1:],
            bottom=np.zeros_like(heights),
            top=heights,
            counts=counts,
        )
    ]
    caption = Text("station_figure.dwell_caption", mean=mean)
    if observed:
        heights, edges = np.histogram(both[len(simulated) :], _edges(both, len(observed)), density=True)
        layers.append(
            Line(name=Text("station_figure.observed"), colour="red", **histogram_outline(edges, heights))
        )
        test = adequacy(name, observed, simulated)
        caption = Text("station_figure.test_caption", mean=mean, u=test.u, p=test.p_value)
    layers.append(Rule(name=Text("station_figure.mean"), colour="black", axis="x", at=mean))
    return Figure(
        f"dwell-{name}",
        Text("station_figure.dwell", dwell=Text(f"station.dwell_{name}")),
        Axis(Text("station_figure.minutes")),
        [Panel(Axis(Text("station_figure.density")), layers)],
        caption,
    )


def _edges(span: np.ndarray, count: int) -> np.ndarray:
    return np.histogram_bin_edges(span, min(_MOST_BINS, int(2 * count**0.5) + 1))


def performers(result: StationResult, policy: Policy | None = None) -> Figure:
    """The share of time that each sort of performer is working or held."""
    names = list(result.station.performers)
    mean, low, high = 100 * np.transpose([result.runs(policy).estimate(("use", name)) for name in names])
    rows = np.arange(len(names))
    layers: list[Layer] = [
        Boxes(
            name=Text("station_figure.average"),
            colour="sky",
            left=np.zeros_like(mean),
            right=mean,
            bottom=rows - 0.35,
            top=rows + 0.35,
        )
    ]
    if result.experiment.runs > 1:
        intervals = level_strokes(low, high, rows)
        layers.append(Line(name=Text("station_figure.interval"), colour="black", weight="bold", **intervals))
    axis = _rows([named(name) for name in names], Text("station.column_performer"))
    return Figure(
        "performers",
        Text("station.performers"),
        Axis(Text("station_figure.use"), (0, 100)),
        [Panel(axis, layers)],
        aspect=max(0.4, 0.08 * len(names)),
    )


def _estimates(places: Sequence[int], found: Sequence[Estimate]) -> Points:
    mean, low, high = np.transpose(found)
    if np.isnan(low).all():
        return Points(name=Text("station_figure.average"), x=places, y=mean)
    return Points(name=Text("station_figure.mean_interval"), x=places, y=mean, low=low, high=high)


def costs(result: StationResult) -> Figure:
    """The cost of each policy, and under it how much more the fixed ones cost than the dispatcher."""
    names = list(result.policies)
    totals = _estimates(range(len(names)), [result.runs(name).estimate("cost_per_day") for name in names])
    panels = [Panel(Axis(Text("station.column_cost_per_day")), [totals])]
    if others := [result.difference(name, result.policy) for name in names[1:]]:
        zero = Rule(name=policy_name(result.policy), colour="grey", axis="y", at=0)
        panels.append(
            Panel(Axis(Text("station_figure.excess")), [zero, _estimates(range(1, len(names)), others)])
        )
    ticks = [(place, Text(f"station_figure.policy_{name}")) for place, name in enumerate(names)]
    return Figure(
        "costs",
        Text("station.policies"),
        Axis(Text("station.column_policy"), (-0.5, len(names) - 0.5), ticks),
        panels,
        Text("station_figure.costs_caption") if others else "",
        aspect=0.45 * len(panels),
    )


def decisions(result: StationResult) -> Figure:
    """Each decision of the dispatcher's first run, placed by its two prices."""
    prices = np.reshape([[made.prices[way].total for way in WAYS] for made in result.decisions], (-1, 2))
    priced = np.isfinite(prices).all(axis=1)
    ends = [prices[priced].min(), prices[priced].max()] if priced.any() else [0, 1]
    layers: list[Layer] = [
        Line(name=Text("station_figure.equal"), colour="grey", x=ends, y=ends, dash="dash")
    ]
    for way, (colour, marker) in zip(WAYS, _WAY_LOOKS, strict=True):
        x, y = prices[priced & np.array([made.way == way for made in result.decisions], bool)].T
        if len(x):
            name = Text("station_figure.chosen", way=Text(f"station.way_{way}"))
            layers.append(Points(name=name, colour=colour, marker=marker, x=x, y=y))
    across, up = (Axis(Text("station.column_price", way=Text(f"station.way_{way}"))) for way in WAYS)
    caption = Text("station_figure.decisions_caption")
    return Figure("decisions", Text("station.decisions"), across, [Panel(up, layers)], caption, aspect=0.75)
