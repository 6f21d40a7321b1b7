"""The limits that judge a mode [P], the aimed V3, and the ends of a position's range."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.special import bdtr

from hump.kernels import counts as counts_kernel
from hump.kernels.thresholds import AT_FULL_POWER, STOPPED, TOO_FAST, UNBRAKED
from hump.model import Mode, Route
from hump.rolling.series import FREE, FULL, Chunk, Event, Series
from hump.rolling.statistics import moments, probability

UNWANTED, HARMFUL = 0.1, 0.005  # allowed probabilities
RELIABILITY = 0.95
LEAST_REPLICAS = math.ceil(math.log(1 - RELIABILITY) / math.log(1 - HARMFUL))
COUPLING_M_S = {"coupling_1_39": 1.39, "coupling_2_78": 2.78}
PROBABILITIES = {
    "entry_2": UNWANTED,
    "entry_3": UNWANTED,
    "coupling_1_39": UNWANTED,
    "coupling_2_78": HARMFUL,
    "stalled": HARMFUL,
}
# A longer series allows shares so near the limits that other replicas cannot show them to hold. These are
# what 598 replicas allow: 46, and with none seen, about one.
_SHARES_WITH_MARGIN = {UNWANTED: 46 / LEAST_REPLICAS, HARMFUL: 1 / LEAST_REPLICAS}
STEP_M_S = 0.001  # commands that we work out are whole steps, so that they can be typed back


@lru_cache(64)
def allowed_count(limit: float, replicas: int) -> int:
    """The most events that still show a probability within its limit; 0 in a series too short to show it."""

    def upper_bound(count: int) -> float:
        return count / replicas + 1.96 * math.sqrt(count * (replicas - count) / replicas**3)

    counts = range(replicas // 2 + 1)
    if limit == UNWANTED:
        return max(bisect_right(counts, limit, key=upper_bound) - 1, 0)
    return max(bisect_right(counts, 1 - RELIABILITY, key=lambda count: bdtr(count, replicas, limit)) - 1, 0)


def allowed_counts(series: Series) -> dict[str, int]:
    """By limit. A nominal roll may break none."""
    if series.with_margin:
        return {
            name: int(_SHARES_WITH_MARGIN[limit] * series.replicas) for name, limit in PROBABILITIES.items()
        }
    return {name: allowed_count(limit, series.replicas) for name, limit in PROBABILITIES.items()}


def holds(count: int, replicas: int, limit: float) -> bool | None:
    """True where so few events show a probability within its limit; False where all its interval is over."""
    if replicas >= LEAST_REPLICAS and count <= allowed_count(limit, replicas):
        return True
    return False if replicas and probability(count, replicas).low > limit else None


def all_hold(each: Iterable[bool | None]) -> bool | None:
    """False if any is; else None if any is open."""
    answers = set(each)
    return False if False in answers else None if None in answers else True


def limits_on(route: Route) -> list[str]:
    """Those that apply: an absent position has no limit on its entry."""
    return [limit for limit in PROBABILITIES if limit != "entry_2" or 2 in route.positions]


def entry_limits_m_s(route: Route) -> list[float]:
    return [retarder.max_entry_speed_m_s if retarder else math.inf for retarder in route.retarders]


def event(series: Series, limit: str) -> Event:
    """What breaks a limit; `free_1` and `full_1` and so on are the ends of the positions' ranges."""
    course = series.course
    if limit in COUPLING_M_S:
        return Event(TOO_FAST, len(course.node_m) - 1, COUPLING_M_S[limit] ** 2 / 2)
    if limit == "stalled":
        return Event(STOPPED, course.exit[2])
    kind, position = limit[:-2], int(limit[-1]) - 1
    if kind == "entry":
        return Event(TOO_FAST, course.entry[position], entry_limits_m_s(series.route)[position] ** 2 / 2)
    # The allowance, about 3 mm/s, keeps a range's end inside it once rounded outwards.
    return Event(UNBRAKED if kind == "free" else AT_FULL_POWER, position, 0.02)


def round_down(speed_m_s: np.ndarray) -> np.ndarray:
    return np.floor(np.asarray(speed_m_s, float) / STEP_M_S + 1e-6) / round(1 / STEP_M_S)


def round_up(speed_m_s: np.ndarray) -> np.ndarray:
    return 0.0 - round_down(-np.asarray(speed_m_s))


def aimed(series: Series, v1_v2_m_s: np.ndarray, whole_steps: bool = True) -> np.ndarray:
    """Whole commands [mode, 3], each with the highest V3 that keeps both coupling counts."""
    commands = np.column_stack([np.reshape(v1_v2_m_s, (-1, 2)), np.zeros(np.size(v1_v2_m_s) // 2)])
    events, allowed = [event(series, limit) for limit in COUPLING_M_S], allowed_counts(series)

    def highest(batch: np.ndarray) -> np.ndarray:
        high = series.safe_commands(batch, 2, events)[:, :, 1]
        ranks = [allowed[limit] for limit in COUPLING_M_S]
        return np.min([np.partition(high[:, e], rank)[:, rank] for e, rank in enumerate(ranks)], axis=0)

    v3_m_s = series.in_batches(commands, highest, 4)
    commands[:, 2] = np.maximum(round_down(v3_m_s) if whole_steps else v3_m_s, FULL)
    return commands


def commands_of(series: Series, mode: Mode) -> np.ndarray:
    """A user's mode as three commands."""
    words: dict[object, float] = {"free": FREE, "full": FULL, "aim": FREE, None: FREE}
    commands = np.array([words.get(given, given) for given in (mode.v1, mode.v2, mode.v3)])
    if mode.v3 != "aim":
        return commands
    known = _last_aimed.get(series)
    if not known or known[0] != mode:
        known = _last_aimed[series] = mode, aimed(series, commands[:2])[0]
    return known[1].copy()


# A view's roll, dots and group of three all ask for the same mode.
_last_aimed: WeakKeyDictionary[Series, tuple[Mode, np.ndarray]] = WeakKeyDictionary()


class Tally(NamedTuple):
    """What a chunk or a series did under each of some modes."""

    broken: np.ndarray  # [mode, limit]: counts, in the order of PROBABILITIES
    entry_1: np.ndarray  # [mode]: entries to position 1 above its limit
    controlled: np.ndarray  # [mode, position]
    window_sums: np.ndarray  # [mode, 3]: count, sum and sum of squares
    sums: np.ndarray  # as in Rolls
    range_ends: np.ndarray  # [mode, position, 2]: the least and the greatest of exit speed less exit error


def tally(
    series: Series,
    commands_m_s: np.ndarray,
    summed_m: np.ndarray | tuple[()] = (),
    timed_m: float | None = None,
) -> Tally:
    """Roll the modes and count, a chunk at a time. Times are summed only up to `timed_m`, if given."""
    last_timed_m = max(summed_m, default=0) if timed_m is None else timed_m
    aim_m = series.route.aim_point_m
    marks_m = np.concatenate([series.entry_m, series.exit_m, [aim_m]])
    limits_m_s = np.array([*entry_limits_m_s(series.route), *COUPLING_M_S.values()], np.float32)

    def of_chunk(chunk: Chunk) -> Tally:
        speed, _, stop, share, sums = chunk.roll_padded(commands_m_s, marks_m, summed_m, last_timed_m)
        error = chunk.draws.exit_error_m_s
        counts, window, ends = counts_kernel.count(
            speed, stop, share, error, chunk.size, limits_m_s, float(aim_m)
        )
        return Tally(counts[:, 1:6], counts[:, 0], counts[:, 6:], window, sums, ends)

    *added, ends = map(np.array, zip(*series.over_chunks(of_chunk), strict=True))
    broken, entry_1, controlled, window_sums, sums = (part.sum(axis=0) for part in added)
    range_ends = np.stack([ends[..., 0].min(axis=0), ends[..., 1].max(axis=0)], axis=-1)
    return Tally(broken, entry_1, controlled, window_sums, sums, range_ends)


def keeps_limits(series: Series, counted: Tally) -> np.ndarray:
    return np.all(counted.broken <= list(allowed_counts(series).values()), axis=1)


def as_speeds(commands_m_s: np.ndarray, counted: Tally) -> np.ndarray:
    """The commands with `free` and `full` as the ends of each position's range, which act alike."""
    low, high = np.maximum(round_down(counted.range_ends[..., 0]), 0), round_up(counted.range_ends[..., 1])
    return np.where(commands_m_s == FREE, high, np.where(commands_m_s == FULL, low, commands_m_s))


class Outright(NamedTuple):
    """A command that is a word and not a speed, with the mean exit speed that it gives."""

    word: Literal["free", "full"]
    mean_exit_m_s: float


def outright(series: Series, commands_m_s: np.ndarray) -> dict[int, Outright]:
    """Those of one mode's commands that are `free` or `full`, by position."""
    numbers = [number for number in series.route.positions if commands_m_s[number - 1] in (FREE, FULL)]
    if not numbers:
        return {}
    exits_m_s = moments(series.roll(commands_m_s, summed_m=series.exit_m).sums[0, :, 0]).mean
    return {n: Outright("free" if commands_m_s[n - 1] else "full", float(exits_m_s[n - 1])) for n in numbers}


def as_mode(route: Route, speeds_m_s: np.ndarray) -> Mode:
    """Finite commands, and None for an absent position. Unchecked: a range may end past what can be typed."""
    v1, v2, v3 = (
        speed if there else None for speed, there in zip(speeds_m_s.tolist(), route.retarders, strict=True)
    )
    return Mode.model_construct(v1=v1, v2=v2, v3=v3)
