"""A region's edge, cut into sides that are named after their limits."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hump.modes.bounds import LIMITS, SIDES, Columns, as_v1_v2, family, sigmas_over_seeds, with_rivals
from hump.modes.limits import STEP_M_S
from hump.modes.region import Region

_SHORTEST_SIDE_M_S = 0.01


class Side(NamedTuple):
    limit: str
    points_m_s: np.ndarray  # [point, 2]: V1 and V2, from one corner to the next
    sd_m_s: np.ndarray  # [point, 2]: how far each point moves from seed to seed, along V1 or along V2
    sigmas: float  # another seed's side falls within so many sds, 95 times in 100

    @property
    def corners_m_s(self) -> np.ndarray:
        """The points without the repeats where two pieces meet."""
        return np.vstack([self.points_m_s[::2], self.points_m_s[-1:]])

    @property
    def pieces_m_s(self) -> tuple[np.ndarray, np.ndarray]:
        """The length of each straight piece, and its sd at right angles to it."""
        along = np.abs(self.points_m_s[1::2] - self.points_m_s[::2])
        lengths = np.hypot(*along.T)
        return lengths, ((self.sd_m_s[::2] + self.sd_m_s[1::2]) / 2 * along[:, ::-1]).sum(axis=1) / lengths

    @property
    def typical_sd_m_s(self) -> float:
        lengths, sds = self.pieces_m_s
        return float(lengths @ sds / lengths.sum())


class End(NamedTuple):
    """One end of D_st, where that is an interval of one command."""

    limit: str
    command_m_s: float
    sd_m_s: float  # how far it moves from seed to seed
    sigmas: float  # as a side's


def ends_of(region: Region) -> list[End]:
    """The lower and the upper end of a region of one column."""
    if not region.exists:
        return []
    columns = _with_rivals(region)
    low, high = columns.low[0].argmax(), columns.high[0].argmin()
    found = (
        (SIDES[low], region.bottom[0], columns.low_sd[0, low]),
        (SIDES[high], region.top[0], columns.high_sd[0, high]),
    )
    return [
        End(limit, float(at), float(sd), sigmas_over_seeds(limit, region.replicas)) for limit, at, sd in found
    ]


class _Pieces(NamedTuple):
    """Straight pieces of the edge."""

    limits: np.ndarray  # [piece]
    ends_m_s: np.ndarray  # [piece, end, 2]
    sd_m_s: np.ndarray


def sides_of(region: Region) -> list[Side]:
    """Anticlockwise from the slow mode. A point has none, nor has the interval of one command."""
    if not region.exists or not region.uprights:
        return []
    columns, back = _with_rivals(region), slice(None, None, -1)
    bottom = _along(region.v1, region.bottom, columns.low.argmax(axis=1), columns.low_sd, np.argmax)
    top = _along(
        region.v1[back], region.top[back], columns.high.argmin(axis=1)[back], columns.high_sd[back], np.argmin
    )
    parts = zip(bottom, _upright(region, right=True), top, _upright(region, right=False), strict=True)
    limits, ends, sds = map(np.concatenate, parts)
    lengths = np.hypot(*(ends[:, 1] - ends[:, 0]).T)
    _widen_cliffs(region, limits, ends, sds)
    runs: list[tuple[set[str], list[int]]] = []
    # The two coupling limits can take turns along one side, a replica at a time.
    for name, group in groupby(np.flatnonzero(lengths).tolist(), lambda piece: family(limits[piece])):
        pieces = list(group)
        # A crumb of a side, where several limits meet, goes with the side before it.
        if runs and (lengths[pieces].sum() < _SHORTEST_SIDE_M_S or name == family(min(runs[-1][0]))):
            runs[-1][1].extend(pieces)
        else:
            runs.append((set(limits[pieces].tolist()), pieces))
    # Each piece keeps both its ends, since a side may turn from upright to level.
    return [
        Side(
            limit,
            ends[run].reshape(-1, 2),
            sds[run].reshape(-1, 2),
            sigmas_over_seeds(limit, region.replicas),
        )
        for limit, run in ((min(names) if len(names) == 1 else "coupling", run) for names, run in runs)
    ]


def _with_rivals(region: Region) -> Columns:
    columns = region.scanned.take(region.inside)
    return columns._replace(
        low_sd=with_rivals(columns.low, columns.low_sd, region.replicas),
        high_sd=with_rivals(columns.high, columns.high_sd, region.replicas),
    )


def divider_of(region: Region) -> list[Side]:
    """The line between D_st1 and D_st2, as a side, if it is more than a point."""
    columns = region.scanned.take(region.inside)
    known = np.flatnonzero(np.isfinite(columns.divider))
    pairs = np.column_stack([known[:-1], known[1:]]).ravel()
    points = np.column_stack([columns.v1, columns.divider])[pairs]
    sds = np.outer(columns.divider_sd[pairs], [0, 1])
    return (
        [Side("coupling_1_39", points, sds, sigmas_over_seeds("coupling_1_39", region.replicas))]
        if len(pairs)
        else []
    )


def _widen_cliffs(region: Region, limits: np.ndarray, ends: np.ndarray, sds: np.ndarray) -> None:
    """Where a limit sets in, its side is a cliff, which moves along V1 more than the sd of V2 can say."""
    along = np.abs(ends[:, 1] - ends[:, 0])
    for piece in np.flatnonzero(
        (along[:, 1] > 2 * along[:, 0]) & (along[:, 0] > 0) & np.isin(limits, LIMITS)
    ):
        uprights = region.uprights[limits[piece]]
        distance = np.abs(uprights[:, :2] - ends[piece, 0, 0])
        sideways = uprights[:, 2:].flat[distance.argmin()]
        if distance.min() < 0.3 and sideways * along[piece, 1] > sds[piece, :, 1].mean() * along[piece, 0]:
            sds[piece] = [sideways, 0]


def _along(
    v1: np.ndarray, v2: np.ndarray, binding: np.ndarray, sds: np.ndarray, tighter: Callable
) -> _Pieces:
    """The top or the bottom. A jump from one limit to another belongs to the tighter one."""
    first = np.arange(len(v1) - 1)
    pairs = np.column_stack([first, first + 1])
    sides = binding[first + tighter(v2[pairs], axis=1)]
    return _Pieces(
        np.array(SIDES)[sides], np.column_stack([v1, v2])[pairs], sds[pairs, sides[:, None], None] * [0, 1]
    )


def _upright(region: Region, right: bool) -> _Pieces:
    """The side of constant V1 at one end, named after the limit that shuts the next column."""
    end = -1 if right else 0
    v1, bottom, top = region.v1[end], region.bottom[end], region.top[end]
    middle, scanned = (bottom + top) / 2, region.scanned
    beyond = region.inside.stop if right else region.inside.start - 1
    limit = "free_1" if right else "full_1"
    if 0 <= beyond < len(scanned.v1):
        limit = SIDES[np.maximum(scanned.low[beyond] - middle, middle - scanned.high[beyond]).argmax()]
    none = np.array([[np.inf, np.inf, 0, 0]])
    bounds, sds = np.array([region.uprights.get(side, none)[0, int(right) :: 2] for side in SIDES]).T
    sd = with_rivals(bounds[None], sds[None], region.replicas)[0, SIDES.index(limit)]
    if limit == "full_1" and v1 <= STEP_M_S:  # a crawl: full power would stop the cut
        limit = "stalled"
    ends = [[v1, bottom], [v1, top]]
    return _Pieces(
        np.array([limit]), np.array([ends if right else ends[::-1]]), np.array([[[sd, 0], [sd, 0]]])
    )


def boundary_of(region: Region) -> np.ndarray:
    """[point, 2], anticlockwise from the slow mode, with no point twice in a row."""
    points = as_v1_v2(region.along, np.r_[region.v1, region.v1[::-1]], np.r_[region.bottom, region.top[::-1]])
    new = (points != np.roll(points, -1, axis=0)).any(axis=1)
    return points[new] if new.any() else points[:1]
