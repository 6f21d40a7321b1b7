"""Setting labels, in points. Mathtext would shrink subscripts too far, and read users' text as TeX."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

import matplotlib
from fontTools.ttLib import TTFont
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties

from hump.figures.render.fonts import BUILT_IN, Font
from hump.figures.render.style import lines_of
from hump.text import Label, Language, Run

_LEADING = 1.2
_ASCENT = 0.88  # from the top of a line to its baseline, in ems
_RISE = {"sub": -0.22, "sup": 0.38}
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


class Face(NamedTuple):
    """One style of a font."""

    file: str
    families: tuple[str, ...]
    style: Literal["normal", "italic"] = "normal"

    @property
    def path(self) -> Path:
        return Path(matplotlib.get_data_path(), "fonts", "ttf", self.file)


_FALLBACK = Face(BUILT_IN["DejaVu Sans"].upright, BUILT_IN["DejaVu Sans"].families)


@cache
def _advances_em(face: Face) -> dict[str, float]:
    with TTFont(face.path, lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


class _Piece(NamedTuple):
    text: str
    face: Face
    size: float
    rise: float

    def width(self, text: str | None = None) -> float:
        advances = _advances_em(self.face)
        return self.size * sum(advances.get(char, 1.15) for char in (self.text if text is None else text))


@dataclass(frozen=True)
class Block:
    """Lines of text, measured."""

    lines: list[list[_Piece]]
    size: float

    @property
    def widths(self) -> list[float]:
        return [sum(piece.width() for piece in line) for line in self.lines]

    @property
    def width(self) -> float:
        return max(self.widths, default=0.0)

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * _LEADING


@dataclass(frozen=True)
class Lettering:
    """The language, font and sizes of a page's text."""

    lang: Language
    font: Font
    text_pt: float

    @property
    def small_pt(self) -> float:
        return self.text_pt - 1

    @property
    def label_pt(self) -> float:
        return self.text_pt + 1

    def block(self, label: Label, size: float, room: float) -> Block:
        """The label in as few lines as are no wider than `room`."""
        text = self.set(lines_of(label, self.lang, 10_000), size)
        letters = sum(len(piece.text) for line in text.lines for piece in line)
        while text.width > room and letters > 1:
            letters = min(letters - 1, int(letters * max(room / text.width, 0.9)) + 1)
            text = self.set(lines_of(label, self.lang, letters), size)
        return text

    def set(self, lines: Sequence[Sequence[Run]], size: float) -> Block:
        return Block([pieces for line in lines if (pieces := list(self._pieces(line, size)))], size)

    def _pieces(self, line: Sequence[Run], size: float) -> Iterator[_Piece]:
        upright, italic, families = self.font
        for style, alike in groupby(line, lambda run: run.style):
            text = _NOT_XML.sub("\ufffd", "".join(run.text for run in alike))
            face = Face(italic, families, "italic") if style == "i" else Face(upright, families)
            own_size, rise = self.small_pt if style in _RISE else size, _RISE.get(style, 0) * size
            for known, chars in groupby(text, _advances_em(face).__contains__):
                yield _Piece("".join(chars), face if known else _FALLBACK, own_size, rise)


class Pen:
    """Writes on axes whose units are points, with y running down the page."""

    def __init__(self, sheet: Axes, lettering: Lettering) -> None:
        self.sheet, self.lettering = sheet, lettering
        self.letters: dict[Face, set[str]] = defaultdict(set)

    def write(self, text: Block, x: float, y: float, align: float = 0.5, *, upright: bool = False) -> None:
        """Centre the block on x, y. Its lines are flush left with `align` 0, and flush right with 1."""
        for index, (line, width) in enumerate(zip(text.lines, text.widths, strict=True)):
            along = (text.width - width) * align - text.width / 2
            baseline = (index * _LEADING + _ASCENT) * text.size - text.height / 2
            for piece in line:
                # SVG drops spaces at the ends of a piece.
                start = along + piece.width(" " * (len(piece.text) - len(piece.text.lstrip(" "))))
                down = baseline - piece.rise
                self._put(piece, *((x + down, y - start) if upright else (x + start, y + down)), upright)
                along += piece.width()

    def _put(self, piece: _Piece, x: float, y: float, upright: bool) -> None:
        if text := piece.text.strip(" "):
            face = piece.face
            font = FontProperties(
                family=list(face.families), style=face.style, size=piece.size, fname=face.path
            )
            self.sheet.text(x, y, text, fontproperties=font, rotation=90 * upright, rotation_mode="anchor")
            self.letters[face].update(text)
