"""The modes open to one cut of a train.

An optimiser sees a cut's region as the unit square: a *place* is a share of the region's width in V1, and
of its height there in V2. (1, 1) is the fast mode and (0, 0) the slow one.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hump.model import Consist, Route, Scenario, Weather
from hump.model.train import TrainCut
from hump.modes.limits import PROBABILITIES, aimed, tally
from hump.modes.region import Region, find_region, settled
from hump.rolling.series import Series
from hump.trains.links import CLEARS, ENTERS, marks_m
from hump.trains.memory import remembered

MIDDLE = np.array([0.5, 0.5])
_NEVER_S = 1e4  # stands for the time of a cut that stops short
_KEPT_WAGON_REPLICAS = 6000  # a larger series is drawn again at each use, or a train's would fill memory


class Overruns(NamedTuple):
    """The commands above which a cut's replicas are too fast for position 3 and the free length."""

    columns_m_s: np.ndarray  # as a region has them
    thresholds_m_s: np.ndarray  # [column, quantile], of the command along them
    along: int

    def shares(self, commands_m_s: np.ndarray) -> np.ndarray:
        """Of the replicas, under each mode."""
        along_m_s, across_m_s = commands_m_s[:, self.along - 1], commands_m_s[:, 2 - self.along]
        by_column = (self.thresholds_m_s < along_m_s[:, None, None]).mean(axis=-1)
        return np.array(
            [np.interp(at, self.columns_m_s, own) for at, own in zip(across_m_s, by_column, strict=True)]
        )


@dataclass(frozen=True, eq=False)
class OpenModes:
    """A region to choose from, or `fixed` commands: the user's, or the least bad if the region is empty."""

    kept: Series
    marks_m: np.ndarray
    region: Region | None
    fixed: np.ndarray | None
    overruns: Overruns | None = None  # if it is likely to find less than the whole track

    @staticmethod
    @remembered(2)
    def of(
        series: Series, fixed: np.ndarray | None = None, fallback: np.ndarray | None = None
    ) -> "OpenModes":
        """`fallback` saves the search for the least bad commands."""
        marks, region = marks_m(series.route, series.geometry), None
        if fixed is None and not (region := find_region(in_use(series))).exists:
            fixed = _least_bad(in_use(series)) if fallback is None else fallback
        return OpenModes(series, marks, region, fixed)

    @property
    def series(self) -> Series:
        return in_use(self.kept)

    @property
    def conflict(self) -> tuple[str, ...]:
        return self.region.conflict() if self.region and not self.region.exists else ()

    def around(self, centre: np.ndarray, reach: float, count: int, margin: float = 0) -> np.ndarray:
        """A square grid of places, the fastest first, so that a tie goes to the faster mode."""
        if self.fixed is not None:
            return MIDDLE[None]
        steps = np.linspace(-reach, reach, count)
        across, up = (np.unique(np.clip(at + steps, margin, 1 - margin))[::-1] for at in centre)
        upper = len(self.kept.route.upper_positions)  # a region has no more directions than that
        across, up = across[: None if upper == 2 else 1], up[: None if upper else 1]
        return np.column_stack([across.repeat(len(up)), np.tile(up, len(across))])

    def commands(self, places: np.ndarray, whole_steps: bool = True) -> np.ndarray:
        """[place, position]"""
        if self.region is None or self.fixed is not None:
            return np.full((len(places), 3), self.fixed)
        return aimed(self.series, self.region.modes_in_whole_steps(*places.T), whole_steps)

    @remembered()
    def settled(self, place: np.ndarray) -> np.ndarray:
        """The commands for a place, moved inwards if they should break a limit."""
        if self.region is None or self.fixed is not None:
            return self.commands(place[None])[0]
        series = self.series
        v1_v2_m_s = settled(series, self.region, self.region.modes_in_whole_steps(*place[:, None]))
        return aimed(series, v1_v2_m_s)[0]

    def nominal_s(self, places: np.ndarray) -> np.ndarray:
        """Times [enters or clears, route element, place], all finite."""
        rolled = self.series.nominal.roll(self.commands(places), self.marks_m).time_s
        time_s = rolled[..., 0].T.reshape(*self.marks_m.shape, len(places)).astype(float)
        # Stopping short must never look like a good way to keep behind the leader.
        time_s[ENTERS] = np.nan_to_num(time_s[ENTERS], nan=-_NEVER_S if self.fixed is None else _NEVER_S)
        time_s[CLEARS] = np.nan_to_num(time_s[CLEARS], nan=2 * _NEVER_S)
        return time_s


def series_of(scenario: Scenario, cut: TrainCut) -> Series:
    """The replicas that a cut's mode is chosen on: the same as when the cut is rolled alone to its track."""
    route = scenario.hump.route(cut.track)
    return _series(route, cut.consist, scenario.weather, scenario.replicas, scenario.seed)


@remembered()
def _series(route: Route, consist: Consist, weather: Weather, replicas: int, seed: int) -> Series:
    return Series(route, consist, weather, replicas, seed)


def in_use(series: Series) -> Series:
    """The series, or if it is long a twin whose replicas go when the caller lets go of it."""
    return (
        series
        if series.replicas * len(series.consist) <= _KEPT_WAGON_REPLICAS
        else series.fresh(series.replicas, series.stream, series.with_margin)
    )


def _least_bad(series: Series) -> np.ndarray:
    """The commands with the fewest broken limits, each weighed by how rarely it is allowed."""
    speeds_m_s = [np.inf, *np.arange(8, 0, -0.5), 0]
    modes = np.array([(v1, v2) for v1 in speeds_m_s for v2 in speeds_m_s])

    def badness(commands: np.ndarray) -> np.ndarray:
        shares = tally(series, commands).broken / series.replicas
        return np.maximum(shares / list(PROBABILITIES.values()) - 1, 0).sum(axis=1) + shares.sum(axis=1)

    commands = aimed(series, modes)
    return commands[series.in_batches(commands, badness, 20).argmin()]
