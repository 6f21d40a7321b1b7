"""Mean durations of operations in minutes: from the station paper [P] and the shunting norms [N]."""

from collections.abc import Callable
from math import sqrt
from typing import NamedTuple

FITTED_WAGONS = (10, 57)  # [A] where the two curved fits are trusted
INSPECTION_POLE_WAGONS = 74


class Work(NamedTuple):
    """What an operation handles."""

    wagons: int
    cuts: int = 0
    core: int = 0
    pick_up: int = 0


def _fitted(formula: Callable[[int], float]) -> Callable[[Work], float]:
    """Held at the lower end of the fitted range, and in proportion above its upper end [A]."""
    low, high = FITTED_WAGONS
    return lambda work: formula(min(max(work.wagons, low), high)) * max(1, work.wagons / high)


CURVED = ("securing", "inspection")
FROM_PAPER = (*CURVED, "removing_shoes", "humping")  # the others are norms
FORMULAS: dict[str, Callable[[Work], float]] = {
    # [P] means of 100 timed trains
    "securing": _fitted(lambda m: 8.135 - 2.314 * sqrt(m) + 0.231 * m),
    "inspection": _fitted(lambda m: 1 / (0.011 + 0.028 * sqrt(m) - 0.0034 * m)),
    "removing_shoes": lambda work: 0.910 + 0.151 * sqrt(work.wagons) + 0.022 * work.wagons,
    "humping": lambda work: 9.98 + 0.163 * work.wagons,
    # [N]
    "half_run_450": lambda work: 1.32 + 0.026 * work.wagons,
    "half_run_1950": lambda work: 3.84 + 0.058 * work.wagons,
    "sorting": lambda work: 0.73 * work.cuts + 0.34 * work.wagons,
    "finishing": lambda work: 1.6 + 0.1 * work.wagons,
    "joining": lambda work: (2.9 + 0.44 * work.pick_up) + (1.6 + 0.1 * work.core),
    "trimming": lambda work: 0.06 * work.wagons,
}
