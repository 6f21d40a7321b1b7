"""The window and the risks over the plane of V1 and V2: the papers' P = F(V)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hump.modes import limits
from hump.rolling.series import Series, SeriesKey

_MOST_REPLICAS = 2000  # a map rolls a thousand modes
_POINTS_TO_A_SIDE = 32


class ModeMap(NamedTuple):
    """With V3 aimed. Values are [V2, V1]."""

    v1_m_s: np.ndarray
    v2_m_s: np.ndarray
    window_m: np.ndarray
    risks: dict[str, np.ndarray]  # by limit
    replicas: int


def short_series(key: SeriesKey) -> Series:
    return key._replace(replicas=min(key.replicas, _MOST_REPLICAS)).series


@lru_cache(16)
def mode_map(key: SeriesKey, v1_ends_m_s: tuple[float, float], v2_ends_m_s: tuple[float, float]) -> ModeMap:
    series = short_series(key)
    v1, v2 = (
        np.linspace(*ends, _POINTS_TO_A_SIDE).clip(limits.STEP_M_S) for ends in (v1_ends_m_s, v2_ends_m_s)
    )
    grid = np.stack(np.meshgrid(v1, v2, indexing="ij"), axis=-1)
    columns = [limits.tally(series, limits.aimed(series, modes)) for modes in grid]
    shares = np.array([column.broken for column in columns]).T / series.replicas
    window_m = np.array([column.window_sums[:, 1] for column in columns]).T / series.replicas
    risks = dict(zip(limits.PROBABILITIES, shares, strict=True))
    return ModeMap(
        v1, v2, window_m, {name: risks[name] for name in limits.limits_on(key.route)}, series.replicas
    )
