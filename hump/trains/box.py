"""Box's complex method (M. J. Box, The Computer Journal 8, 1965) on the unit square."""

import random
from collections.abc import Callable

Point = tuple[float, float]

_POINTS = 4  # Box's 2n
_REFLECTION = 1.3  # over 1, so that the complex does not shrink as it moves
_RETREATS = 6
_MOST_STEPS = 100


def maximise(
    value: Callable[[float, float], float], start: Point, draws: random.Random, tolerance: float
) -> tuple[float, Point]:
    """The greatest value found, and where. It ends when the complex's values agree within `tolerance`."""
    points = [start, *((draws.random(), draws.random()) for _ in range(_POINTS - 1))]
    ranked = sorted((value(*point), point) for point in points)
    for _ in range(_MOST_STEPS):
        (lowest, (x, y)), *others = ranked
        if others[-1][0] - lowest < tolerance:
            break
        centre_x, centre_y = (sum(point[axis] for _, point in others) / len(others) for axis in (0, 1))
        x = min(max(centre_x + _REFLECTION * (centre_x - x), 0.0), 1.0)
        y = min(max(centre_y + _REFLECTION * (centre_y - y), 0.0), 1.0)
        found = value(x, y)
        for retreat in range(_RETREATS):
            if found > others[0][0]:
                break
            # Halfway to the centre; if that fails too, to the best point, or the complex could be stuck.
            to_x, to_y = (centre_x, centre_y) if retreat < _RETREATS // 2 else others[-1][1]
            x, y = (x + to_x) / 2, (y + to_y) / 2
            found = value(x, y)
        ranked = sorted([*others, (found, (x, y))])
    return ranked[-1]
