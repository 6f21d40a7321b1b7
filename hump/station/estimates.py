"""Means with confidence intervals from independent runs, and the paper's check against observed times."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hump.rolling.statistics import CONFIDENCE, Estimate, students_reach


def estimate(runs: Iterable[float]) -> Estimate:
    """Student's interval. A run in which the thing never happened is left out."""
    values = np.array([value for value in runs if not math.isnan(value)])
    mean = float(values.mean()) if len(values) else math.nan
    if len(values) < 2:
        return Estimate(mean, math.nan, math.nan)
    half = float(students_reach(values.std(ddof=1), len(values)))
    return Estimate(mean, mean - half, mean + half)


class Adequacy(NamedTuple):
    """The two-sided Wilcoxon–Mann–Whitney test of one dwell time; `u` is that of the observed sample."""

    dwell: str
    observed: int
    observed_median_min: float
    simulated: int
    simulated_median_min: float
    u: float
    p_value: float
    agrees: bool | None  # None when the model has no such dwell


def rounded(minutes: Sequence[float] | np.ndarray) -> np.ndarray:
    """Equal times differ in their last bits, as differences of clock readings; a rank test must tie them."""
    return np.round(minutes, 6)


def adequacy(dwell: str, observed_min: Sequence[float], simulated_min: np.ndarray) -> Adequacy:
    from scipy.stats import mannwhitneyu  # slow to import, and seldom needed

    seen = (dwell, len(observed_min), float(np.median(observed_min)), len(simulated_min))
    if not len(simulated_min):
        return Adequacy(*seen, math.nan, math.nan, math.nan, None)
    u, p_value = map(float, mannwhitneyu(rounded(observed_min), rounded(simulated_min)))
    return Adequacy(*seen, float(np.median(simulated_min)), u, p_value, not p_value < 1 - CONFIDENCE)
