"""What a train does under given modes: nominally, and in replicas that had no part in choosing them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hump.modes.limits import HARMFUL, PROBABILITIES, allowed_count, tally
from hump.rolling.series import Series
from hump.rolling.statistics import Probability, Spread, probability, spread, sums_of
from hump.trains.intervals import Element, is_controlled, route_elements
from hump.trains.links import CLEARS, Link, marks_m
from hump.work import Progress, in_threads

BATCH = 4096  # replicas of the whole train that are held at once
UNKNOWN = Probability(np.nan, np.nan, np.nan)
CutsWithCommands = Mapping[int, tuple[Series, np.ndarray]]  # by place in the train


class Interval(NamedTuple):
    element: Element
    interval_s: Spread  # its nominal is NaN where either cut stops short
    controlled: bool  # whether the mode of either cut can change it
    non_separation: Probability


class Pair(NamedTuple):
    """Two cuts, by their numbers from 1, that pass some elements one after the other."""

    leader: int
    follower: int
    headway_s: float
    intervals: list[Interval]
    smallest: Interval  # by its nominal value
    non_separation: Probability  # on any of the elements
    at_fault: bool  # the replicas do not show that probability to be within the limit for harmful events

    @property
    def riskiest(self) -> Interval:
        """The interval that fails most often, or else the smallest."""
        return max([self.smallest, *self.intervals], key=lambda one: one.non_separation.value)


class Arrival(NamedTuple):
    coupling_m_s: Spread
    window_m: Spread
    broken: dict[str, Probability]  # by limit


class _Sums(NamedTuple):
    """Of one batch of replicas, or of all: arrays by cut, then by link."""

    broken: list[np.ndarray]
    arrival: list[np.ndarray]
    short: list[np.ndarray]  # the counts on each element, then on any
    intervals: list[np.ndarray]


def judging_series(series: Series, place: int, replicas: int, batch: int = 0) -> Series:
    """Replicas independent of those for choosing, and of every other cut's."""
    return series.fresh(replicas, (place, batch))


def judge(
    humped: CutsWithCommands, links: Sequence[Link], replicas: int, progress: Progress
) -> tuple[dict[int, Arrival], list[Pair]]:
    """Each cut's arrival, and a pair for each link. With no replicas, only nominal values are known."""
    totals = _sums(humped, links, replicas, progress)

    def share(count: int) -> Probability:
        return probability(int(count), replicas) if replicas else UNKNOWN

    nominal_s, arrivals = {}, {}
    for (place, (series, commands)), broken, sums in zip(
        humped.items(), totals.broken, totals.arrival, strict=True
    ):
        nominal_s[place], _, (coupling, window) = _roll(series.nominal, commands)
        arrivals[place] = Arrival(
            spread(sums[0], coupling[1]),
            spread(sums[1], window[1]),
            {limit: share(count) for limit, count in zip(PROBABILITIES, broken, strict=True)},
        )
    pairs = []
    for link, short, sums in zip(links, totals.short, totals.intervals, strict=True):
        own_s = link.intervals_s(nominal_s[link.leader], nominal_s[link.follower])[:, 0]
        leader = humped[link.leader][0]
        elements, cleared_m = route_elements(leader.route), marks_m(leader.route, leader.geometry)[CLEARS]
        intervals = [
            Interval(
                elements[at],
                spread(sums[k], own_s[k]),
                is_controlled(leader.route, cleared_m[at]),
                share(short[k]),
            )
            for k, at in enumerate(link.elements)
        ]
        at_fault = bool(short[-1] > allowed_count(HARMFUL, replicas))
        numbers = link.leader + 1, link.follower + 1
        pairs.append(
            Pair(*numbers, link.headway_s, intervals, intervals[own_s.argmin()], share(short[-1]), at_fault)
        )
    return arrivals, pairs


def _roll(series: Series, commands: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Times [enters or clears, element, replica]; counts by limit; sums of coupling speeds and of windows."""
    marks = marks_m(series.route, series.geometry)
    counted = tally(series, commands[None], np.array([series.route.aim_point_m]))
    time_s = series.roll(commands, marks).time_s.reshape(*marks.shape, series.replicas)
    return time_s, counted.broken[0], np.array([counted.sums[0, 0, 0], counted.window_sums[0]])


def _sums(humped: CutsWithCommands, links: Sequence[Link], replicas: int, progress: Progress) -> _Sums:
    """The whole train is rolled for a batch of replicas at a time, which bounds memory."""
    required_s = {
        at: np.array([[one.required_s] for one in route_elements(cut.route)])
        for at, (cut, _) in humped.items()
    }
    totals = _Sums(
        [np.zeros(len(PROBABILITIES), int) for _ in humped],
        [np.zeros((2, 3)) for _ in humped],
        [np.zeros(len(link.elements) + 1, int) for link in links],
        [np.zeros((len(link.elements), 3)) for link in links],
    )
    for batch, first in enumerate(range(0, replicas, BATCH)):
        size, time_s = min(BATCH, replicas - first), {}

        def fresh(place: int, size: int = size, batch: int = batch) -> tuple[np.ndarray, ...]:
            return _roll(judging_series(humped[place][0], place, size, batch), humped[place][1])

        for k, (place, rolled) in enumerate(zip(humped, in_threads(fresh, humped), strict=True)):
            progress.step((first + size * k / len(humped)) / replicas)
            time_s[place] = rolled[0]
            totals.broken[k] += rolled[1]
            totals.arrival[k] += rolled[2]
        for k, link in enumerate(links):
            intervals_s = link.intervals_s(time_s[link.leader], time_s[link.follower])
            short = intervals_s < required_s[link.follower][link.elements]
            totals.short[k] += [*short.sum(axis=1), short.any(axis=0).sum()]
            totals.intervals[k] += sums_of(intervals_s)
    return totals
