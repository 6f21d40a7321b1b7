"""How far a named mode moves from seed to seed, told from one series.

A *range* here is where another seed's answer falls 95 times in 100. Two seeds differ by √2 sd.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hump.model import Mode
from hump.modes.bounds import NO_COMMAND_M_S, sigmas_over_seeds
from hump.modes.limits import COUPLING_M_S, allowed_counts, event
from hump.modes.outline import Side, divider_of, ends_of
from hump.modes.region import Region
from hump.rolling.series import Series

_NEAR_M_S = 0.3  # so much of a side beside a corner gives its direction
_MOST_M_S = 3.0  # where two sides meet at a sliver of an angle, the corner could be anywhere


class Ranged(NamedTuple):
    """A command in m/s, and its range over seeds. Infinity is `free`, and 0 is `full`."""

    value: float
    low: float
    high: float


def ranges_of(series: Series, region: Region, sides: list[Side], mode: Mode) -> dict[int, Ranged]:
    """Of a named mode's commands, by position."""
    point_m_s = np.array([NO_COMMAND_M_S if speed is None else speed for speed in (mode.v1, mode.v2)])
    reach_m_s, ranges = _reach_m_s(region, sides, point_m_s), {}
    for number in series.route.upper_positions:
        speed_m_s, reach = float(point_m_s[number - 1]), float(reach_m_s[number - 1])
        ranges[number] = Ranged(speed_m_s, max(speed_m_s - reach, 0), speed_m_s + reach)
    return ranges | {
        3: Ranged(
            float(mode.v3),
            *_aimed_range_m_s(series, point_m_s, np.maximum(point_m_s - np.nan_to_num(reach_m_s), 0.001)),
        )
    }


def _reach_m_s(region: Region, sides: list[Side], point_m_s: np.ndarray) -> np.ndarray:
    """A named mode is a corner, or else the slow-rational one, where the line of D_st2 meets a side."""
    is_slow, is_fast = ((point_m_s == corner).all() for corner in (region.slow, region.fast))
    if region.uprights:
        return _corner_reach_m_s(point_m_s, sides if is_slow or is_fast else sides + divider_of(region))
    if is_slow or is_fast:
        end = ends_of(region)[int(is_fast)]
        return np.full(2, end.sd_m_s * end.sigmas)
    return np.full(2, region.scanned.divider_sd[0] * sigmas_over_seeds("coupling_1_39", region.replicas))


def _corner_reach_m_s(corner_m_s: np.ndarray, sides: Sequence[Side]) -> np.ndarray:
    """Half the ranges of V1 and V2 at a corner, whose two sides move independently."""
    near = sorted((_beside(corner_m_s, side) for side in sides), key=lambda found: found[0])[:2]
    if len(near) < 2:
        return np.full(2, near[0][2] if near else np.nan)
    normals, reaches_m_s = np.array([found[1] for found in near]), [found[2] for found in near]
    if abs(np.linalg.det(normals)) < 1e-3:
        return np.full(2, _MOST_M_S)
    return np.minimum(np.hypot(*(np.linalg.inv(normals) * reaches_m_s).T), _MOST_M_S)


def _beside(corner_m_s: np.ndarray, side: Side) -> tuple[float, np.ndarray, float]:
    """How far the side is from the corner; and there, the unit normal to it and its reach along that."""
    starts, steps = side.points_m_s[::2], side.points_m_s[1::2] - side.points_m_s[::2]
    lengths, sds = side.pieces_m_s
    along = np.clip(((corner_m_s - starts) * steps).sum(axis=1) / lengths**2, 0, 1)
    distances = np.hypot(*(starts + along[:, None] * steps - corner_m_s).T)
    weights = np.minimum(lengths, _NEAR_M_S) * (distances < distances.min() + _NEAR_M_S / 2)
    direction = weights @ (steps / lengths[:, None])
    if not direction.any():  # the side doubles back, round a tip
        direction = steps[distances.argmin()]
    normal = np.array([direction[1], -direction[0]]) / np.hypot(*direction)
    return float(distances.min()), normal, side.sigmas * float(np.average(sds, weights=weights))


def _aimed_range_m_s(series: Series, own_m_s: np.ndarray, slowest_m_s: np.ndarray) -> list[float]:
    """The aimed V3 is an order statistic, so its range is that of its rank. A slower (V1, V2) raises it."""
    events = [event(series, limit) for limit in COUPLING_M_S]
    allowed = allowed_counts(series)
    count = series.replicas
    ranked, bounds = np.sort(series.safe_commands([[*own_m_s, 0], [*slowest_m_s, 0]], 2, events)[:, :, 1]), []
    for place, limit in enumerate(COUPLING_M_S):
        rank = allowed[limit]
        reach = int(np.ceil(1.96 * np.sqrt(2 * (rank + 1) * (1 - rank / count)))) + 1
        low, high = np.clip([rank - reach, rank + reach], 0, count - 1)
        bounds.append([ranked[0, place, low], ranked[:, place, high].max()])
    return np.maximum(np.min(bounds, axis=0), 0).tolist()
