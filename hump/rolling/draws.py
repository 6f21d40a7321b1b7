"""The random factors of a cut: drawn, at their means, or at given quantiles.

Every factor is the quantile of 32 random bits. So a seed gives the same numbers in every release of NumPy,
and the same replica is a good or a bad runner in every category.
"""

import math
from collections.abc import Mapping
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


def draw(hump: Hump, consist: Consist, count: int, seed: np.random.SeedSequence) -> Draws:
    """An even number of replicas. The order of the bits is part of what a stored seed means: keep it."""
    wagons, each = len(consist), 2 + _bends(hump)
    words = np.random.SFC64(seed).random_raw((7 + wagons * each) * count // 2)
    bits = words.view(np.uint32).reshape(-1, count)
    own = bits[7:].reshape(wagons, each, count)
    return _from_bits(hump, consist, Draws(own[:, 0], own[:, 1], own[:, 2:], bits[:3], bits[3], bits[4:7]))


def at_quantiles(hump: Hump, consist: Consist, quantiles: Mapping[str, np.ndarray]) -> Draws:
    """Replicas at chosen quantiles from 0 to 1: an array for each field of `Draws`, in that field's shape."""
    bits = {
        name: np.clip(share * 2.0**32, 0, 2**32 - 1).astype(np.uint32) for name, share in quantiles.items()
    }
    return _from_bits(hump, consist, Draws(**bits))


def _from_bits(hump: Hump, consist: Consist, bits: Draws) -> Draws:
    given, order = hump.assumptions, hump.assumptions.bend_erlang_order
    mass_t, resistance = np.empty((2, *bits.mass_t.shape), f32)
    for w, wagon in enumerate(consist):
        law = CATEGORIES[wagon.category]
        if wagon.mass_t is None:
            underload_t = given.underload_mean_t if wagon.category == "T" else None
            mass_t[w] = _values(bits.mass_t[w], _mass_table(*mass_range_t(hump, wagon), underload_t))
        else:
            mass_t[w] = wagon.mass_t
        if wagon.resistance_n_kn is None:
            resistance[w] = _values(bits.resistance_n_kn[w], _gamma_table(law.shape, law.rate))
        else:
            resistance[w] = wagon.resistance_n_kn
    error_sd_m_s = np.array([[retarder.exit_error_m_s] for retarder in hump.retarders], f32)
    return Draws(
        mass_t=mass_t,
        resistance_n_kn=resistance,
        bend=_values(bits.bend, _gamma_table(order, order)),
        braking=_values(bits.braking, _factor_table(given.braking_sd)),
        air=_values(bits.air, _factor_table(given.air_sd)),
        exit_error_m_s=error_sd_m_s * _values(bits.exit_error_m_s, _NORMAL),
    )


def _values(bits: np.ndarray, table: np.ndarray) -> np.ndarray:
    return look_up(np.ravel(bits), table).reshape(bits.shape)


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
