"""The search of the `risk` method: one tabulated mode for each cut."""

from collections.abc import Sequence

import numpy as np

from hump.trains.chain import cheapest
from hump.trains.links import Link

TOLERANCE = 0.001  # expected non-separations of the whole train that shorter windows may cost
_PRICES = np.logspace(-10, -2, 31)  # of a metre of window, in non-separations
_NEGLIGIBLE = 1e-8
_LEAST_GAIN_M = 1.0  # a mean window is not known any better


class Choices:
    """The risk and the windows of every way to take one tabulated mode for each cut."""

    def __init__(self, windows_m: Sequence[np.ndarray], risks: Sequence[tuple[Link, np.ndarray]]) -> None:
        self.windows_m = windows_m
        self.risks = [(link, risk) for link, risk in risks if risk.max() > _NEGLIGIBLE]
        self.distant = [(link, risk) for link, risk in self.risks if not link.is_neighbours]
        self.around: list[list[tuple[Link, np.ndarray]]] = [[] for _ in windows_m]
        for link, risk in self.risks:
            self.around[link.leader].append((link, risk))
            self.around[link.follower].append((link, risk))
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
        safest = self._made_safer(min(found, key=self.risk))
        allowed = self.risk(safest) + TOLERANCE
        shortest = min((one for one in (*found, safest) if self.risk(one) <= allowed), key=self.window_m)
        return safest, self._made_shorter(shortest, allowed - self.risk(shortest))

    def _added_risk(self, cut: int, options: Sequence[int]) -> np.ndarray:
        """Of each option of one cut over its present one, with all other cuts as they are."""
        own = np.zeros(len(self.windows_m[cut]))
        for link, risk in self.around[cut]:
            own += risk[:, options[link.follower]] if link.leader == cut else risk[options[link.leader]]
        return own - own[options[cut]]

    def _made_safer(self, options: Sequence[int]) -> list[int]:
        """A cut at a time, which catches what the charges for distant cuts overshoot."""
        options = list(options)
        for cut in range(len(options)):
            if (added := self._added_risk(cut, options)).min() < -_NEGLIGIBLE:
                options[cut] = int(added.argmin())
        return options

    def _made_shorter(self, options: Sequence[int], spare: float) -> list[int]:
        """Spend what is left of the tolerance, which no one price can use up."""
        options = list(options)
        for cut, window_m in enumerate(self.windows_m):
            added = self._added_risk(cut, options)
            option = int(np.where(added <= spare, window_m, np.inf).argmin())
            if window_m[option] < window_m[options[cut]] - _LEAST_GAIN_M:
                options[cut], spare = option, spare - added[option]
        return options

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
