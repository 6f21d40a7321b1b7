"""The design margin: a fast wagon between two slow, unbraked ones, in adverse weather."""

from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from hump.design.braked import UNLIMITED_M, Braked
from hump.design.yard import Yard
from hump.model import Cut, Hump
from hump.modes.limits import COUPLING_M_S, aimed, entry_limits_m_s
from hump.rolling.separation import headway_s, route_elements
from hump.rolling.series import FREE, FULL, Series
from hump.trains.intervals import interval_s, is_controlled
from hump.trains.links import CLEARS, ENTERS, marks_m
from hump.work import Progress

WIDEST_S = 60.0  # a search takes no margin to be further from zero, as one is infinite where a wagon stops
_GRID = 16
_SHORT_M_PER_M = 0.003  # about the energy that a wagon lacks for each metre that it stops short
_COUPLING_M_S = min(COUPLING_M_S.values()) + 0.01  # the aimed V3 is not exact


class Tried(NamedTuple):
    """Ways of braking the middle wagon, along the last axis."""

    margins_s: np.ndarray  # [pair, element, way]: each interval less the time required
    room: np.ndarray  # [limit, way]: how far inside each limit of D_det, in m/s or m; negative outside


class Margin(NamedTuple):
    """A route's three wagons, with the middle one in its best mode. Without any, the least wrong one."""

    wagons: "ThreeWagons"
    taken_m: np.ndarray  # by positions 1 and 2
    margins_s: np.ndarray  # [pair, element]
    has_mode: bool

    @property
    def smallest_s(self) -> float:
        """NaN without a mode, and infinite where no element needs an interval."""
        return float(self.margins_s.min(initial=np.inf)) if self.has_mode else np.nan

    @property
    def rank_s(self) -> float:
        """The same as a finite number, to search and sort by."""
        return float(np.clip(self.smallest_s, -WIDEST_S, WIDEST_S)) if self.has_mode else -WIDEST_S

    @property
    def tightest(self) -> tuple[int, int]:
        """The pair and the element, from 0."""
        return divmod(int(self.margins_s.argmin()), self.margins_s.shape[1])

    @property
    def exits_m_s(self) -> np.ndarray:
        """From the three positions."""
        wagons = self.wagons
        rolled = wagons.braked_by(self.taken_m).roll(wagons.commands_m_s, wagons.middle.exit_m)
        return rolled.speed_m_s[0, :, 0].astype(float)


class ThreeWagons:
    """The outer two part from the middle one at every switch in turn, so one mode must serve them all."""

    def __init__(self, yard: Yard, track: int, slow: Cut | None = None, fast: Cut | None = None) -> None:
        self.yard, self.track, self.route = yard, track, yard.route(track)
        self.slow, self.fast = slow or yard.very_bad, fast or yard.very_good
        self.elements, self.middle = route_elements(self.route), Braked(self.route, self.fast, yard.adverse)
        self.marks_m = marks_m(self.route, self.middle.geometry)
        self._controlled = np.vectorize(partial(is_controlled, self.route), otypes=[bool])(self.marks_m)
        self.required_s = np.array([element.required_s for element in self.elements])
        outer, speed_m_s = yard.series(track, self.slow).geometry, self.route.humping_speed_m_s
        self.headways_s = (
            headway_s(outer, self.middle.geometry, speed_m_s),
            headway_s(self.middle.geometry, outer, speed_m_s),
        )
        self.outer_s = self.outer_passes_s()
        aimed_m_s = aimed(self.braked_by(np.zeros(2)), np.array([FREE, FREE]))[0, 2]
        self.commands_m_s = (FULL, FULL, aimed_m_s)

    def outer_passes_s(self, stream: int | None = None) -> np.ndarray:
        """[enters or clears, element, replica], each on the route of a cut that needs an interval there."""
        yard = self.yard
        passes_s = yard.passes_s(self.track, self.slow, stream).copy()
        for place, element in enumerate(self.elements):
            passes_s[:, place] = yard.passes_s(yard.neighbour(self.track, element), self.slow, stream)[
                :, place
            ]
        return passes_s

    def braked_by(self, taken_m: np.ndarray) -> Series:
        """The middle wagon, with positions 1 and 2 taking [2, way]. Position 3 takes whatever it must."""
        taken_m = np.reshape(taken_m, (2, -1))
        return self.middle.with_powers(np.vstack([taken_m, np.full(taken_m.shape[1], UNLIMITED_M)]))

    def margins_s(self, ahead_s: np.ndarray, middle_s: np.ndarray, behind_s: np.ndarray) -> np.ndarray:
        """[pair, element, replica], from the three wagons' times."""
        first = interval_s(self.headways_s[0], ahead_s[CLEARS], middle_s[ENTERS])
        second = interval_s(self.headways_s[1], middle_s[CLEARS], behind_s[ENTERS])
        return np.array([first, second]) - self.required_s[:, None]

    def tried(self, taken_m: np.ndarray) -> Tried:
        middle, series = self.middle, self.braked_by(taken_m)
        at_m = np.r_[middle.entry_m[1:], middle.exit_m[2], self.route.aim_point_m, self.marks_m.ravel()]
        speed_m_s, time_s, stop_m, share, _ = (part[0] for part in series.roll(self.commands_m_s, at_m))
        middle_s = time_s[4:].reshape(*self.marks_m.shape, series.replicas)
        entries = np.minimum(np.array(entry_limits_m_s(self.route))[1:, None] - speed_m_s[:2], UNLIMITED_M)
        short_m = np.maximum(middle.exit_m[2] - stop_m, 0)
        unstalled = speed_m_s[2] ** 2 / 20 - _SHORT_M_PER_M * short_m
        spare_m = middle.powers_m[2] - UNLIMITED_M * share[2]
        coupling = np.where(speed_m_s[3] <= _COUPLING_M_S, spare_m, _COUPLING_M_S - speed_m_s[3])
        return Tried(
            self.margins_s(self.outer_s, middle_s, self.outer_s), np.vstack([entries, unstalled, coupling])
        )

    def _scores_s(self, taken_m: np.ndarray) -> np.ndarray:
        """The smallest margin that braking can change. Outside D_det it is far lower, and leads inside."""
        margins_s, room = self.tried(taken_m)
        smallest_s = margins_s[self._controlled].min(axis=0, initial=WIDEST_S).clip(-WIDEST_S)
        outside = np.minimum(room, 0).sum(axis=0)
        return np.where(outside < 0, outside - 2 * WIDEST_S, smallest_s - 1e-4 * taken_m.sum(axis=0))

    def best(self, rounds: tuple[int, ...] = (3, 2, 2)) -> Margin:
        """On ever finer grids. The best modes lie along a ridge, so each column closes in on its own.

        A round refines the columns so many times, and then narrows them round the best one.
        """
        along = 0 if self.route.upper_positions == (1,) else 1
        across_most_m, along_most_m = self.middle.powers_m[[1 - along, along]]
        columns, steps = np.arange(_GRID), np.linspace(-1, 1, _GRID)
        across_m = np.linspace(0, across_most_m, _GRID)
        ridge_m, reach_m = np.full(_GRID, along_most_m / 2), along_most_m / 2
        for refinements in rounds:
            for _ in range(refinements):
                along_m = np.clip(ridge_m[:, None] + reach_m * steps, 0, along_most_m)
                grid_m = np.array(np.broadcast_arrays(across_m[:, None], along_m))[:: 1 if along else -1]
                scores_s = self._scores_s(grid_m.reshape(2, -1)).reshape(_GRID, _GRID)
                ridge_m, reach_m = along_m[columns, scores_s.argmax(axis=1)], reach_m * 2 / (_GRID - 1)
            column, row = divmod(int(scores_s.argmax()), _GRID)
            near_m = np.linspace(across_m[max(column - 1, 0)], across_m[min(column + 1, _GRID - 1)], _GRID)
            reach_m = max(reach_m, 2 * (across_m[1] - across_m[0]))
            across_m, ridge_m = near_m, np.interp(near_m, across_m, ridge_m)
        return self.under(grid_m[:, column, row])

    def under(self, taken_m: np.ndarray) -> Margin:
        margins_s, room = self.tried(taken_m)
        return Margin(self, taken_m, margins_s[..., 0], bool(room.min() >= 0))


def highest_speed_m_s(yard: Yard, margins: dict[int, Margin], progress: Progress) -> float:
    """The humping speed up to which every route keeps the least margin, rounded down. NaN if none does."""
    speeds = Hump.limits("humping_speed_m_s")

    @cache
    def at_speed(speed_m_s: float) -> Yard:
        return yard.changed(lambda route: replace(route, humping_speed_m_s=speed_m_s))

    @cache
    def excess_s(speed_m_s: float, track: int) -> float:
        return ThreeWagons(at_speed(speed_m_s), track).best().rank_s - yard.settings.least_margin_s

    highest_m_s = speeds.high
    for done, track in enumerate(sorted(margins, key=lambda track: margins[track].rank_s)):
        progress.step(done / len(margins))
        as_before = ThreeWagons(at_speed(highest_m_s), track).under(margins[track].taken_m)
        if as_before.rank_s >= yard.settings.least_margin_s or excess_s(highest_m_s, track) >= 0:
            continue
        # From above, since a wagon that is pushed too slowly may stop, and fail for that reason.
        above_m_s, below_m_s = highest_m_s, highest_m_s
        while excess_s(below_m_s, track) < 0:
            if below_m_s == speeds.low:
                return np.nan
            above_m_s, below_m_s = below_m_s, max(0.7 * below_m_s, speeds.low)
        highest_m_s = np.floor(100 * brentq(excess_s, below_m_s, above_m_s, (track,), xtol=1e-3)) / 100
    return float(highest_m_s)
