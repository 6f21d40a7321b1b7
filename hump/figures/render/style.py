"""What the screen and print have in common: the palette, the legend's rule, outlines and line breaks."""

import re

import numpy as np

from hump.figures.description import Area, Band, Colour, Figure, Heatmap, Layer, Numbers, Span, Tags
from hump.text import Label, Language, Run, runs

# Okabe and Ito's colour-blind-safe set, with its yellow darkened to show on white.
PALETTE: dict[Colour, str] = {
    "blue": "#0072b2",
    "orange": "#e69f00",
    "green": "#009e73",
    "red": "#d55e00",
    "purple": "#cc79a7",
    "sky": "#56b4e9",
    "yellow": "#c9b800",
    "grey": "#7b8591",
    "black": "#1f2933",
}
# Light to dark, so that it also reads in grey, and pale enough for lines drawn over it.
HEAT_SCALE = ("#fffbd9", "#d5eeb3", "#8fd2ba", "#4bb3c4", "#2f83bb")
INK = PALETTE["black"]
GRID = "#e8e8e8"
PINNED_OPACITY = 0.45
MARKER_SCALE = {"triangle": 1.35, "triangle-down": 1.35, "star": 1.7, "cross": 1.2}  # to look of one size
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
# Spaces that keep a number with the word after it, and a quantity with its unit.
_UNBROKEN = re.compile(r"(?<=\s\d) |(?<=\s\d:) |(?<=\s\d\d) |(?<=[,\d]) (?=\S{1,3}([,.]|\s\(|$))")


def in_legend(layer: Layer) -> bool:
    """Tags explain themselves, and a heatmap has its colour bar."""
    return layer.legend and layer.name != "" and not isinstance(layer, Tags | Heatmap)


def span_tags(figure: Figure) -> dict[float, Label]:
    """The spans' tags from left to right, by the middle of each; they stand once, above the top panel."""
    spans = [layer for panel in figure.panels for layer in panel.layers if isinstance(layer, Span)]
    tags = {float(span.start + span.end) / 2: span.tag for span in spans if span.tag and not span.pinned}
    return {at: tags[at] for at in sorted(filter(np.isfinite, tags))}


def pieces(*columns: Numbers) -> list[np.ndarray]:
    """The stretches in which every column is finite, each with one row per column."""
    table = np.array(columns, dtype=float)
    edges = np.flatnonzero(np.diff(np.isfinite(table).all(axis=0), prepend=False, append=False))
    return [table[:, start:end] for start, end in edges.reshape(-1, 2)]


def band_loops(band: Band) -> list[np.ndarray]:
    """x and y round each piece of a band, out along its low side and back along its high."""
    return [
        np.hstack([[x, low], [x[::-1], high[::-1]]]) for x, low, high in pieces(band.x, band.low, band.high)
    ]


def area_loops(area: Area) -> list[np.ndarray]:
    """x and y round each polygon, back to its start."""
    return [np.hstack([loop, loop[:, :1]]) for loop in pieces(area.x, area.y)]


def lines_of(label: Label, lang: Language, most_letters: int) -> list[list[Run]]:
    """The label broken at spaces into lines of about equal length; only a longer word is cut."""
    whole = [Run(_CONTROL.sub(" ", run.text), run.style) for run in runs(label, lang)]
    text = "".join(run.text for run in whole)
    if len(text) <= most_letters:
        return [whole]
    lines, start = [], 0
    while (left := len(text) - start) > most_letters:
        even = start + left / -(-left // most_letters)
        spaces = [at for at in range(start + 1, start + most_letters + 1) if text[at] == " "]
        spaces = [at for at in spaces if not _UNBROKEN.match(text, at)] or spaces
        end = min(spaces, key=lambda at: abs(at - even), default=start + most_letters)
        lines.append(_between(whole, start, end))
        start = end + bool(spaces)
    return [*lines, _between(whole, start, len(text))]


def _between(whole: list[Run], start: int, end: int) -> list[Run]:
    kept = []
    for run in whole:
        if piece := run.text[max(start, 0) : max(end, 0)]:
            kept.append(Run(piece, run.style))
        start, end = start - len(run.text), end - len(run.text)
    return kept
