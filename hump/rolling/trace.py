"""Speed and time all along the route."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hump.rolling.series import Series
from hump.rolling.statistics import moments

_SHOWN_REPLICAS = 12


class Trace(NamedTuple):
    known: np.ndarray  # [point]: how many replicas have a value
    mean: np.ndarray
    sd: np.ndarray
    nominal: np.ndarray
    replicas: np.ndarray  # [replica, point]: the first few


def trace(
    series: Series, commands_m_s: ArrayLike, to_m: float | None = None
) -> tuple[np.ndarray, Trace, Trace]:
    """The points, closer together where the cut is braked, and the speed and time at them."""
    to_m = to_m or series.route.aim_point_m
    braked_m = np.linspace(series.entry_m, series.exit_m, 5).ravel()
    at_m = np.unique(
        np.r_[to_m * np.linspace(0, 1, 71) ** 1.4, braked_m[braked_m < to_m]].round(2).clip(0, to_m)
    )
    known, mean, sd = moments(series.roll(commands_m_s, summed_m=at_m).sums[0])
    nominal = series.nominal.roll(commands_m_s, at_m)
    few = series.first(_SHOWN_REPLICAS).roll(commands_m_s, at_m)
    speed, time = (
        Trace(known[:, q], mean[:, q], sd[:, q], nominal[q][0, :, 0], few[q][0].T) for q in range(2)
    )
    return at_m, speed, time
