"""How each layer is inked: in its colour, or in black and white by dash, marker and hatch."""

from collections.abc import Hashable, Sequence
from itertools import product
from typing import Any

from matplotlib.colors import LinearSegmentedColormap, to_rgba

from hump.figures.description import Area, Band, Boxes, Figure, Layer, Line, Points, Rule, Span
from hump.figures.style import HEAT_SCALE, PALETTE, PINNED_OPACITY

_DASHES: dict[str, Any] = {
    "solid": "-",
    "dash": (0, (4.5, 2)),
    "dot": (0, (1, 1.6)),
    "dashdot": (0, (5, 1.5, 1, 1.5)),
}
_MARKERS = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "triangle-down": "v",
    "cross": "X",
    "star": "*",
}
_HATCHES = ("", "////", "\\\\\\\\", "....", "xxxx", "||||", "----", "++++", "oo")
_LINE_PT = {"hair": 0.3, "normal": 0.9, "bold": 1.4}
_MARKER_PT = {"small": 1.8, "normal": 4.5, "large": 7.0}


class Inks:
    """matplotlib's keywords for the layers of one figure. What differs in colour also differs without it."""

    def __init__(self, figure: Figure, black_and_white: bool) -> None:
        self.grey = black_and_white
        layers = [layer for panel in figure.panels for layer in panel.layers]
        strokes: list[Line | Rule] = [layer for layer in layers if isinstance(layer, Rule)]
        curves = [layer for layer in layers if isinstance(layer, Line) and layer.weight != "hair"]
        # Rules choose first, as they cannot take markers.
        self._strokes = _told_apart(
            {(layer.colour, layer.dash): (layer.dash, "") for layer in (*strokes, *curves)},
            [(dash, "") for dash in _DASHES if not curves]
            + [(dash, mark) for dash, mark in product(_DASHES, _MARKERS)],
        )
        self._markers = _told_apart(
            {
                (layer.colour, layer.marker): (layer.marker, True)
                for layer in layers
                if isinstance(layer, Points)
            },
            [(marker, filled) for filled, marker in product((False, True), _MARKERS)],
        )
        # Spans lie behind everything else, so one of them is the fill left plain.
        filled = sorted(
            (x for x in layers if isinstance(x, Span | Band | Area | Boxes)),
            key=lambda x: not isinstance(x, Span),
        )
        self._hatches = _told_apart({_fill_key(layer): "" for layer in filled}, _HATCHES[1:])
        self.heat = LinearSegmentedColormap.from_list("heat", ("0.97", "0.45") if self.grey else HEAT_SCALE)

    def colour(self, layer: Layer, opacity: float = 1.0) -> Any:
        return to_rgba(
            "black" if self.grey else PALETTE[layer.colour], opacity * (PINNED_OPACITY if layer.pinned else 1)
        )

    def stroke(self, layer: Line | Rule) -> dict[str, Any]:
        weight = layer.weight if isinstance(layer, Line) else "normal"
        hair = weight == "hair"
        dash, marker = self._strokes[layer.colour, layer.dash] if self.grey and not hair else (layer.dash, "")
        keywords = {
            "color": self.colour(layer, 0.3 if hair else 1),
            "lw": _LINE_PT[weight],
            "ls": _DASHES[dash],
        }
        if marker:
            keywords |= {"marker": _MARKERS[marker], "ms": 3.5, "mfc": "white", "mew": 0.6}
        return keywords

    def marker(self, layer: Points) -> dict[str, Any]:
        marker, filled = self._markers[layer.colour, layer.marker] if self.grey else (layer.marker, True)
        small = layer.size == "small"
        colour = self.colour(layer, 0.55 if small else 1)
        return {
            "ls": "none",
            "marker": _MARKERS[marker],
            "ms": _MARKER_PT[layer.size] * {"star": 1.45, "diamond": 0.85}.get(marker, 1),
            "mfc": colour if filled else "white",
            "mec": "white" if filled else colour,
            "mew": 0 if small and filled else 0.4 if filled or small else 0.7,
        }

    def fill(self, layer: Span | Band | Area | Boxes) -> dict[str, Any]:
        solid = isinstance(layer, Boxes)
        outline = "solid" if solid else layer.outline if isinstance(layer, Area) else None
        hatch = self._hatches[_fill_key(layer)] if self.grey else ""
        opacity = (0.55 if solid else 0.2) if not self.grey else 0 if hatch else 0.25 if solid else 0.12
        return {
            "facecolor": self.colour(layer, opacity),
            "edgecolor": self.colour(layer, 1 if outline else 0.45),
            "linewidth": 0.4 if solid else 0.8 if outline else 0,
            "linestyle": _DASHES[outline or "solid"],
            "hatch": hatch or None,
        }


def _fill_key(layer: Layer) -> Hashable:
    return layer.colour, isinstance(layer, Span)


def _told_apart(wishes: dict[Hashable, Any], spare: Sequence[Any]) -> dict[Hashable, Any]:
    """Each key's own mark if it is the first to ask for it, and otherwise a spare one."""
    owners = {mark: key for key, mark in reversed(wishes.items())}
    unused = iter([mark for mark in spare if mark not in owners])
    return {key: mark if owners[mark] == key else next(unused, mark) for key, mark in wishes.items()}
