"""What a train does under given modes: nominally, and in replicas that had no part in choosing them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hump.modes.limits import HARMFUL, PROBABILITIES, all_hold, holds, tally
from hump.rolling.separation import Element, route_elements
from hump.rolling.series import Series
from hump.rolling.statistics import Arriving, Probability, Spread, arriving, probability, spread, sums_of
from hump.trains.intervals import is_controlled
from hump.trains.links import CLEARS, Link, marks_m
from hump.trains.memory import remembered
from hump.work import Progress, in_threads

BATCH = 4096  # replicas of the whole train that are held at once
MOST_REPLICAS = 32_000  # for a close answer, unless more were asked for in the first place
UNKNOWN = Probability(np.nan, np.nan, np.nan)
_Rolled = tuple[np.ndarray, np.ndarray, np.ndarray]


class Judged(NamedTuple):
    """A cut under its commands. A mode that was chosen again is judged on other replicas than the first."""

    series: Series
    commands_m_s: np.ndarray
    attempt: int = 0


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
    replicas: int
    holds: bool | None  # whether that is shown to be within the limit for harmful events, or to be over it

    @property
    def at_fault(self) -> bool:
        return self.replicas > 0 and not self.holds

    @property
    def riskiest(self) -> Interval:
        """The interval that fails most often, or else the smallest."""
        return max([self.smallest, *self.intervals], key=lambda one: one.non_separation.value)


class Arrival(NamedTuple):
    coupling_m_s: Spread  # with 0 for a replica that stops short
    window_m: Spread
    broken: dict[str, Probability]  # by limit
    arriving: Arriving
    replicas: int
    holds: bool | None  # whether every limit is shown to hold, or one to be broken


@dataclass
class _CutSums:
    replicas: int = 0
    broken: np.ndarray = field(default_factory=lambda: np.zeros(len(PROBABILITIES), int))
    sums: np.ndarray = field(default_factory=lambda: np.zeros((3, 3)))  # speed and time at the aim; window

    @property
    def holds(self) -> bool | None:
        counts = zip(self.broken.tolist(), PROBABILITIES.values(), strict=True)
        return all_hold(holds(count, self.replicas, limit) for count, limit in counts)


class _LinkSums:
    def __init__(self, link: Link, elements: Sequence[Element]) -> None:
        self.link, self.elements, self.replicas = link, [elements[at] for at in link.elements], 0
        self.short = np.zeros(len(self.elements) + 1, int)  # on each element, then on any
        self.sums = np.zeros((len(self.elements), 3))

    def add(self, time_s: Mapping[int, np.ndarray]) -> None:
        intervals_s = self.link.intervals_s(time_s[self.link.leader], time_s[self.link.follower])
        short = intervals_s < [[element.required_s] for element in self.elements]
        self.short += [*short.sum(axis=1), short.any(axis=0).sum()]
        self.sums += sums_of(intervals_s)
        self.replicas += intervals_s.shape[1]

    @property
    def holds(self) -> bool | None:
        return holds(int(self.short[-1]), self.replicas, HARMFUL)


def judging_series(series: Series, place: int, replicas: int, batch: int = 0, attempt: int = 0) -> Series:
    """Replicas independent of those for choosing, and of every other cut's."""
    return series.fresh(replicas, (place, batch, attempt) if attempt else (place, batch))


def judge(
    humped: Mapping[int, Judged],
    links: Sequence[Link],
    replicas: int,
    progress: Progress,
    settle: bool = True,
) -> tuple[dict[int, Arrival], list[Pair]]:
    """Each cut's arrival, by its place, and a pair for each link. With no replicas, only nominal values.

    To `settle`, whatever is still open gets four times the replicas, and again, unless a limit is broken.
    """
    cuts = {place: _CutSums() for place in humped}
    pairs = [_LinkSums(link, route_elements(humped[link.leader].series.route)) for link in links]
    open_cuts, open_pairs, done, wanted, batch = cuts, pairs, 0, replicas, 0
    while done < wanted:
        size = min(BATCH, wanted - done)
        part = progress.part(*(min(end / replicas, 1) for end in (done, done + size)))
        _add_batch(humped, open_cuts, open_pairs, size, batch, part)
        done, batch = done + size, batch + 1
        if done == wanted and settle and all_hold(_answers(cuts, pairs)) is None:
            open_cuts = {place: one for place, one in cuts.items() if one.holds is None}
            open_pairs, wanted = [one for one in pairs if one.holds is None], min(4 * wanted, MOST_REPLICAS)
    nominal = {place: _nominal_roll(cut.series, cut.commands_m_s) for place, cut in humped.items()}
    arrivals = {place: _arrival(cuts[place], sums) for place, (_, _, sums) in nominal.items()}
    time_s = {place: rolled[0] for place, rolled in nominal.items()}
    return arrivals, [_pair(one, humped[one.link.leader].series, time_s) for one in pairs]


def _answers(cuts: Mapping[int, _CutSums], pairs: Sequence[_LinkSums]) -> list[bool | None]:
    return [one.holds for one in cuts.values()] + [one.holds for one in pairs]


def _add_batch(
    humped: Mapping[int, Judged],
    cuts: Mapping[int, _CutSums],
    pairs: Sequence[_LinkSums],
    size: int,
    batch: int,
    progress: Progress,
) -> None:
    """Roll the cuts that these sums need, a batch of replicas at a time, which bounds memory."""
    places = sorted({*cuts, *(place for one in pairs for place in one.link[:2])})

    def fresh(place: int) -> _Rolled:
        return _fresh_roll(*humped[place], place, size, batch)

    time_s: dict[int, np.ndarray] = {}
    for place, (time_s[place], broken, sums) in zip(places, in_threads(fresh, places), strict=True):
        progress.step(len(time_s) / len(places))
        if own := cuts.get(place):
            own.replicas, own.broken, own.sums = own.replicas + size, own.broken + broken, own.sums + sums
    for one in pairs:
        one.add(time_s)


@remembered(2)
def _fresh_roll(
    series: Series, commands: np.ndarray, attempt: int, place: int, size: int, batch: int
) -> _Rolled:
    return _roll(judging_series(series, place, size, batch, attempt), commands)


@remembered()
def _nominal_roll(series: Series, commands: np.ndarray) -> _Rolled:
    return _roll(series.nominal, commands)


def _roll(series: Series, commands: np.ndarray) -> _Rolled:
    """Times [enters or clears, element, replica]; counts by limit; and sums as `_CutSums` keeps them."""
    marks = marks_m(series.route, series.geometry)
    counted = tally(series, commands[None], np.array([series.route.aim_point_m]))
    time_s = series.roll(commands, marks).time_s.reshape(*marks.shape, series.replicas)
    return time_s, counted.broken[0], np.vstack([counted.sums[0, 0], counted.window_sums])


def _share(count: int, replicas: int) -> Probability:
    return probability(int(count), replicas) if replicas else UNKNOWN


def _arrival(own: _CutSums, nominal_sums: np.ndarray) -> Arrival:
    coupling_m_s, _, window_m = nominal_sums[:, 1]
    broken = {
        limit: _share(count, own.replicas) for limit, count in zip(PROBABILITIES, own.broken, strict=True)
    }
    spreads = spread(own.sums[0], coupling_m_s), spread(own.sums[2], window_m)
    return Arrival(*spreads, broken, arriving(own.sums[:2], coupling_m_s), own.replicas, own.holds)


def _pair(own: _LinkSums, leader: Series, time_s: Mapping[int, np.ndarray]) -> Pair:
    link, cleared_m = own.link, marks_m(leader.route, leader.geometry)[CLEARS, own.link.elements]
    nominal_s = link.intervals_s(time_s[link.leader], time_s[link.follower])[:, 0]
    intervals = [
        Interval(
            element,
            spread(own.sums[k], nominal_s[k]),
            is_controlled(leader.route, cleared_m[k]),
            _share(own.short[k], own.replicas),
        )
        for k, element in enumerate(own.elements)
    ]
    numbers, share = (link.leader + 1, link.follower + 1), _share(own.short[-1], own.replicas)
    return Pair(
        *numbers, link.headway_s, intervals, intervals[nominal_s.argmin()], share, own.replicas, own.holds
    )
