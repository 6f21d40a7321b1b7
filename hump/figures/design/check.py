"""The classic figures of a hump's design."""

import math

import numpy as np
from numpy.typing import ArrayLike

from hump.design.checked import CheckedHump
from hump.design.energy import CAUSES, Energy, energy_of
from hump.design.power import UPPER_AT_FULL, fast_runner
from hump.design.yard import UNBRAKED
from hump.figures.cut.group import element_spans
from hump.figures.description import Axis, Band, Boxes, Colour, Dash, Figure, Layer, Line, Panel, Rule
from hump.figures.yard.profile import distance_axis, retarder_spans
from hump.model import Route
from hump.model.tracks import write_tracks
from hump.physics.forces import height_m
from hump.text import Label, Text
from hump.trains.intervals import route_elements

_COLOURS: dict[str, Colour] = {"basic": "blue", "air": "green", "bends": "red", "snow": "purple"}
_MOST_NAMED_TRACKS = 12


def check_figures(checked: CheckedHump) -> list[Figure]:
    hard, easy, tightest = checked.shown_tracks
    figures = [losses(checked, hard)]
    if "margin" in checked.worst:
        figures.append(time_curves(checked, tightest))
    figures.append(braking(checked, easy))
    if checked.hard_track != checked.easy_track:
        figures.append(losses_by_track(checked))
    return figures


def _middle(route: Route, energy: Energy, wheelbase_m: float) -> tuple[np.ndarray, np.ndarray, Line]:
    """Where the wagon's middle is, its level above the design point, and the rail."""
    at_m = energy.at_m - wheelbase_m / 2
    rail_at_m = np.append(at_m, energy.at_m[-1])
    rail_m = height_m(route, rail_at_m) - height_m(route, rail_at_m[-1:])
    level_m = rail_m[-2] + energy.fall_m[-1] - energy.fall_m
    return at_m, level_m, Line(name=Text("figure.rail"), colour="black", weight="bold", x=rail_at_m, y=rail_m)


def losses(checked: CheckedHump, track: int) -> Figure:
    """The losses hang from the runner's starting level. What they leave above the rail is its speed."""
    route, energy = checked.hump.route(track), checked.routes[track].energy
    wheelbase_m = checked.yard.series(track, checked.yard.very_bad).geometry.wheelbase_m
    at_m, level_m, rail = _middle(route, energy, wheelbase_m)
    top_m = level_m[0] + energy.start_m + energy.pushed_m
    layers, high_m = retarder_spans(route), top_m
    for cause in CAUSES:
        low_m = high_m - getattr(energy, f"{cause}_m")
        name = Text(
            "design_figure.lost_to", cause=Text(f"design_figure.{cause}"), lost=energy.totals_m[cause]
        )
        layers.append(Band(name=name, colour=_COLOURS[cause], x=at_m, low=low_m, high=high_m))
        layers.append(Line(name=name, colour=_COLOURS[cause], weight="hair", legend=False, x=at_m, y=high_m))
        high_m = low_m
    layers += [
        Line(name=Text("design_figure.energy_line"), colour="black", dash="dash", x=at_m, y=high_m),
        rail,
        Rule(
            name=Text("design_figure.design_point"), colour="grey", axis="x", at=energy.at_m[-1], dash="dot"
        ),
    ]
    limits = min(np.min(rail.y), high_m.min(), 0), 1.05 * max(top_m.max(), np.max(rail.y), 0.5)
    ending = "arrives" if energy.left_m.min() >= 0 else "lacks"
    values = {"left": energy.left_m[-1], "speed": energy.speed_m_s[-1], "lacks": -energy.left_m.min()}
    return Figure(
        "losses",
        Text("design_figure.losses", track=track),
        distance_axis(route, 1.02 * energy.at_m[-1]),
        [Panel(Axis(Text("design_figure.height"), limits), layers)],
        Text(f"design_figure.{ending}", lost=energy.lost_m[-1], **values),
    )


def braking(checked: CheckedHump, track: int) -> Figure:
    """The very good runner's energy-height lines, each as far as it rolls."""
    route, runner = checked.hump.route(track), fast_runner(checked.yard, track)
    sound, *weakened = checked.routes[track].brakings
    cases: list[tuple[Label, np.ndarray, Colour, Dash]] = [
        (Text("design_figure.unbraked"), np.zeros(3), "blue", "dash")
    ]
    if weakened:
        worst = min(weakened, key=lambda case: case.power_m - case.needed_m)
        one_out = Text("design_figure.one_out", position=route.position_name(worst.out or 0))
        cases += [(Text("design_figure.full_power"), sound.powers_m, "green", "dashdot")]
        cases += [(one_out, worst.powers_m, "red", "dot")]
    layers, top_m = retarder_spans(route), 0.5
    for name, powers_m, colour, dash in cases:
        energy = energy_of(runner.with_powers(powers_m), checked.yard.design_point_m(track), UPPER_AT_FULL)
        at_m, level_m, rail = _middle(route, energy, runner.geometry.wheelbase_m)
        own_m = np.unique(np.minimum(energy.at_m, energy.stop_m)) - runner.geometry.wheelbase_m / 2
        line_m = np.interp(own_m, at_m, level_m + energy.left_m)
        layers.append(Line(name=name, colour=colour, dash=dash, x=own_m, y=line_m))
        top_m = max(top_m, line_m.max(), np.max(rail.y))
    return Figure(
        "braking",
        Text("design_figure.braking", track=track),
        distance_axis(route, 1.02 * energy.at_m[-1]),
        [Panel(Axis(Text("design_figure.height"), (min(np.min(rail.y), 0), 1.05 * top_m)), [*layers, rail])],
        Text("design_figure.braking_caption"),
    )


def time_curves(checked: CheckedHump, track: int) -> Figure:
    """Each runner is a band from its leading axle to its last, and the gaps are the intervals."""
    route, margin, yard = checked.hump.route(track), checked.routes[track].margin, checked.yard
    wagons, elements = margin.wagons, route_elements(route)
    wheelbase_m, (ahead_s, behind_s) = wagons.middle.geometry.wheelbase_m, wagons.headways_s
    bad, braked = yard.series(track, yard.very_bad).nominal, wagons.braked_by(margin.taken_m)

    def time_s(which: str, at_m: ArrayLike) -> np.ndarray:
        """From the runner's own start."""
        rolls = braked.roll(wagons.commands_m_s, at_m) if which == "middle" else bad.roll(UNBRAKED, at_m)
        return rolls.time_s[0, :, 0]

    last_m = min(route.aim_point_m, bad.route.aim_point_m) - wheelbase_m
    to_m = min(max(one.to_m for one in elements) + 15, last_m)
    at_m = to_m * np.linspace(0, 1, 90) ** 1.4
    runners: list[tuple[str, Colour, Dash, float]] = [
        ("ahead", "green", "dash", -ahead_s),
        ("middle", "blue", "solid", 0),
        ("behind", "red", "dashdot", behind_s),
    ]
    layers = element_spans(route, elements)
    for which, colour, dash, start_s in runners:
        front_s, rear_s = start_s + time_s(which, [at_m, at_m + wheelbase_m]).reshape(2, -1)
        name = Text(f"design_figure.{which}")
        last_axle = Text("figure.last_axle", cut=name)
        layers += [
            Band(name=name, colour=colour, legend=False, x=at_m, low=front_s, high=rear_s),
            Line(name=name, colour=colour, dash=dash, x=at_m, y=front_s),
            Line(name=last_axle, colour=colour, weight="thin", legend=False, x=at_m, y=rear_s),
        ]
    if math.isfinite(margin.smallest_s):
        pair, place = margin.tightest
        element, interval_s = elements[place], margin.smallest_s + elements[place].required_s
        second, *_, start_s = runners[pair + 1]
        enters_s = start_s + float(time_s(second, [element.from_m])[0])
        name = Text("design_figure.tightest", interval=interval_s, required=element.required_s)
        low_s, high_s = sorted((enters_s - interval_s, enters_s))
        left, right = [element.from_m], [element.to_m]
        layers.append(Boxes(name=name, colour="black", left=left, right=right, bottom=[low_s], top=[high_s]))
    panel = Panel(Axis(Text("term.time")), layers)
    title = Text("design_figure.time_curves", track=track)
    return Figure(
        "time-curves", title, distance_axis(route, to_m), [panel], Text("design_figure.time_caption"), 0.75
    )


def losses_by_track(checked: CheckedHump) -> Figure:
    tracks = sorted(checked.routes)
    places, low_m = np.arange(len(tracks)), np.zeros(len(tracks))
    layers: list[Layer] = []
    for cause in CAUSES:
        lost_m = np.array([checked.routes[track].energy.totals_m[cause] for track in tracks])
        name = Text(f"design_figure.{cause}")
        tips = [
            Text("design_figure.tip", track=track, cause=name, lost=own_m)
            for track, own_m in zip(tracks, lost_m, strict=True)
        ]
        box = {"left": places - 0.4, "right": places + 0.4, "bottom": low_m, "top": low_m + lost_m}
        layers.append(Boxes(name=name, colour=_COLOURS[cause], tips=tips, **box))
        low_m = low_m + lost_m
    every = math.ceil(len(tracks) / _MOST_NAMED_TRACKS)
    ticks = [(place, write_tracks([tracks[place]])) for place in places[::every].tolist()]
    return Figure(
        "losses-by-track",
        Text("design_figure.by_track"),
        Axis(Text("design.track"), (-0.7, len(tracks) - 0.3), ticks),
        [Panel(Axis(Text("design_figure.lost"), (0, 1.05 * low_m.max())), layers)],
        Text("design.routes_differ", hard=checked.hard_track, easy=checked.easy_track),
    )
