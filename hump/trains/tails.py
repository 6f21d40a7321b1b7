"""Small probabilities of non-separation, from series too short to count them.

What matters is how late a leader can clear an element, and how early a follower can enter it. Each of those
tails is fitted against the normal score z of its replicas' ranks, as time = a + b z + c z². The two cuts are
independent, so the likeliest way to fail lies at some distance β from the origin of their two scores, and the
probability is Φ(−β): the first-order reliability method.
"""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from hump.trains.links import CLEARS, ENTERS, Link

_LEAST_SLOPE_S = 1e-4
_TYPICAL_SCORE = 2.0  # where the two tails' slopes are compared
_NEGLIGIBLE_SCORE = 6.0  # a probability of 1e-9
_REACH = np.array([1, _NEGLIGIBLE_SCORE, _NEGLIGIBLE_SCORE**2, 1e9])  # times a tail: its worst that counts


def fit_tails(time_s: np.ndarray) -> np.ndarray:
    """From times [mode, enters or clears, element, replica] to [mode, enters or clears, element, 4].

    The last axis holds a, b, c and the share of replicas that stop short. Entry times are negated, so that in
    both tails more is worse.
    """
    # Modes that differ only in V2 have the same times above position 2, and those are fitted once.
    is_new = np.ones(time_s.shape[:-1], bool)
    is_new[1:] = (time_s[1:] != time_s[:-1]).any(axis=-1)
    tails = _fitted(time_s[is_new], np.nonzero(is_new)[1] == ENTERS)
    row = np.where(is_new, is_new.cumsum().reshape(is_new.shape) - 1, 0)
    return tails[np.maximum.accumulate(row)]


def _fitted(ranked: np.ndarray, enters: np.ndarray) -> np.ndarray:
    """From times [row, replica], which are sorted in place, to [row, 4]."""
    ranked.sort()  # NaN goes last
    stopped = np.zeros(len(ranked))
    if (short := np.isnan(ranked[:, -1])).any():
        rows = ranked[short]
        stopped[short] = np.isnan(rows).mean(axis=-1)
        ranked[short] = np.where(
            np.isnan(rows), np.nan_to_num(np.fmax.reduce(rows, 1), nan=1e4)[:, None], rows
        )
    weights = _fitting_weights(ranked.shape[-1])
    half = len(weights)
    worst = ranked[:, -half:]
    worst[enters] = -ranked[enters, half - 1 :: -1]
    # einsum, since a matrix product's last bits may depend on the threads of the linear algebra library.
    fitted = np.einsum("...r,kr->...k", worst - worst[..., :1], weights.T.copy()).astype(float)
    # A tail that flattens out is carried on straight, which errs on the safe side.
    tails = np.where(fitted[..., 2:3] > 0, fitted[..., :3], fitted[..., 3:])
    tails[..., 0] += worst[..., 0]
    tails[..., 1] = np.maximum(tails[..., 1], _LEAST_SLOPE_S)
    return np.concatenate([tails, stopped[..., None]], axis=-1)


@lru_cache(8)
def _fitting_weights(replicas: int) -> np.ndarray:
    """Least squares on the worse half of the ranks: a, b, c of a parabola, then of a line for z ≥ 0.5."""
    scores = ndtri((np.arange(replicas // 2, replicas) + 0.625) / (replicas + 0.25))  # Blom's
    powers = np.vander(scores, 3, increasing=True)
    outer = scores >= min(0.5, scores[-1])
    fits = [np.linalg.pinv(powers), np.linalg.pinv(powers * outer[:, None] * [1, 1, 0])]
    return np.concatenate(fits).T.astype(np.float32)


def non_separation(
    link: Link, required_s: np.ndarray, leader: np.ndarray, follower: np.ndarray
) -> np.ndarray:
    """The probability [leader's mode, follower's mode] that any of the link's intervals is too short."""
    separates = np.ones((len(leader), len(follower)))
    latest_s = (leader[:, CLEARS] * _REACH).sum(axis=-1).max(axis=0)
    earliest_s = (follower[:, ENTERS, :, :3] * _REACH[:3]).sum(axis=-1).max(axis=0)
    for element in link.elements:
        late, early = leader[:, CLEARS, element], follower[:, ENTERS, element]
        spare_s = link.headway_s - required_s[element]
        if latest_s[element] + earliest_s[element] > spare_s:
            separates *= ndtr(_score(spare_s, late.T[:, :, None], early.T[:, None])) * (1 - late[:, 3:])
    # To three digits, so that risks which differ only by rounding tie, and the window decides.
    mantissa, exponent = np.frexp(1 - separates)
    return np.ldexp(mantissa.round(3), exponent)


def _score(spare_s: float, late: np.ndarray, early: np.ndarray) -> np.ndarray:
    """β: where the two tails use up the spare time, along the direction in which they grow fastest."""
    (a1, b1, c1, _), (a2, b2, c2, _) = late, early
    slope1, slope2 = b1 + 2 * _TYPICAL_SCORE * c1, b2 + 2 * _TYPICAL_SCORE * c2
    squared = slope1**2 + slope2**2
    linear = (b1 * slope1 + b2 * slope2) / np.sqrt(squared)
    square = (c1 * slope1**2 + c2 * slope2**2) / squared
    margin_s = spare_s - a1 - a2
    return 2 * margin_s / (linear + np.sqrt(linear**2 + 4 * square * np.maximum(margin_s, 0)))
