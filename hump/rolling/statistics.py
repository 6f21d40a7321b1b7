"""Means, probabilities and histograms of a series."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

CONFIDENCE = 0.95
TAIL = (1 - CONFIDENCE) / 2  # on either side of an interval
_LEAST_EXPECTED = 5  # in a bin of Pearson's test


class Spread(NamedTuple):
    mean: float
    sd: float
    nominal: float


class Moments(NamedTuple):
    known: np.ndarray  # how many replicas have a value
    mean: np.ndarray
    sd: np.ndarray


def moments(sums: np.ndarray) -> Moments:
    """From count, sum and sum of squares along the last axis; NaN where there are too few values."""
    count, total, squares = np.moveaxis(sums, -1, 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = total / count
        variance = np.where(count > 1, np.maximum(squares - total * mean, 0) / (count - 1), np.nan)
    return Moments(count.astype(int), mean, np.sqrt(variance))


def sums_of(values: np.ndarray) -> np.ndarray:
    """Count, sum and sum of squares of the finite values along the last axis."""
    known = np.isfinite(values)
    kept = np.where(known, values, 0).astype(float)
    return np.stack([known.sum(axis=-1), kept.sum(axis=-1), (kept * kept).sum(axis=-1)], axis=-1)


def spread(sums: np.ndarray, nominal: float) -> Spread:
    _, mean, sd = moments(sums)
    return Spread(float(mean), float(sd), float(nominal) if np.isfinite(nominal) else np.nan)


class Estimate(NamedTuple):
    """A mean over independent runs, with its confidence interval. NaN where the runs are too few."""

    mean: float
    low: float
    high: float


def students_reach(sd: ArrayLike, count: int, confidence: float = CONFIDENCE) -> np.ndarray:
    """The half-width of a mean's confidence interval."""
    return special.stdtrit(count - 1, (1 + confidence) / 2) * np.asarray(sd) / np.sqrt(count)


class Probability(NamedTuple):
    """A share of the replicas, with its Clopper–Pearson confidence interval."""

    value: float
    low: float
    high: float


@lru_cache(4096, typed=True)
def probability(count: int, replicas: int) -> Probability:
    low = special.betaincinv(count, replicas - count + 1, TAIL) if count else 0.0
    high = special.betaincinv(count + 1, replicas - count, 1 - TAIL) if count < replicas else 1.0
    return Probability(count / replicas, float(low), float(high))


class Arriving(NamedTuple):
    """The replicas that reach the aim point: their share, and their speed there."""

    share: Probability
    speed_m_s: Spread


def arriving(sums: np.ndarray, nominal_m_s: float) -> Arriving:
    """From the sums [speed or time, 3] at a point. One that stopped short has a speed of 0, and no time."""
    (replicas, *speed_sums), arrived = sums[0], sums[1, 0]
    share = probability(int(arrived), int(replicas)) if replicas else Probability(np.nan, np.nan, np.nan)
    return Arriving(share, spread(np.array([arrived, *speed_sums]), nominal_m_s or np.nan))


class NormalFit(NamedTuple):
    """A histogram, its fitted normal law, and Pearson's test, which is NaN where there are too few bins."""

    edges: np.ndarray
    counts: np.ndarray
    mean: float
    sd: float
    chi_squared: float
    degrees_of_freedom: int
    p_value: float


def fit_normal(values: np.ndarray) -> NormalFit:
    values = values[np.isfinite(values)].astype(float)
    mean, sd, _ = spread(sums_of(values), np.nan)
    if not len(values):
        return NormalFit(np.zeros(1), np.zeros(0, int), mean, sd, np.nan, 0, np.nan)
    if np.ptp(values) < 1e-4:  # one value, but for rounding
        return NormalFit(
            mean + np.array([-0.005, 0.005]), np.array([len(values)]), mean, 0, np.nan, 0, np.nan
        )
    counts, edges = np.histogram(values, min(60, int(np.ceil(2 * len(values) ** (1 / 3)))))  # Rice's rule
    below = np.concatenate([[0], special.ndtr((edges[1:-1] - mean) / sd), [1]]) * len(values)
    starts = [0]
    for index in range(1, len(counts)):
        if min(below[index] - below[starts[-1]], below[-1] - below[index]) >= _LEAST_EXPECTED:
            starts.append(index)
    freedom = len(starts) - 3
    if freedom < 1:
        return NormalFit(edges, counts, mean, sd, np.nan, 0, np.nan)
    observed, expected = np.add.reduceat(counts, starts), np.diff(below[[*starts, -1]])
    # scipy.stats.chisquare gives the same, but takes a second to import and a millisecond to call.
    chi_squared = float(np.sum((observed - expected) ** 2 / expected))
    return NormalFit(
        edges, counts, mean, sd, chi_squared, freedom, float(special.chdtrc(freedom, chi_squared))
    )
