"""Where every cut of a plan is, and when. Time is zero when the first leading axle passes the crest."""

from typing import NamedTuple

import numpy as np

from hump.model.cut import Geometry
from hump.rolling.statistics import moments
from hump.trains.judge import BATCH, judging_series
from hump.trains.links import marks_m
from hump.trains.open_modes import series_of
from hump.trains.report import Plan, PlannedCut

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
    hump, headways_s = plan.scenario.hump, {pair.follower: pair.headway_s for pair in plan.pairs}
    replicas, found = min(plan.settings.judging_replicas or plan.scenario.replicas, BATCH), []
    crest_s = -BREAK_S
    for place, cut in enumerate(plan.cuts):
        if cut.mode is None:
            continue
        series = judging_series(series_of(plan.scenario, cut.consist), place, replicas)
        shape = series.geometry
        crest_s += headways_s.get(cut.number, BREAK_S)
        to_m = min(hump.aim_point_m, (past_m or np.inf) + shape.wheelbase_m)
        at_m = np.r_[
            to_m * np.linspace(0, 1, _POINTS) ** 1.5, marks_m(hump, shape).ravel(), shape.wheelbase_m
        ]
        at_m = np.unique(at_m[at_m <= to_m])
        known, mean_s, sd_s = (part[:, 1] for part in moments(series.roll(cut.speeds_m_s, (), at_m).sums[0]))
        mean_s[known < replicas / 2] = np.nan  # the few that get further would only mislead
        nominal_s = series.nominal.roll(cut.speeds_m_s, at_m).time_s[0, :, 0].astype(float)
        found.append(Passage(cut, shape, crest_s, at_m, crest_s + nominal_s, crest_s + mean_s, sd_s))
        if cut.number + 1 not in headways_s:
            crest_s += shape.length_m / hump.humping_speed_m_s
    return found
