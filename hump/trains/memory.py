"""What planning remembers of each cut, so that a changed train is planned again only where it changed.

A remembered function must depend on nothing but its arguments, and no caller may change its answer. Then a
plan is the same to the last bit, whatever was planned before. A `Series` and an `OpenModes` count by their
identity, so whatever makes them is remembered too.
"""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

CUTS = 128  # a few trains. A usual cut takes about 0.4 MB.
_caches: list[Any] = []


class _Array(NamedTuple):
    """An array of floats as a key."""

    data: bytes
    shape: tuple[int, ...]


def _as_key(value: Any) -> Any:
    return _Array(value.astype(float).tobytes(), value.shape) if isinstance(value, np.ndarray) else value


def _from_key(key: Any) -> Any:
    return np.frombuffer(key.data).reshape(key.shape) if isinstance(key, _Array) else key


def remembered(per_cut: int = 1) -> Callable[[Function], Function]:
    """Keep a function's latest answers, so many for each cut. It takes its arguments by position only."""

    def decorate(function: Function) -> Function:
        cache = lru_cache(per_cut * CUTS)(lambda *keys: function(*map(_from_key, keys)))
        _caches.append(cache)
        return cast(Function, wraps(function)(lambda *values: cache(*map(_as_key, values))))

    return decorate


def forget() -> None:
    for cache in _caches:
        cache.cache_clear()
