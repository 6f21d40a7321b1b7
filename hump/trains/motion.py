"""Where each of several cuts is at every moment, for playing them back."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hump.model import Hump, Scenario
from hump.modes.limits import commands_of
from hump.rolling.separation import Element
from hump.rolling.series import Series
from hump.text import Label, Text
from hump.trains.intervals import elements_between, interval_s, points_m
from hump.trains.trio import Trio

_POINTS = 60


class Humped(NamedTuple):
    """A cut in humping order, whose leading axle passes the crest at `start_s`."""

    name: Label
    series: Series
    commands_m_s: np.ndarray  # V1, V2, V3, as `Series.roll` takes them
    start_s: float
    track: int
    tag: str = ""  # written over it, such as its number


class Motion(NamedTuple):
    """One replica's leading axle, from the crest at time zero to its stop or to the aim point."""

    time_s: np.ndarray
    at_m: np.ndarray
    speed_m_s: np.ndarray


class Clash(NamedTuple):
    """A non-separation of two neighbours' nominal rolls."""

    follower: int  # its index among the cuts
    element: Element
    from_s: float
    to_s: float  # infinite if the leader never clears the element


def motions(series: Series, commands_m_s: np.ndarray) -> list[Motion]:
    """One for each replica. The points are closer together near the crest, and where the cut is braked."""
    aim_m = series.route.aim_point_m
    braked_m = np.linspace(series.entry_m, series.exit_m, 7).ravel()
    at_m = np.unique(np.r_[aim_m * np.linspace(0, 1, _POINTS) ** 1.6, braked_m].round(1).clip(0, aim_m))
    at_m[-1] = aim_m
    rolls = series.roll(commands_m_s, at_m)
    each = zip(rolls.time_s[0].T, rolls.speed_m_s[0].T, rolls.stop_m[0], strict=True)
    return [_to_rest(Motion(time_s, at_m, speed_m_s), stop_m) for time_s, speed_m_s, stop_m in each]


def _to_rest(motion: Motion, stop_m: float) -> Motion:
    moving = np.isfinite(motion.time_s) & (motion.speed_m_s > 0) & (motion.at_m < stop_m)
    moving[0] = True
    time_s, at_m, speed_m_s = (part[moving].astype(float) for part in motion)
    if np.isinf(stop_m):
        return Motion(time_s, at_m, speed_m_s)
    slowing_s = 2 * (stop_m - at_m[-1]) / speed_m_s[-1]  # at a steady rate over the last stretch
    return Motion(np.r_[time_s, time_s[-1] + slowing_s], np.r_[at_m, stop_m], np.r_[speed_m_s, 0])


def clashes(hump: Hump, cuts: Sequence[Humped]) -> Iterator[Clash]:
    for index, (leader, follower) in enumerate(pairwise(cuts), 1):
        elements = elements_between(leader.series.route, hump.parting_switch(leader.track, follower.track))
        clears_m, enters_m = points_m(elements, leader.series.geometry)
        cleared_s, entered_s = _passes_s(leader, clears_m), _passes_s(follower, enters_m)
        intervals_s = interval_s(0, cleared_s, entered_s)
        for element, interval, entered in zip(elements, intervals_s, entered_s, strict=True):
            if interval < element.required_s and np.isfinite(entered):
                yield Clash(index, element, entered, entered + element.required_s - interval)


def _passes_s(cut: Humped, at_m: Sequence[float]) -> np.ndarray:
    on_route_m = np.minimum(at_m, cut.series.route.aim_point_m)
    return cut.start_s + cut.series.nominal.roll(cut.commands_m_s, on_route_m).time_s[0, :, 0].astype(float)


def group_of_three(scenario: Scenario) -> list[Humped]:
    """Time runs from the middle cut's passing the crest."""
    series = Series.of(scenario)
    trio, commands_m_s = Trio(series, scenario), commands_of(series, scenario.mode)
    (first, last), (ahead_s, behind_s) = trio.runners, trio.headways_s
    return [
        Humped(Text("figure.runner_ahead"), first.series, first.commands_m_s, -ahead_s, trio.tracks[0]),
        Humped(Text("figure.own_cut"), series, commands_m_s, 0, scenario.track_number),
        Humped(Text("figure.runner_behind"), last.series, last.commands_m_s, behind_s, trio.tracks[1]),
    ]
