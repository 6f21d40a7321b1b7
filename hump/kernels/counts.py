"""Count what rolled replicas did. In NumPy this takes a dozen calls, and threads queue up at each of them."""

import numpy as np

from hump.kernels.layout import f32, inlined, kernel


@kernel
def count(
    speed_m_s: np.ndarray,
    stop_m: np.ndarray,
    share: np.ndarray,
    error_m_s: np.ndarray,
    replicas: int,
    limits_m_s: np.ndarray,
    aim_m: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """From the arrays of `roll` at the three entries, the three exits and the aim point.

    Counts [mode, 9]: above each limit (3 entries, 2 couplings), stalled, and controlled by each position.
    The count, sum and sum of squares of the window [mode, 3].
    The least and the greatest of exit speed less exit error [mode, position, 2].
    """
    modes = len(speed_m_s)
    counts, window, ends = np.zeros((modes, 9), np.int64), np.zeros((modes, 3)), np.empty((modes, 3, 2), f32)
    for m in range(modes):
        for k in range(5):
            counts[m, k] = _above(speed_m_s[m, k if k < 3 else 6], replicas, limits_m_s[k])
        counts[m, 5] = replicas - _above(speed_m_s[m, 5], replicas, f32(0))
        for p in range(3):
            controlled, low, high = 0, f32(np.inf), f32(-np.inf)
            for r in range(replicas):
                moving = speed_m_s[m, 3 + p, r] > 0
                controlled += moving & (share[m, p, r] > 0) & (share[m, p, r] < 1)
                command = speed_m_s[m, 3 + p, r] - error_m_s[p, r] if moving else f32(0)
                low, high = min(low, command), max(high, command)
            counts[m, 6 + p], ends[m, p, 0], ends[m, p, 1] = controlled, low, high
        added, squares = 0.0, 0.0
        for r in range(replicas):
            window_m = np.float64(max(f32(aim_m) - stop_m[m, r], f32(0)))
            added, squares = added + window_m, squares + window_m * window_m
        window[m, 0], window[m, 1], window[m, 2] = replicas, added, squares
    return counts, window, ends


@inlined
def _above(values: np.ndarray, count: int, limit: np.float32) -> int:
    found = 0
    for r in range(count):
        found += values[r] > limit
    return found
