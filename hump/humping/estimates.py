"""Means over humpings, with their confidence intervals."""

import math

import numpy as np
from scipy import special

from hump.rolling.statistics import TAIL, Estimate, students_reach

_ROUNDING = 1e-12  # of a sum of squares: a figure that scatters less is the same in every humping


def estimate(count: int, total: float, squares: float, step: float = 0.0) -> Estimate:
    """Of a figure that is never negative, from the sum and the sum of squares over `count` humpings.

    A figure that counts events grows by up to `step` with each. Its interval is Fay and Feuer's, which allows
    for one more event, and so does not claim that what was never seen cannot happen. Others get Student's.
    """
    mean = total / count
    if count < 2:
        return Estimate(mean, math.nan, math.nan)
    variance = max(squares - total * mean, 0) * count / (count - 1)  # of the total
    if variance < _ROUNDING * squares:
        variance = 0.0
    if not step:
        reach = _reach(count, variance)
        return Estimate(mean, max(mean - reach, 0.0), mean + reach)
    low = _gamma_quantile(total, variance, TAIL) if total and variance else total
    return Estimate(mean, low / count, _gamma_quantile(total + step, variance + step**2, 1 - TAIL) / count)


def difference(before: np.ndarray, after: np.ndarray, step: float = 0.0) -> Estimate:
    """From the same humpings under two settings. With none that differ, it reaches as far as `estimate`."""
    changes = after - before
    count, mean = len(changes), float(changes.mean())
    if count < 2:
        return Estimate(mean, math.nan, math.nan)
    unseen = (step * math.log(TAIL) / special.ndtri(TAIL)) ** 2
    reach = _reach(count, count * float(changes.var(ddof=1)) + unseen)
    return Estimate(mean, mean - reach, mean + reach)


def _reach(count: int, variance: float) -> float:
    """From the variance of the total."""
    return float(students_reach(math.sqrt(variance / count), count))


def _gamma_quantile(mean: float, variance: float, share: float) -> float:
    return float(special.gammaincinv(mean**2 / variance, share)) * variance / mean
