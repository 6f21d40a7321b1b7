"""The row of the spans' tags above a figure, in points."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

from hump.figures.render.printed.lettering import Block, Lettering, Pen
from hump.figures.render.printed.ticks import Scale
from hump.text import Label

_LEADER_PT = 4.0
_MOST_SHIFT_PT = 9.0


def _spread(wanted: np.ndarray, sizes: np.ndarray, low: float, high: float) -> np.ndarray:
    """Centres, in order, as near as can be to those wanted, at which things of these sizes do not overlap."""
    packed = np.cumsum(sizes) - sizes / 2
    return packed + np.clip(isotonic_regression(wanted - packed).x, low, high - sizes.sum())


class Strip(NamedTuple):
    wanted: np.ndarray  # the spans' middles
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
    centres = _spread(wanted, widths, x.start, x.end)
    if widths.sum() <= x.length and np.abs(centres - wanted).max() <= _MOST_SHIFT_PT:
        return Strip(wanted, centres, texts, False)
    step = int(max(text.height for text in texts) * (len(texts) + 1) // x.length) + 1
    heights = np.array([text.height for text in texts[::step]])
    return Strip(wanted[::step], _spread(wanted[::step], heights, x.start, x.end), texts[::step], True)
