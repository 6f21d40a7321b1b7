"""The likelihood of a log, with each cut's unknown resistance integrated out.

A cut of n wagons has the mean of n draws, which is gamma with n times the shape and the rate. Readings of a
moving cut count by their normal density, and a stop by its probability.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from hump.calibration.evidence import Evidence
from hump.model import Hump
from hump.model.tables import CATEGORIES

# The parameters are one array: the logarithms of the categories' means, those of their sds, and the factor.
MEANS = np.arange(len(CATEGORIES))
SDS = len(CATEGORIES) + np.arange(len(CATEGORIES))
FACTOR = 2 * len(CATEGORIES)
_HIGHEST_N_KN = 40.0
_NEGLIGIBLE = 16.0  # in the logarithm of a density, below its peak
_SEARCH = np.linspace(0, 1, 17)
_NODES, _WEIGHTS = special.roots_sh_legendre(40)


def parameters_of(hump: Hump) -> np.ndarray:
    means, sds = zip(*((law.mean, law.sd) for law in hump.resistance_laws), strict=True)
    return np.append(np.log([*means, *sds]), hump.fitted.bend_factor or 1.0)


def gamma_of(evidence: Evidence, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The shape and the rate of each cut's mean resistance."""
    mean, sd = np.exp(parameters[MEANS])[evidence.category], np.exp(parameters[SDS])[evidence.category]
    return evidence.wagons * (mean / sd) ** 2, evidence.wagons * mean / sd**2


def in_resistance(factor: float) -> np.ndarray:
    """At a given factor, terms · (1, −w, −f, −w f) is a − b w. This matrix turns the terms into a and b."""
    return np.array([[1, 0], [0, 1], [-factor, 0], [0, factor]])


class Posterior(NamedTuple):
    """What each cut's resistance may be, given its readings and the laws."""

    log_likelihood: np.ndarray  # [cut], but for a constant
    resistance_n_kn: np.ndarray  # [cut, node]
    weight: np.ndarray  # [cut, node]; they sum to 1

    def mean(self, values: np.ndarray) -> np.ndarray:
        return np.einsum("cn,cn->c", self.weight, values)


def posterior(evidence: Evidence, parameters: np.ndarray) -> Posterior:
    """By Gauss–Legendre quadrature in √w, over the range in which the integrand is worth counting."""
    shape, rate = gamma_of(evidence, parameters)
    turn = in_resistance(parameters[FACTOR])
    squares, stopped = turn.T @ evidence.squares @ turn, evidence.stopped
    stop = evidence.stop[stopped] @ turn
    power, linear, square = (
        part[:, None] for part in (2 * shape - 1, squares[:, 0, 1] - rate, squares[:, 1, 1] / 2)
    )

    def log_density(root: np.ndarray) -> np.ndarray:
        w = root * root
        found = power * np.log(root) + w * (linear - square * w)
        found[stopped] += special.log_ndtr(stop[:, :1] - stop[:, 1:] * w[stopped])
        return found

    low, width = np.full((len(shape), 1), 1e-3), np.full((len(shape), 1), _HIGHEST_N_KN**0.5)
    for _ in range(3):  # it has one peak, so each round closes in on it
        found = log_density(low + width * _SEARCH)
        counts = found > found.max(axis=1, keepdims=True) - _NEGLIGIBLE
        before = _SEARCH[np.maximum(counts.argmax(axis=1) - 1, 0), None]
        after = _SEARCH[np.maximum(counts[:, ::-1].argmax(axis=1) - 1, 0), None]
        low, width = low + width * before, width * (1 - before - after)
    root = low + width * _NODES
    found = log_density(root)
    peak = found.max(axis=1)
    weight = np.exp(found - peak[:, None]) * _WEIGHTS
    total = weight.sum(axis=1)
    constant = shape * np.log(rate) - special.gammaln(shape) - squares[:, 0, 0] / 2
    return Posterior(constant + peak + np.log(2 * width[:, 0] * total), root * root, weight / total[:, None])


def scores(evidence: Evidence, parameters: np.ndarray, given: Posterior) -> np.ndarray:
    """The slope of each cut's log-likelihood in each parameter: [cut, parameter]."""
    (shape, rate), w = gamma_of(evidence, parameters), given.resistance_n_kn
    mean_w, turn = given.mean(w), in_resistance(parameters[FACTOR])
    by_log_shape = shape * (np.log(rate) - special.digamma(shape) + given.mean(np.log(w)))
    by_log_rate = shape - rate * mean_w
    mixed = turn.T @ evidence.squares[:, :, 2:]  # of a and b with the terms in f and in w f
    by_factor = (
        mixed[:, 0, 0] + (mixed[:, 0, 1] - mixed[:, 1, 0]) * mean_w - mixed[:, 1, 1] * given.mean(w * w)
    )
    stopped, stop = evidence.stopped, evidence.stop[evidence.stopped]
    bound = stop @ turn[:, :1] - stop @ turn[:, 1:] * w[stopped]
    hazard = np.sqrt(2 / np.pi) / special.erfcx(-bound / np.sqrt(2))  # the slope of log Φ
    bound_by_factor = stop[:, 2:3] + stop[:, 3:] * w[stopped]
    by_factor[stopped] -= (given.weight[stopped] * hazard * bound_by_factor).sum(axis=1)
    found, cuts = np.zeros((len(shape), len(parameters))), np.arange(len(shape))
    found[cuts, MEANS[evidence.category]] = 2 * by_log_shape + by_log_rate
    found[cuts, SDS[evidence.category]] = -2 * (by_log_shape + by_log_rate)
    found[:, FACTOR] = by_factor
    return found
