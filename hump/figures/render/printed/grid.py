"""Several figures as the lettered panels of one: two abreast, or one under another where it is narrow."""

from dataclasses import replace

from matplotlib.figure import Figure as Canvas

from hump.figures.description import Axis, Figure, lettered
from hump.figures.render.look import Look
from hump.figures.render.printed.lettering import Face
from hump.figures.render.printed.page import Page
from hump.text import Label, Language

_GAP_MM, _ROW_GAP_PT = 5.0, 6.0
_NARROWEST_MM_PER_FONT_PT = 7.0
_ASPECT_ABREAST, _ASPECT_STACKED = 0.66, 0.42  # so that four stacked panels fit a journal's column


def part_look(look: Look) -> tuple[int, Look]:
    """How many parts stand abreast, and the look of each. A title is kept, since it has the letter."""
    half_mm = (look.width_mm - _GAP_MM) / 2
    if half_mm >= max(_NARROWEST_MM_PER_FONT_PT * look.font_pt, Look.limits("width_mm").low):
        return 2, look.replace(width_mm=half_mm, titles=True)
    return 1, look.replace(titles=True)


class Grid:
    """A figure of `parts` drawn on `canvas`. Each part is laid out as a page, and then moved to its place."""

    def __init__(self, figure: Figure, lang: Language, look: Look) -> None:
        self.canvas, self._lang, self._look = Canvas(), lang, look
        columns, own = part_look(look)
        aspect = _ASPECT_ABREAST if columns == 2 else _ASPECT_STACKED
        parts = [
            Page(replace(part, title=title, caption="", aspect=aspect), lang, own, self.canvas)
            for part, title in zip(figure.parts, lettered(figure.parts, titles=look.titles), strict=True)
        ]
        rows = [parts[first : first + columns] for first in range(0, len(parts), columns)]
        if look.titles:
            rows = [[self._words(figure.title, "")], *rows, [self._words("", figure.caption)]]
        self.pages = [page for row in rows for page in row]
        self.letters: dict[Face, set[str]] = {}
        for page in self.pages:
            for face, used in page.letters.items():
                self.letters.setdefault(face, set()).update(used)
        self._place(rows)

    def _words(self, title: Label, caption: Label) -> Page:
        return Page(Figure("", title, Axis(""), [], caption), self._lang, self._look, self.canvas)

    def _place(self, rows: list[list[Page]]) -> None:
        heights = [max(page.height for page in row) + _ROW_GAP_PT for row in rows]
        width, height, top = self._look.width_mm * 72 / 25.4, sum(heights) - _ROW_GAP_PT, 0.0
        self.canvas.set_size_inches(width / 72, height / 72)
        for row, row_height in zip(rows, heights, strict=True):
            for column, page in enumerate(row):
                left, bottom = column * (width - page.width), height - top - page.height
                for axes in page.axes:
                    x, y, across, up = axes.get_position().bounds
                    x, y = left + x * page.width, bottom + y * page.height
                    axes.set_position(
                        (x / width, y / height, across * page.width / width, up * page.height / height)
                    )
            top += row_height
