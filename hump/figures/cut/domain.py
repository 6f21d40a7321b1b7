"""The polygon of admissible modes."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from hump.figures.cut.sweep import command_axis
from hump.figures.description import Area, Colour, Dash, Figure, Layer, Line, Marker, Panel, Points
from hump.model import Mode, Route
from hump.modes.outline import Side, boundary_of
from hump.modes.region import Region
from hump.modes.results.domain import NAMED_MODES, Domain
from hump.modes.verdict import limit_name
from hump.text import Label, Text

_SMOOTHED_OVER_M_S = 0.3
LIMIT_LOOKS: dict[str, tuple[Colour, Dash]] = {
    "entry_2": ("orange", "solid"),
    "entry_3": ("yellow", "solid"),
    "coupling": ("red", "solid"),
    "coupling_1_39": ("red", "solid"),
    "coupling_2_78": ("red", "dashdot"),
    "stalled": ("purple", "solid"),
    "full_1": ("black", "dash"),
    "full_2": ("blue", "dash"),
    "free_1": ("black", "dot"),
    "free_2": ("blue", "dot"),
}
MARKERS: dict[str, tuple[Marker, Colour]] = {
    "fast": ("triangle", "black"),
    "slow": ("triangle-down", "black"),
    "slow_rational": ("square", "green"),
}
_GAP = np.full((1, 2), np.nan)


def _area(name: Label, colour: Colour, polygons: Sequence[np.ndarray], **look: Any) -> list[Layer]:
    if not polygons:
        return []
    x, y = np.concatenate([part for polygon in polygons for part in (polygon, _GAP)])[:-1].T
    return [Area(name=name, colour=colour, x=x, y=y, **look)]


def _between(v1: np.ndarray, low: np.ndarray, high: np.ndarray) -> list[np.ndarray]:
    if not (low < high).any():
        return []
    used = np.flatnonzero(low < high)
    run = slice(max(used[0] - 1, 0), used[-1] + 2)
    return [np.column_stack([np.r_[v1[run], v1[run][::-1]], np.r_[low[run], high[run][::-1]]])]


def _uncertainty(side: Side) -> np.ndarray:
    """A strip along the side. Its width and direction are smoothed, since single replicas make them jump."""
    (lengths, sds), corners = side.pieces_m_s, side.corners_m_s
    ends = np.r_[0, np.cumsum(lengths)]
    along, fine = np.linspace(0, ends[-1], 40), np.linspace(0, ends[-1], 400)
    piece = np.searchsorted(ends[1:-1], fine)
    weights = np.exp(-0.5 * ((along[:, None] - fine) / _SMOOTHED_OVER_M_S) ** 2)
    normal = weights @ (np.diff(corners, axis=0) / lengths[:, None])[piece, ::-1] * [1, -1]
    reach = (
        normal * (side.sigmas * (weights @ sds[piece]) / weights.sum(axis=1) / np.hypot(*normal.T))[:, None]
    )
    middle = np.column_stack([np.interp(along, ends, part) for part in corners.T])
    return np.vstack([middle - reach, (middle + reach)[::-1]])


def side_layers(route: Route, sides: Sequence[Side]) -> list[Layer]:
    layers: list[Layer] = []
    for side in sides:
        (colour, dash), (x, y) = LIMIT_LOOKS[side.limit], side.corners_m_s.T
        layers.append(
            Line(name=limit_name(route, side.limit), colour=colour, dash=dash, weight="bold", x=x, y=y)
        )
    return layers


def region_layers(route: Route, region: Region, sides: Sequence[Side], nominal: Region) -> list[Layer]:
    """D_det at the back, then the two parts of D_st, and its sides with their uncertainty."""
    divider = np.clip(region.divider, region.bottom, region.top)
    return [
        *_area(
            Text("figure.d_det"),
            "grey",
            [boundary_of(nominal)] if nominal.exists else [],
            outline="dash",
            aside=True,
        ),
        *_area(Text("figure.d_st1"), "blue", _between(region.v1, divider, region.top)),
        *_area(Text("figure.d_st2"), "green", _between(region.v1, region.bottom, divider)),
        *_area(Text("figure.side_band"), "purple", [_uncertainty(side) for side in sides], aside=True),
        *side_layers(route, sides),
    ]


def mode_layer(name: Label, mode: Mode, marker: Marker, colour: Colour = "black") -> Layer:
    return mode_mark(name, (float(mode.v1), float(mode.v2)), marker, colour)


def mode_mark(name: Label, at: tuple[float, float], marker: Marker, colour: Colour) -> Layer:
    # The slow-rational mode is often the slow one, and must not hide it.
    size: Literal["normal", "large"] = "normal" if marker == "square" else "large"
    return Points(name=name, colour=colour, marker=marker, size=size, x=at[:1], y=at[1:])


def present_layer(mode: Mode) -> Layer:
    return mode_layer(Text("figure.present_mode"), mode, "circle", "red")


def plane(name: str, title: Label, layers: Sequence[Layer], caption: Label = "") -> Figure:
    """A figure over V1 and V2, with a margin round all that it shows, where a user can click too."""
    drawn = [layer for layer in layers if isinstance(layer, Area | Line | Points)]
    spans = [np.concatenate([getattr(layer, axis) for layer in drawn]) for axis in "xy"]
    x, y = (
        (max(np.floor(2 * np.nanmin(v) - 0.6) / 2, 0), np.ceil(2 * np.nanmax(v) + 0.6) / 2) for v in spans
    )
    panel = Panel(command_axis(2, y), layers)
    return Figure(name, title, command_axis(1, x), [panel], caption, aspect=0.8, commands=(1, 2))


def polygon(result: Domain, present: Mode) -> Figure:
    """`present` is the scenario's mode as finite speeds."""
    layers = region_layers(result.scenario.route, result.region, result.sides, result.nominal_region)
    if result.region.exists:
        layers += [
            mode_layer(Text(f"term.{name}"), getattr(result, name), *MARKERS[name]) for name in NAMED_MODES
        ]
    return plane("domain", Text("figure.domain"), [*layers, present_layer(present)], result.notes()[0])
