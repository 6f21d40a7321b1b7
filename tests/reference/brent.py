"""The paper's way to a point on the edge of D_st: Brent's method on counts, with a whole series per trial."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from hump.model import Hump

# Commands to each replica's speeds at the entries to positions 2 and 3, the exit from 3 and the aim point.
Roller = Callable[[tuple[float, float, float]], np.ndarray]
ALLOWED = np.array([46, 46, 0, 46, 0])  # in 598 replicas, as published
LOWEST_M_S = 0.001


def overshoot(hump: Hump, speeds_m_s: np.ndarray) -> np.ndarray:
    """Counts over their allowance: the two entries, stalls, and the two couplings."""
    entry_2, entry_3, leaving, coupling = speeds_m_s
    limit_2, limit_3 = (part.max_entry_speed_m_s for part in hump.retarders[1:])
    events = [entry_2 > limit_2, entry_3 > limit_3, leaving == 0, coupling > 1.39, coupling > 2.78]
    return np.sum(events, axis=1) - ALLOWED


def aim(hump: Hump, roller: Roller, v1: float, v2: float) -> float:
    def over(v3: float) -> float:
        return overshoot(hump, roller((v1, v2, v3)))[3:].max() - 0.5

    if over(np.inf) < 0:
        return np.inf
    return 0.0 if over(LOWEST_M_S) > 0 else brentq(over, LOWEST_M_S, 12, xtol=5e-4) - 1e-3


def edge(hump: Hump, roller: Roller, inside: np.ndarray, outside: np.ndarray) -> np.ndarray:
    """Where the line from an admissible (V1, V2) to an inadmissible one leaves D_st, to 1 mm/s."""

    def over(share: float) -> float:
        v1, v2 = inside + share * (outside - inside)
        return overshoot(hump, roller((v1, v2, aim(hump, roller, v1, v2)))).max() - 0.5

    return inside + brentq(over, 0, 1, xtol=1e-3 / np.hypot(*(outside - inside))) * (outside - inside)
