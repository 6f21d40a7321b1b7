"""The random factors of a cut: drawn, at their means, or at given quantiles.

Every factor is the quantile of 32 random bits. So a seed gives the same numbers in every release of NumPy,
and the same replica is a good or a bad runner in every category.
"""

import math
from functools import lru_cache

import numpy as np
from scipy.special import gammainccinv, gammaincinv, ndtri

from hump.kernels.layout import Draws, f32
from hump.kernels.quantiles import TAILS, look_up
from hump.model import Consist, Hump, Wagon
from hump.model.cut import mass_range_t, mean_mass_t
from hump.model.tables import CATEGORIES

_BOTH_TAILS = np.array([TAILS, 1 - TAILS])
_NORMAL = ndtri(_BOTH_TAILS).astype(f32)


class RandomFactors:
    """The laws of one cut's factors. Each number of a replica is a row here, in the order of `Draws`."""

    def __init__(self, hump: Hump, consist: Consist) -> None:
        given, order = hump.assumptions, hump.assumptions.bend_erlang_order
        self._wagons, self._bends = len(consist), _bends(hump)
        tables = [
            *(_mass_law(hump, wagon) for wagon in consist),
            *map(_resistance_law, consist),
            *[_gamma_table(order, order)] * (self._wagons * self._bends),
            *[_factor_table(given.braking_sd)] * 3,
            _factor_table(given.air_sd),
            *(_normal_table(retarder.exit_error_m_s) for retarder in hump.retarders),
        ]
        distinct = {id(table): table for table in tables}
        self._tables = np.array(list(distinct.values()))
        self._table_of = np.array(list(map(list(distinct).index, map(id, tables))))
        # The order of the bits is part of what a stored seed means: keep it.
        own = np.arange(7, len(tables)).reshape(self._wagons, -1)
        self._bits_of = np.concatenate([own[:, 0], own[:, 1], own[:, 2:].ravel(), np.arange(7)])

    def draw(self, count: int, seed: np.random.SeedSequence) -> Draws:
        """An even number of replicas."""
        words = np.random.SFC64(seed).random_raw(len(self._bits_of) * count // 2)
        return self._looked_up(words.view(np.uint32).reshape(-1, count), self._bits_of)

    def at_quantiles(self, quantiles: np.ndarray) -> Draws:
        """Replicas at chosen quantiles from 0 to 1, [row, replica]."""
        bits = np.clip(quantiles * 2.0**32, 0, 2**32 - 1).astype(np.uint32, order="C")
        return self._looked_up(bits, np.arange(len(self._bits_of)))

    def _looked_up(self, bits: np.ndarray, bits_of: np.ndarray) -> Draws:
        rows, wagons = look_up(bits, bits_of, self._tables, self._table_of), self._wagons
        bend = rows[2 * wagons : -7].reshape(wagons, self._bends, bits.shape[1])
        return Draws(rows[:wagons], rows[wagons : 2 * wagons], bend, rows[-7:-4], rows[-4], rows[-3:])


def _mass_law(hump: Hump, wagon: Wagon) -> np.ndarray:
    underloaded = wagon.category == "T" and wagon.mass_t is None
    return _mass_table(*mass_range_t(hump, wagon), hump.assumptions.underload_mean_t if underloaded else None)


def _resistance_law(wagon: Wagon) -> np.ndarray:
    if wagon.resistance_n_kn is None:
        return _gamma_table(CATEGORIES[wagon.category].shape, CATEGORIES[wagon.category].rate)
    return _constant_table(wagon.resistance_n_kn)


@lru_cache(32)
def _constant_table(value: float) -> np.ndarray:
    return np.full_like(_NORMAL, value)


@lru_cache(32)
def _normal_table(sd: float) -> np.ndarray:
    return sd * _NORMAL


@lru_cache(32)
def _gamma_table(shape: float, rate: float) -> np.ndarray:
    return (np.array([gammaincinv(shape, TAILS), gammainccinv(shape, TAILS)]) / rate).astype(f32)


@lru_cache(32)
def _factor_table(sd: float) -> np.ndarray:
    return np.maximum(1 + sd * _NORMAL, 0)


@lru_cache(64)
def _mass_table(low_t: float, high_t: float, underload_mean_t: float | None) -> np.ndarray:
    if underload_mean_t is None:
        return (low_t + (high_t - low_t) * _BOTH_TAILS).astype(f32)
    mean_t = max(underload_mean_t, 1e-9)
    return (high_t + mean_t * np.log1p((1 - _BOTH_TAILS) * math.expm1((low_t - high_t) / mean_t))).astype(f32)


def nominal(hump: Hump, consist: Consist, count: int = 1) -> Draws:
    """Every factor at its mean."""

    def repeated(values: list[float]) -> np.ndarray:
        return np.repeat(np.array(values, f32)[:, None], count, axis=1)

    def mean_resistance_n_kn(wagon: Wagon) -> float:
        law = CATEGORIES[wagon.category]
        return law.shape / law.rate if wagon.resistance_n_kn is None else wagon.resistance_n_kn

    return Draws(
        mass_t=repeated([mean_mass_t(hump, wagon) for wagon in consist]),
        resistance_n_kn=repeated([mean_resistance_n_kn(wagon) for wagon in consist]),
        bend=np.ones((len(consist), _bends(hump), count), f32),
        braking=np.ones((3, count), f32),
        air=np.ones(count, f32),
        exit_error_m_s=np.zeros((3, count), f32),
    )


def _bends(hump: Hump) -> int:
    return len(hump.switches) + len(hump.curves)
