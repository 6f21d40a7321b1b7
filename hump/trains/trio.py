"""The group of three [P]: the user's cut between two nominal very bad runners in their fast modes."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hump.model import Route, Scenario, Weather, design_runner
from hump.modes.limits import aimed
from hump.modes.region import Region, find_region, settled
from hump.rolling.separation import headway_s
from hump.rolling.series import FREE, Series
from hump.text import InputError, Text
from hump.trains.intervals import elements_between, interval_s, is_controlled, points_m


class Runner(NamedTuple):
    series: Series
    commands_m_s: np.ndarray
    has_region: bool  # without one it rolls unbraked


@lru_cache(64)
def very_bad_runner(route: Route, weather: Weather) -> Runner:
    series = Series(route, design_runner(route.assumptions, "very_bad").consist, weather, 1, 0).nominal
    region = find_region(series)
    mode_m_s = region.fast if region.exists else np.array([FREE, FREE])
    return Runner(series, aimed(series, mode_m_s), region.exists)


@lru_cache(128)
def _times_s(route: Route, weather: Weather, at_m: tuple[float, ...]) -> np.ndarray:
    runner = very_bad_runner(route, weather)
    return runner.series.roll(runner.commands_m_s, at_m).time_s


class Trio:
    """The intervals around a middle cut, as a function of its times.

    Each runner goes down its own route, to the first listed track that parts from the cut's as asked.
    """

    def __init__(self, series: Series, scenario: Scenario) -> None:
        hump, route, cut = scenario.hump, series.route, series.geometry
        self.series = series
        self.tracks = [hump.track_beyond(scenario.track_number, switch) for switch in scenario.parting]
        self.runners = [very_bad_runner(hump.route(track), series.weather) for track in self.tracks]
        first, last = self.runners
        ahead, behind = (elements_between(route, switch) for switch in scenario.parting)
        self.elements = [(1, element) for element in ahead] + [(2, element) for element in behind]
        self.headways_s = (
            headway_s(first.series.geometry, cut, route.humping_speed_m_s),
            headway_s(cut, last.series.geometry, route.humping_speed_m_s),
        )
        runner_clears_m, enters_m = points_m(ahead, first.series.geometry)
        clears_m, runner_enters_m = points_m(behind, cut)
        self.at_m = np.array(enters_m + clears_m)  # where the middle cut's times are needed
        if max(clears_m) > route.aim_point_m or max(runner_clears_m) > first.series.route.aim_point_m:
            raise InputError(Text("group.never_clears"))
        self.controlled = np.array([is_controlled(route, at_m) for at_m in self.at_m])
        self._first_clears_s = _times_s(first.series.route, series.weather, tuple(runner_clears_m))
        self._last_enters_s = _times_s(last.series.route, series.weather, tuple(runner_enters_m))

    def intervals_s(self, time_s: np.ndarray) -> np.ndarray:
        """[mode, interval, replica], from the middle cut's times at `at_m`."""
        enters_s, clears_s = np.split(time_s, [self._first_clears_s.shape[1]], axis=1)
        ahead = interval_s(self.headways_s[0], self._first_clears_s, enters_s)
        behind = interval_s(self.headways_s[1], clears_s, self._last_enters_s)
        return np.concatenate([ahead, behind], axis=1)

    def smallest_nominal_s(self, v1_v2_m_s: np.ndarray, v3_m_s: float) -> np.ndarray:
        """The smallest controlled interval for each (V1, V2) on the last axis; infinite without one."""
        modes = v1_v2_m_s.reshape(-1, 2)
        commands = np.column_stack([modes, np.full(len(modes), v3_m_s)])
        time_s = self.series.nominal.roll(commands, self.at_m).time_s
        smallest = self.intervals_s(time_s)[:, self.controlled, 0].min(axis=1, initial=np.inf)
        return smallest.reshape(v1_v2_m_s.shape[:-1])

    def best(self, region: Region) -> np.ndarray:
        """The (V1, V2) with the largest smallest interval, on ever finer grids. A tie goes to the faster."""
        centre, best = np.array([0.5, 0.5]), region.fast
        for zoom in range(8):
            steps = np.linspace(-0.5, 0.5, 13 if zoom else 25) / 2**zoom
            across, up = np.meshgrid(*np.clip(centre[:, None] + steps, 0, 1), indexing="ij")
            modes = region.modes(across, up)
            score = np.clip(self.smallest_nominal_s(modes, aimed(self.series, best)[0, 2]), -1e3, 1e3)
            place = np.unravel_index(
                np.argmax(score + 1e-4 * (10 * modes[..., 0] + modes[..., 1])), score.shape
            )
            centre, best = np.array([across[place], up[place]]), modes[place]
        return settled(self.series, region, best)[0]
