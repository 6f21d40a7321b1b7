"""An old profile against a new one."""

from dataclasses import replace

import numpy as np

from hump.design.optimiser.freedom import level_points_m, rise_m
from hump.design.report.optimised import OptimisedProfile
from hump.figures.description import Axis, Band, Figure, Layer, Line, Panel
from hump.figures.design.check import check_figures, time_curves
from hump.figures.yard.profile import retarder_spans
from hump.model import Route
from hump.physics.forces import height_m
from hump.text import Text

_APPROACH_M = 20
_MOST_BRANCHES = 8


def optimised_figures(found: OptimisedProfile) -> list[Figure]:
    """The profiles of each branch that has gradients of its own, the hard track's first."""
    before, after = found.before, found.after
    if not after:
        return check_figures(before)[:1]
    branches: dict[object, int] = {}
    for track in (before.hard_track, *before.routes):
        branches.setdefault(before.hump.route(track).profile, track)
    figures: list[Figure] = []
    for track in list(branches.values())[:_MOST_BRANCHES]:
        old, new = before.hump.route(track), after.hump.route(track)
        figure = profiles(old, new, before.yard.design_point_m(track), track)
        figures.append(replace(figure, name=f"profiles-{track}") if figures else figure)
    sides = {"before": before, "after": after} if found.is_changed else {"before": before}
    for side, checked in sides.items():
        figure = time_curves(checked, checked.tightest_track)
        title = Text(f"optimise_figure.curves_{side}", track=checked.tightest_track)
        figures.append(replace(figure, name=f"time-curves-{side}", title=title))
    return figures


def profiles(old: Route, new: Route, to_m: float, track: int) -> Figure:
    """Over the design point, which stays. Below is the same cut and fill on a scale of its own."""
    at_m = np.unique(np.clip([-_APPROACH_M, to_m, *level_points_m(old)], -_APPROACH_M, to_m))
    at_m = np.union1d(at_m, _crossings_m(at_m, rise_m(old, new, at_m)))
    old_m, moved_m = height_m(old, at_m) - height_m(old, at_m[-1:]), rise_m(old, new, at_m)
    new_m, reach_m = old_m + moved_m, max(np.abs(moved_m).max(), 0.05)

    def earthwork(base_m: np.ndarray) -> list[Layer]:
        fill_m, cut_m = base_m + np.maximum(moved_m, 0), base_m + np.minimum(moved_m, 0)
        return [
            Band(name=Text("optimise_figure.fill"), colour="green", x=at_m, low=base_m, high=fill_m),
            Band(name=Text("optimise_figure.cut"), colour="red", x=at_m, low=cut_m, high=base_m),
        ]

    def rails(old_y: np.ndarray, new_y: np.ndarray) -> list[Layer]:
        return [
            Line(name=Text("optimise_figure.old"), colour="grey", dash="dash", x=at_m, y=old_y),
            Line(name=Text("optimise_figure.new"), colour="black", x=at_m, y=new_y),
        ]

    limits_m = min(old_m.min(), new_m.min()), 1.08 * max(old_m.max(), new_m.max(), 0.5)
    moved_limits_m = min(moved_m.min(), 0) - 0.15 * reach_m, max(moved_m.max(), 0) + 0.15 * reach_m
    panels = [
        Panel(
            Axis(Text("figure.height"), limits_m),
            [*retarder_spans(old), *earthwork(old_m), *rails(old_m, new_m)],
        ),
        Panel(
            Axis(Text("optimise_figure.moved"), moved_limits_m),
            [*retarder_spans(old, tagged=False), *earthwork(0 * at_m), *rails(0 * at_m, moved_m)],
            0.5,
        ),
    ]
    areas_m2 = {
        name: np.trapezoid(np.maximum(sense * moved_m, 0)[at_m >= 0], at_m[at_m >= 0])
        for name, sense in (("fill", 1), ("cut", -1))
    }
    x, caption = Axis(Text("term.distance"), (-_APPROACH_M, to_m)), Text("optimise_figure.areas", **areas_m2)
    return Figure("profiles", Text("optimise_figure.profiles", track=track), x, panels, caption, 0.7)


def _crossings_m(at_m: np.ndarray, moved_m: np.ndarray) -> np.ndarray:
    """Where cut turns into fill."""
    before = np.flatnonzero(moved_m[:-1] * moved_m[1:] < 0)
    return at_m[before] - moved_m[before] * np.diff(at_m)[before] / np.diff(moved_m)[before]
