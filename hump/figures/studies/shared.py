"""Plots that any regression on a plan can have."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hump.figures.description import Axis, Colour, Figure, Layer, Line, Marker, Numbers, Panel, Points, Rule
from hump.studies.result import Study
from hump.text import Label, Text

SERIES: list[tuple[Colour, Marker]] = [
    ("blue", "circle"),
    ("orange", "square"),
    ("green", "diamond"),
    ("purple", "triangle"),
    ("red", "triangle-down"),
    ("sky", "cross"),
    ("black", "star"),
]
_MOST_TERMS = 10  # as many as have room for their names in one column


def with_interval(study: Study, table: str, key: str) -> np.ndarray:
    """[value, low or high, row]"""
    return np.array([study.column(table, key + end) for end in ("", "_low", "_high")], float)


def marks(name: Label, x: Numbers, found: np.ndarray, series: int = 0, **more: Any) -> Points:
    """From [value], or from [value, low or high]."""
    colour, marker = SERIES[series % len(SERIES)]
    low, high = found[1:] if len(found) == 3 else (None, None)
    return Points(name=name, colour=colour, marker=marker, x=x, y=found[0], low=low, high=high, **more)


def joined(name: Label, x: Numbers, found: np.ndarray, series: int = 0, **more: Any) -> list[Layer]:
    points = marks(name, x, found, series, **more)
    return [Line(name=name, colour=points.colour, legend=False, tagged=True, x=x, y=points.y), points]


def named_axis(label: Label, names: Sequence[Label]) -> Axis:
    """With the names at 1, 2 and so on."""
    return Axis(label, (0.5, len(names) + 0.5), list(enumerate(names, 1)))


def coefficients(study: Study, unit: Text | None = None) -> Figure:
    constant, *terms = *study.coefficients, *study.omitted
    largest = sorted(terms, key=lambda one: -abs(one.ours))[:_MOST_TERMS]
    shown = [one for one in terms if one in largest]
    places, ours = np.arange(1.0, len(shown) + 1), np.array([one.found for one in shown]).T
    layers: list[Layer] = [Rule(name="", colour="grey", dash="solid", axis="y", at=0)]
    caption = Text("study_figure.own_constant", ours=constant.shown[0])
    if constant.published is None:
        layers.append(marks(Text("study_figure.ours"), places, ours))
    else:
        theirs = np.array([[one.published for one in shown]], float)
        layers += [
            marks(Text("study_figure.published"), places - 0.12, theirs, 1),
            marks(Text("study_figure.ours"), places + 0.12, ours),
        ]
        caption = Text("study_figure.constant", ours=constant.shown[0], published=constant.published)
    key = [
        Text("study_figure.symbol", symbol=symbol, factor=factor)
        for symbol, factor in zip(
            study.column("factors", "symbol"), study.column("factors", "factor"), strict=True
        )
    ]
    label = Text("study_figure.coefficient_in", unit=unit) if unit else Text("study_figure.coefficient")
    return Figure(
        "coefficients",
        Text("study_figure.coefficients" if len(shown) == len(terms) else "study_figure.largest"),
        named_axis(Text("study_figure.term"), [one.label for one in shown]),
        [Panel(Axis(label), layers)],
        Text("study_figure.key", factors=key, constant=caption),
    )


def parity(name: str, title: Text, x: Text, predicted: Numbers, y: Label, found: np.ndarray) -> Figure:
    """Responses against what a polynomial predicts."""
    known = np.concatenate([predicted, found[0], [0] * (not np.isfinite(predicted).any())])
    ends = [np.nanmin(known), np.nanmax(known)]
    layers = [
        Line(name=Text("study_figure.equal"), colour="grey", dash="dash", x=ends, y=ends),
        marks(Text("study_figure.plan_points"), predicted, found),
    ]
    return Figure(name, title, Axis(x), [Panel(Axis(y), layers)])
