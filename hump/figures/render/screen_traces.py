"""Layers as Plotly traces and shapes."""

from base64 import b64encode
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from hump.figures.description import (
    Area,
    Band,
    Boxes,
    Heatmap,
    Layer,
    Line,
    Numbers,
    Points,
    Rule,
    Span,
    Tags,
)
from hump.figures.render.style import INK, MARKER_SCALE, PALETTE, area_loops, band_loops, lines_of
from hump.text import Label, Language, Text

Json = dict[str, Any]

# `$` would start TeX, and `%` a field of a hover template.
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "%": "&#37;"})
_LINE_PX = {"hair": 0.8, "thin": 1.3, "normal": 1.8, "bold": 2.8}
_MARKER_PX = {"small": 4, "normal": 8, "large": 13}
_SYMBOLS = {"triangle": "triangle-up", "cross": "x"}


def markup(label: Label, lang: Language, most_letters: int = 60) -> str:
    """A label in Plotly's markup, with users' text escaped."""
    fixed = isinstance(label, Text) and not label.values
    return (_fixed_markup if fixed else _markup)(label, lang, most_letters)


def _markup(label: Label, lang: Language, most_letters: int) -> str:
    return "<br>".join(
        "".join(
            f"<{style}>{text.translate(_ESCAPES)}</{style}>" if style else text.translate(_ESCAPES)
            for text, style in line
        )
        for line in lines_of(label, lang, most_letters)
    )


_fixed_markup = lru_cache(1024)(_markup)


def packed(values: Numbers) -> Json:
    """A typed array: a third the size of JSON numbers, and nothing to parse."""
    array = np.ascontiguousarray(values, dtype="<f4")
    shape = {"shape": ",".join(map(str, array.shape))} if array.ndim > 1 else {}
    return {"dtype": "f4", "bdata": b64encode(array.tobytes()).decode(), **shape}


def tint(layer: Layer, opacity: float) -> str:
    red, green, blue = bytes.fromhex(PALETTE[layer.colour][1:])
    return f"rgba({red},{green},{blue},{opacity})"


@dataclass(frozen=True)
class Tracer:
    """Draws the layers of one panel."""

    lang: Language
    scale: float
    x_hover: str
    y_hover: str

    def trace(self, layer: Layer) -> Json:
        match layer:
            case Line():
                return self._line(layer)
            case Points():
                return self._points(layer)
            case Band():
                return self._filled(layer, band_loops(layer), None)
            case Area():
                return self._filled(layer, area_loops(layer), layer.outline)
            case Boxes():
                return self._boxes(layer)
            case Heatmap():
                return self._heatmap(layer)
            case Tags():
                return self._tags(layer)
        raise TypeError(type(layer))

    def shape(self, alike: list[Any], y: str) -> Json:
        """Rules or spans of one look as a single path, since Plotly pays for each shape on every redraw."""
        first: Rule | Span = alike[0]
        across = {"type": "path", "xref": "x", "yref": f"{y} domain"}
        if isinstance(first, Span):
            path = "".join(f"M{span.start:f},0V1H{span.end:f}V0Z" for span in alike)
            fill = {"fillcolor": tint(first, 0.13), "line": {"width": 0}, "layer": "below"}
            return across | fill | {"path": path}
        line = {"color": PALETTE[first.colour], "width": 1.4 * self.scale, "dash": first.dash}
        if first.axis == "x":
            return across | {"line": line, "path": "".join(f"M{rule.at:f},0V1" for rule in alike)}
        path = "".join(f"M0,{rule.at:f}H1" for rule in alike)
        return {"type": "path", "xref": "x domain", "yref": y, "line": line, "path": path}

    def annotations(self, layer: Tags, y: str) -> list[Json]:
        """Tags that lie to a chosen side, which a trace's text could not turn or set on a line."""
        return [
            {
                "text": markup(tag, self.lang),
                "x": float(at_x),
                "y": float(at_y),
                "yref": y,
                "xanchor": ("right", "center", "left")[right + 1],
                "yanchor": ("top", "middle", "bottom")[up + 1],
                "xshift": 4 * right * self.scale,
                "yshift": 3 * up * self.scale,
                "textangle": -90 * layer.upright,
                "showarrow": False,
                "borderpad": 0,
                "bgcolor": "rgba(255,255,255,0.75)" if layer.backed else None,
                "font": {"size": 12 * self.scale},
            }
            for at_x, at_y, tag, (right, up) in zip(layer.x, layer.y, layer.tags, layer.towards, strict=True)
        ]

    def key(self, layer: Rule | Span) -> Json:
        """An empty trace that stands for a shape in the legend."""
        empty = {"type": "scatter", "x": [None], "y": [None], "hoverinfo": "skip"}
        if isinstance(layer, Span):
            marker = {"symbol": "square", "size": 14, "color": tint(layer, 0.25)}
            return empty | {"mode": "markers", "marker": marker}
        return empty | {"mode": "lines", "line": self.shape([layer], "y")["line"]}

    def _hover(self, *more: str) -> Json:
        rows = ["<b>%{fullData.name}</b>", self.x_hover, self.y_hover, *more]
        return {"hovertemplate": "<br>".join(rows) + "<extra></extra>"}

    def _line(self, layer: Line) -> Json:
        hair = layer.weight == "hair"
        colour = tint(layer, 0.4 if hair else 1)
        line = {"color": colour, "width": _LINE_PX[layer.weight] * self.scale, "dash": layer.dash}
        hover = {"hoverinfo": "skip"} if hair else self._hover()
        return _scatter("lines", layer.x, layer.y) | {"line": line} | hover

    def _points(self, layer: Points) -> Json:
        small, colour = layer.size == "small", PALETTE[layer.colour]
        marker = {
            "symbol": _SYMBOLS.get(layer.marker, layer.marker),
            "size": _MARKER_PX[layer.size] * MARKER_SCALE.get(layer.marker, 1) * self.scale,
            "color": tint(layer, 0.7) if small else colour,
            "line": {"color": "white", "width": 0 if small else 1},
        }
        trace = _scatter("markers", layer.x, layer.y) | self._hover()
        trace |= {"marker": marker, "cliponaxis": small}
        if layer.low is not None and layer.high is not None:
            trace["error_y"] = {
                "array": packed(np.subtract(layer.high, layer.y)),
                "arrayminus": packed(np.subtract(layer.y, layer.low)),
                "color": colour,
                "thickness": 1.2 * self.scale,
                "width": 3 * self.scale,
            }
        return trace

    def _filled(self, layer: Layer, loops: list[np.ndarray], outline: str | None) -> Json:
        gap = np.full((2, 1), np.nan)
        x, y = np.hstack([gap, *(part for loop in loops for part in (loop, gap))])[:, 1:-1]
        width = 1.5 * self.scale if outline else 0
        return _scatter("lines", x, y) | {
            "fill": "toself",
            "fillcolor": tint(layer, 0.22),
            "line": {"color": PALETTE[layer.colour], "width": width, "dash": outline or "solid"},
            "hoverinfo": "skip",
        }

    def _boxes(self, layer: Boxes) -> Json:
        trace = {
            "type": "bar",
            "x": packed(np.add(layer.left, layer.right) / 2),
            "width": packed(np.abs(np.subtract(layer.right, layer.left))),
            "base": np.asarray(layer.bottom, dtype=float).round(6).tolist(),
            "y": packed(np.subtract(layer.top, layer.bottom)),
            "marker": {"color": tint(layer, 0.55), "line": {"color": PALETTE[layer.colour], "width": 0.6}},
        }
        if not len(layer.tips):
            return trace | self._hover()
        tips = [markup(tip, self.lang) for tip in layer.tips]
        return trace | {"hovertext": tips, "hovertemplate": "%{hovertext}<extra></extra>"}

    def _heatmap(self, layer: Heatmap) -> Json:
        grid = {"type": "heatmap", "x": packed(layer.x), "y": packed(layer.y), "z": packed(layer.z)}
        hover = f"<b>%{{fullData.name}}: %{{z:.4~r}}</b><br>{self.x_hover}<br>{self.y_hover}<extra></extra>"
        return grid | {"coloraxis": "coloraxis", "hoverongaps": False, "hovertemplate": hover}

    def _tags(self, layer: Tags) -> Json:
        row = {"row": list(map(float, layer.x))} if layer.in_a_row else None  # for assets/shell/blocks.js
        gap_px = 4 if layer.in_margin else 10  # an unseen marker keeps the tag clear of a real one
        return _scatter("markers+text", layer.x, layer.y) | {
            "text": [markup(tag, self.lang) for tag in layer.tags],
            "meta": row,
            "textposition": "middle right" if layer.in_margin else "top center",
            "textfont": {"color": INK, "size": 12 * self.scale},
            "marker": {"size": gap_px * self.scale, "opacity": 0},
            "cliponaxis": False,
            "hoverinfo": "skip",
        }


def _scatter(mode: str, x: Numbers, y: Numbers) -> Json:
    return {"type": "scatter", "mode": mode, "x": packed(x), "y": packed(y)}
