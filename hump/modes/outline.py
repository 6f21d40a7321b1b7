"""A region's edge, cut into sides that are named after their limits."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hump.modes.bounds import SIDES, family, order_statistics
from hump.modes.limits import STEP_M_S
from hump.modes.region import Region
from hump.rolling.series import FREE, Series

_SHORTEST_SIDE_M_S = 0.01


class Side(NamedTuple):
    limit: str
    points_m_s: np.ndarray  # [point, 2]: V1 and V2, from one corner to the next
    sd_m_s: np.ndarray  # [point, 2]: how far each point moves from seed to seed, along V1 or along V2

    @property
    def corners_m_s(self) -> np.ndarray:
        """The points without the repeats where two pieces meet."""
        return np.vstack([self.points_m_s[::2], self.points_m_s[-1:]])

    @property
    def typical_sd_m_s(self) -> float:
        """Across the side, averaged along it."""
        along = np.abs(self.points_m_s[1::2] - self.points_m_s[::2])
        swept = (self.sd_m_s[::2] + self.sd_m_s[1::2]) / 2 * along[:, ::-1]
        return float(swept.sum() / np.hypot(*along.T).sum())


class _Piece(NamedTuple):
    limit: str
    ends_m_s: np.ndarray  # [2, 2]
    sd_m_s: np.ndarray


def sides_of(series: Series, region: Region) -> list[Side]:
    """Anticlockwise from the slow mode. A region that is one point has none."""
    if not region.exists:
        return []
    columns = region.scanned.take(region.inside)
    bottom = _along(region.v1, region.bottom, columns.low.argmax(axis=1), columns.low_sd, np.argmax)
    top = _along(
        region.v1[::-1], region.top[::-1], columns.high.argmin(axis=1)[::-1], columns.high_sd[::-1], np.argmin
    )
    pieces = [*bottom, _upright(series, region, right=True), *top, _upright(series, region, right=False)]
    # A crumb of a side, where several limits meet, goes with the side before it.
    named: list[tuple[str, _Piece]] = []
    for limit, group in groupby(pieces, lambda piece: piece.limit):
        run = [piece for piece in group if np.any(piece.ends_m_s[0] != piece.ends_m_s[1])]
        length_m_s = sum(np.hypot(*(piece.ends_m_s[1] - piece.ends_m_s[0])) for piece in run)
        name = named[-1][0] if named and length_m_s < _SHORTEST_SIDE_M_S else limit
        named += [(name, piece) for piece in run]
    # The two coupling limits can take turns along one side, a replica at a time.
    runs = [list(run) for _, run in groupby(named, lambda pair: family(pair[0]))]
    return [_joined({name for name, _ in run}, [piece for _, piece in run]) for run in runs]


def _along(
    v1: np.ndarray, v2: np.ndarray, binding: np.ndarray, sds: np.ndarray, tighter: Callable
) -> list[_Piece]:
    """The top or the bottom. Where it jumps from one limit to another, the jump belongs to the tighter one."""
    points, pieces = np.column_stack([v1, v2]), []
    for first in range(len(v1) - 1):
        pair = slice(first, first + 2)
        side = binding[first + tighter(v2[pair])]
        pieces.append(_Piece(SIDES[side], points[pair], sds[pair, side, None] * [0, 1]))
    return pieces


def _upright(series: Series, region: Region, right: bool) -> _Piece:
    """The side of constant V1 at one end, named after the limit that shuts the next column."""
    end = -1 if right else 0
    v1, bottom, top = region.v1[end], region.bottom[end], region.top[end]
    middle, scanned = (bottom + top) / 2, region.scanned
    beyond = region.inside.stop if right else region.inside.start - 1
    limit = "free_1" if right else "full_1"
    if 0 <= beyond < len(scanned.v1):
        limit = SIDES[np.maximum(scanned.low[beyond] - middle, middle - scanned.high[beyond]).argmax()]
    # A limit that holds only thanks to position 2's full power, or its release, is measured that way.
    v2 = {"stalled": FREE, "entry_3": STEP_M_S}.get(
        limit, STEP_M_S if limit.startswith("coupling") else middle
    )
    commands = np.array([[0, v2, STEP_M_S if limit.startswith("coupling") else FREE]])
    sd = order_statistics(series, commands, 0, (limit, "full_1", "free_1"))[0, 0, 3 if right else 2]
    ends = np.array([[v1, bottom], [v1, top]])
    return _Piece(limit, ends if right else ends[::-1], np.array([[sd, 0], [sd, 0]]))


def _joined(limits: set[str], pieces: list[_Piece]) -> Side:
    """Each piece keeps both its ends, since a side may turn from upright to level."""
    limit = min(limits) if len(limits) == 1 else "coupling"
    return Side(
        limit, np.concatenate([p.ends_m_s for p in pieces]), np.concatenate([p.sd_m_s for p in pieces])
    )


def boundary_of(region: Region) -> np.ndarray:
    """[point, 2], anticlockwise from the slow mode, with no point twice in a row."""
    points = np.column_stack([np.r_[region.v1, region.v1[::-1]], np.r_[region.bottom, region.top[::-1]]])
    new = (points != np.roll(points, -1, axis=0)).any(axis=1)
    return points[new] if new.any() else points[:1]
