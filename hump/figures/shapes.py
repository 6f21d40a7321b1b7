"""The `x` and `y` of lines that many figures draw. Several lines go in one layer, with a NaN between them."""

from collections.abc import Iterable
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike

from hump.figures.description import Numbers


class XY(TypedDict):
    x: np.ndarray
    y: np.ndarray


def broken(pieces: Iterable[ArrayLike]) -> XY:
    """From pieces that are each [point, x or y]."""
    gap = np.full((1, 2), np.nan)
    x, y = np.vstack([gap, *(part for piece in pieces for part in (piece, gap))])[1:-1].T
    return {"x": x, "y": y}


def over_one_x(x: np.ndarray, rows: np.ndarray) -> XY:
    """A curve for each row."""
    gap = np.full((len(rows), 1), np.nan)
    return {"x": np.tile(np.append(x, np.nan), len(rows)), "y": np.hstack([rows, gap]).ravel()}


def level_strokes(left: ArrayLike, right: ArrayLike, y: ArrayLike) -> XY:
    return {"x": _ends(left, right), "y": _ends(y, y)}


def upright_strokes(x: ArrayLike, bottom: ArrayLike, top: ArrayLike) -> XY:
    return {"x": _ends(x, x), "y": _ends(bottom, top)}


def _ends(first: ArrayLike, last: ArrayLike) -> np.ndarray:
    return np.column_stack([first, last, np.full(np.shape(first), np.nan)]).ravel()


def closed(points: np.ndarray) -> XY:
    """Round [point, x or y], and back to the start."""
    return broken([np.vstack([points, points[:1]])])


def histogram_outline(edges: Numbers, heights: Numbers) -> XY:
    return {"x": np.repeat(edges, 2), "y": np.r_[0, np.repeat(heights, 2), 0]}
