"""Laying a figure out from top to bottom, in points. Every label is measured first, so none is clipped."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure as Canvas

from hump.figures.description import Axis, Figure, Heatmap, Panel, Tags
from hump.figures.render.fonts import font_named
from hump.figures.render.look import Look
from hump.figures.render.printed.inks import Inks
from hump.figures.render.printed.layers import draw
from hump.figures.render.printed.legend import write_legend
from hump.figures.render.printed.lettering import Block, Lettering, Pen
from hump.figures.render.printed.strip import strip
from hump.figures.render.printed.tags import in_margin, write_tags
from hump.figures.render.printed.ticks import Scale, Tick, apart, thinned, ticks_of
from hump.figures.render.style import GRID, span_tags
from hump.text import InputError, Label, Language, Text, say

_PT_PER_MM = 72 / 25.4
_EDGE, _GAP, _TICK, _PANEL_GAP, _BAR = 2.0, 3.0, 2.5, 11.0, 7.0
# What `aspect` multiplies, by the figure's width in mm: two columns are wider more than taller.
_WIDTHS_MM, _PLOT_WIDTHS = (50, 85, 175, 250), (140.0, 200.0, 320.0, 420.0)
_TALLEST_PANEL, _NARROWEST_PLOT = 520.0, 24.0


class _Side(NamedTuple):
    """An upright axis, measured: a panel's, or the colour bar's."""

    scale: Scale
    ticks: list[Tick]
    label: Block

    def placed(self, top: float) -> Scale:
        return self.scale._replace(start=top + self.scale.length, end=top)


class Page:
    """A figure drawn on `canvas`, as its `axes`. One without panels is only its title and its caption."""

    def __init__(self, figure: Figure, lang: Language, look: Look, canvas: Canvas | None = None) -> None:
        self.figure, self.width = figure, look.width_mm * _PT_PER_MM
        self.lettering = Lettering(lang, font_named(look.font), look.font_pt)
        self.inks = Inks(figure, look.style == "bw")
        self.canvas = canvas or Canvas()
        others = len(self.canvas.axes)
        self.pen = Pen(self.canvas.add_axes((0, 0, 1, 1), zorder=1), self.lettering)
        self._frames: dict[Axes, tuple[Scale, Scale]] = {}
        self._on_right = all(panel.y.on_right for panel in figure.panels)
        self._maps = [
            layer for panel in figure.panels for layer in panel.layers if isinstance(layer, Heatmap)
        ]
        self._heat = heat_range(self._maps)
        self.panels = self._draw_panels()

        y = self._paragraph(figure.title, self.lettering.label_pt, _EDGE) if look.titles else _EDGE
        if figure.panels:
            y = self._plot(y, figure.aspect * float(np.interp(look.width_mm, _WIDTHS_MM, _PLOT_WIDTHS)))
            y = write_legend(self.pen, figure, self.inks, _EDGE, self.width - 2 * _EDGE, y + _GAP)
        if look.titles and figure.caption:
            y = self._paragraph(figure.caption, look.font_pt, y + _GAP)
        self.height, self.axes, self.letters = y + _EDGE, self.canvas.axes[others:], self.pen.letters
        self._fix_height()

    def _draw_panels(self) -> list[Axes]:
        panels: list[Axes] = []
        for panel in self.figure.panels:
            axes = self.canvas.add_axes((0, 0, 1, 1), sharex=panels[0] if panels else None)
            axes.set(
                xscale="log" if self.figure.x.log else "linear", yscale="log" if panel.y.log else "linear"
            )
            for layer in panel.layers:
                draw(axes, layer, self.inks, self._heat)
            tags = [layer for layer in panel.layers if isinstance(layer, Tags) and len(layer.tags)]
            for layer in tags:
                axes.update_datalim(np.transpose([layer.x, layer.y]))
            axes.margins(0.03, 0.12 if tags else 0.05)
            axes.autoscale_view()
            axes.grid(color=GRID, linewidth=0.4)
            if is_fixed(panel.y):
                axes.set_ylim(panel.y.limits)
            panels.append(axes)
        if is_fixed(self.figure.x):
            panels[0].set_xlim(self.figure.x.limits)
        return panels

    def _paragraph(self, label: Label, size: float, top: float) -> float:
        text = self.lettering.block(label, size, self.width - 2 * _EDGE)
        self.pen.write(text, self.width / 2, top + text.height / 2)
        return top + text.height

    def _label(self, label: Label, room: float) -> Block:
        return self.lettering.block(label, self.lettering.label_pt, room)

    def _plot(self, top: float, height: float) -> float:
        """The panels with all their labels; returns where they end."""
        shares = np.array([panel.height for panel in self.figure.panels])
        heights = height * shares / shares.sum()
        sides = [self._side(*each) for each in zip(self.figure.panels, self.panels, heights, strict=True)]
        bar = self._bar(sum(side.scale.length for side in sides) + _PANEL_GAP * (len(sides) - 1))
        label_room = max(side.label.height for side in sides)
        x = self._across(label_room, max(_widest(side.ticks) for side in sides), bar)
        tags = strip(span_tags(self.figure), x, self.lettering)
        top += max(tags.height + 1, 6)
        tags.write(self.pen, top)
        if bar:
            self._draw_bar(bar, top, x.end + 2 * _GAP)
        for panel, axes, side in zip(self.figure.panels, self.panels, sides, strict=True):
            y = side.placed(top)
            self._frame(axes, x, y, side.ticks)
            self._write_side(side, x, y, label_room)
            if self._on_right:
                axes.yaxis.tick_right()
            write_tags(self.pen, panel, x, y)
            top = y.start + _PANEL_GAP
        return self._foot(x, top - _PANEL_GAP + _TICK + 1.5)

    def _across(self, label_room: float, tick_room: float, bar: _Side | None) -> Scale:
        """The x axis, in the width that the y axes, the colour bar and the names in the margin leave."""
        left = _EDGE + label_room + _GAP + tick_room + 2 * _TICK
        right = self.width - _EDGE - (_BAR + 4 * _GAP + _widest(bar.ticks) + bar.label.height if bar else 7)
        names = [name for panel in self.figure.panels for *_, name in in_margin(panel, self.lettering)]
        right -= max((name.width for name in names), default=0)
        if right - left < _NARROWEST_PLOT:
            raise InputError(Text("journal.too_narrow"))
        if self._on_right:
            left, right = self.width - right, self.width - left
        return Scale(self.panels[0].get_xlim(), self.figure.x.log, left, right)

    def _write_side(self, side: _Side, x: Scale, y: Scale, label_room: float) -> None:
        inset = _EDGE + label_room - side.label.height / 2
        across = self.width - inset if self._on_right else inset
        self.pen.write(side.label, across, y.end + y.length / 2, upright=True)
        for at, text in side.ticks:
            out = 2 * _TICK + text.width / 2
            self.pen.write(
                text, x.end + out if self._on_right else x.start - out, float(y(at)) - 0.3, align=1
            )

    def _side(self, panel: Panel, axes: Axes, height: float) -> _Side:
        """A panel's y axis, made taller if its label or named ticks need that."""
        whole, em = self._label(panel.y.label, np.inf), self.lettering.text_pt
        y = Scale(axes.get_ylim(), panel.y.log, max(height, 4 * em, min(whole.width / 2 + 14, 13.3 * em)), 0)
        room = (0.39 if len(panel.y.ticks) > 8 else 0.33) * self.width  # many rows are better unbroken
        ticks = ticks_of(panel.y, y, self.lettering, 2.1 * em, room)
        while panel.y.ticks and y.length < _TALLEST_PANEL and not apart(ticks, y, by_width=False):
            y = y._replace(start=y.length * 1.05)
        return _Side(y, thinned(ticks, y, by_width=False), self._label(panel.y.label, y.length + 4))

    def _foot(self, x: Scale, top: float) -> float:
        """The x axis' ticks and label; returns where they end."""
        axis, em = self.figure.x, self.lettering.text_pt
        ticks = ticks_of(axis, x, self.lettering, (2.9 if x.length < 250 else 4.4) * em, 0.3 * self.width)
        if axis.ticks and not apart(ticks, x, by_width=True):  # two level lines read better than one upright
            slot = x.length / len(ticks) - 3
            words = [word for _, label in axis.ticks for word in say(label, self.lettering.lang).split()]
            if all(self.lettering.block(word, em, np.inf).width < slot for word in words):
                ticks = ticks_of(axis, x, self.lettering, em, slot)
        upright = bool(axis.ticks) and _widest(ticks) > 20 and not apart(ticks, x, by_width=True)
        ticks = thinned(ticks, x, by_width=not upright)
        depth = 0.0
        for at, text in ticks:
            across, down = (text.height, text.width) if upright else (text.width, text.height)
            centre = min(float(x(at)), self.width - across / 2 - 0.5)
            self.pen.write(text, centre, top + down / 2, 1 if upright else 0.5, upright=upright)
            depth = max(depth, down)
        self.panels[0].set_xticks([tick.at for tick in ticks])
        label = self._label(axis.label, self.width - 2 * _EDGE)
        centre = min((x.start + x.end) / 2, self.width - _EDGE - label.width / 2)
        self.pen.write(label, centre, top + depth + 1 + label.height / 2)
        return top + depth + 1 + label.height

    def _bar(self, height: float) -> _Side | None:
        if self._heat is None:
            return None
        scale = Scale((self._heat.vmin or 0.0, self._heat.vmax or 0.0), False, height, 0)
        ticks = ticks_of(Axis(""), scale, self.lettering, 2.4 * self.lettering.text_pt, np.inf)
        return _Side(scale, ticks, self._label(self._maps[0].name, height))

    def _draw_bar(self, bar: _Side, top: float, left: float) -> None:
        y, ticks, label = bar.placed(top), bar.ticks, bar.label
        axes, levels = self.canvas.add_axes((0, 0, 1, 1)), np.linspace(*y.limits, 64)
        draw(axes, Heatmap(name="", x=[0, 1], y=levels, z=np.c_[levels, levels]), self.inks, self._heat)
        self._frame(axes, Scale((0, 1), False, left, left + _BAR), y, ticks)
        axes.set_xticks([])
        axes.yaxis.tick_right()
        axes.spines[:].set(visible=True, linewidth=0.4)
        for at, text in ticks:
            self.pen.write(text, left + _BAR + _TICK + 1 + text.width / 2, float(y(at)) - 0.3)
        self.pen.write(label, self.width - _EDGE - label.height / 2, (y.start + y.end) / 2, upright=True)

    def _frame(self, axes: Axes, x: Scale, y: Scale, ticks: list[Tick]) -> None:
        axes.set_yticks([tick.at for tick in ticks])
        axes.minorticks_off()
        axes.tick_params(length=_TICK, width=0.6, labelleft=False, labelbottom=False)
        for line in axes.lines:  # a marker on the frame is drawn whole, if none lies outside
            if line.get_linestyle() == "None":
                across, up = np.asarray(line.get_xydata()).T
                line.set_clip_on(not (all(map(x.holds, across)) and all(map(y.holds, up))))
        self._frames[axes] = x, y

    def _fix_height(self) -> None:
        """matplotlib places axes by shares of the page, whose height is known only now."""
        height = self.height
        self.canvas.set_size_inches(self.width / 72, height / 72)
        self.pen.sheet.set(xlim=(0, self.width), ylim=(height, 0))
        self.pen.sheet.set_axis_off()
        for axes, (x, y) in self._frames.items():
            axes.set(xlim=x.limits, ylim=y.limits)
            axes.tick_params(labelright=False)
            axes.xaxis.set_major_formatter("")
            axes.yaxis.set_major_formatter("")
            axes.set_position(
                (x.start / self.width, 1 - y.start / height, x.length / self.width, y.length / height)
            )


def is_fixed(axis: Axis) -> bool:
    limits = axis.limits
    return limits is not None and bool(np.isfinite(limits).all()) and limits[0] != limits[1]


def _widest(ticks: list[Tick]) -> float:
    return max((tick.text.width for tick in ticks), default=0.0)


def heat_range(maps: list[Heatmap]) -> Normalize | None:
    """One colour scale for all of a figure's maps."""
    values = np.concatenate([[], *(layer.z[np.isfinite(layer.z)] for layer in maps)])
    if not values.size:
        return None
    slack = 0.5 if np.ptp(values) < 1e-9 else 0.0
    lowest = values.min() if maps[0].floor is None else maps[0].floor
    return Normalize(lowest - slack, values.max() + slack)
