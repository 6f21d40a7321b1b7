"""A figure as data. The screen, print and the exported table are all drawn from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Literal

import numpy as np

from hump.text import Label, Text

Numbers = Sequence[float] | np.ndarray  # NaN breaks a line or an outline into pieces
Colour = Literal["blue", "orange", "green", "red", "purple", "sky", "yellow", "grey", "black"]
Dash = Literal["solid", "dash", "dot", "dashdot"]
Marker = Literal["circle", "square", "diamond", "triangle", "triangle-down", "cross", "star"]


@dataclass(frozen=True)
class Axis:
    label: Label  # name, symbol and unit
    limits: tuple[float, float] | None = None  # high before low turns the axis round
    ticks: Sequence[tuple[float, Label]] = ()  # named places, in place of numbers
    log: bool = False
    rows: bool = False  # of a y axis whose numbers only place its named rows, and are not exported
    on_right: bool = False  # of a y axis that names where its lines end


@dataclass(frozen=True, kw_only=True)
class Layer:
    name: Label  # in the legend and the exported table; layers of one name share a legend entry
    colour: Colour = "blue"
    legend: bool = True
    aside: bool = False  # context that a comparison shows for the present scenario only
    pinned: bool = False  # belongs to the pinned scenario of a comparison, and is drawn muted


@dataclass(frozen=True, kw_only=True)
class Line(Layer):
    x: Numbers
    y: Numbers
    dash: Dash = "solid"
    # hair: faint, for many replicas at once; thin: the background to a bold line
    weight: Literal["hair", "thin", "normal", "bold"] = "normal"
    tagged: bool = False  # a tag or points of its own tell it apart, so black and white adds no marker


@dataclass(frozen=True, kw_only=True)
class Points(Layer):
    x: Numbers
    y: Numbers
    marker: Marker = "circle"
    size: Literal["small", "normal", "large"] = "normal"
    crowd: bool = False  # hundreds, too small to tell by shape: without colour they are grey, or hollow
    low: Numbers | None = None  # error bars along y
    high: Numbers | None = None


@dataclass(frozen=True, kw_only=True)
class Band(Layer):
    x: Numbers
    low: Numbers
    high: Numbers


@dataclass(frozen=True, kw_only=True)
class Area(Layer):
    """Filled polygons."""

    x: Numbers
    y: Numbers
    outline: Dash | None = None


@dataclass(frozen=True, kw_only=True)
class Boxes(Layer):
    """Rectangles: the bars of a histogram or of a Gantt chart."""

    left: Numbers
    right: Numbers
    bottom: Numbers
    top: Numbers
    tips: Sequence[Label] = ()  # one for each, shown on hover and in the exported table
    counts: Numbers | None = None  # of a histogram's replicas, for the exported table
    joined: bool = False  # printed in one outline, since the bars' own would run together


@dataclass(frozen=True, kw_only=True)
class Heatmap(Layer):
    """`z[row, column]` lies at `y[row]`, `x[column]`; NaN is left blank. `name` labels the colour bar."""

    x: Numbers
    y: Numbers
    z: np.ndarray
    floor: float | None = None  # lower values share the lowest colour


@dataclass(frozen=True, kw_only=True)
class Rule(Layer):
    """A line across the whole panel, where `axis` has the value `at`."""

    axis: Literal["x", "y"]
    at: float
    dash: Dash = "dash"


@dataclass(frozen=True, kw_only=True)
class Span(Layer):
    """A shaded stretch of the x axis, the panel's whole height, with a short tag at its top."""

    start: float
    end: float
    tag: Label = ""


@dataclass(frozen=True, kw_only=True)
class Tags(Layer):
    """Short labels just above points, or wherever `towards` puts them."""

    x: Numbers
    y: Numbers
    tags: Sequence[Label]
    in_a_row: bool = False  # left to right at much one height, so a screen must keep them apart
    towards: Sequence[tuple[int, int]] = ()  # for each, right and up from −1 to 1; (0, 0) is on the point
    upright: bool = False  # read from bottom to top, as along an upright line
    backed: bool = False  # on white, since it lies over a line
    in_margin: bool = False  # names at the right ends of lines, for which the margin makes room


@dataclass(frozen=True)
class Panel:
    y: Axis
    layers: Sequence[Layer]  # drawn in order, the first at the back
    height: float = 1.0  # relative to the other panels


@dataclass(frozen=True)
class Figure:
    """Panels stacked over one shared x axis."""

    name: str  # ours, never a user's: it names files
    title: Label
    x: Axis
    panels: Sequence[Panel]
    caption: Label = ""  # a sentence under the plot, such as a test's outcome
    aspect: float = 0.62  # height over width of the plotting area, at one column's width
    commands: tuple[int, ...] = ()  # of a figure of modes: the positions whose commands are its x and its y
    parts: Sequence["Figure"] = ()  # in place of panels: whole figures, lettered from a


def lettered(parts: Sequence[Figure], *, titles: bool = True) -> list[Text]:
    """The heading of each of a figure's parts."""
    return [
        Text("overview.panel", letter=letter, title=part.title if titles else "")
        for letter, part in zip(ascii_lowercase, parts, strict=False)
    ]
