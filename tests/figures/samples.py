"""Figures that use every kind of layer."""

from itertools import combinations

import numpy as np
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, Bbox

from hump.figures.description import (
    Area,
    Axis,
    Band,
    Boxes,
    Figure,
    Heatmap,
    Line,
    Panel,
    Points,
    Rule,
    Span,
    Tags,
)
from hump.figures.render.look import Look
from hump.figures.render.printed.grid import Grid
from hump.figures.render.printed.page import Page
from hump.text import Text

HOSTILE = ["<b>x</b>", "$\\frac$", "=1+1", "../x", "%{y} & <sub>"]


def route(shift=0.0):
    s = np.linspace(0, 700, 36)
    v = 1.5 + 5 * np.sin(s / 260) + shift
    gap = np.where((s > 400) & (s < 460), np.nan, 0)
    spans = [
        Span(
            name=Text("term.aim"), colour="orange", start=at, end=at + 25, tag=Text("term.position", number=n)
        )
        for n, at in enumerate([60, 100, 330], 1)
    ]
    speed = [
        *spans,
        Band(name=Text("term.good"), x=s, low=v - 0.4 + gap, high=v + 0.5),
        Line(name=Text("term.bad"), x=s, y=v + 0.2, weight="hair", colour="grey"),
        Line(name=Text("term.v1"), x=s, y=v, weight="bold"),
        Line(name=Text("term.v2"), x=s, y=v - 1, colour="green"),
        Rule(name=Text("term.full"), axis="y", at=7.5, colour="red"),
    ]
    time = [
        *spans,
        Points(name=Text("term.very_bad"), x=s[::5], y=s[::5] / 5, low=s[::5] / 6, high=s[::5] / 4),
        Rule(name=Text("term.free"), axis="x", at=200, colour="black", dash="dot"),
    ]
    panels = [Panel(Axis(Text("term.speed")), speed), Panel(Axis(Text("term.time")), time, 0.7)]
    return Figure("route", Text("term.fast"), Axis(Text("term.distance"), (0, 700)), panels, aspect=0.9)


def plane(shift=0.0):
    x, y = np.linspace(3, 6, 12), np.linspace(2, 5, 9)
    z = np.add.outer(y, x) + shift
    z[:3, :4] = np.nan
    layers = [
        Heatmap(name=Text("term.time"), x=x, y=y, z=z),
        Area(name=Text("term.slow_rational"), x=[4, 5.5, 5.5, 4.5], y=[3, 3, 4.5, 4], outline="solid"),
        Points(name=Text("term.best"), x=[5.5], y=[4.5], marker="star", size="large", colour="red"),
        Tags(name="tags", x=[5.5, 5.52, 3], y=[4.5, 4.5, 5], tags=[Text("term.fast"), "F", Text("term.v3")]),
    ]
    return Figure("plane", Text("term.slow"), Axis(Text("term.v1")), [Panel(Axis(Text("term.v2")), layers)])


def chart():
    rows = np.arange(len(HOSTILE))
    layers = [
        Boxes(
            name=name,
            colour=colour,
            left=[row, 6],
            right=[row + 1.5, 7.25],
            bottom=[row - 0.4] * 2,
            top=[row + 0.4] * 2,
            tips=[name, Text("term.hopper")],
        )
        for row, name, colour in zip(rows, HOSTILE, ["blue", "orange", "green", "red", "purple"], strict=True)
    ]
    y = Axis(HOSTILE[1], (4.6, -0.6), list(zip(rows, HOSTILE, strict=True)))
    return Figure("chart", HOSTILE[0], Axis(HOSTILE[0]), [Panel(y, layers)], caption=HOSTILE[3])


def decades():
    layers = [Line(name=Text("term.good"), x=[0.5, 1, 1.5, 2], y=[2e-5, 1e-3, 0.02, 0.5])]
    return Figure("decades", "", Axis(Text("term.speed")), [Panel(Axis("p", (1e-5, 1), log=True), layers)])


ALL = [route(), plane(), chart(), decades()]


def assert_legible(figure, lang, width_mm, **look):
    """No printed label leaves the page or touches another, by the outlines of its glyphs."""
    given = figure, lang, Look(width_mm=width_mm, **look)
    for page in Grid(*given).pages if figure.parts else [Page(*given)]:
        _assert_page_legible(page)


def _assert_page_legible(page):
    width, height = page.width, page.height
    boxes = []
    for text in page.pen.sheet.texts:
        glyphs = TextPath((0, 0), text.get_text().replace("$", "S"), prop=text.get_fontproperties())
        x, y = text.get_position()
        points = (
            Affine2D().rotate_deg(text.get_rotation()).translate(x, height - y).transform(glyphs.vertices)
        )
        points = points[glyphs.codes != glyphs.CLOSEPOLY]
        boxes.append((text.get_text(), Bbox([points.min(axis=0), points.max(axis=0)])))
    assert [name for name, box in boxes if min(box.x0, box.y0, width - box.x1, height - box.y1) < 0] == []
    inner = [(name, box.padded(-0.5)) for name, box in boxes]  # italics lean over their neighbours
    assert [(one, other) for (one, a), (other, b) in combinations(inner, 2) if a.overlaps(b)] == []
