"""The figures of the studies that go beyond the papers."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from hump.figures.description import Axis, Boxes, Colour, Figure, Layer, Line, Panel, Points, Rule
from hump.figures.shapes import level_strokes
from hump.figures.studies.shared import coefficients, joined, named_axis, parity, with_interval
from hump.results import Table
from hump.studies.custom import over_runs_of
from hump.studies.factors import factor_label, level_label
from hump.studies.result import Study
from hump.studies.settings import Custom, HumpingSpeed
from hump.text import Label, Text

_BAR = 0.36  # thick, in rows


def sensitivity(study: Study) -> list[Figure]:
    return [_indices(study, table) for table in study.shown]


def _indices(study: Study, table: Table) -> Figure:
    first, total = (with_interval(study, table.name, key) for key in ("first_order", "total"))
    order = np.argsort(total[0], kind="stable")  # the largest on top
    names, rows = [study.column(table.name, "factor")[k] for k in order], np.arange(1.0, len(order) + 1)

    def bars(key: str, found: np.ndarray, colour: Colour, bottom: np.ndarray) -> list[Layer]:
        name, (value, low, high) = Text(f"study_figure.{key}"), found[:, order]
        box = {"left": 0 * value, "right": value, "bottom": bottom, "top": bottom + _BAR}
        return [
            Boxes(name=name, colour=colour, tips=names, **box),
            Line(
                name=Text("figure.confidence"), colour="black", **level_strokes(low, high, bottom + _BAR / 2)
            ),
        ]

    layers = bars("total", total, "blue", rows) + bars("first_order", first, "orange", rows - _BAR)
    axis = Axis(Text("study_figure.index"), (0, max(1.0, np.nan_to_num(total[2]).max())))
    panel = Panel(named_axis(Text("study_figure.factor"), names), layers)
    return Figure(f"sobol-{table.name}", table.title, axis, [panel], aspect=0.8)


def humping_speed(study: Study) -> list[Figure]:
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


def custom(study: Study) -> list[Figure]:
    options = cast(Custom, study.options)
    names = list(options.factors)
    (points,) = (table for table in study.shown if table.name == "points")
    (label,) = (column.label for column in points.columns if column.key == "response")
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
    x, axis = _levels_axis(factor, levels)

    def curve(fixed: dict[str, Any]) -> np.ndarray:
        """[mean, low or high, level], over the points that have the `fixed` levels."""
        wanted = [fixed | {factor: level} for level in levels]
        chosen = [[own.items() <= point.items() for point in points] for own in wanted]
        means = np.transpose([runs[:, rows].mean(axis=1) for rows in chosen])
        return over_runs_of(options.response, means, study.scenario.replicas)

    if by:
        name, title, layers = "interaction", Text("study_figure.interaction"), []
        for series, level in enumerate(options.factors[by]):
            label = Text("study_figure.level", factor=factor_label(by), level=level_label(level))
            layers += joined(label, x, curve({by: level}), series)
    else:
        name, title = f"effect-{factor}", Text("study_figure.effect", factor=axis.label)
        layers = joined(response, x, curve({}), legend=False)
    caption = Text("study_figure.averaged") if len(options.factors) > (2 if by else 1) else ""
    return Figure(name, title, axis, [Panel(Axis(response), layers)], caption)


def _levels_axis(factor: str, levels: Sequence[Any]) -> tuple[list[float], Axis]:
    """Where the levels stand: words evenly, and numbers by their size."""
    label = factor_label(factor)
    if any(isinstance(level, str) for level in levels):
        names = [Text("studies.list", items=level_label(level)) for level in levels]
        return list(range(1, len(levels) + 1)), named_axis(label, names)
    ticks = [(level, Text("studies.list", items=level)) for level in levels]
    return list(levels), Axis(label, ticks=ticks if len(ticks) <= 6 else ())
