"""Checks of a fit: on rows that were kept out of it, and of the gamma law itself."""

from typing import NamedTuple

import numpy as np
from scipy import special

from hump.calibration.estimate import Estimate, Fit, counted, likeliest
from hump.calibration.evidence import Evidence
from hump.calibration.likelihood import FACTOR, MEANS, gamma_of, in_resistance, posterior, scores
from hump.model.tables import CATEGORIES, Category
from hump.rolling.statistics import probability
from hump.work import Progress

BAND = 0.9
FOLDS = 5
FALSE_ALARM = 0.01  # the chance that a log of gamma laws is flagged
_LEAST_FOR_SHAPE = 100  # cuts
_SHAPE_ORDERS = (3, 4, 5, 6)  # the first two are taken up by the mean and the sd


class Predictions(NamedTuple):
    """Of the speed at the end of each cut's longest stretch, from the speed at its start and the laws."""

    speed_m_s: np.ndarray  # at the mean resistance
    rank: np.ndarray  # the chance of a speed no higher than the measured one
    stopped: np.ndarray

    def below(self, rank: float) -> np.ndarray:
        """1 or 0 for a cut that moves. A stop stands for every rank up to its own, and counts in part."""
        return np.where(self.stopped, np.minimum(rank / self.rank, 1), self.rank <= rank)

    @property
    def inside(self) -> np.ndarray:
        return self.below((1 + BAND) / 2) - self.below((1 - BAND) / 2)

    @property
    def share_inside(self) -> Estimate:
        return Estimate(*probability(round(self.inside.sum()), len(self.inside)))


class Check(NamedTuple):
    """Arrays by cut."""

    rows: np.ndarray
    measured_m_s: np.ndarray
    before: Predictions
    after: Predictions

    def error_m_s(self, predictions: Predictions) -> float:
        """The root of the mean square."""
        return float(np.sqrt(np.mean((self.measured_m_s - predictions.speed_m_s) ** 2)))


class Shape(NamedTuple):
    """The test of the gamma law."""

    p_value: float  # NaN where there are too few cuts
    categories: tuple[Category, ...] = ()  # those that fail it on their own

    @property
    def is_gamma(self) -> bool | None:
        return None if np.isnan(self.p_value) else bool(self.p_value >= FALSE_ALARM)


def predict(evidence: Evidence, parameters: np.ndarray) -> Predictions:
    shape, rate = gamma_of(evidence, parameters)
    constant, slope = (evidence.end @ in_resistance(parameters[FACTOR])).T
    energy = evidence.end_speed_m_s**2 / 2 - evidence.end_sd * (constant - slope * shape / rate)
    # The chance of a speed as low as the measured one is the likelihood of a stop, moved up to that speed.
    as_stop = evidence._replace(squares=0 * evidence.squares, stop=evidence.end, stopped=shape > 0)
    rank = np.clip(np.exp(posterior(as_stop, parameters).log_likelihood), 1e-12, 1)
    return Predictions(np.sqrt(2 * np.maximum(energy, 0)), rank, evidence.end_speed_m_s == 0)


def kept_out(evidence: Evidence, whole: Fit, seed: int, progress: Progress) -> Predictions:
    """Each fifth of the cuts, as predicted by a fit to the other four."""
    count = len(evidence.category)
    folds, found = np.random.default_rng(seed).permutation(count) % FOLDS, np.empty((3, count))
    for fold in range(FOLDS):
        progress.step(fold / FOLDS)
        others = evidence.of((folds != fold) & counted(evidence, whole.told))
        parameters = likeliest(others, whole.parameters, whole.told, progress)
        found[:, folds == fold] = predict(evidence.of(folds == fold), parameters)
    return Predictions(found[0], found[1], found[2] > 0)


def shape_test(evidence: Evidence, whole: Fit) -> Shape:
    """Neyman's smooth test: would the likelihood rise if the laws could bend away from gamma?

    It is made on all cuts and on each category, so the smallest p-value is multiplied by the number of tests.
    """
    evidence = evidence.of(counted(evidence, whole.told))
    groups = {None: evidence.category >= 0} | {
        name: evidence.category == at for name, at in zip(CATEGORIES, MEANS, strict=True)
    }
    if not (groups := {name: cuts for name, cuts in groups.items() if cuts.sum() >= _LEAST_FOR_SHAPE}):
        return Shape(np.nan)
    given, (shape, rate) = posterior(evidence, whole.parameters), gamma_of(evidence, whole.parameters)
    rank = special.gammainc(shape[:, None], rate[:, None] * given.resistance_n_kn)
    bends = np.column_stack([given.mean(special.eval_sh_legendre(order, rank)) for order in _SHAPE_ORDERS])
    bends /= evidence.wagons[:, None]  # a mean of several wagons hides the shape of their law
    fitted = scores(evidence, whole.parameters, given)

    def p_value(cuts: np.ndarray) -> float:
        own = bends * cuts[:, None]
        own -= fitted @ np.linalg.lstsq(fitted, own)[0]  # less what the fitted figures could take up
        total = own.sum(axis=0)
        statistic = total @ np.linalg.pinv(own.T @ own) @ total
        return min(1.0, len(groups) * float(special.chdtrc(len(_SHAPE_ORDERS), statistic)))

    found = {name: p_value(cuts) for name, cuts in groups.items()}
    return Shape(min(found.values()), tuple(name for name, p in found.items() if name and p < FALSE_ALARM))
