"""A nominal wagon braked by chosen energy heights, as in a hand calculation."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from hump.model import Cut, Route, Weather
from hump.rolling import draws
from hump.rolling.series import Series

UNLIMITED_M = 20.0  # a power that no wagon needs: what a position then takes is what it would have to have


class Braked:
    """Each way of braking is a replica, so the kernel rolls hundreds of them at the cost of a few.

    Every position is given a power of 1 m. Its braking factor is then the energy height that it takes.
    """

    def __init__(self, route: Route, cut: Cut, weather: Weather) -> None:
        self.route = route
        self.powers_m = np.array([one.power_m if one else 0.0 for one in route.retarders])
        first, second, third = (one and one.model_copy(update={"power_m": 1.0}) for one in route.retarders)
        assert third
        self._series = Series(replace(route, retarders=(first, second, third)), cut.consist, weather, 1, 0)
        self._nominal = cache(partial(draws.nominal, route, cut.consist))
        self.geometry = self._series.geometry
        self.entry_m, self.exit_m = self._series.entry_m, self._series.exit_m

    def with_powers(self, powers_m: np.ndarray) -> Series:
        """A replica for each column of [position, replica]; at `full`, a position takes just that much."""
        powers_m = np.reshape(powers_m, (3, -1))
        return self._series.with_draws(self._nominal(powers_m.shape[1])._replace(braking=powers_m))
