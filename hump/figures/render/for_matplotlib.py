"""A figure on ordinary matplotlib axes, for a user to change.

A printed page letters its own ticks and labels, which would stay behind if someone changed an axis.
Here the layers are inked in the same way, and all else is left to matplotlib.
"""

import io
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure as Canvas
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hump.figures.description import (
    Area,
    Axis,
    Band,
    Boxes,
    Figure,
    Heatmap,
    Layer,
    Line,
    Points,
    Rule,
    Span,
    Tags,
    lettered,
)
from hump.figures.render.look import Look
from hump.figures.render.printed.grid import part_look
from hump.figures.render.printed.inks import Inks
from hump.figures.render.printed.layers import draw
from hump.figures.render.printed.page import heat_range, is_fixed
from hump.figures.render.style import GRID, in_legend, lines_of, span_tags
from hump.text import Label, Language, Run, runs

_LETTER_EM, _LINE_EM = 0.58, 1.5  # about, in matplotlib's usual font


def matplotlib_figure(figure: Figure, lang: Language, look: Look) -> Canvas:
    canvas = Canvas(layout="constrained")
    given = canvas, figure, lang, look
    height_pt = _draw_parts(*given) if figure.parts else _Drawing(*given).height_pt
    canvas.set_size_inches(look.width_mm / 25.4, height_pt / 72)
    # Until pyplot has been used, a notebook does not know how to show matplotlib's figures.
    vars(canvas)["_repr_png_"] = partial(_png, canvas)
    return canvas


def _draw_parts(canvas: Canvas, figure: Figure, lang: Language, look: Look) -> float:
    """A subfigure for each, two abreast where there is room. Returns the height in points."""
    columns, own = part_look(look)
    rows = -(-len(figure.parts) // columns)
    cells = canvas.subfigures(rows, columns, squeeze=False).ravel()
    titles = lettered(figure.parts, titles=look.titles)
    heights_pt = [
        _Drawing(cell, replace(part, title=title, caption=""), lang, own).height_pt
        for cell, part, title in zip(cells, figure.parts, titles, strict=False)
    ]
    if look.titles:
        canvas.suptitle("".join(map(_mathtext, runs(figure.title, lang))), size=look.font_pt + 1, wrap=True)
    return rows * max(heights_pt)


def _png(canvas: Canvas) -> bytes:
    canvas.savefig(file := io.BytesIO(), format="png")
    return file.getvalue()


def _mathtext(run: Run) -> str:
    if not (run.style and run.text.isalnum()):
        return run.text.replace("$", r"\$")
    return f"${run.text}$" if run.style == "i" else rf"$_\mathrm{{{run.text}}}$"


class _Drawing:
    def __init__(self, canvas: Canvas | SubFigure, figure: Figure, lang: Language, look: Look) -> None:
        self.lang, self.size, width_pt = lang, look.font_pt, look.width_mm * 72 / 25.4
        self.letters = round(width_pt / (_LETTER_EM * self.size))  # to a line of the whole width
        self.inks = Inks(figure, look.style == "bw")
        heights = [panel.height for panel in figure.panels]
        panels = list(canvas.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)[:, 0])
        layers = [layer for panel in figure.panels for layer in panel.layers]
        maps = [layer for layer in layers if isinstance(layer, Heatmap)]
        heat = heat_range(maps)
        named_rows = sum(len(panel.y.ticks) for panel in figure.panels)
        plot_pt = max(figure.aspect * min(width_pt, 360), 90 * len(panels), _LINE_EM * self.size * named_rows)
        for axes, panel in zip(panels, figure.panels, strict=True):
            axes.set(xscale="log" if figure.x.log else "linear", yscale="log" if panel.y.log else "linear")
            for layer in panel.layers:
                draw(axes, layer, self.inks, heat)
                if isinstance(layer, Tags):
                    self._tags(axes, layer)
            axes.autoscale_view()
            axes.grid(color=GRID, linewidth=0.4)
            axes.set_axisbelow(True)
            axes.tick_params(labelsize=self.size)
            self._axis(axes, "y", panel.y, plot_pt * panel.height / sum(heights))
        self._axis(panels[-1], "x", figure.x, 0.8 * width_pt)
        self._span_tags(panels[0], span_tags(figure))
        if heat:
            bar = canvas.colorbar(ScalarMappable(heat, self.inks.heat), ax=panels)
            bar.set_label(self._words(maps[0].name, 45), size=self.size)
            bar.ax.tick_params(labelsize=self.size)
        lines = 5 + self._legend(canvas, layers)
        if look.titles:
            title, caption = (self._words(one, self.letters - 8) for one in (figure.title, figure.caption))
            canvas.suptitle(title, size=self.size + 1)
            panels[0].set_title(caption, size=self.size - 1)
            lines += len(f"{title}\n{caption}".splitlines())
        self.height_pt = plot_pt + lines * _LINE_EM * self.size

    def _words(self, label: Label, most_letters: int = 60) -> str:
        return "\n".join("".join(map(_mathtext, line)) for line in lines_of(label, self.lang, most_letters))

    def _axis(self, axes: Axes, letter: str, axis: Axis, length_pt: float) -> None:
        own = axes.xaxis if letter == "x" else axes.yaxis
        most_letters = max(16, round(length_pt / (_LETTER_EM * self.size)))
        own.set_label_text(self._words(axis.label, most_letters), size=self.size)
        if axis.ticks:
            own.set_ticks([at for at, _ in axis.ticks], [self._words(name, 36) for _, name in axis.ticks])
        if is_fixed(axis):
            axes.set(**{f"{letter}lim": axis.limits})
        if axis.on_right:
            axes.yaxis.tick_right()
            axes.yaxis.set_label_position("right")

    def _tags(self, axes: Axes, layer: Tags) -> None:
        sides = layer.towards or [(0, 1)] * len(layer.tags)
        for x, y, tag, (right, up) in zip(layer.x, layer.y, layer.tags, sides, strict=True):
            if np.isfinite(x + y):
                axes.update_datalim([(x, y)])
                axes.annotate(
                    self._words(tag, 30),
                    (x, y),
                    (4 * right, 4 * up),
                    textcoords="offset points",
                    ha=("right", "center", "left")[right + 1],
                    va=("top", "center", "bottom")[up + 1],
                    rotation=90 * layer.upright,
                    size=self.size - 1,
                    bbox={"color": "white", "pad": 0.5} if layer.backed else None,
                    in_layout=layer.in_margin,
                )

    def _span_tags(self, axes: Axes, tags: dict[float, Label]) -> None:
        if tags:
            above = axes.secondary_xaxis("top")
            above.set_ticks(list(tags), [self._words(tag) for tag in tags.values()])
            above.tick_params(labelsize=self.size - 2, labelrotation=90 if len(tags) > 5 else 0)

    def _legend(self, canvas: Canvas | SubFigure, layers: list[Layer]) -> int:
        """Returns about how many lines it takes."""
        keys: dict[str, dict[type, Artist]] = {}
        for layer in filter(in_legend, layers):
            if key := self._key(layer):
                keys.setdefault(self._words(layer.name, self.letters - 10), {}).setdefault(type(layer), key)
        if not keys:
            return 0
        columns = max(1, self.letters // (max(map(len, keys)) + 8))
        handles: list[Any] = [tuple(kinds.values()) for kinds in keys.values()]  # a tuple is drawn as one key
        canvas.legend(
            handles, list(keys), loc="outside lower center", ncols=columns, frameon=False, fontsize=self.size
        )
        return -(-len(keys) // columns)

    def _key(self, layer: Layer) -> Artist | None:
        if isinstance(layer, Line | Rule):
            return Line2D([], [], **self.inks.stroke(layer))
        if isinstance(layer, Points):
            return Line2D([], [], **self.inks.marker(layer))
        return Patch(**self.inks.fill(layer)) if isinstance(layer, Band | Area | Boxes | Span) else None
