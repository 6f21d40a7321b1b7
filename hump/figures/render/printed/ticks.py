"""Where an axis has its ticks, and what is written at them."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import LogLocator, MaxNLocator

from hump.figures.description import Axis
from hump.figures.render.printed.lettering import Block, Lettering
from hump.text import Language, Run, number


class Tick(NamedTuple):
    at: float
    text: Block


class Scale(NamedTuple):
    """Takes an axis' values to points on the page."""

    limits: tuple[float, float]
    log: bool
    start: float
    end: float

    def __call__(self, values: "float | np.ndarray") -> np.ndarray:
        with np.errstate(all="ignore"):
            (first, last), at = (
                np.log(part) if self.log else np.asarray(part) for part in (self.limits, values)
            )
        return self.start + (at - first) / (last - first) * (self.end - self.start)

    def holds(self, value: float) -> bool:
        slack = 1e-9 * (abs(value) if self.log else abs(self.limits[1] - self.limits[0]))
        return min(self.limits) - slack <= value <= max(self.limits) + slack

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


def ticks_of(axis: Axis, scale: Scale, lettering: Lettering, spacing: float, room: float) -> list[Tick]:
    """The axis' named places, each within `room`; or round numbers about `spacing` apart."""
    lang, size = lettering.lang, lettering.text_pt
    if axis.ticks:
        named = sorted((tick for tick in axis.ticks if scale.holds(tick[0])), key=lambda tick: tick[0])
        return [Tick(at, lettering.block(label, size, room)) for at, label in named]
    low, high = sorted(scale.limits)
    most = max(3, int(scale.length / spacing))
    if axis.log and high >= 10 * low:
        locator = LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,), numticks=most + 2)
        places = list(filter(scale.holds, locator.tick_values(low, high)))
        plain = high < 100 * low or (low >= 1e-3 and high <= 1e4)
        lines = [_decimal(at, lang, "g") if plain else _power(at) for at in places]
    else:
        values = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
        decimals = max(0, -math.floor(math.log10(values[1] - values[0]) + 1e-6))
        places = list(filter(scale.holds, values))
        lines = [
            _decimal(at, lang, f"z.{decimals}f" if decimals < 7 and high < 1e9 else "z.9g") for at in places
        ]
    return [Tick(at, lettering.set([line], size)) for at, line in zip(places, lines, strict=True)]


def _decimal(value: float, lang: Language, spec: str) -> list[Run]:
    return [Run(number(value, lang, spec).replace("-", "−"))]


def _power(value: float) -> list[Run]:
    return [Run("10"), Run(str(round(math.log10(value))).replace("-", "−"), "sup")]


def apart(ticks: list[Tick], scale: Scale, *, by_width: bool) -> bool:
    """Whether neighbouring labels clear each other."""
    sizes = [
        tick.text.width + 2 if by_width else tick.text.height + 3 * len(tick.text.lines) - 4 for tick in ticks
    ]
    gaps = np.abs(np.diff(scale(np.array([tick.at for tick in ticks]))))
    return all(gap >= (one + other) / 2 for gap, (one, other) in zip(gaps, pairwise(sizes), strict=True))


def thinned(ticks: list[Tick], scale: Scale, *, by_width: bool) -> list[Tick]:
    """Every tick, or every second or third, as there is room."""
    every = (ticks[::step] for step in range(1, len(ticks) + 1))
    return next((kept for kept in every if apart(kept, scale, by_width=by_width)), [])
