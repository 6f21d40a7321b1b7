"""The random factors of a cut: drawn, at their means, or at given quantiles.

Every factor is the quantile of 32 random bits. So a seed gives the same numbers in every release of NumPy,
and the same replica is a good or a bad runner in every category.
"""

import hashlib
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import gammainccinv, gammaincinv, ndtri

from hump.kernels.layout import Draws, f32
from hump.kernels.quantiles import TAILS, draw_bits, look_up
from hump.model import Consist, Route, Wagon
from hump.model.cut import mass_range_t, mean_mass_t, underload_mean_t

_SHARED = 7  # numbers that belong to the whole cut: three of braking, one of air and three exit errors
_BOTH_TAILS = np.array([TAILS, 1 - TAILS])
_NORMAL = ndtri(_BOTH_TAILS).astype(f32)
_Law = tuple[Any, ...]  # the function that makes its table of quantiles, and then that function's arguments


class RandomFactors:
    """The laws of one cut's factors. Each number of a replica is a row here, in the order of `Draws`."""

    def __init__(self, route: Route, consist: Consist) -> None:
        given, order = route.assumptions, route.assumptions.bend_erlang_order
        self._wagons, self._bends = len(consist), _bends(route)
        laws: list[_Law] = [
            *((_mass_table, *mass_range_t(given, one), underload_mean_t(given, one)) for one in consist),
            *(_resistance_law(route, wagon) for wagon in consist),
            *[(_gamma_table, order, order)] * (self._wagons * self._bends),
            *[(_factor_table, given.braking_sd)] * 3,
            (_factor_table, given.air_sd),
            *((_normal_table, retarder.exit_error_m_s if retarder else 0) for retarder in route.retarders),
        ]
        distinct = tuple(dict.fromkeys(laws))
        self._tables, self._table_of = _tables_of(distinct), np.array([distinct.index(law) for law in laws])
        self._rows_of = self._rows_by_generator(route.luck_keys)

    def _rows_by_generator(self, luck_keys: Sequence[str] | None) -> dict[str | None, np.ndarray]:
        """The rows that each generator fills, in turn. That is part of what a stored seed means: keep it.

        In format 2 each element has a generator of its own, under its luck key.
        """
        rows, wagons = np.arange(len(self._table_of)), self._wagons
        shared, own = rows[-_SHARED:], rows[: 2 * wagons].reshape(2, wagons).T
        bends = rows[2 * wagons : -_SHARED].reshape(wagons, self._bends)
        if luck_keys is None:
            return {None: np.append(shared, np.hstack([own, bends]))}
        return {None: np.append(shared, own), **dict(zip(luck_keys, bends.T.copy(), strict=True))}

    def draw(self, count: int, seed: np.random.SeedSequence) -> Draws:
        """An even number of replicas."""
        bits = np.empty((len(self._table_of), count), np.uint32)
        for key, rows in self._rows_of.items():
            draw_bits(_state(seed if key is None else _seed_for(key, seed)), bits, rows)
        return self._looked_up(bits)

    def at_quantiles(self, quantiles: np.ndarray) -> Draws:
        """Replicas at chosen quantiles from 0 to 1, [row, replica]."""
        return self._looked_up(np.clip(quantiles * 2.0**32, 0, 2**32 - 1).astype(np.uint32, order="C"))

    def _looked_up(self, bits: np.ndarray) -> Draws:
        rows, wagons = look_up(bits, self._tables, self._table_of), self._wagons
        bend = rows[2 * wagons : -_SHARED].reshape(wagons, self._bends, bits.shape[1])
        shared = rows[-_SHARED:]
        return Draws(rows[:wagons], rows[wagons : 2 * wagons], bend, shared[:3], shared[3], shared[4:])


def random_bits(seed: np.random.SeedSequence, rows: int, count: int) -> np.ndarray:
    return np.random.SFC64(seed).random_raw(rows * count // 2).view(np.uint32).reshape(rows, count)


def _state(seed: np.random.SeedSequence) -> np.ndarray:
    return np.random.SFC64(seed).state["state"]["state"]


def _seed_for(luck_key: str, seed: np.random.SeedSequence) -> np.random.SeedSequence:
    key = int.from_bytes(hashlib.sha256(luck_key.encode()).digest()[:8], "big")
    return np.random.SeedSequence([seed.entropy, key], spawn_key=seed.spawn_key)  # type: ignore[arg-type]


def _resistance_law(route: Route, wagon: Wagon) -> _Law:
    if wagon.resistance_n_kn is None:
        return _gamma_table, *route.resistance_laws.of(wagon.category)
    return _constant_table, wagon.resistance_n_kn


@lru_cache(64)
def _tables_of(laws: tuple[_Law, ...]) -> np.ndarray:
    """Like cuts share them, since they take more memory than a usual series' replicas do."""
    return np.array([table(*figures) for table, *figures in laws])


def _constant_table(value: float) -> np.ndarray:
    return np.full_like(_NORMAL, value)


def _normal_table(sd: float) -> np.ndarray:
    return sd * _NORMAL


@lru_cache(32)
def _gamma_table(shape: float, rate: float) -> np.ndarray:
    return (np.array([gammaincinv(shape, TAILS), gammainccinv(shape, TAILS)]) / rate).astype(f32)


def _factor_table(sd: float) -> np.ndarray:
    return np.maximum(1 + sd * _NORMAL, 0)


def _mass_table(low_t: float, high_t: float, mean_t: float | None) -> np.ndarray:
    """Uniform, or else the full load less a truncated exponential of mean `mean_t`."""
    if mean_t is None:
        return (low_t + (high_t - low_t) * _BOTH_TAILS).astype(f32)
    return (high_t + mean_t * np.log1p((1 - _BOTH_TAILS) * math.expm1((low_t - high_t) / mean_t))).astype(f32)


def nominal(route: Route, consist: Consist, count: int = 1) -> Draws:
    """Every factor at its mean."""

    def repeated(values: list[float]) -> np.ndarray:
        return np.repeat(np.array(values, f32)[:, None], count, axis=1)

    def mean_resistance_n_kn(wagon: Wagon) -> float:
        law = route.resistance_laws.of(wagon.category)
        return law.mean if wagon.resistance_n_kn is None else wagon.resistance_n_kn

    return Draws(
        mass_t=repeated([mean_mass_t(route.assumptions, wagon) for wagon in consist]),
        resistance_n_kn=repeated([mean_resistance_n_kn(wagon) for wagon in consist]),
        bend=np.ones((len(consist), _bends(route), count), f32),
        braking=np.ones((3, count), f32),
        air=np.ones(count, f32),
        exit_error_m_s=np.zeros((3, count), f32),
    )


def _bends(route: Route) -> int:
    return len(route.switches) + len(route.curves)
