"""The `iterative` method [P]: improve the middle cut of the critical group of three, again and again."""

import math
import random
from collections.abc import Callable, Sequence

import numpy as np

from hump.trains import box
from hump.trains.intervals import is_controlled
from hump.trains.links import CLEARS, ENTERS, Link
from hump.trains.open_modes import MIDDLE, OpenModes
from hump.work import Progress

EPSILON_S = 0.05  # the difference between a group's two pairs that counts as none
_LEAST_GAIN_S = 0.005
_CELLS = 24  # to a side of a cut's table of times
_FAST, _SLOW = (1.0, 1.0), (0.0, 0.0)


def choose(cuts: Sequence[OpenModes], links: Sequence[Link], progress: Progress) -> list[np.ndarray]:
    """Each cut's place in its region, starting from the middle."""
    groups, draws = _Groups(cuts, links, progress.part(0, 0.3)), random.Random(cuts[0].series.seed)
    differences_s = [groups.difference_s(middle) for middle in range(len(cuts))]
    steps = 0
    while max(differences_s) > EPSILON_S:
        steps += 1
        progress.step(1 - 0.7 * math.exp(-steps / (10 * len(cuts))))  # the number of steps is not known ahead
        critical = differences_s.index(max(differences_s))
        if groups.improve(critical, draws):
            for middle in range(max(critical - 1, 0), min(critical + 2, len(cuts))):
                differences_s[middle] = groups.difference_s(middle)
        else:
            differences_s[critical] = 0  # until a neighbour changes
    return [np.array(place) for place in groups.places]


class _Groups:
    """Every cut as the middle of its group. At an end of the train, or at a break, a group has one pair."""

    def __init__(self, cuts: Sequence[OpenModes], links: Sequence[Link], progress: Progress) -> None:
        self.cuts, self.places = cuts, [(0.5, 0.5)] * len(cuts)
        self.ahead = {link.follower: link for link in links if link.is_neighbours}
        self.tables_s: list[np.ndarray] = []  # [across, up, enters or clears, route element]
        for cut in cuts:
            progress.step(len(self.tables_s) / len(cuts))
            time_s = np.moveaxis(cut.nominal_s(cut.around(MIDDLE, 0.5, _CELLS + 1)[::-1]), -1, 0)
            self.tables_s.append(np.resize(time_s, (_CELLS + 1, _CELLS + 1, *cut.marks_m.shape)))

    def difference_s(self, middle: int) -> float:
        """Between the two pairs' smallest intervals; 0 if the middle cut can go no further to close it."""
        place = self.places[middle]
        ahead_s, behind_s = (
            min(_between(table_s)(*place), default=math.inf) for table_s in self._intervals_s(middle)
        )
        at_limit = place == (_SLOW if ahead_s < behind_s else _FAST)
        stuck = at_limit or ahead_s == behind_s or self.cuts[middle].fixed is not None
        return 0 if stuck else abs(behind_s - ahead_s)

    def improve(self, middle: int, draws: random.Random) -> bool:
        """Raise the group's smallest controlled interval, if the middle cut can."""
        intervals_s = _between(np.concatenate(self._intervals_s(middle), axis=-1))

        def smallest_s(across: float, up: float) -> float:
            return min(intervals_s(across, up))

        found = box.maximise(smallest_s, self.places[middle], draws, _LEAST_GAIN_S / 2)
        best_s, place = max(found, *((smallest_s(*limit), limit) for limit in (_FAST, _SLOW)))
        improved = best_s > smallest_s(*self.places[middle]) + _LEAST_GAIN_S
        if improved:
            self.places[middle] = place
        return improved

    def _intervals_s(self, middle: int) -> list[np.ndarray]:
        """The controlled intervals ahead and behind, [across, up, element], the neighbours unchanged."""
        cut, own_s = self.cuts[middle], self.tables_s[middle]
        tables_s = []
        for link, other, own, sign in (
            (self.ahead.get(middle), middle - 1, ENTERS, 1),
            (self.ahead.get(middle + 1), middle + 1, CLEARS, -1),
        ):
            if link is None:
                tables_s.append(own_s[:, :, own, :0])
                continue
            kept = [at for at in link.elements if is_controlled(cut.series.route, cut.marks_m[own, at])]
            other_s = _between(self.tables_s[other][:, :, 1 - own, kept])(*self.places[other])
            tables_s.append(link.headway_s + sign * (own_s[:, :, own, kept] - other_s))
        return tables_s


def _between(table: np.ndarray) -> Callable[[float, float], list[float]]:
    """Bilinear interpolation in [across, up, value]. Plain floats are quicker than arrays at this size."""

    def at(across: float, up: float) -> list[float]:
        column, row = min(int(across * _CELLS), _CELLS - 1), min(int(up * _CELLS), _CELLS - 1)
        x, y = across * _CELLS - column, up * _CELLS - row
        left, right = table[column : column + 2, row : row + 2].tolist()
        return [
            (1 - x) * (a + y * (b - a)) + x * (c + y * (d - c))
            for a, b, c, d in zip(*left, *right, strict=True)
        ]

    return at
