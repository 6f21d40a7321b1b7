"""The likeliest parameters, their intervals, and which of them the log cannot tell."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from hump.calibration.evidence import Evidence
from hump.calibration.likelihood import FACTOR, MEANS, SDS, posterior, scores
from hump.model.speed_log import MIN_CUTS
from hump.work import Progress

_Z_95 = 1.959964
_LEAST_GAIN = 1e-4  # in the log-likelihood. The quadrature has small jumps, on which a finer search sticks.


def _for_each(mean: float, sd: float, factor: float) -> np.ndarray:
    return np.array([*[math.log(mean)] * len(MEANS), *[math.log(sd)] * len(SDS), factor])


_LOWEST, _HIGHEST = _for_each(0.1, 0.01, 0.1), _for_each(20, 20, 5)  # as in a hump file
_WIDEST = _for_each(1.25, 1.5, 0.3)  # half an interval that still tells: times over, times over, and plus


class Estimate(NamedTuple):
    """A figure with its 95 % interval. Where the log cannot tell it, the hump's own, and NaN for the ends."""

    value: float
    low: float = math.nan
    high: float = math.nan

    @property
    def is_fitted(self) -> bool:
        return not math.isnan(self.low)


class Fit(NamedTuple):
    parameters: np.ndarray
    told: np.ndarray  # the others are as they were given
    reach: np.ndarray  # half of each interval

    def estimate(self, parameter: int | np.integer) -> Estimate:
        reach = self.reach[parameter] if self.told[parameter] else math.nan
        ends = self.parameters[parameter] + np.array([0, -reach, reach])
        return Estimate(*(np.maximum(ends, 0) if parameter == FACTOR else np.exp(ends)).tolist())


def counted(evidence: Evidence, told: np.ndarray) -> np.ndarray:
    """The cuts that count. Those of a category whose law is unknown would pass its error on to the factor."""
    return told[MEANS][evidence.category]


def likeliest(evidence: Evidence, start: np.ndarray, free: np.ndarray, progress: Progress) -> np.ndarray:
    """The parameters of the largest likelihood, with all but the `free` ones as at the start."""
    if not free.any():
        return start
    # In units of about one standard error, the search is well scaled.
    at_start = posterior(evidence, start)
    unit = 1 / np.sqrt(1 + (scores(evidence, start, at_start)[:, free] ** 2).sum(axis=0))

    def moved(steps: np.ndarray) -> np.ndarray:
        parameters = start.copy()
        parameters[free] += unit * steps
        return parameters

    def cost(steps: np.ndarray) -> tuple[float, np.ndarray]:
        progress.step(progress.share)
        given = posterior(evidence, parameters := moved(steps))
        return -given.log_likelihood.sum(), -unit * scores(evidence, parameters, given).sum(axis=0)[free]

    bounds = Bounds((_LOWEST - start)[free] / unit, (_HIGHEST - start)[free] / unit)
    least_share = _LEAST_GAIN / max(abs(at_start.log_likelihood.sum()), 1)
    options = {"gtol": 0.01, "ftol": least_share, "maxfun": 300}
    return moved(minimize(cost, 0 * unit, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x)


def fit(evidence: Evidence, own: np.ndarray, start: np.ndarray, progress: Progress) -> Fit:
    """What the log cannot tell goes back to the hump's `own` figure, and the rest is fitted again."""
    enough = np.bincount(evidence.category, minlength=len(MEANS)) >= MIN_CUTS
    told = np.array([*enough, *enough, enough.any()])
    while told.any():
        cuts = evidence.of(counted(evidence, told))
        start = likeliest(cuts, np.where(told, start, own), told, progress)
        reach = _Z_95 * _standard_errors(cuts, start, told)
        at_limit = np.isclose(start, _LOWEST) | np.isclose(start, _HIGHEST)
        vague = told & (at_limit | ~(reach <= _WIDEST))
        vague[SDS] |= told[SDS] & (start[SDS] > start[MEANS])  # no law that a hump file takes
        vague[MEANS] |= told[MEANS] & ~told[SDS] & (start[SDS] > start[MEANS])
        if not vague.any():
            return Fit(start, told, reach)
        # A vague factor blurs every mean, and a vague sd its own mean, so these go first.
        first = next(kind for kind in (np.array([FACTOR]), SDS, MEANS) if vague[kind].any())
        told[first] &= ~vague[first]
        told[SDS] &= told[MEANS]
        told[FACTOR] &= told[MEANS].any()
    return Fit(own, told, np.full(len(own), np.nan))


def _scores(evidence: Evidence, parameters: np.ndarray) -> np.ndarray:
    return scores(evidence, parameters, posterior(evidence, parameters))


def _standard_errors(evidence: Evidence, parameters: np.ndarray, free: np.ndarray) -> np.ndarray:
    """From the likelihood's curvature, or by the sandwich rule if that gives more, as for a wrong law."""
    step, each = 1e-3, _scores(evidence, parameters)
    curvature = np.zeros((len(parameters), len(parameters)))
    for kind in (MEANS, SDS, np.full(len(MEANS), FACTOR)):  # a cut has one category, so all five move at once
        moved = parameters + step * np.isin(np.arange(len(parameters)), kind)
        np.add.at(curvature, kind[evidence.category], (each - _scores(evidence, moved)) / step)
    curvature = (curvature + curvature.T)[np.ix_(free, free)] / 2
    sizes, directions = np.linalg.eigh(curvature)
    covariance = directions / np.maximum(sizes, 1e-9) @ directions.T
    sandwich = ((each[:, free] @ covariance) ** 2).sum(axis=0)
    errors = np.full(len(parameters), np.nan)
    errors[free] = np.sqrt(np.maximum(np.diag(covariance), sandwich))
    return errors
