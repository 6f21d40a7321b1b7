"""Finding room for tags, in points."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

from hump.figures.description import Area, Boxes, Line, Panel, Points, Rule, Tags
from hump.figures.render.printed.lettering import Block, Lettering, Pen
from hump.figures.render.printed.ticks import Scale
from hump.figures.render.style import area_loops, pieces
from hump.text import Label

_DIRECTIONS = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))
_DISTANCES = (3.5, 12.0, 22.0)
_LEADER_PT = 4.0
_MOST_SHIFT_PT = 9.0


def spread(wanted: np.ndarray, sizes: np.ndarray, low: float, high: float) -> np.ndarray:
    """Centres, in order, as near as can be to those wanted, at which things of these sizes do not overlap."""
    packed = np.cumsum(sizes) - sizes / 2
    return packed + np.clip(isotonic_regression(wanted - packed).x, low, high - sizes.sum())


class Strip(NamedTuple):
    """The spans' tags above the top panel."""

    wanted: np.ndarray
    centres: np.ndarray
    texts: list[Block]
    upright: bool

    @property
    def height(self) -> float:
        return max((self._depth(text) + _LEADER_PT + 1 for text in self.texts), default=0.0)

    def _depth(self, text: Block) -> float:
        return text.width + 1 if self.upright else text.height

    def write(self, pen: Pen, bottom: float) -> None:
        for wanted, centre, text in zip(self.wanted, self.centres, self.texts, strict=True):
            pen.sheet.plot([wanted, centre], [bottom, bottom - _LEADER_PT], color="0.4", lw=0.4)
            pen.write(text, centre, bottom - _LEADER_PT - self._depth(text) / 2, upright=self.upright)


def strip(tags: dict[float, Label], x: Scale, lettering: Lettering) -> Strip:
    """Level if they fit with little shifting, else upright, and thinned out if even that is too tight."""
    shown = sorted(filter(x.holds, tags), key=lambda at: float(x(at)))
    wanted, size = x(np.array(shown)), lettering.small_pt
    texts = [lettering.block(tags[at], size, 8.75 * size) for at in shown]
    if not shown:
        return Strip(wanted, wanted, [], False)
    widths = np.array([text.width + 3 for text in texts])
    centres = spread(wanted, widths, x.start, x.end)
    if widths.sum() <= x.length and np.abs(centres - wanted).max() <= _MOST_SHIFT_PT:
        return Strip(wanted, centres, texts, False)
    step = int(max(text.height for text in texts) * (len(texts) + 1) // x.length) + 1
    heights = np.array([text.height for text in texts[::step]])
    return Strip(wanted[::step], spread(wanted[::step], heights, x.start, x.end), texts[::step], True)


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
        pen.write(text, float(x(at_x)) + _LEADER_PT + text.width / 2, max(float(y(at_y)), y.end), align=0)
    layers = [layer for layer in panel.layers if isinstance(layer, Tags) and not layer.in_margin]
    if not layers:
        return
    ink = np.hstack([np.empty((2, 0)), *_ink(panel, x, y)]).T
    middle, reach = np.array([x.start + x.end, y.start + y.end]) / 2, np.array([x.length, y.length]) / 2
    taken = np.empty((0, 4))  # centres and half sizes
    for layer in sorted(layers, key=lambda layer: layer.pinned):
        for at_x, at_y, tag, towards in zip_longest(layer.x, layer.y, layer.tags, layer.towards):
            if not (x.holds(at_x) and y.holds(at_y)):
                continue
            size = pen.lettering.small_pt if towards else pen.lettering.text_pt
            room = 0.8 * y.length if layer.upright else min((15 if towards else 10) * size, x.length / 2)
            text = pen.lettering.block(tag, size, room)
            point, half = np.array([x(at_x), y(at_y)]), np.array([text.width / 2 + 1, text.height / 2])
            half = half[::-1] if layer.upright else half
            places = [
                ((np.abs(ink - centre) < half).all(axis=1).sum() + cost, distance, centre)
                for cost, distance, centre in _around(point, half, towards)
                if (np.abs(centre - middle) + half <= reach).all()
                and not (np.abs(taken[:, :2] - centre) < taken[:, 2:] + half).all(axis=1).any()
            ]
            if places:
                _, distance, centre = min(places, key=lambda place: place[0])
                taken = np.vstack([taken, [*centre, *half]])
                if layer.backed:
                    (left, top), (right, bottom) = centre - half, centre + half
                    pen.sheet.fill(
                        [left, right, right, left], [top, top, bottom, bottom], color="white", lw=0
                    )
                pen.write(text, *centre, upright=layer.upright)
                if distance > _DISTANCES[0]:
                    edge = np.clip(point, centre - half, centre + half)
                    pen.sheet.plot(
                        *np.transpose([point + (edge - point) * 3 / distance, edge]), color="0.4", lw=0.4
                    )


def _around(
    point: np.ndarray, half: np.ndarray, towards: tuple[int, int] | None
) -> Iterator[tuple[float, float, np.ndarray]]:
    """Places for a tag, each with its cost and distance. The one wished for wins whenever it is free."""
    if towards:
        yield -np.inf, 0, point + np.multiply(towards, [1, -1]) * (half + 2)
    for distance in _DISTANCES if towards != (0, 0) else ():
        for direction in np.array(_DIRECTIONS):
            yield distance / 2, distance, point + direction * (half + distance / np.hypot(*direction))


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
