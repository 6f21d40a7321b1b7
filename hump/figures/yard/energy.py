"""The energy-height lines of the design runners over the profile."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hump.figures.description import Axis, Colour, Dash, Figure, Line, Tags
from hump.figures.yard.profile import distance_axis, knots_m, profile_panel
from hump.model import Route, Scenario, Weather, design_runner
from hump.model.naming import marked_title
from hump.model.tables import AXLES_PER_WAGON, Runner
from hump.physics.forces import height_m, reduced_gravity_m_s2
from hump.rolling.series import FREE, Series
from hump.text import Text

_LOOKS: dict[Runner, tuple[Colour, Dash]] = {
    "very_good": ("blue", "solid"),
    "good": ("sky", "dash"),
    "bad": ("green", "dashdot"),
    "very_bad": ("red", "dot"),
}
_NAMED_AT = (0.62, 0.97, 0.66, 0.79)  # shares of each line's length


def energy(scenario: Scenario) -> Figure:
    """Nominal unbraked rolls. A line lies v²/2g′ above the rail, and meets it where the runner stops."""
    hump, route, weather = scenario.hump, scenario.route, scenario.weather
    panel = profile_panel(route)
    rail_m = height_m(route, knots_m(route))
    floor_m = rail_m.min()
    lines, ends = zip(*(_runner(route, weather, runner, floor_m) for runner in _LOOKS), strict=True)
    top_m = max(0.5, rail_m.max() - floor_m, *(np.max(line.y) for line in lines))
    panel = replace(
        panel, y=Axis(panel.y.label, (0, 1.12 * top_m)), layers=[_names(lines), *panel.layers, *lines]
    )
    title = Text("editor.energy")
    if hump.name:
        title = Text("field.within", part=title, name=marked_title(hump))
    caption = Text("editor.energy_caption", ends=ends)
    return Figure("energy", title, distance_axis(route), [panel], caption, aspect=0.55)


def _names(lines: Sequence[Line]) -> Tags:
    """The good runners' lines lie close, and so do the bad ones': each pair is named on its outer sides."""
    x = [share * line.x[-1] for line, share in zip(lines, _NAMED_AT, strict=True)]
    y = [np.interp(at_m, line.x, line.y) for line, at_m in zip(lines, x, strict=True)]
    return Tags(
        name="",
        x=x,
        y=y,
        tags=[Text(f"figure.{runner}") for runner in _LOOKS],
        towards=[(1, 1), (-1, -1)] * 2,
    )


def _runner(route: Route, weather: Weather, runner: Runner, floor_m: float) -> tuple[Line, Text]:
    series = Series(route, design_runner(route.assumptions, runner).consist, weather, 1, 0).nominal
    commands, name = [FREE] * 3, Text(f"term.{runner}")
    stop_m = float(series.roll(commands).stop_m[0, 0])
    at_m = min(stop_m, route.aim_point_m) * np.linspace(0, 1, 120) ** 1.4
    speed_m_s = series.roll(commands, at_m).speed_m_s[0, :, 0].astype(float)
    gravity_m_s2 = reduced_gravity_m_s2(getattr(route.assumptions, runner).mass_t, AXLES_PER_WAGON)
    # At the wagon's middle, so that the line falls by just the work of the resistances.
    axles_m = at_m[:, None] - series.geometry.axles_behind_m
    rail_m = height_m(route, axles_m).mean(axis=1) - floor_m
    energy_m = rail_m + speed_m_s**2 / 2 / gravity_m_s2
    colour, dash = _LOOKS[runner]
    line = Line(
        name=name, colour=colour, dash=dash, legend=False, tagged=True, x=axles_m.mean(axis=1), y=energy_m
    )
    if np.isfinite(stop_m):
        return line, Text("editor.stops", runner=name, at=stop_m)
    return line, Text("editor.arrives", runner=name, speed=speed_m_s[-1])
