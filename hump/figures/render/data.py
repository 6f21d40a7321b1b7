"""The numbers that a figure plots, as one table."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np

from hump.figures.description import (
    Area,
    Axis,
    Band,
    Boxes,
    Figure,
    Heatmap,
    Layer,
    Line,
    Points,
    Rule,
    Span,
    Tags,
)
from hump.figures.render.style import pieces
from hump.results import Column, Table
from hump.text import Label, Text

Rows = dict[str, Any]  # columns of one length, by role: x, x_end, y, low, high, z, count, piece, label


def figure_table(figure: Figure) -> Table:
    """A row for each point, box or cell. Each panel has its own columns, so that a header holds one unit."""
    if figure.parts:
        return _parts_table(figure)
    axes: list[Axis] = []
    parts: list[Rows] = []
    for panel in figure.panels:
        if panel.y.label not in (labels := [axis.label for axis in axes]):
            axes.append(panel.y)
        y = f"y{[*labels, panel.y.label].index(panel.y.label) + 1}"
        for layer in panel.layers:
            for rows in _rows(layer):
                part = _with_names(rows, figure.x, panel.y)
                if panel.y.rows:
                    part = {role: part[role] for role in part if role not in ("y", "low", "high")}
                keys = {"y": y, "low": f"{y}_low", "high": f"{y}_high", "y_name": f"{y}_name"}
                part = {keys.get(role, role): values for role, values in part.items()}
                parts.append(part | {"series": [layer.name] * len(next(iter(part.values())))})
    columns = [
        Column(key, label, _stacked(parts, key), ".6g")
        for key, label in _headers(figure, axes)
        if key in ("series", "x") or any(key in part for part in parts)
    ]
    return Table(figure.name, figure.title, columns)


def _parts_table(figure: Figure) -> Table:
    """The parts' rows one after another. Each part keeps its own columns, under its letter."""
    rows: list[Rows] = []
    headers: dict[str, Label] = {"panel": Text("overview.panel_column"), "series": Text("export.series")}
    for letter, part in zip(ascii_lowercase, figure.parts, strict=False):
        series, *own = figure_table(part).columns
        values = {f"{letter}_{column.key}": column.values for column in own}
        rows.append({"panel": [letter] * len(series.values), "series": series.values, **values})
        headers |= {
            f"{letter}_{one.key}": Text("overview.panel", letter=letter, title=one.label) for one in own
        }
    columns = [Column(key, label, _stacked(rows, key), ".6g") for key, label in headers.items()]
    return Table(figure.name, figure.title, columns)


def _headers(figure: Figure, axes: Sequence[Axis]) -> Iterator[tuple[str, Label]]:
    yield "series", Text("export.series")
    yield "piece", Text("export.piece")
    yield "x", figure.x.label or "x"
    yield "x_end", Text("export.end", label=figure.x.label or "x")
    yield "x_name", Text("export.named", label=figure.x.label or "x")
    for number, axis in enumerate(axes, 1):
        label = axis.label or "y"
        yield f"y{number}", label
        yield f"y{number}_low", Text("export.low", label=label)
        yield f"y{number}_high", Text("export.high", label=label)
        yield f"y{number}_name", Text("export.named", label=label) if axis.label else Text("export.named_row")
    maps = [layer for panel in figure.panels for layer in panel.layers if isinstance(layer, Heatmap)]
    yield "z", maps[0].name if maps else ""
    yield "count", Text("export.in_bar")
    yield "label", Text("export.label")


def _rows(layer: Layer) -> Iterator[Rows]:
    match layer:
        case Line() | Area():
            yield from _by_piece(x=layer.x, y=layer.y)
        case Band():
            yield from _by_piece(x=layer.x, low=layer.low, high=layer.high)
        case Points():
            bars = {} if layer.low is None or layer.high is None else {"low": layer.low, "high": layer.high}
            yield {"x": layer.x, "y": layer.y, **bars}
        case Boxes():
            tips = {"label": layer.tips} if len(layer.tips) else {}
            counts = {} if layer.counts is None else {"count": layer.counts}
            yield (
                {"x": layer.left, "x_end": layer.right, "low": layer.bottom, "high": layer.top}
                | tips
                | counts
            )
        case Heatmap():
            row, column = np.nonzero(np.isfinite(layer.z))
            yield {"x": np.asarray(layer.x)[column], "y": np.asarray(layer.y)[row], "z": layer.z[row, column]}
        case Rule():
            yield {layer.axis: [layer.at]}
        case Span():
            yield {"x": [layer.start], "x_end": [layer.end], "label": [layer.tag]}
        case Tags():
            yield {"x": layer.x, "y": layer.y, "label": layer.tags}


def _by_piece(**columns: Any) -> Iterator[Rows]:
    """A broken line's pieces, such as the replicas of a scatter plot, are numbered."""
    stretches = pieces(*columns.values())
    for number, stretch in enumerate(stretches, 1):
        numbered = {"piece": [number] * stretch.shape[1]} if len(stretches) > 1 else {}
        yield dict(zip(columns, stretch, strict=True)) | numbered


def _with_names(rows: Rows, x: Axis, y: Axis) -> Rows:
    """On an axis of named places, the name of the one that each row lies at."""
    for role, axis, ends in (("x", x, ("x", "x_end")), ("y", y, ("y",) if "y" in rows else ("low", "high"))):
        places = [rows[end] for end in ends if end in rows]
        if axis.ticks and places:
            middles, ticks = np.mean(places, axis=0), np.array([at for at, _ in axis.ticks])
            nearest = [int(np.abs(ticks - middle).argmin()) for middle in middles]
            names = [
                axis.ticks[at][1] if abs(ticks[at] - middle) < 0.5 else None
                for at, middle in zip(nearest, middles, strict=True)
            ]
            rows = rows | {f"{role}_name": names}
    return rows


def _stacked(parts: list[Rows], key: str) -> Sequence[Any] | np.ndarray:
    columns = [part.get(key, [None] * len(part["series"])) for part in parts]
    if key.endswith(("panel", "series", "piece", "count", "label", "_name")):
        return [cell for column in columns for cell in column]
    return np.concatenate([[], *(np.asarray(column, dtype=float) for column in columns)])
