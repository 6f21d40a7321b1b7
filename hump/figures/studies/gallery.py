"""Every study's figures, and those of the studies that go beyond the papers."""

from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np

from hump.figures.description import Axis, Boxes, Figure, Layer, Line, Panel, Points, Rule
from hump.figures.shapes import level_strokes
from hump.figures.studies import papers
from hump.figures.studies.shared import coefficients, joined, named_axis, parity, with_interval
from hump.studies.custom import over_runs_of
from hump.studies.factors import factor_label, level_label
from hump.studies.result import Study
from hump.studies.settings import Custom, HumpingSpeed
from hump.text import Label, Text


def study_figures(study: Study) -> list[Figure]:
    """The main one first."""
    return _FIGURES[study.name](study)


def _sensitivity(study: Study) -> list[Figure]:
    figures = []
    for table in study.shown:
        first, total = (with_interval(study, table.name, order) for order in ("first_order", "total"))
        order = np.argsort(total[0], kind="stable")  # the largest on top
        names, rows = [study.column(table.name, "factor")[k] for k in order], np.arange(1.0, len(order) + 1)
        layers: list[Layer] = []
        bars: Any = (("total", total, "blue", 0), ("first_order", first, "orange", -0.36))
        for key, found, colour, shift in bars:
            value, low, high = found[:, order]
            name, bottom = Text(f"study_figure.{key}"), rows + shift
            layers += [
                Boxes(
                    name=name,
                    colour=colour,
                    left=0 * value,
                    right=value,
                    bottom=bottom,
                    top=bottom + 0.36,
                    tips=names,
                ),
                Line(
                    name=Text("figure.confidence"), colour="black", **level_strokes(low, high, bottom + 0.18)
                ),
            ]
        axis = Axis(Text("study_figure.index"), (0, max(1.0, np.nan_to_num(total[2]).max())))
        panel = Panel(named_axis(Text("study_figure.factor"), names), layers)
        figures.append(Figure(f"sobol-{table.name}", table.title, axis, [panel], aspect=0.8))
    return figures


def _humping_speed(study: Study) -> list[Figure]:
    options, speed_m_s = cast(HumpingSpeed, study.options), study.column("points", "speed_m_s")
    risk, low, high = 100 * with_interval(study, "points", "risk")
    seen, limit = risk > 0, 100 * options.risk
    floor = min(limit, *risk[seen], *high[~seen]) / 3
    found = np.array([risk, np.maximum(low, floor), high])[:, seen]
    layers = [
        Rule(name=Text("study_figure.limit"), colour="red", axis="y", at=limit),
        *joined(Text("study_figure.ours"), speed_m_s[seen], found),
    ]
    if not seen.all():
        name = Text("study_figure.none_seen")
        layers.append(
            Points(name=name, colour="grey", marker="triangle-down", x=speed_m_s[~seen], y=high[~seen])
        )
    if np.isfinite(highest_m_s := study.coefficients[0].ours):
        layers.append(
            Rule(name=Text("study_figure.highest"), colour="green", dash="dot", axis="x", at=highest_m_s)
        )
    panel = Panel(Axis(Text("study_figure.risk_axis"), (floor, 2 * max(limit, *high)), log=True), layers)
    return [
        Figure("risk", Text("study_figure.risk"), Axis(factor_label("humping-speed")), [panel], study.verdict)
    ]


def _custom(study: Study) -> list[Figure]:
    options = cast(Custom, study.options)
    names, label = list(options.factors), study.shown[1].columns[len(options.factors)].label
    figures = [_effect(study, label, name) for name in names]
    if len(names) > 1:
        sizes = np.nan_to_num([abs(one.ours) for one in study.coefficients[1 : len(names) + 1]])
        figures.insert(0, _effect(study, label, *(names[k] for k in np.argsort(-sizes, kind="stable")[:2])))
    if np.isfinite(fitted := study.column("points", "fitted")).all():
        found, title = with_interval(study, "points", "response"), Text("study_figure.adequacy")
        figures += [
            coefficients(study),
            parity("fit", title, Text("study_custom.fitted"), fitted, label, found),
        ]
    return figures


def _effect(study: Study, response: Label, factor: str, by: str | None = None) -> Figure:
    """The mean response at each level of a factor; with `by`, a curve for each level of that one."""
    options = cast(Custom, study.options)
    points = [dict(zip(options.factors, point, strict=True)) for point in options.plan.points]
    runs, levels = study.column("runs", "response").reshape(-1, len(points)), options.factors[factor]
    x: Sequence[float] = levels
    axis = Axis(factor_label(factor), ticks=[(one, Text("studies.list", items=one)) for one in levels])
    if any(isinstance(level, str) for level in levels):
        x = range(1, len(levels) + 1)
        axis = named_axis(axis.label, [Text("studies.list", items=level_label(one)) for one in levels])
    elif len(levels) > 6:
        axis = Axis(axis.label)
    layers = []
    for series, other in enumerate(options.factors[by] if by else [None]):
        chosen = [
            [point[factor] == level and point.get(by or "") == other for point in points] for level in levels
        ]
        means = np.transpose([runs[:, rows].mean(axis=1) for rows in chosen])
        found = over_runs_of(options.response, means, study.scenario.replicas)
        name = (
            Text("study_figure.level", factor=factor_label(by), level=level_label(other)) if by else response
        )
        layers += joined(name, list(x), found, series, legend=bool(by))
    title = Text("study_figure.interaction") if by else Text("study_figure.effect", factor=axis.label)
    caption = Text("study_figure.averaged") if len(options.factors) > (2 if by else 1) else ""
    return Figure(
        "interaction" if by else f"effect-{factor}", title, axis, [Panel(Axis(response), layers)], caption
    )


_FIGURES: dict[str, Callable[[Study], list[Figure]]] = {
    "speed-scatter": papers.speed_scatter,
    "five-zones": papers.five_zones,
    "intervals": papers.intervals,
    "retarder-intervals": papers.retarder_intervals,
    "sensitivity": _sensitivity,
    "humping-speed": _humping_speed,
    "custom": _custom,
}
