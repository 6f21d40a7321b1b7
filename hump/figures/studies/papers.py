"""The papers' figures, drawn from our data."""

from dataclasses import replace
from typing import cast

import numpy as np
from scipy import stats

from hump.figures.cut import rolling
from hump.figures.cut.sweep import command_axis, s_curves, zones_key
from hump.figures.description import Axis, Boxes, Dash, Figure, Layer, Line, Numbers, Panel, Rule, Span
from hump.figures.studies.shared import SERIES, coefficients, joined, marks, named_axis, parity, with_interval
from hump.modes.results.roll import Roll
from hump.modes.results.sweep import Sweep
from hump.studies.factors import factor_label
from hump.studies.places import timed_place
from hump.studies.published import SCATTER_M_S
from hump.studies.regression import polynomial
from hump.studies.result import Study
from hump.studies.retarder_intervals import METHODS, RELEASE_S
from hump.text import Text

_DASHES: tuple[Dash, ...] = ("solid", "dash", "dashdot", "dot")


def speed_scatter(study: Study) -> list[Figure]:
    light = cast(Roll, study.examples["light"])
    found, theirs = with_interval(study, "points", "speed_sd_m_s"), study.column("points", "published_m_s")
    return [
        coefficients(study, Text("unit.m_s")),
        _against_published(Text("study_scatter.published"), theirs, Text("unit.m_s"), found),
        _along_the_route(study, found),
        _of_light_cut(rolling.scatter(light)),
        _of_light_cut(rolling.histogram(light, "time")),
    ]


def _against_published(label: Text, theirs: Numbers, unit: Text, found: np.ndarray) -> Figure:
    ours = Text("study_figure.ours_in", unit=unit)
    return parity("published", Text("study_figure.against_published"), label, theirs, ours, found)


def _of_light_cut(figure: Figure) -> Figure:
    return replace(figure, title=Text("study_figure.of_light_cut", title=figure.title))


def _along_the_route(study: Study, found: np.ndarray) -> Figure:
    """The plan's 27 points go by category, then by wagons, then by distance: x1, x2 and x3."""
    at_m, wagons = study.column("points", "at")[:3], study.column("points", "wagons")[:9:3]
    x3, panels = np.linspace(-1, 1, 21), []
    for x2, count in enumerate(wagons):
        layers: list[Layer] = []
        for x1, category in enumerate(study.column("points", "category")[::9]):
            name = Text("study_figure.category", category=category)
            theirs = polynomial([(x1 - 1, x2 - 1, x) for x in x3], SCATTER_M_S)
            along_m = np.linspace(at_m[0], at_m[-1], len(x3))
            layers.append(Line(name=name, colour=SERIES[x1][0], dash=_DASHES[x1], x=along_m, y=theirs))
            layers.append(marks(name, at_m, found.reshape(3, 3, 3, 3)[:, x1, x2], x1))
        panels.append(Panel(Axis(Text("study_figure.sd_for", wagons=count)), layers))
    caption = Text("study_figure.marks_and_lines")
    return Figure(
        "speed-sd", Text("study_figure.scatter"), Axis(Text("term.distance")), panels, caption, 1.15
    )


def five_zones(study: Study) -> list[Figure]:
    curves = cast(Sweep, study.examples["curves"])
    speed, time = (_without_present(s_curves(curves, quantity)) for quantity in ("speed", "time"))
    command_m_s, position = study.column("points", "command_m_s"), study.summary["position"]
    layers = [
        *(layer for layer in speed.panels[0].layers if isinstance(layer, Span)),
        marks(
            Text("study_figure.ours"), command_m_s, with_interval(study, "points", "time_sd_s"), size="small"
        ),
        Line(
            name=Text("study_figure.inverse"),
            colour="red",
            x=command_m_s,
            y=study.column("points", "fitted_s"),
        ),
    ]
    title = Text("study_figure.zones", place=timed_place(study.scenario.route, past=position).name)
    panel = Panel(Axis(Text("study_scatter.time_sd")), layers)
    return [Figure("five-zones", title, command_axis(position), [panel], zones_key(curves), 0.8), speed, time]


def _without_present(figure: Figure) -> Figure:
    """A study has no present command to mark."""
    panels = [
        replace(one, layers=[x for x in one.layers if not isinstance(x, Rule)]) for one in figure.panels
    ]
    return replace(figure, panels=panels)


def intervals(study: Study) -> list[Figure]:
    found, theirs = with_interval(study, "points", "quantile_s"), study.column("points", "published_s")
    return [
        coefficients(study, Text("unit.s")),
        _against_published(Text("study_intervals.published"), theirs, Text("unit.s"), found),
        _by_wagons(study),
        _histogram(study),
        _by_mass(study),
        _by_switches(study),
    ]


def _curves(names: list[Text], x: Numbers, found: np.ndarray) -> list[Layer]:
    """A curve through the rows of each name."""
    layers = []
    for series, name in enumerate(dict.fromkeys(names)):
        rows = [row for row, own in enumerate(names) if own == name]
        layers += joined(name, np.asarray(x)[rows], found[:, rows], series)
    return layers


def _by_wagons(study: Study) -> Figure:
    names = [Text("study_figure.category", category=one) for one in study.column("by_wagons", "category")]
    wagons = study.column("by_wagons", "wagons")
    ahead, behind = (study.column("by_wagons", key)[0] for key in ("switch_ahead", "switch_behind"))
    layers = _curves(names, wagons, with_interval(study, "by_wagons", "quantile_s"))
    layers[1] = replace(layers[1], size="large")  # type: ignore[call-arg]  # or T's marks would hide L's
    return Figure(
        "by-wagons",
        Text("study_intervals.by_wagons"),
        named_axis(factor_label("wagons"), [*map(str, sorted(set(wagons)))]),
        [Panel(Axis(Text("study_figure.interval")), layers)],
        Text("study_figure.by_wagons", ahead=ahead, behind=behind),
    )


def _by_mass(study: Study) -> Figure:
    pairs = zip(
        study.column("by_mass", "switch_ahead"), study.column("by_mass", "switch_behind"), strict=True
    )
    names = [Text("study_figure.switches", ahead=ahead, behind=behind) for ahead, behind in pairs]
    axis = Axis(Text("study_intervals.mass"))
    return _known_and_random(study, "by_mass", study.column("by_mass", "mass_t"), axis, names)


def _by_switches(study: Study) -> Figure:
    names = [Text("study_figure.behind", behind=one) for one in study.column("by_switches", "switch_behind")]
    ahead, places = np.unique(study.column("by_switches", "switch_ahead"), return_inverse=True)
    axis = named_axis(factor_label("switch-ahead"), [*map(str, ahead)])
    return _known_and_random(study, "by_switches", places + 1, axis, names)


def _known_and_random(study: Study, table: str, x: Numbers, axis: Axis, names: list[Text]) -> Figure:
    known = np.array([study.column(table, "nominal_s")])
    panels = [
        Panel(Axis(Text("study_figure.known")), _curves(names, x, known)),
        Panel(
            Axis(Text("study_figure.random")), _curves(names, x, with_interval(study, table, "quantile_s"))
        ),
    ]
    title, caption = Text(f"study_intervals.{table}"), Text(f"study_figure.{table}")
    return Figure(table.replace("_", "-"), title, axis, panels, caption, aspect=1.0)


def _histogram(study: Study) -> Figure:
    point = study.summary["histogram_point"]
    keys = ("nominal_s", "gamma_shape", "gamma_scale_s", "gamma_negative_share", "gamma_p_value")
    nominal_s, shape, scale_s, negative, p = (float(study.column("points", key)[point - 1]) for key in keys)
    least_s, most_s, counts = (study.column("histogram", key) for key in ("from_s", "to_s", "count"))
    share = 100 * counts / max(counts.sum(), 1)
    left, right = nominal_s - most_s, nominal_s - least_s
    layers: list[Layer] = [
        Boxes(
            name=Text("study_figure.replicas"),
            left=left,
            right=right,
            bottom=0 * share,
            top=share,
            counts=counts,
        )
    ]
    caption: Text | str = ""
    if np.isfinite(shape):
        half_s = (most_s[0] - least_s[0]) / 2
        loss_s = np.linspace(half_s, most_s[-1], 81)
        in_bin = np.subtract(*stats.gamma.cdf([loss_s + half_s, loss_s - half_s], shape, scale=scale_s))
        law = 100 * (1 - negative) * in_bin
        layers.append(Line(name=Text("study_figure.gamma"), colour="red", x=nominal_s - loss_s, y=law))
        layers.append(Rule(name=Text("study_figure.nominal"), colour="black", axis="x", at=nominal_s))
        caption = Text("study_figure.gamma_fit", point=point, shape=shape, scale=scale_s, p=p)
    panel = Panel(Axis(Text("figure.share_of_replicas")), layers)
    return Figure(
        "gamma", Text("study_figure.histogram"), Axis(Text("study_figure.interval")), [panel], caption
    )


def retarder_intervals(study: Study) -> list[Figure]:
    return [_extremes(study), _cumulative(study)]


def _extremes(study: Study) -> Figure:
    by_term, panels = {one.term: one for one in study.coefficients}, []
    places = np.arange(1.0, len(METHODS) + 1)
    for end in ("smallest", "largest"):
        layers: list[Layer] = []
        for series, (kind, shift) in enumerate((("retarders", -0.15), ("switches", 0.15))):
            found = [by_term[f"{method}.{end}_on_{kind}_s"] for method in METHODS]
            theirs = np.array([[one.published for one in found[:2]]], float)
            layers += [
                marks(
                    Text(f"study_figure.ours_{kind}"),
                    places + shift,
                    np.array([one.found for one in found]).T,
                    2 * series,
                ),
                marks(Text(f"study_figure.theirs_{kind}"), places[:2] + 2 * shift, theirs, 1 + 2 * series),
            ]
        panels.append(Panel(Axis(Text(f"study_figure.{end}_s")), layers))
    axis = named_axis(Text("study_flow.method_column"), [Text(f"study_flow.{method}") for method in METHODS])
    return Figure(
        "extremes", Text("study_figure.extremes"), axis, panels, Text("study_figure.per_train"), 1.0
    )


def _cumulative(study: Study) -> Figure:
    rows = list(
        zip(*(study.column("intervals", key) for key in ("method", "element", "interval_s")), strict=True)
    )
    panels = []
    for kind in ("retarder", "switch"):
        layers: list[Layer] = []
        for series, method in enumerate(Text(f"study_flow.{method}") for method in METHODS):
            values_s = np.sort(
                [value for own, on, value in rows if own == method and on.key == f"term.{kind}"]
            )
            below = 100 * np.arange(1, len(values_s) + 1) / max(len(values_s), 1)
            layers.append(
                Line(name=method, colour=SERIES[series][0], dash=_DASHES[series], x=values_s, y=below)
            )
        if kind == "retarder":
            name = Text("study_figure.release", required=RELEASE_S)
            layers.append(Rule(name=name, colour="red", axis="x", at=RELEASE_S))
        panels.append(Panel(Axis(Text(f"study_figure.on_{kind}")), layers))
    # A few cuts that crawl would squeeze the short intervals, which are the ones that matter.
    every_s = [0, 2 * RELEASE_S, *study.column("intervals", "interval_s")]
    axis = Axis(Text("study_figure.interval"), (min(every_s), max(np.quantile(every_s, 0.95), 2 * RELEASE_S)))
    return Figure("cumulative", Text("study_figure.cumulative"), axis, panels, aspect=1.0)
