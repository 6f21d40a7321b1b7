"""Least squares on a plan, with confidence intervals from independent runs of the whole plan.

A simulated response scatters only by sampling, so the runs give the intervals. What the polynomial misses is
no error of its coefficients, and is reported apart as goodness of fit.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hump.rolling.statistics import CONFIDENCE, probability, students_reach
from hump.studies.plans import Term


def run_seeds(seed: int, runs: int) -> list[int]:
    """A seed for each independent run. The first is the scenario's own, so `hump roll` repeats that run."""
    return [seed, *np.random.SeedSequence(seed).generate_state(runs - 1).tolist()]


def over_runs(values: ArrayLike, confidence: float = CONFIDENCE) -> np.ndarray:
    """[mean, low or high, ...]: the mean along the first axis, with Student's confidence interval."""
    runs = np.asarray(values, float)
    mean, reach = runs.mean(axis=0), students_reach(runs.std(axis=0, ddof=1), len(runs), confidence)
    return np.array([mean, mean - reach, mean + reach])


def share_over_runs(shares: ArrayLike, trials: int, confidence: float = CONFIDENCE) -> np.ndarray:
    """[mean, low or high] of each run's share of so many trials in all.

    Runs may differ more than trials do. But where they happen to agree, as when the event never comes, the
    count of trials still leaves doubt.
    """
    share, low, high = over_runs(shares, confidence).tolist()
    if np.isnan(share) or not trials:
        return np.full(3, np.nan)
    counted = probability(min(round(share * trials), trials), trials)
    return np.array([share, max(min(low, counted.low), 0), min(max(high, counted.high), max(share, 1))])


def with_unseen_events(coefficients: np.ndarray, trials: int) -> np.ndarray:
    """A share's coefficients [term, value or low or high], each with room for an event that never came."""
    value, low, high = coefficients.T
    unseen = probability(0, trials).high
    low, high = np.minimum(low, value - unseen), np.maximum(high, value + unseen)
    low[0], high[0] = max(low[0], min(value[0], 0)), min(high[0], max(value[0], 1))  # the constant is a share
    return np.transpose([value, low, high])


def columns(coded: ArrayLike, terms: Sequence[Term]) -> np.ndarray:
    """[point, term]"""
    factors = np.asarray(coded, float)
    return np.column_stack([factors[:, list(term)].prod(axis=1) for term in terms])


def polynomial(coded: ArrayLike, coefficients: Mapping[Term, float]) -> np.ndarray:
    """[point]"""
    return columns(coded, list(coefficients)) @ list(coefficients.values())


def explained(observed: np.ndarray, fitted: np.ndarray) -> float:
    """R², which is NaN where the response does not vary."""
    if len(observed) < 2 or not np.ptp(observed) > 1e-9 * np.abs(observed).max():
        return np.nan
    return float(1 - np.mean((observed - fitted) ** 2) / observed.var())


def rms(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2))) if len(values) else np.nan


class Regression(NamedTuple):
    terms: Sequence[Term]
    coefficients: np.ndarray  # [term, value or low or high]
    fitted: np.ndarray  # [point]
    points: int  # those with a response in every run
    r_squared: float
    residual_rms: float
    sampling_rms: float  # the residual that sampling alone would leave
    by_run: np.ndarray  # [run, term]: the coefficients

    @property
    def exists(self) -> bool:
        return bool(np.isfinite(self.coefficients).all())


def regress(coded: ArrayLike, terms: Sequence[Term], responses: ArrayLike) -> Regression:
    """Fit responses [run, point], less the points that lack one. All is NaN if too few points remain."""
    model, given = columns(coded, terms), np.asarray(responses, float)
    known = np.isfinite(given).all(axis=0)
    kept, count = given[:, known], int(known.sum())
    if count < len(terms) or np.linalg.matrix_rank(model[known]) < len(terms):
        none = np.full((len(given), len(terms)), np.nan)
        return Regression(terms, over_runs(none).T, model[:, 0] * np.nan, count, np.nan, np.nan, np.nan, none)
    by_run = np.linalg.lstsq(model[known], kept.T)[0].T
    by_run[np.abs(by_run) < 1e-12 * np.abs(kept).max()] = 0  # a factor without effect has none
    coefficients = over_runs(by_run).T
    fitted, mean = model @ coefficients[:, 0], kept.mean(axis=0)
    noise = (kept - by_run @ model[known].T).std(axis=0, ddof=1) / np.sqrt(len(kept))
    return Regression(
        terms,
        coefficients,
        fitted,
        count,
        explained(mean, fitted[known]),
        rms(mean - fitted[known]),
        rms(noise),
        by_run,
    )
