"""The group of three, as a result."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hump.model import Mode
from hump.modes.results.columns import mode_columns, probability_columns, probability_keys, spread_columns
from hump.results import Column, ScenarioResult, Table
from hump.rolling.separation import Element
from hump.rolling.statistics import Probability, Spread
from hump.text import Text
from hump.trains.intervals import interval_keys
from hump.trains.trio import Trio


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
    """What `group` gives. Its tables are "intervals" and "best".

    Attributes
    ----------
    intervals
        For each `pair` and `element`: `interval_s`, and the probability of `non_separation`. Pair 1 is the
        runner ahead with the cut, and pair 2 the cut with the runner behind.
    non_separation
        Each pair's probability of failing to part on any element, with its 95 % interval.
    best
        The admissible mode whose smallest controlled interval is largest. None if no mode is admissible.
    best_interval_s
        That interval's nominal value, in s.
    warnings
        What limits the findings.

    Examples
    --------
    >>> sorted({interval.pair for interval in hump.group().intervals})
    [1, 2]
    """

    intervals: list[Interval]
    non_separation: list[Probability]
    best: Mode | None
    best_interval_s: float
    trio: Trio = field(repr=False, compare=False)
    commands_m_s: np.ndarray = field(repr=False, compare=False)
    samples_s: np.ndarray = field(repr=False, compare=False)  # [interval, replica]

    @cached_property
    def warnings(self) -> list[Text]:
        failed = {
            "group.runner_unbraked": not all(runner.has_region for runner in self.trio.runners),
            "group.no_best": self.best is None,
            "group.none_controlled": not self.trio.controlled.any(),
        }
        return [Text(key) for key, happened in failed.items() if happened]

    def findings(self) -> dict[str, Any]:
        pairs = enumerate(self.non_separation, 1)
        return {
            "switches": self.scenario.parting,
            "runner_tracks": self.trio.tracks,
            "intervals": [{"pair": one.pair, **interval_keys(*one[1:])} for one in self.intervals],
            "pairs": [{"pair": pair, **probability_keys({"non_separation": share})} for pair, share in pairs],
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
            *spread_columns("interval", "s", [row.interval_s for row in rows], self.scenario.replicas),
            Column("required_s", Text("group.required"), [row.element.required_s for row in rows], ".1f"),
            Column("controlled", Text("group.controlled"), [row.controlled for row in rows]),
            *probability_columns("p_non_separation", Text("group.p"), [row.non_separation for row in rows]),
        ]
        smallest = Column("interval_s", Text("group.smallest"), [self.best_interval_s] * len(best))
        return [
            Table("intervals", Text("group.intervals"), columns),
            Table(
                "best", Text("group.best"), [*mode_columns(best, self.trio.series.route.positions), smallest]
            ),
        ]
