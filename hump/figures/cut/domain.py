"""The polygon of admissible modes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hump.figures.cut.contours import risk_contours, window_contours
from hump.figures.cut.sweep import command_axis
from hump.figures.description import Area, Colour, Figure, Layer, Line, Marker, Numbers, Panel, Points, Tags
from hump.figures.shapes import broken, closed
from hump.model import Mode, Route
from hump.modes.bounds import RANGE_ENDS, family
from hump.modes.mode_map import mode_map
from hump.modes.outline import Side, boundary_of
from hump.modes.region import Region
from hump.modes.results.domain import Domain
from hump.modes.verdict import limit_name
from hump.rolling.series import series_key
from hump.text import Label, Text

Frame = tuple[tuple[float, float], tuple[float, float]]  # the ends of V1 and of V2
_EVERY_USUAL_MODE: Frame = ((0.0, 8.0), (0.0, 8.0))
_SMOOTHED_OVER_M_S = 0.3
_SHORTEST_NAMED = 0.06  # of the whole edge; a shorter side has no room for a name
_MARGINS_M_S = (0.45, 0.35)  # room for the names


def _area(name: Label, colour: Colour, polygons: Sequence[np.ndarray], aside: bool = False) -> list[Layer]:
    return [Area(name=name, colour=colour, aside=aside, **broken(polygons))] if polygons else []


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


def side_line(route: Route, limit: str, x: Numbers, y: Numbers) -> Line:
    """Past a red side a limit is broken. Past a dashed one a retarder has done all that it can."""
    line = Line(name=limit_name(route, limit), colour="red", weight="bold", legend=False, x=x, y=y)
    return replace(line, colour="blue", weight="normal", dash="dash") if limit in RANGE_ENDS else line


def side_name(limit: str) -> Text:
    kind, _, number = family(limit).partition("_")
    return Text(f"polygon.side_{kind}", number=number)


def _side_names(sides: Sequence[Side]) -> list[Layer]:
    """Outside the middle of each side, and turned where the side is upright."""
    lengths = [side.pieces_m_s[0].sum() for side in sides]
    layers: list[Layer] = []
    for side, length in zip(sides, lengths, strict=True):
        on_the_axis = side.corners_m_s.max(axis=0).min() < 0.1
        if on_the_axis or length < _SHORTEST_NAMED * sum(lengths):
            continue
        along = np.r_[0, np.cumsum(side.pieces_m_s[0])] / length
        before, (x, y), after = np.array(
            [np.interp([0.3, 0.5, 0.7], along, part) for part in side.corners_m_s.T]
        ).T
        outwards = (after - before)[::-1] * [1, -1] / np.hypot(*(after - before))
        right, up = (np.sign(outwards) * (np.abs(outwards) > 0.25)).astype(int).tolist()
        layers.append(
            Tags(name="", x=[x], y=[y], tags=[side_name(side.limit)], towards=[(right, up)], upright=not up)
        )
    return layers


def _named_modes(region: Region) -> list[Layer]:
    """The slow-rational mode is often one of the others, and then shares its point and its name."""
    named = {"slow": (region.slow, (0, -1)), "fast": (region.fast, (1, 1))}
    twin = next(
        (name for name, (at, _) in named.items() if np.hypot(*(at - region.slow_rational)) < 0.05), None
    )
    if twin:
        named[f"{twin}_and_rational"] = (named.pop(twin)[0], (1, 1))
    else:
        named["slow_rational"] = (region.slow_rational, (1, -1))
    layers: list[Layer] = []
    for name, ((x, y), towards) in named.items():
        tag = Text(f"polygon.{name}")
        layers.append(Points(name=tag, colour="black", marker="diamond", legend=False, x=[x], y=[y]))
        layers.append(Tags(name="", x=[x], y=[y], tags=[tag], towards=[towards]))
    return layers


def _regions(region: Region, nominal: Region) -> list[Layer]:
    divider = np.clip(region.divider, region.bottom, region.top)
    layers = [
        *_area(Text("figure.d_st1"), "sky", _between(region.v1, divider, region.top)),
        *_area(Text("figure.d_st2"), "green", _between(region.v1, region.bottom, divider)),
    ]
    if nominal.exists:
        edge = closed(boundary_of(nominal))
        layers.append(Line(name=Text("figure.d_det"), colour="grey", weight="thin", aside=True, **edge))
    return layers


def region_layers(route: Route, region: Region, sides: Sequence[Side], nominal: Region) -> list[Layer]:
    """The two parts of D_st, the outline of D_det, and the sides with their names."""
    lines = [side_line(route, side.limit, *side.corners_m_s.T) for side in sides]
    return [*_regions(region, nominal), *lines, *_side_names(sides)]


def mode_layer(name: Label, mode: Mode, marker: Marker, colour: Colour = "black") -> Layer:
    return Points(
        name=name, colour=colour, marker=marker, size="large", x=[float(mode.v1)], y=[float(mode.v2)]
    )


def present_layer(mode: Mode) -> Layer:
    return mode_layer(Text("figure.present_mode"), mode, "circle")


def _frame(layers: Sequence[Layer]) -> Frame:
    """A margin round all that is drawn, in quarters of a m/s so that it seldom moves."""
    drawn = [layer for layer in layers if isinstance(layer, Area | Line | Points)]
    spans = [np.concatenate([getattr(layer, axis) for layer in drawn]) for axis in "xy"]
    x, y = (
        (max(np.floor(4 * (np.nanmin(v) - margin)) / 4, 0), np.ceil(4 * (np.nanmax(v) + margin)) / 4)
        for v, margin in zip(spans, _MARGINS_M_S, strict=True)
    )
    return x, y


def plane(
    name: str, title: Label, layers: Sequence[Layer], caption: Label = "", frame: Frame | None = None
) -> Figure:
    """A figure over V1 and V2. A user can click its margin too."""
    x, y = frame or _frame(layers)
    return Figure(name, title, command_axis(1, x), [Panel(command_axis(2, y), layers)], caption, 0.8, (1, 2))


def polygon(result: Domain, present: Mode) -> Figure:
    """`present` is the scenario's mode as finite speeds."""
    scenario, region = result.scenario, result.region
    if scenario.overlay in ("risks", "window"):
        return _with_contours(result, present)
    layers = region_layers(scenario.route, region, result.sides, result.nominal_region)
    layers += [*(_named_modes(region) if region.exists else []), present_layer(present)]
    if scenario.overlay:
        layers[:0] = _area(Text("figure.side_band"), "grey", [*map(_uncertainty, result.sides)], aside=True)
    return plane("domain", Text("figure.domain"), layers, result.notes()[0])


def _with_contours(result: Domain, present: Mode) -> Figure:
    """The map covers the regions, and so stays the same while the mode moves."""
    scenario, regions = result.scenario, _regions(result.region, result.nominal_region)
    frame = _frame(regions) if regions else _EVERY_USUAL_MODE
    mapped = mode_map(series_key(scenario), *frame)
    contours = (
        risk_contours(scenario.route, mapped) if scenario.overlay == "risks" else window_contours(mapped)
    )
    layers = [
        *(layer for layer in regions if isinstance(layer, Area)),
        *(replace(layer, aside=True) for layer in contours),
        present_layer(present),
    ]
    caption = Text(f"polygon.{scenario.overlay}_caption", replicas=mapped.replicas)
    return plane("domain", Text("figure.domain"), layers, caption, frame)
