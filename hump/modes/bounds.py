"""For given V1, the V2 at which each limit binds: order statistics of the replicas' own thresholds.

A route without position 1 or 2 has one column only, and along it runs the command that the route has.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import digamma, polygamma, stdtrit

from hump.kernels.motion import first_tied
from hump.model import Route
from hump.modes.limits import (
    PROBABILITIES,
    STEP_M_S,
    aimed,
    allowed_count,
    allowed_counts,
    event,
    round_down,
    round_up,
)
from hump.rolling.series import FREE, Series

RANGE_ENDS = ("free_2", "full_2", "free_1", "full_1")
LIMITS = ("entry_2", "entry_3", "stalled", "coupling_1_39", "coupling_2_78")
SIDES = RANGE_ENDS + LIMITS
# Before the sides come the coupling limits with position 3 free: they part D_st1 from D_st2.
_EVENTS: tuple[str, ...] = ("coupling_1_39", "coupling_2_78", *SIDES)
_DIVIDING, _SIDES, _COUPLING = slice(2), slice(2, None), slice(-2, None)
_AIMED = slice(2, -2)  # the events for which V3 is the aimed one
NO_COMMAND_M_S = 20.0  # stands for the command of an absent position, where any number does


def family(side: str) -> str:
    return "coupling" if side.startswith("coupling") else side


class Columns(NamedTuple):
    """Lines of constant V1, ascending. An infinite bound is either no bound, or one that nothing keeps."""

    v1: np.ndarray
    low: np.ndarray  # [column, side]: the least V2 that keeps it
    high: np.ndarray
    low_sd: np.ndarray  # how far the bound moves from seed to seed
    high_sd: np.ndarray
    divider: np.ndarray  # [column]: up to this V2, position 3 need not brake
    divider_sd: np.ndarray

    @property
    def bottom(self) -> np.ndarray:
        return np.maximum(self.low.max(axis=1), STEP_M_S)

    @property
    def top(self) -> np.ndarray:
        return self.high.min(axis=1)

    def take(self, index: np.ndarray | slice) -> "Columns":
        return Columns(*(part[index] for part in self))


def is_tied_to_position_3(series: Series) -> bool:
    return first_tied.py_func(series.course, 2) < 2


def position_along_columns(route: Route) -> int:
    return 1 if route.upper_positions == (1,) else 2


def as_v1_v2(position: int, column_m_s: np.ndarray, along_m_s: np.ndarray) -> np.ndarray:
    """(V1, V2) on the last axis, from a column and a place along it, where `position` is the one along."""
    pair = np.broadcast_arrays(column_m_s, along_m_s)
    return np.stack(pair if position == 2 else pair[::-1], axis=-1)


def columns_at(series: Series, v1_m_s: np.ndarray) -> Columns:
    along = position_along_columns(series.route)
    commands = np.full((len(v1_m_s), len(_EVENTS), 3), FREE)
    # Some V3 keeps the coupling counts if the lowest does.
    commands[..., :2], commands[:, _COUPLING, 2] = v1_m_s[:, None, None], STEP_M_S
    ranked = _ranked(series, commands, along - 1, _EVENTS)
    if is_tied_to_position_3(series):
        # V3 then changes the entries too. It is taken at the top of each column, where entries bind.
        tops = as_v1_v2(along, v1_m_s, np.maximum(_columns(series, v1_m_s, ranked).top, STEP_M_S))
        commands[:, _AIMED, 2] = np.maximum(aimed(series, tops)[:, 2:], STEP_M_S)
        ranked[:, _AIMED] = _ranked(series, commands[:, _AIMED], along - 1, _EVENTS[_AIMED])
    return _columns(series, v1_m_s, ranked)


def _columns(series: Series, v1_m_s: np.ndarray, ranked: np.ndarray) -> Columns:
    along = position_along_columns(series.route)
    low, high, low_sd, high_sd = _with_sds(series, ranked, along - 1, _EVENTS).transpose(2, 0, 1)
    # Limits are rounded inwards, and the ends of the command's own range outwards: past them nothing changes.
    own_ends = _is_end_of(along)
    low = np.where(own_ends, round_down(low), round_up(low + STEP_M_S))
    high = np.where(own_ends, round_up(high), round_down(high - STEP_M_S))
    for absent in {1, 2} - set(series.route.positions):
        ends = _is_end_of(absent)
        low[:, ends], high[:, ends] = (NO_COMMAND_M_S,) * 2 if absent == along else (-np.inf, np.inf)
    divider = high[:, _DIVIDING].min(axis=1)
    divider_sd = high_sd[:, _DIVIDING][np.arange(len(high)), high[:, _DIVIDING].argmin(axis=1)]
    return Columns(
        v1_m_s, low[:, _SIDES], high[:, _SIDES], low_sd[:, _SIDES], high_sd[:, _SIDES], divider, divider_sd
    )


@lru_cache(2)
def _is_end_of(position: int) -> np.ndarray:
    return np.array([name in (f"free_{position}", f"full_{position}") for name in _EVENTS])


def along_v1(series: Series) -> dict[str, np.ndarray]:
    """`_with_sds` of V1 for each side, [2, 4]: with V2 at its easiest for that side, then hardest."""
    names = ("free_1", "entry_2", "stalled", "full_1", "entry_3", "coupling_1_39", "coupling_2_78")
    commands = np.zeros((2, len(names), 3))
    commands[:, :3, 1:], commands[:, 3:, 1:] = FREE, STEP_M_S
    commands[1, :3, 1], commands[1, 3:, 1] = STEP_M_S, FREE
    found = _with_sds(series, _ranked(series, commands, 0, names), 0, names)
    return dict(zip(names, found.swapaxes(0, 1), strict=True))


def _ranks(series: Series, names: tuple[str, ...]) -> tuple[int, ...]:
    # A range ends where half the replicas are past its end. The extreme one would run off with their number.
    allowed = allowed_counts(series)
    return tuple(allowed.get(name, series.replicas // 2) for name in names)


def _ranked(series: Series, commands_m_s: np.ndarray, position: int, names: tuple[str, ...]) -> np.ndarray:
    """The replicas' thresholds at the ranks of `_tail`: [line, name, low or high, 4]."""
    index, _ = _tail(_ranks(series, names), series.replicas)
    events = [event(series, name) for name in names]

    def of_batch(batch: np.ndarray) -> np.ndarray:
        safe = series.safe_commands(batch, position, events)
        safe.sort(axis=-1)
        return safe[:, np.arange(len(names))[:, None, None], np.arange(2)[:, None], index]

    return series.in_batches(commands_m_s, of_batch, 2 * len(names)).astype(float)


def _with_sds(series: Series, found: np.ndarray, position: int, names: tuple[str, ...]) -> np.ndarray:
    """[line, name, 4]: the least and the greatest command that keep each count, and the sd of each.

    The names include both ends of the position's own range.
    """
    _, per_gap = _tail(_ranks(series, names), series.replicas)
    bound = found[..., 0]
    # A replica with no threshold has one, in effect, at the end of the position's range.
    ends = [names.index(f"{end}_{position + 1}") for end in ("full", "free")]
    lowest, highest = (found[:, ends[end], end, 3, None, None, None] for end in (0, 1))
    near = np.maximum(np.clip(found[..., 1:3], lowest, highest), 0)
    near[np.isinf(near)] = 0
    sd = np.abs(near[..., 1] - near[..., 0]) * per_gap[:, None]
    return np.concatenate([bound, sd], axis=-1)


@lru_cache(32)
def _tail(wanted: tuple[int, ...], count: int) -> tuple[np.ndarray, np.ndarray]:
    """Each rank, two around it and the last, [rank, low or high, 4]; and its sd per gap between the two.

    In a locally exponential tail of scale b, the k-th extreme of n has mean −b ψ(k) and variance
    b² (ψ′(k) − ψ′(n)) (Rényi). Unlike a bootstrap, this holds for the one replica that sets a count of zero.
    """
    rank = np.array(wanted)
    k = np.minimum(rank, count - 1 - rank)
    reach = _neighbours(k)
    first, last = np.maximum(k - reach, 0), np.minimum(k + reach, count - 1)
    per_gap = np.sqrt(polygamma(1, k + 1) - polygamma(1, count + 1)) / np.maximum(
        digamma(last + 1) - digamma(first + 1), 1e-9
    )
    ranks = np.stack([k, first, last], axis=-1)
    ranks = np.where((k == rank)[:, None], ranks, count - 1 - ranks)
    ranks = np.column_stack([ranks, np.full(len(rank), count - 1)])
    return np.stack([count - 1 - ranks, ranks], axis=1), per_gap


def with_rivals(bounds_m_s: np.ndarray, sds_m_s: np.ndarray, replicas: int) -> np.ndarray:
    """Each bound's sd [column, side], widened to take in a near one that would bind under another seed."""
    sigmas = np.array([sigmas_over_seeds(side, replicas) for side in SIDES])
    with np.errstate(invalid="ignore"):
        apart_m_s = np.nan_to_num(np.abs(bounds_m_s[:, :, None] - bounds_m_s[:, None]), nan=np.inf)
    return np.maximum(((sigmas * sds_m_s)[:, None] - apart_m_s).max(axis=2) / sigmas, sds_m_s)


def _neighbours(rank: ArrayLike) -> np.ndarray:
    """How many replicas on either side of a rank tell its sd."""
    return np.maximum(6, 2 * np.sqrt(rank)).astype(int)


@lru_cache(256)
def sigmas_over_seeds(side: str, replicas: int) -> float:
    """Within how many of its sds another seed's side falls, 95 times in 100.

    Two seeds differ by √2 sd, and an sd told from a few gaps between replicas calls for Student's t.
    """
    limit = PROBABILITIES.get("coupling_2_78" if side == "coupling" else side)
    rank = replicas // 2 if limit is None else allowed_count(limit, replicas)
    reach = int(_neighbours(rank))
    weights = 1 / np.arange(max(rank - reach, 0) + 1, rank + reach + 1)
    return float(np.sqrt(2) * stdtrit(2 * weights.sum() ** 2 / (weights**2).sum(), 0.975))
