"""Finding room for the tags inside a panel, in points."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from hump.figures.description import Area, Boxes, Line, Panel, Points, Rule, Tags
from hump.figures.render.printed.lettering import Block, Lettering, Pen
from hump.figures.render.printed.ticks import Scale
from hump.figures.render.style import area_loops, pieces

_DIRECTIONS = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))
_DISTANCES = (3.5, 12.0, 22.0)
_MARGIN_GAP_PT = 4.0


def in_margin(panel: Panel, lettering: Lettering) -> list[tuple[float, float, Block]]:
    """The names at the ends of lines, each with its x and y."""
    return [
        (at_x, at_y, lettering.block(tag, lettering.small_pt, np.inf))
        for layer in panel.layers
        if isinstance(layer, Tags) and layer.in_margin
        for at_x, at_y, tag in zip(layer.x, layer.y, layer.tags, strict=True)
    ]


def write_tags(pen: Pen, panel: Panel, x: Scale, y: Scale) -> None:
    """Each tag at the nearest place clear of the others and of the data; one with no room is left out."""
    for at_x, at_y, text in in_margin(panel, pen.lettering):
        pen.write(text, float(x(at_x)) + _MARGIN_GAP_PT + text.width / 2, max(float(y(at_y)), y.end), align=0)
    layers = [layer for layer in panel.layers if isinstance(layer, Tags) and not layer.in_margin]
    if not layers:
        return
    room = _Room(panel, x, y)
    for layer in sorted(layers, key=lambda layer: layer.pinned):
        for at_x, at_y, tag, towards in zip_longest(layer.x, layer.y, layer.tags, layer.towards):
            if not (x.holds(at_x) and y.holds(at_y)):
                continue
            size = pen.lettering.small_pt if towards else pen.lettering.text_pt
            longest = 0.8 * y.length if layer.upright else min((15 if towards else 10) * size, x.length / 2)
            text = pen.lettering.block(tag, size, longest)
            point, half = np.array([x(at_x), y(at_y)]), np.array([text.width / 2 + 1, text.height / 2])
            half = half[::-1] if layer.upright else half
            if place := room.take(_around(point, half, towards), half):
                _write_tag(pen, layer, text, point, place, half)


class _Place(NamedTuple):
    cost: float  # in covered points of ink
    distance: float  # from what the tag names
    centre: np.ndarray


class _Room:
    """What is still free of a panel. A tag's size is given as half its width and half its height."""

    def __init__(self, panel: Panel, x: Scale, y: Scale) -> None:
        self._ink = np.hstack([np.empty((2, 0)), *_ink(panel, x, y)]).T
        self._middle = np.array([x.start + x.end, y.start + y.end]) / 2
        self._reach = np.array([x.length, y.length]) / 2
        self._centres = self._halves = np.empty((0, 2))  # of the tags placed so far

    def take(self, places: Iterable[_Place], half: np.ndarray) -> _Place | None:
        """Of the free places, the cheapest with the ink that it would cover."""
        free = [place for place in places if self._is_free(place.centre, half)]
        if not free:
            return None
        best = min(free, key=lambda one: one.cost + (np.abs(self._ink - one.centre) < half).all(axis=1).sum())
        self._centres, self._halves = np.vstack([self._centres, best.centre]), np.vstack([self._halves, half])
        return best

    def _is_free(self, centre: np.ndarray, half: np.ndarray) -> bool:
        inside = (np.abs(centre - self._middle) + half <= self._reach).all()
        return inside and not (np.abs(self._centres - centre) < self._halves + half).all(axis=1).any()


def _write_tag(
    pen: Pen, layer: Tags, text: Block, point: np.ndarray, place: _Place, half: np.ndarray
) -> None:
    """With a line to its point, unless it stands next to it."""
    (left, top), (right, bottom) = corners = place.centre - half, place.centre + half
    if layer.backed:
        pen.sheet.fill([left, right, right, left], [top, top, bottom, bottom], color="white", lw=0)
    pen.write(text, *place.centre, upright=layer.upright)
    if place.distance > _DISTANCES[0]:
        edge = np.clip(point, *corners)
        start = point + (edge - point) * 3 / place.distance
        pen.sheet.plot(*np.transpose([start, edge]), color="0.4", lw=0.4)


def _around(point: np.ndarray, half: np.ndarray, towards: tuple[int, int] | None) -> Iterator[_Place]:
    """The place wished for wins whenever it is free."""
    if towards:
        yield _Place(-np.inf, 0, point + np.multiply(towards, [1, -1]) * (half + 2))
    for distance in _DISTANCES if towards != (0, 0) else ():
        for direction in np.array(_DIRECTIONS):
            yield _Place(distance / 2, distance, point + direction * (half + distance / np.hypot(*direction)))


def _ink(panel: Panel, x: Scale, y: Scale) -> Iterator[np.ndarray]:
    """Points of the page, about one to a point of length, that the panel's lines and markers cover."""
    for layer in panel.layers:
        paths: Sequence[np.ndarray] = ()
        if isinstance(layer, Line) and layer.weight != "hair":
            paths = pieces(layer.x, layer.y)
        elif isinstance(layer, Area) and layer.outline:
            paths = area_loops(layer)
        elif isinstance(layer, Boxes):
            boxes = zip(layer.left, layer.right, layer.bottom, layer.top, strict=True)
            paths = [path for x0, x1, y0, y1 in boxes for path in pieces([x0, x1, x1, x0], [y0, y0, y1, y1])]
        elif isinstance(layer, Rule):
            paths = pieces(*(([layer.at] * 2, y.limits) if layer.axis == "x" else (x.limits, [layer.at] * 2)))
        elif isinstance(layer, Points) and layer.size != "small":
            centres = np.array([x(np.asarray(layer.x)), y(np.asarray(layer.y))])
            yield from (np.repeat(centres + 3 * np.array(side)[:, None], 4, axis=1) for side in _DIRECTIONS)
        for path in paths:
            across, down = x(path[0]), y(path[1])
            along = np.nancumsum(np.hypot(np.diff(across, prepend=across[0]), np.diff(down, prepend=down[0])))
            steps = np.linspace(0, along[-1], int(min(along[-1], 2000)) + 1)
            yield np.array([np.interp(steps, along, across), np.interp(steps, along, down)])
