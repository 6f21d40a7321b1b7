"""Where every cut of a plan is, and when. Time is zero when the first leading axle passes the crest."""

from typing import NamedTuple

import numpy as np

from hump.model.cut import Geometry
from hump.rolling.separation import headway_s
from hump.rolling.statistics import moments
from hump.trains.judge import BATCH, judging_series
from hump.trains.links import marks_m
from hump.trains.open_modes import series_of
from hump.trains.planned import PlannedCut
from hump.trains.report import Plan

BREAK_S = 60.0  # how long a break in the humping is drawn; no result depends on it
_POINTS = 48


class Passage(NamedTuple):
    """One cut's leading axle along the route. Times are NaN where it does not get that far."""

    cut: PlannedCut
    shape: Geometry
    crest_s: float
    at_m: np.ndarray
    nominal_s: np.ndarray
    mean_s: np.ndarray
    sd_s: np.ndarray


def passages(plan: Plan, past_m: float | None = None) -> list[Passage]:
    """Until each cut's last axle is at `past_m`, or to the aim point; scatter from the judging replicas."""
    speed_m_s = plan.scenario.hump.humping_speed_m_s
    replicas = min(plan.settings.judging_replicas or plan.scenario.replicas, BATCH)
    found: list[Passage] = []
    for place, cut in enumerate(plan.cuts):
        if cut.mode is None:
            continue
        series = judging_series(series_of(plan.scenario, cut.cut), place, replicas, attempt=cut.attempt)
        shape, crest_s = series.geometry, 0.0
        if found and found[-1].cut.number == place and not cut.cut.after_break:
            crest_s = found[-1].crest_s + headway_s(found[-1].shape, shape, speed_m_s)
        elif found:
            crest_s = found[-1].crest_s + found[-1].shape.length_m / speed_m_s + BREAK_S
        to_m = min(series.route.aim_point_m, (past_m or np.inf) + shape.wheelbase_m)
        at_m = np.r_[
            to_m * np.linspace(0, 1, _POINTS) ** 1.5, marks_m(series.route, shape).ravel(), shape.wheelbase_m
        ]
        at_m = np.unique(at_m[at_m <= to_m])
        known, mean_s, sd_s = (part[:, 1] for part in moments(series.roll(cut.speeds_m_s, (), at_m).sums[0]))
        mean_s[known < replicas / 2] = np.nan  # the few that get further would only mislead
        nominal_s = series.nominal.roll(cut.speeds_m_s, at_m).time_s[0, :, 0].astype(float)
        found.append(Passage(cut, shape, crest_s, at_m, crest_s + nominal_s, crest_s + mean_s, sd_s))
    return found
