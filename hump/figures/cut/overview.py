"""The whole idea in four small figures, which share one mode and one point of observation.

The S-curve and the admissible modes are drawn without the present mode, which `marked` adds. So a page can
keep them while a slider moves.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import hump
from hump.figures.cut.admissible import of_domain
from hump.figures.cut.domain import plane, region_layers
from hump.figures.cut.replicas import BREAKING, Category, categories, clouds_at, dots, dots_histogram
from hump.figures.cut.rolling import band_name
from hump.figures.cut.sweep import command_axis
from hump.figures.description import Area, Axis, Band, Boxes, Colour, Figure, Layer, Line, Panel, Points, Rule
from hump.model import Mode, Scenario
from hump.modes.outline import boundary_of
from hump.modes.results.roll import Roll
from hump.text import Text

_PRESENT = Text("figure.present_mode")
_ANY_MODE = Mode(v1=5, v2=5)
_USUAL_COMMANDS_M_S = (0.0, 9.0)
_ROOM_BEFORE_M_S, _ROOM_AFTER_M_S = (
    (0.9, 0.6),
    0.7,
)  # round a polygon, to name its sides and to drag a mode out


def overview(roll: Roll) -> Figure:
    at_m = point_m(roll)
    clouds = clouds_at(roll.scenario, at_m)
    parts = [
        dots(clouds, at_m),
        dots_histogram(clouds, at_m),
        marked(s_curve(along_curve(roll.scenario, at_m)), roll),
        marked(admissible(roll.scenario), roll),
    ]
    commands = [
        Text("overview.command", number=number, speed=getattr(roll.mode, f"v{number}"))
        for number in roll.scenario.route.positions
    ]
    title = Text("overview.figure", category=clouds[0].category.name, commands=commands)
    caption = Text("route.sentences", first=parts[0].caption, second=roll.notes()[0])
    return Figure("overview", title, Axis(""), [], caption, parts=parts)


def point_m(roll: Roll) -> float:
    """The scenario's point. Without one, the entry to position 3, where both V1 and V2 have had their say."""
    route = roll.scenario.route
    chosen = roll.scenario.at_m is not None or not route.upper_positions
    return roll.histogram_at_m if chosen else route.positions[3].from_m


def along_curve(scenario: Scenario, at_m: float) -> Scenario:
    """What the S-curve depends on. It varies the last upper position before the point, or else the first."""
    route = scenario.route
    passed = [number for number in route.upper_positions if route.positions[number].from_m < at_m]
    number = max(passed, default=min(route.positions))
    mode = scenario.mode.replace(**{f"v{number}": "free"})
    return scenario.replace(at_m=at_m, vary="v2" if number == 2 else "v1", mode=mode)


def s_curve(scenario: Scenario) -> Figure:
    """The speed at the scenario's point against its varied command, for each category."""
    shown, sigmas, number = categories(scenario), scenario.band_sigmas, scenario.varied_position
    swept = [hump.sweep(category.scenario).rows for category in shown]
    ends = (
        np.floor(min(rows[0].command_m_s for rows in swept)),
        np.ceil(max(r[-1].command_m_s for r in swept)),
    )
    bands: list[Band] = []
    means: list[Layer] = []
    for category, rows in zip(shown, swept, strict=True):
        # Past either end of its range a position does the same, so the curve runs on level.
        x = np.r_[ends[0], [row.command_m_s for row in rows], ends[1]]
        mean, sd, _ = np.array([row.speed_m_s for row in (rows[0], *rows, rows[-1])]).T
        reach, first = sigmas * np.nan_to_num(sd), not bands
        low, high = np.maximum(mean - reach, 0), mean + reach
        bands.append(
            Band(name=band_name(sigmas), colour=category.colour, legend=first, x=x, low=low, high=high)
        )
        name = category.name if len(shown) > 1 else Text("figure.mean")
        means.append(Line(name=name, colour=category.colour, weight="bold", x=x, y=mean))
    lowest, highest = min(np.min(band.low) for band in bands), max(np.max(band.high) for band in bands)
    panel = Panel(Axis(Text("overview.speed"), (np.floor(lowest), np.floor(highest) + 1)), [*bands, *means])
    title = Text("overview.s_curve", at=round(scenario.at_m or 0, 1))
    return Figure("s-curve", title, command_axis(number, ends), [panel], commands=(number,))


def admissible(scenario: Scenario) -> Figure:
    """The admissible modes: of one category with what bounds them, or of several over each other."""
    shown, upper = categories(scenario), scenario.route.upper_positions
    if len(upper) == 2:
        return _polygons(shown)
    if upper and len(shown) > 1:
        return _intervals(shown, upper[0])
    figure = of_domain(hump.domain(scenario), _ANY_MODE)
    panels = [
        replace(panel, layers=[layer for layer in panel.layers if layer.name != _PRESENT])
        for panel in figure.panels
        if panel is figure.panels[0] or panel is figure.panels[-1]  # the window is left to the full figure
    ]
    return replace(figure, panels=panels)


def _name(name: Text, exists: bool) -> Text:
    return name if exists else Text("overview.none_admissible", name=name)


def _polygons(shown: Sequence[Category]) -> Figure:
    found = [hump.domain(category.scenario) for category in shown]
    edges = [boundary_of(one.region) if one.region.exists else np.full((1, 2), np.nan) for one in found]
    layers: list[Layer] = []
    for category, one, (x, y) in zip(shown, found, map(np.transpose, edges), strict=True):
        if len(shown) > 1:
            name = _name(category.name, one.region.exists)
            layers.append(Area(name=name, colour=category.colour, outline="solid", x=x, y=y))
        else:
            drawn = region_layers(one.scenario.route, one.region, one.sides, one.nominal_region)
            layers.append(Area(name=_name(Text("overview.d_st"), one.region.exists), colour="sky", x=x, y=y))
            layers += [layer for layer in drawn if not (layer.aside or isinstance(layer, Area))]
    corners = np.vstack(edges)
    if np.isnan(corners).all():
        return plane("domain", Text("figure.domain"), layers, frame=(_USUAL_COMMANDS_M_S,) * 2)
    low = np.maximum(np.floor(4 * (np.nanmin(corners, axis=0) - _ROOM_BEFORE_M_S)) / 4, 0)
    high = np.ceil(4 * (np.nanmax(corners, axis=0) + _ROOM_AFTER_M_S)) / 4
    return plane("domain", Text("figure.domain"), layers, frame=((low[0], high[0]), (low[1], high[1])))


def _intervals(shown: Sequence[Category], number: int) -> Figure:
    layers: list[Layer] = []
    for row, category in enumerate(shown):
        region = hump.domain(category.scenario).region
        name, rows = _name(category.name, region.exists), np.full(len(region.top), row)
        ends = {"left": region.bottom, "right": region.top, "bottom": rows - 0.3, "top": rows + 0.3}
        layers.append(Boxes(name=name, colour=category.colour, **ends))
    names = [(row, Text(f"term.{one.scenario.cut.category}")) for row, one in enumerate(shown)]
    panel = Panel(Axis("", (len(shown) - 0.4, -0.6), names, rows=True), layers)
    axis = command_axis(number, _USUAL_COMMANDS_M_S)
    return Figure("domain", Text("figure.domain"), axis, [panel], commands=(number,))


def commands_in(figure: Figure, mode: Mode) -> list[float]:
    """Where a mode of finite speeds lies on a figure's x axis, and on its y axis if that is a command too."""
    return [float(getattr(mode, f"v{number}")) for number in figure.commands]


def reaching(figure: Figure, *places_m_s: Sequence[float]) -> Figure:
    """The figure with its axes of commands widened, to whole m/s, so that they hold these places."""

    def widened(axis: Axis, index: int) -> Axis:
        if not axis.limits or index >= len(figure.commands):
            return axis
        outside = [at[index] for at in places_m_s if not axis.limits[0] <= at[index] <= axis.limits[1]]
        ends = [*axis.limits, *np.floor(outside), *np.ceil(outside)]
        return replace(axis, limits=(float(min(ends)), float(max(ends))))

    panels = [replace(panel, y=widened(panel.y, 1)) for panel in figure.panels]
    return replace(figure, x=widened(figure.x, 0), panels=panels)


def marked(figure: Figure, roll: Roll) -> Figure:
    """With the present mode, as a point or a line."""
    if not (at := commands_in(figure, roll.mode)):
        return figure
    colour: Colour = BREAKING if roll.verdict == "not_admissible" else "black"
    mark: Layer = Rule(name=_PRESENT, colour=colour, axis="x", at=at[0])
    if len(at) == 2:
        mark = Points(name=_PRESENT, colour=colour, size="large", x=at[:1], y=at[1:])
    figure = reaching(figure, at)
    return replace(figure, panels=[replace(panel, layers=[*panel.layers, mark]) for panel in figure.panels])
