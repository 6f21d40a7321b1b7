"""The group of three [P]: the user's cut between two nominal very bad runners in their fast modes."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from hump.model import Hump, Mode, Scenario, Weather, design_runner
from hump.model.scenario import scenario_or_default
from hump.modes.columns import mode_columns, probability_columns, probability_keys, spread_columns
from hump.modes.domain import whole_modes
from hump.modes.limits import aimed, commands_of
from hump.modes.region import Region, find_region, regions_of, settled
from hump.results import Column, ScenarioResult, Table
from hump.rolling.series import FREE, Series
from hump.rolling.statistics import Probability, Spread, probability, spread, sums_of
from hump.text import InputError, Text
from hump.trains.intervals import (
    Element,
    elements_between,
    headway_s,
    interval_keys,
    interval_s,
    is_controlled,
    points_m,
)


class Runner(NamedTuple):
    series: Series
    commands_m_s: np.ndarray
    has_region: bool  # without one it rolls unbraked


@lru_cache(64)
def very_bad_runner(hump: Hump, weather: Weather) -> Runner:
    series = Series(hump, design_runner(hump, "very_bad").consist, weather, 1, 0).nominal
    region = find_region(series)
    mode_m_s = region.fast if region.exists else np.array([FREE, FREE])
    return Runner(series, aimed(series, mode_m_s), region.exists)


class Trio:
    """The intervals around a middle cut, as a function of its times."""

    def __init__(self, series: Series, switches: tuple[int, int]) -> None:
        hump, cut = series.hump, series.geometry
        self.series, self.runner = series, very_bad_runner(hump, series.weather)
        runner, speed_m_s = self.runner.series, hump.humping_speed_m_s
        ahead, behind = (elements_between(hump, switch) for switch in switches)
        self.elements = [(1, element) for element in ahead] + [(2, element) for element in behind]
        self.headways_s = (
            headway_s(runner.geometry, cut, speed_m_s),
            headway_s(cut, runner.geometry, speed_m_s),
        )
        runner_clears_m, enters_m = points_m(ahead, runner.geometry)
        clears_m, runner_enters_m = points_m(behind, cut)
        self.at_m = np.array(enters_m + clears_m)  # where the middle cut's times are needed
        if max(*clears_m, *runner_clears_m) > hump.aim_point_m:
            raise InputError(Text("group.never_clears"))
        self.controlled = np.array([is_controlled(hump, at_m) for at_m in self.at_m])
        self._ahead = len(ahead)
        self._runner_s = runner.roll(self.runner.commands_m_s, runner_clears_m + runner_enters_m).time_s

    def intervals_s(self, time_s: np.ndarray) -> np.ndarray:
        """[mode, interval, replica], from the middle cut's times at `at_m`."""
        first, second = np.s_[:, : self._ahead], np.s_[:, self._ahead :]
        ahead = interval_s(self.headways_s[0], self._runner_s[first], time_s[first])
        behind = interval_s(self.headways_s[1], time_s[second], self._runner_s[second])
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


class Interval(NamedTuple):
    pair: int
    element: Element
    interval_s: Spread  # over the replicas in which both cuts get there
    controlled: bool
    non_separation: Probability


def _named(one: Interval) -> dict[str, Any]:
    return {"pair": one.pair, "element": one.element.name, "required": one.element.required_s}


@dataclass(frozen=True)
class Group(ScenarioResult):
    intervals: list[Interval]
    non_separation: list[Probability]  # of each pair, on any of its elements
    best: Mode | None  # None where D_st is empty
    best_interval_s: float
    trio: Trio = field(repr=False, compare=False)
    commands_m_s: np.ndarray = field(repr=False, compare=False)
    samples_s: np.ndarray = field(repr=False, compare=False)  # [interval, replica]

    @cached_property
    def warnings(self) -> list[Text]:
        failed = {
            "group.runner_unbraked": not self.trio.runner.has_region,
            "group.no_best": self.best is None,
            "group.none_controlled": not self.trio.controlled.any(),
        }
        return [Text(key) for key, happened in failed.items() if happened]

    def findings(self) -> dict[str, Any]:
        pairs = enumerate(self.non_separation, 1)
        return {
            "switches": self.scenario.parting,
            "intervals": [{"pair": one.pair, **interval_keys(*one[1:])} for one in self.intervals],
            "pairs": [{"pair": pair, **probability_keys("non_separation", share)} for pair, share in pairs],
            "best": self.best,
            "best_interval_s": self.best_interval_s,
            "warnings": self.warnings,
        }

    def notes(self) -> list[Text]:
        """Each pair that fails, the worse one first; or else the smallest interval."""
        failing = [pair for pair in (1, 2) if self.non_separation[pair - 1].value]
        failing.sort(key=lambda pair: -self.non_separation[pair - 1].value)
        if failing:
            return [*map(self._failure, failing), *self.warnings]
        least = min(self.intervals, key=lambda one: one.interval_s.mean)
        return [Text("group.separates", interval=least.interval_s.mean, **_named(least)), *self.warnings]

    def _failure(self, pair: int) -> Text:
        own = (one for one in self.intervals if one.pair == pair)
        worst = max(own, key=lambda one: (one.non_separation.value, -one.interval_s.mean))
        share, low, high = (100 * part for part in self.non_separation[pair - 1])
        return Text("group.fails", share=share, low=low, high=high, **_named(worst))

    def tables(self) -> list[Table]:
        rows, best = self.intervals, [self.best] if self.best else []
        columns = [
            Column("pair", Text("group.pair"), [row.pair for row in rows]),
            Column("element", Text("group.element"), [row.element.name for row in rows]),
            *spread_columns("interval", "s", [row.interval_s for row in rows]),
            Column("required_s", Text("group.required"), [row.element.required_s for row in rows], ".1f"),
            Column("controlled", Text("group.controlled"), [row.controlled for row in rows]),
            *probability_columns("p_non_separation", Text("group.p"), [row.non_separation for row in rows]),
        ]
        smallest = Column("interval_s", Text("group.smallest"), [self.best_interval_s] * len(best))
        return [
            Table("intervals", Text("group.intervals"), columns),
            Table("best", Text("group.best"), [*mode_columns(best), smallest]),
        ]


def group(scenario: Scenario | None = None) -> Group:
    """The intervals of the scenario's cut, which parts from its neighbours at `scenario.switches`."""
    scenario = scenario_or_default(scenario)
    series = Series.of(scenario)
    trio, commands = Trio(series, scenario.parting), commands_of(series, scenario.mode)
    samples_s = trio.intervals_s(series.roll(commands, trio.at_m).time_s)[0]
    nominal_s = trio.intervals_s(series.nominal.roll(commands, trio.at_m).time_s)[0, :, 0]
    short = samples_s < [[element.required_s] for _, element in trio.elements]
    pairs = np.array([pair for pair, _ in trio.elements])
    intervals = [
        Interval(
            pair,
            element,
            spread(sums_of(samples_s[k]), nominal_s[k]),
            bool(trio.controlled[k]),
            probability(int(short[k].sum()), series.replicas),
        )
        for k, (pair, element) in enumerate(trio.elements)
    ]
    by_pair = [probability(int(short[pairs == pair].any(axis=0).sum()), series.replicas) for pair in (1, 2)]
    return Group(scenario, intervals, by_pair, *best_mode(scenario), trio, commands, samples_s)


def best_mode(scenario: Scenario) -> tuple[Mode | None, float]:
    """The best mode and its smallest controlled nominal interval."""
    return _best_mode(without_mode(scenario))


def without_mode(scenario: Scenario) -> Scenario:
    """Only what decides the best mode, as a key to remember it by."""
    return scenario.replace(mode=Mode(), switches=scenario.parting, at_m=None, vary="v1", band_sigmas=3)


@lru_cache(128)
def _best_mode(scenario: Scenario) -> tuple[Mode | None, float]:
    series, (region, _) = Series.of(scenario), regions_of(scenario)
    if not region.exists:
        return None, np.nan
    trio = Trio(series, scenario.parting)
    best = trio.best(region)
    smallest_s = float(trio.smallest_nominal_s(best, aimed(series, best)[0, 2]))
    return whole_modes(series, best)[0], smallest_s if np.isfinite(smallest_s) else np.nan
