"""The region of admissible (V1, V2) for a series: D_st, or D_det for the nominal roll."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from hump.model import Scenario
from hump.modes.bounds import (
    LIMITS,
    NO_COMMAND_M_S,
    RANGE_ENDS,
    SIDES,
    Columns,
    along_v1,
    as_v1_v2,
    columns_at,
    family,
    is_tied_to_position_3,
    position_along_columns,
)
from hump.modes.limits import STEP_M_S, aimed, keeps_limits, round_down, round_up, tally
from hump.rolling.series import Series, SeriesKey, series_key

_FIRST_COLUMNS = 11
_FAMILIES = np.array([family(side) for side in SIDES])
_BEND_M_S = 0.015  # how far a side may stray from the chord between two columns


@dataclass(frozen=True)
class Region:
    """Admissible where `bottom` ≤ V2 ≤ `top`, which are linear between the columns `v1`. All in m/s.

    Where position 1 or 2 is absent there is one column, and `bottom` and `top` bound the other's command.
    """

    v1: np.ndarray
    bottom: np.ndarray
    top: np.ndarray
    scanned: Columns  # every column that was looked at, ...
    inside: slice  # ... and those that make the region
    uprights: dict[str, np.ndarray]  # from `along_v1`
    replicas: int
    along: int  # the position whose command runs along a column

    @property
    def exists(self) -> bool:
        return len(self.v1) > 0

    @property
    def fast(self) -> np.ndarray:
        return as_v1_v2(self.along, self.v1[-1], self.top[-1])

    @property
    def slow(self) -> np.ndarray:
        return as_v1_v2(self.along, self.v1[0], self.bottom[0])

    @property
    def divider(self) -> np.ndarray:
        """D_st2 lies up to this V2 in each column, and D_st1 above it."""
        return self.scanned.divider[self.inside]

    @property
    def slow_rational(self) -> np.ndarray:
        # The divider is rounded down by up to two steps.
        above = np.maximum(self.bottom, round_up(self.divider + 3 * STEP_M_S))
        braked = np.flatnonzero(above <= self.top)
        return as_v1_v2(self.along, self.v1[braked[0]], above[braked[0]]) if len(braked) else self.fast

    def modes(self, across: np.ndarray, up: np.ndarray) -> np.ndarray:
        """(V1, V2) on the last axis, at shares from 0 to 1 of the region's width and of its height there."""
        v1 = self.v1[0] + np.asarray(across) * (self.v1[-1] - self.v1[0])
        bottom, top = np.interp(v1, self.v1, self.bottom), np.interp(v1, self.v1, self.top)
        return as_v1_v2(self.along, v1, bottom + np.asarray(up) * (top - bottom))

    def modes_in_whole_steps(self, across: np.ndarray, up: np.ndarray) -> np.ndarray:
        """`modes` to the mm/s. V1 is rounded first, or a steep side could leave V2 outside."""
        v1 = (self.v1[0] + across * (self.v1[-1] - self.v1[0])).round(3)
        bottom = round_up(np.interp(v1, self.v1, self.bottom))
        top = round_down(np.interp(v1, self.v1, self.top))
        return as_v1_v2(self.along, v1, (bottom + up * (top - bottom)).round(3))

    def contains(self, v1: np.ndarray | None, v2: np.ndarray | None) -> np.ndarray:
        """An absent position's command is None."""
        given = (np.asarray(NO_COMMAND_M_S if command is None else command) for command in (v1, v2))
        v1, v2 = np.moveaxis(as_v1_v2(self.along, *given), -1, 0)
        if not self.exists:
            return np.zeros(np.shape(v1), bool)
        bottom = np.interp(v1, self.v1, self.bottom, left=np.inf, right=np.inf)
        return (bottom - 1e-9 <= v2) & (v2 <= np.interp(v1, self.v1, self.top) + 1e-9)

    def conflict(self) -> tuple[str, ...]:
        """The fewest limits that no mode keeps together."""
        for size in range(1, len(LIMITS)):
            for limits in combinations(LIMITS, size):
                kept = [SIDES.index(name) for name in RANGE_ENDS + limits]
                bottom = np.maximum(self.scanned.low[:, kept].max(axis=1), STEP_M_S)
                if (bottom > self.scanned.high[:, kept].min(axis=1)).all():
                    return limits
        return LIMITS


def find_region(series: Series) -> Region:
    """Scan V1's range, adding columns wherever the edge turns or bends."""
    if len(series.route.upper_positions) < 2:
        return _widest(series, columns_at(series, np.array([NO_COMMAND_M_S])), {})
    uprights = along_v1(series)
    highest = max(round_up(uprights["free_1"][0, 1]).item(), STEP_M_S)
    lowest = np.clip(round_down(uprights["full_1"][0, 0]), STEP_M_S, highest)
    # Where a limit binds V1 alone, a column on either side of it saves the search.
    binding = np.array([uprights[limit][0, :2] for limit in LIMITS]).ravel()
    beside = np.add.outer(binding[np.isfinite(binding)], [-1.5 * STEP_M_S, 1.5 * STEP_M_S])
    spaced = np.linspace(lowest, highest, _FIRST_COLUMNS)
    scanned = columns_at(series, np.unique(np.append(spaced, beside).clip(lowest, highest).round(3)))
    while len(wanted := _next_columns(scanned)):
        merged = Columns(*map(np.concatenate, zip(scanned, columns_at(series, wanted), strict=True)))
        scanned = merged.take(np.argsort(merged.v1))
    return _widest(series, scanned, uprights)


def _next_columns(scanned: Columns) -> np.ndarray:
    v1, bottom, top = scanned.v1, scanned.bottom, scanned.top
    inside, gap = bottom <= top, np.diff(v1)
    binding = _FAMILIES[[scanned.low.argmax(axis=1), scanned.high.argmin(axis=1)]]
    new_side = (binding[:, 1:] != binding[:, :-1]).any(axis=0)
    if not inside.any():
        split = new_side  # a thin region can only hide where the cause changes
    else:
        both = inside[1:] & inside[:-1]
        # The slow-rational mode lies in the column where D_st1 opens.
        rational = inside & (scanned.divider + 3 * STEP_M_S <= top)
        opens = (np.arange(1, len(v1)) == rational.argmax()) & (gap > 3 * STEP_M_S)
        bent = _strays(v1, bottom, inside) | _strays(v1, top, inside)
        bent |= _strays(v1, np.clip(scanned.divider, bottom, top), inside) & (gap > 0.05)
        uneven = (new_side & (gap > 6 * STEP_M_S)) | (bent & (gap > 0.04)) | (gap > np.ptp(v1[inside]) / 5)
        split = (np.diff(inside) & (gap > 3.5 * STEP_M_S)) | (both & (uneven | opens))
    split &= gap > 2.5 * STEP_M_S
    # A turn is closed in on by thirds, which takes fewer rounds; a bend is only halved.
    turns = split & (new_side | np.diff(inside))
    thirds = v1[:-1][turns, None] + gap[turns, None] * [1 / 3, 2 / 3]
    return np.append(thirds, (v1[:-1] + gap / 2)[split & ~turns]).round(3)


def _strays(v1: np.ndarray, v2: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """The gaps on either side of a column that lies off the chord between its neighbours."""
    v2 = np.where(inside, v2, np.nan)
    chord = v2[:-2] + (v2[2:] - v2[:-2]) * (v1[1:-1] - v1[:-2]) / (v1[2:] - v1[:-2])
    off = np.zeros(len(v1), bool)
    off[1:-1] = np.abs(v2[1:-1] - chord) > _BEND_M_S * np.hypot(1, (v2[2:] - v2[:-2]) / (v1[2:] - v1[:-2]))
    return off[1:] | off[:-1]


def _widest(series: Series, scanned: Columns, uprights: dict[str, np.ndarray]) -> Region:
    """The widest run of admissible columns. Others are crumbs that one replica splits off a thin tip."""
    bottom, top = scanned.bottom, scanned.top
    inside, along = np.flatnonzero(bottom <= top), position_along_columns(series.route)
    lows, highs = (as_v1_v2(along, scanned.v1[inside], edge[inside]) for edge in (bottom, top))
    # Thresholds take V3 as given. Where the aimed V3 could matter, whole series check the edge.
    if len(inside) and (is_tied_to_position_3(series) or _aims_at_a_crawl(series, highs[-1])):
        top[inside] = _first_admissible(series, highs, lows)[:, along - 1]
        bottom[inside] = _first_admissible(series, lows, highs)[:, along - 1]
    starts, ends = np.flatnonzero(np.diff(bottom <= top, prepend=False, append=False)).reshape(-1, 2).T
    run = slice(0, 0)
    if len(starts):
        widest = np.argmax(scanned.v1[ends - 1] - scanned.v1[starts])
        run = slice(starts[widest], ends[widest])
    return Region(scanned.v1[run], bottom[run], top[run], scanned, run, uprights, series.replicas, along)


def _aims_at_a_crawl(series: Series, v1_v2_m_s: np.ndarray) -> bool:
    """Whether V3 is so low, as in a tail wind, that position 3 itself might stop a replica."""
    return aimed(series, v1_v2_m_s)[0, 2] < 0.6 + 5 * series.route.retarders[2].exit_error_m_s


def _first_admissible(series: Series, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """On each line from `start` to `end`, the first admissible of some ever wider spaced modes, or NaN."""
    found = np.full_like(start, np.nan)
    for share in (0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.08, 0.16, 0.3, 0.5, 0.75, 1):
        left = np.isnan(found[:, 0])
        if not left.any():
            break
        tried = (start + share * (end - start))[left].round(3)
        kept = keeps_limits(series, tally(series, aimed(series, tried)))
        found[left] = np.where(kept[:, None], tried, np.nan)
    return found


def settled(series: Series, region: Region, v1_v2_m_s: np.ndarray) -> np.ndarray:
    """Modes of the region in whole steps, moved inwards where a curved side falls short of its chord."""
    modes = np.reshape(v1_v2_m_s, (-1, 2))
    nearest = np.abs(modes[:, :1] - region.v1).argmin(axis=1)
    middle = as_v1_v2(region.along, region.v1, (region.bottom + region.top) / 2)[nearest]
    found = _first_admissible(series, modes, middle)
    return np.where(np.isnan(found), region.fast, found)


def regions_of(scenario: Scenario) -> tuple[Region, Region]:
    """D_st and D_det. They are remembered, because the mode does not change them."""
    return remembered_regions(series_key(scenario))


@lru_cache(128)
def remembered_regions(key: SeriesKey) -> tuple[Region, Region]:
    series = key.series
    return find_region(series), find_region(series.nominal)
