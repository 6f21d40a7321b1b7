"""EPS has no transparency, so every colour becomes the opaque one that it would look like."""

from collections.abc import Iterator

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from matplotlib.typing import ColorType
from shapely.geometry.base import BaseGeometry

Rgb = tuple[float, ...]
_WHITE: Rgb = (1.0, 1.0, 1.0)
_UNDER_THE_LINES = 0.9  # and over the grid


def make_opaque(canvas: Canvas) -> None:
    """For a page that is laid out. Where fills overlap, the overlap gets a shape and a colour of its own."""
    canvas.set_dpi(72)  # that of PostScript, so that the shapes' places hold when it is written
    for axes in canvas.axes:
        seen = _flatten_fills(axes)
        for line in axes.lines:
            face, edge = line.get_markerfacecolor(), line.get_markeredgecolor()
            # A faint line takes the tint of what most of it lies on, or a band would wash it out.
            x, y = line.get_transform().transform(line.get_xydata()).T
            _, behind = max(seen, key=lambda shown: shapely.contains_xy(shown[0], x, y).sum())
            line.set(color=_over(line.get_color(), behind), mfc=_over(face, behind), mec=_over(edge, behind))
        for bars in axes.collections:
            if isinstance(bars, LineCollection):
                bars.set_color([_over(colour) for colour in bars.get_edgecolor()])  # type: ignore[arg-type, misc]


def _over(colour: ColorType, behind: Rgb = _WHITE) -> Rgb:
    *front, opacity = to_rgba(colour)
    return tuple(opacity * own + (1 - opacity) * other for own, other in zip(front, behind, strict=True))


def _flatten_fills(axes: Axes) -> list[tuple[BaseGeometry, Rgb]]:
    """Returns which colour then shows where."""
    frame = shapely.box(*axes.bbox.extents)
    seen: list[tuple[BaseGeometry, Rgb]] = [(frame, _WHITE)]  # none overlap
    for fill in [child for child in axes.get_children() if child is not axes.patch]:
        if not isinstance(fill, PolyCollection | Rectangle):
            continue
        face, edge = (tuple(np.ravel(colour)[:4]) for colour in (fill.get_facecolor(), fill.get_edgecolor()))
        fill.set(facecolor="none", edgecolor=_over(edge) if edge and edge[3] else "none")  # keeps the hatch
        if not (face and face[3]):
            continue
        for shape in _shapes(fill):
            covered = [(_areas(place & shape), _over(face, behind)) for place, behind in seen]
            covered = [(place, colour) for place, colour in covered if not place.is_empty]
            # The whole shape first, so that no seam of white shows between its parts.
            for place, colour in [(_areas(frame & shape), _over(face)), *covered]:
                _paint(axes, place, colour)
            seen = [(rest, colour) for place, colour in seen if (rest := _areas(place - shape))] + covered
    return seen


def _shapes(fill: PolyCollection | Rectangle) -> Iterator[BaseGeometry]:
    """On the page. Pieces that do not overlap, such as a histogram's bars, make one shape."""
    paths = fill.get_paths() if isinstance(fill, PolyCollection) else [fill.get_path()]
    corners = (fill.get_transform().transform(path.vertices) for path in paths)
    pieces = [_areas(shapely.make_valid(shapely.Polygon(points))) for points in corners if len(points) > 3]
    whole = shapely.union_all(pieces)
    yield from [whole] if whole.area > 0.999 * sum(piece.area for piece in pieces) else pieces


def _areas(shape: BaseGeometry) -> BaseGeometry:
    """Without the lines and points in which shapes touch."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon([part for part in parts if part.area > 1e-6])


def _paint(axes: Axes, place: BaseGeometry, colour: Rgb) -> None:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(place)))
    path = Path.make_compound_path(*(Path(np.array(ring.coords), closed=True) for ring in rings))
    look = {"facecolor": colour, "edgecolor": "none", "zorder": _UNDER_THE_LINES}
    axes.add_artist(PathPatch(path, transform=IdentityTransform(), **look))
