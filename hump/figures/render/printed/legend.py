"""The legend, under the plot and never over it."""

from typing import NamedTuple

from hump.figures.description import Figure, Layer, Line
from hump.figures.render.printed.inks import Inks
from hump.figures.render.printed.layers import draw_key
from hump.figures.render.printed.lettering import Block, Pen
from hump.figures.render.style import in_legend
from hump.text import say

_KEY_PT, _KEY_GAP_PT, _COLUMN_GAP_PT = 18.0, 4.0, 9.0


class _Entry(NamedTuple):
    text: Block
    layers: list[Layer]

    @property
    def width(self) -> float:
        return _KEY_PT + _KEY_GAP_PT + self.text.width + _COLUMN_GAP_PT


def write_legend(pen: Pen, figure: Figure, inks: Inks, left: float, room: float, top: float) -> float:
    """In as few rows as fit, centred; returns where it ends."""
    lettering, size = pen.lettering, pen.lettering.text_pt
    named: dict[str, dict[type, Layer]] = {}
    for layer in (layer for panel in figure.panels for layer in panel.layers if in_legend(layer)):
        named.setdefault(say(layer.name, lettering.lang), {}).setdefault(type(layer), layer)
    entries = []
    for kinds in named.values():
        layers = sorted(kinds.values(), key=lambda layer: isinstance(layer, Line))
        entries.append(_Entry(lettering.block(layers[0].name, size, room - _KEY_PT - _KEY_GAP_PT), layers))
    columns = _columns(entries, room)
    x, bottom = left + (room - _width(columns)) / 2, top
    for column in columns:
        y = top
        for text, layers in column:
            for layer in layers:
                draw_key(pen.sheet, layer, inks, x, x + _KEY_PT, y + 0.62 * size)
            pen.write(text, x + _KEY_PT + _KEY_GAP_PT + text.width / 2, y + text.height / 2, align=0)
            y += text.height + 0.7
        x, bottom = x + max(entry.width for entry in column), max(bottom, y)
    return bottom


def _columns(entries: list[_Entry], room: float) -> list[list[_Entry]]:
    for rows in range(1, len(entries)):
        columns = [entries[start : start + rows] for start in range(0, len(entries), rows)]
        if _width(columns) <= room and 3 * len(columns[-1]) >= rows:
            return columns
    return [entries] if entries else []


def _width(columns: list[list[_Entry]]) -> float:
    return sum(max(entry.width for entry in column) for column in columns) - _COLUMN_GAP_PT
