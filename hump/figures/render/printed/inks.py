"""How each layer is inked: in its colour, or in black and white by dash, marker and hatch."""

from itertools import cycle, product
from typing import Any

from matplotlib.colors import LinearSegmentedColormap, to_rgba

from hump.figures.description import Area, Band, Boxes, Colour, Figure, Layer, Line, Points, Rule, Span
from hump.figures.render.style import HEAT_SCALE, MARKER_SCALE, PALETTE, PINNED_OPACITY, in_legend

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
_LINE_MARKERS = ("", *_MARKERS.values(), "<", ">")
_HATCHES = ("", "////", "\\\\\\\\", "....", "xxxx", "||||", "----", "++++", "oo")
_SPAN_SHADES = (0.05, 0.12, 0.015, 0.085, 0.17)  # a hatch the panel's whole height would drown the lines
_BOX_SHADES = (0.35, 0.0, 0.9, 0.62, 0.14)  # for a chart's boxes, which are too small to show a hatch
_LINE_PT = {"hair": 0.35, "thin": 0.55, "normal": 0.9, "bold": 1.4}
_UNMARKED = ("hair", "thin")  # their weight tells them apart
_MARKER_PT = {"small": 2.0, "normal": 4.8, "large": 7.0}


class Inks:
    """matplotlib's keywords for the layers of one figure. What differs in colour also differs without it."""

    def __init__(self, figure: Figure, black_and_white: bool) -> None:
        self.grey = black_and_white
        layers = [layer for panel in figure.panels for layer in panel.layers]
        self._line_markers = _line_markers(figure)
        self._rule_dashes = _told_apart(layers, Rule, "dash", list(_DASHES))
        spare = [(marker, filled) for filled, marker in product((False, True), _MARKERS)]
        self._markers = _told_apart(layers, Points, "marker", spare)
        self._crowds = [layer.colour for layer in layers if isinstance(layer, Points) and layer.crowd]
        # The first in the legend is left plain, and so is what the legend does not name.
        named = [
            layer.colour for layer in layers if isinstance(layer, Band | Area | Boxes) and in_legend(layer)
        ]
        self._hatches = dict(zip(dict.fromkeys(named), _HATCHES, strict=False))
        charted = dict.fromkeys(
            layer.colour for layer in layers if isinstance(layer, Boxes) and len(layer.tips)
        )
        self._box_shades = dict(zip(charted, _BOX_SHADES, strict=False))
        spans = dict.fromkeys(layer.colour for layer in layers if isinstance(layer, Span))
        self._shades = dict(zip(spans, cycle(_SPAN_SHADES), strict=False))
        self.heat = LinearSegmentedColormap.from_list("heat", ("0.97", "0.45") if self.grey else HEAT_SCALE)

    def colour(self, layer: Layer, opacity: float = 1.0) -> Any:
        paler = PINNED_OPACITY if layer.pinned else 1
        return to_rgba("black" if self.grey else PALETTE[layer.colour], opacity * paler)

    def stroke(self, layer: Line | Rule) -> dict[str, Any]:
        if isinstance(layer, Rule):
            dash = self._rule_dashes.get((layer.colour, layer.dash), layer.dash) if self.grey else layer.dash
            return {"color": self.colour(layer), "lw": 0.7 if self.grey else 0.9, "ls": _DASHES[dash]}
        hair = layer.weight == "hair"
        keywords = {
            "color": self.colour(layer, 0.4 if hair else 1),
            "lw": _LINE_PT[layer.weight],
            "ls": _DASHES[layer.dash],
        }
        if self.grey and _may_be_marked(layer) and (marker := self._line_markers[layer.colour]):
            keywords |= {"marker": marker, "ms": 3.5, "mfc": "white", "mew": 0.6}
        return keywords

    def marker(self, layer: Points) -> dict[str, Any]:
        own = (layer.marker, True)
        marker, filled = self._markers.get((layer.colour, layer.marker), own) if self.grey else own
        small = layer.size == "small"
        colour = self.colour(layer, 0.7 if small else 1)
        if self.grey and layer.crowd:
            filled = layer.colour == self._crowds[0]
            colour = self.colour(layer, 0.25 if filled else 0.6)
        return {
            "ls": "none",
            "marker": _MARKERS[marker],
            "ms": _MARKER_PT[layer.size] * (0.9 if marker == "diamond" else MARKER_SCALE.get(marker, 1)),
            "mfc": colour if filled else "white",
            "mec": "white" if filled else colour,
            "mew": 0 if small and filled else 0.4 if filled or small else 0.7,
        }

    def fill(self, layer: Span | Band | Area | Boxes) -> dict[str, Any]:
        if isinstance(layer, Span):
            return {
                "facecolor": self.colour(layer, self._shades[layer.colour] if self.grey else 0.14),
                "lw": 0,
            }
        solid = isinstance(layer, Boxes)
        outline = "solid" if solid else layer.outline if isinstance(layer, Area) else None
        hatch, opacity = self._shading(layer.colour, solid)
        return {
            "facecolor": self.colour(layer, opacity),
            "edgecolor": self.colour(layer, 1 if outline else 0.45),
            "linewidth": 0.4 if solid else 0.8 if outline else 0,
            "linestyle": _DASHES[outline or "solid"],
            "hatch": hatch,
        }

    def _shading(self, colour: Colour, solid: bool) -> tuple[str | None, float]:
        """A fill's hatch and opacity."""
        if not self.grey:
            return None, 0.55 if solid else 0.22
        if solid and colour in self._box_shades:
            return None, self._box_shades[colour]
        if hatch := self._hatches.get(colour):
            return hatch, 0
        return None, 0.3 if solid else 0.15


def _may_be_marked(line: Line) -> bool:
    return line.weight not in _UNMARKED and not line.tagged


def _line_markers(figure: Figure) -> dict[Colour, str]:
    """A marker for each colour of line; none where its dash already tells it from those shown beside it."""
    seen: dict[Colour, set[tuple[object, str]]] = {}  # where each colour is seen, and with what dash
    lines = [
        (place, layer)
        for index, panel in enumerate(figure.panels)
        for layer in panel.layers
        if isinstance(layer, Line) and _may_be_marked(layer)
        for place in (index, *["legend"] * in_legend(layer))
    ]
    for place, line in sorted(lines, key=lambda placed: placed[1].pinned):
        seen.setdefault(line.colour, set()).update([] if line.pinned else [(place, line.dash)])
    markers: dict[Colour, str] = {}
    for colour, places in seen.items():
        taken = {marker for other, marker in markers.items() if places & seen[other]}
        markers[colour] = next(marker for marker in _LINE_MARKERS if marker not in taken)
    return markers


def _told_apart(layers: list[Layer], kind: type[Layer], trait: str, spare: list[Any]) -> dict[tuple, Any]:
    """A spare mark for each layer of the kind whose own a layer of another colour had first."""
    looks = dict.fromkeys(
        (layer.colour, getattr(layer, trait)) for layer in layers if isinstance(layer, kind)
    )
    owners = {mark: colour for colour, mark in reversed(looks)}
    in_use = {*owners, *((mark, True) for mark in owners)}
    losers = [(colour, mark) for colour, mark in looks if owners[mark] != colour]
    return dict(zip(losers, (mark for mark in spare if mark not in in_use), strict=False))
