"""The `risk` method: the fewest expected non-separations, and among plans as good, the shortest windows."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hump.trains.chain import cheapest
from hump.trains.links import Link, route_elements
from hump.trains.options import MIDDLE, Options
from hump.trains.tails import fit_tails, non_separation
from hump.work import Progress, in_threads

TOLERANCE = 0.001  # expected non-separations of the whole train that shorter windows may cost
# Each round's reach and its places to a side: the whole region, then nearer to the best so far.
_ROUNDS = ((0.5, 6), (0.1, 3), (0.05, 3), (0.025, 3))
_MARGIN = 0.005  # of the region, about 0.02 m/s: a mode stays inside it when it is rounded for use
_PRICES = np.logspace(-10, -2, 31)  # of a metre of window, in non-separations
_NEGLIGIBLE = 1e-8


class Table(NamedTuple):
    """Some of a cut's modes."""

    places: np.ndarray
    tails: np.ndarray
    window_m: np.ndarray


def choose(cuts: Sequence[Options], links: Sequence[Link], progress: Progress) -> list[np.ndarray]:
    """Each cut's place in its region."""
    required_s = np.array([element.required_s for element in route_elements(cuts[0].series.hump)])
    best = [MIDDLE] * len(cuts)
    kept: list[list[Table]] = [[] for _ in cuts]
    for done, (reach, count) in enumerate(_ROUNDS):
        grids = [(cut, cut.around(at, reach, count, _MARGIN)) for cut, at in zip(cuts, best, strict=True)]
        tables = []
        for table, old in zip(in_threads(lambda grid: tabulate(*grid), grids), kept, strict=True):
            tables.append(Table(*map(np.concatenate, zip(table, *old, strict=True))))
            progress.step((done + len(tables) / len(cuts)) / len(_ROUNDS))
        risks = [
            (link, non_separation(link, required_s, tables[link.leader].tails, tables[link.follower].tails))
            for link in links
        ]
        safest, chosen = Choices([table.window_m for table in tables], risks).best()
        best = [table.places[option] for table, option in zip(tables, chosen, strict=True)]
        # The safest modes stay in play, since the tolerance is counted from them.
        kept = [[Table(*(part[[at]] for part in table))] for table, at in zip(tables, safest, strict=True)]
    return best


def tabulate(cut: Options, places: np.ndarray) -> Table:
    series, shape = cut.series, cut.marks_m.shape

    def rolled(commands: np.ndarray) -> np.ndarray:
        rolls = series.roll(commands, cut.marks_m)
        tails = fit_tails(rolls.time_s.reshape(len(commands), *shape, -1))
        window_m = np.maximum(series.hump.aim_point_m - rolls.stop_m, 0).mean(axis=-1, dtype=float)
        return np.column_stack([window_m, tails.reshape(len(commands), -1)])

    rows = series.in_batches(cut.commands(places), rolled, 4 * cut.marks_m.size)
    return Table(places, rows[:, 1:].reshape(len(places), *shape, -1), rows[:, 0])


class Choices:
    """The risk and the windows of every way to take one tabulated mode for each cut."""

    def __init__(self, windows_m: Sequence[np.ndarray], risks: Sequence[tuple[Link, np.ndarray]]) -> None:
        self.windows_m = windows_m
        self.risks = [(link, risk) for link, risk in risks if risk.max() > _NEGLIGIBLE]
        self.distant = [(link, risk) for link, risk in self.risks if not link.is_neighbours]
        ahead = {link.follower: risk for link, risk in self.risks if link.is_neighbours}
        self.between = [
            ahead.get(cut, np.zeros((len(windows_m[cut - 1]), len(windows_m[cut]))))
            for cut in range(1, len(windows_m))
        ]

    def risk(self, options: Sequence[int]) -> float:
        return sum(risk[options[link.leader], options[link.follower]] for link, risk in self.risks)

    def window_m(self, options: Sequence[int]) -> float:
        return sum(window_m[option] for window_m, option in zip(self.windows_m, options, strict=True))

    def best(self) -> tuple[list[int], list[int]]:
        """The safest options, and those with the shortest windows within the tolerance of them.

        Windows are given a price in risk, and the highest price that keeps the tolerance is bisected for.
        """
        found = [self._cheapest(_PRICES[0] / 100)]
        low, high = -1, len(_PRICES)
        while high - low > 1:
            middle = (low + high) // 2
            found.append(self._cheapest(_PRICES[middle]))
            keeps = self.risk(found[-1]) <= min(map(self.risk, found)) + TOLERANCE
            low, high = (middle, high) if keeps else (low, middle)
        safest = min(found, key=self.risk)
        allowed = self.risk(safest) + TOLERANCE
        return safest, min((one for one in found if self.risk(one) <= allowed), key=self.window_m)

    def _cheapest(self, price: float) -> list[int]:
        """Exact for neighbours. Distant cuts that meet are charged for it, and all is solved again."""
        own = [price * window_m for window_m in self.windows_m]
        tried = [cheapest(own, self.between)]
        for attempt in range(1, 7):
            options, charged = tried[-1], False
            for link, risk in self.distant:
                leader, follower = options[link.leader], options[link.follower]
                if risk[leader, follower] > max(price, _NEGLIGIBLE):
                    own[link.leader] = own[link.leader] + risk[:, follower] * attempt / 2
                    own[link.follower] = own[link.follower] + risk[leader] * attempt / 2
                    charged = True
            if not charged:
                break
            tried.append(cheapest(own, self.between))
        return min(tried, key=lambda options: self.risk(options) + price * self.window_m(options))
