"""Layers on matplotlib axes."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize

from hump.figures.description import Area, Band, Boxes, Heatmap, Layer, Line, Points, Rule, Span
from hump.figures.render.printed.inks import Inks
from hump.figures.render.style import area_loops, band_loops

_MARKER_SPACING = 0.09  # along a line, as a share of the panel's diagonal


def draw(axes: Axes, layer: Layer, inks: Inks, heat: Normalize | None = None) -> None:
    """Any layer but tags, which are lettered once the page is laid out."""
    order: dict[str, Any] = {"zorder": 1}  # one level, so that they lie in the order of drawing
    match layer:
        case Line():
            spacing = _MARKER_SPACING if np.isfinite(np.add(layer.x, layer.y)).sum() > 12 else None
            stroke = inks.stroke(layer) | order
            linear = axes.get_xscale() == axes.get_yscale() == "linear"
            if "marker" in stroke and len(layer.x) == 2 and linear:
                # A straight side shares its ends with its neighbours, so its markers go between them.
                x, y = (np.linspace(ends[0], ends[1], 4) for ends in (layer.x, layer.y))
                axes.plot(x, y, markevery=[1, 2], **stroke)
            else:
                axes.plot(layer.x, layer.y, markevery=spacing, **stroke)
        case Points():
            if layer.low is not None and layer.high is not None:
                axes.vlines(layer.x, layer.low, layer.high, color=inks.colour(layer), lw=0.7, zorder=1)
                for end in (layer.low, layer.high):
                    axes.plot(layer.x, end, "_", color=inks.colour(layer), ms=3.5, mew=0.7, zorder=1)
            axes.plot(layer.x, layer.y, **inks.marker(layer) | order)
        case Band() | Area() | Boxes():
            shapes = PolyCollection(_polygons(layer), **inks.fill(layer) | order)
            if isinstance(layer, Boxes) and not np.any(layer.bottom):
                shapes.sticky_edges.y.append(0)
            axes.add_collection(shapes)
        case Heatmap() if np.size(layer.z):
            # Edges in the cells' own colours hide the seams that PDF viewers leave.
            seamless = {"edgecolors": "face", "linewidth": 0.2, "shading": "nearest"}
            axes.pcolormesh(layer.x, layer.y, layer.z, cmap=inks.heat, norm=heat, **seamless | order)  # type: ignore[arg-type]
        case Rule() if np.isfinite(layer.at):
            (axes.axvline if layer.axis == "x" else axes.axhline)(layer.at, **inks.stroke(layer) | order)
        case Span() if np.isfinite(layer.start + layer.end):
            axes.axvspan(layer.start, layer.end, **inks.fill(layer) | order)


def _polygons(layer: Band | Area | Boxes) -> list[np.ndarray]:
    if not isinstance(layer, Boxes):
        return [loop.T for loop in (band_loops(layer) if isinstance(layer, Band) else area_loops(layer))]
    if layer.joined and len(layer.top):
        across = np.ravel([layer.left, layer.right], "F")
        up = np.r_[np.repeat(layer.top, 2), np.repeat(layer.bottom, 2)[::-1]]
        return [np.column_stack([np.r_[across, across[::-1]], up])]
    x, y = [layer.left, layer.right, layer.right, layer.left], [layer.bottom] * 2 + [layer.top] * 2
    corners = np.array([x, y], dtype=float).T
    return list(corners[np.isfinite(corners).all(axis=(1, 2))])


def draw_key(sheet: Axes, layer: Layer, inks: Inks, left: float, right: float, y: float) -> None:
    """A sample of the layer for the legend."""
    middle = (left + right) / 2
    match layer:
        case Line() | Rule():
            sheet.plot([left, middle, right], [y] * 3, markevery=[1], **inks.stroke(layer))
        case Points():
            draw(sheet, replace(layer, x=[middle], y=[y], low=None, high=None), inks)
        case Band() | Area() | Boxes() | Span():
            corners = [(left, y - 3.5), (right, y - 3.5), (right, y + 3.5), (left, y + 3.5)]
            sheet.add_collection(PolyCollection([corners], **inks.fill(layer)))
