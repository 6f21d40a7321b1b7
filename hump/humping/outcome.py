"""What many humpings found, without any words; and how to replay one, or to hump them all again."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from hump.humping.estimates import difference, estimate
from hump.humping.order import Order
from hump.humping.replay import Replay, replay
from hump.humping.settings import CONTROLS, HUMPINGS, Control, Which, check_size, check_which
from hump.humping.tally import OF_CUTS, Tally, run
from hump.humping.world import Setup
from hump.model import Scenario
from hump.modes.limits import HARMFUL, UNWANTED, all_hold, holds
from hump.rolling.statistics import Estimate, Probability, probability
from hump.text import Text, about_field, check_choice
from hump.work import Progress

FIGURES = (
    *("hard_impacts", "misrouted_wagons", "windows_m", "damaging_impacts", "impacts", "non_separations"),
    *("catch_ups", "stalls", "trims", "set_aside_wagons", "pull_outs", "pulled_out_wagons"),
    *("minutes", "wagons_per_h"),
)  # fmt: skip
# What can happen to a cut, and the figure that counts it.
EVENTS = {
    "hard_impact": "hard_impacts",
    "damaging_impact": "damaging_impacts",
    "misrouted": "misrouted_wagons",
    "non_separation": "non_separations",
    "catch_up": "catch_ups",
    "stall": "stalls",
    "trim": "trims",
    "set_aside": "set_aside_wagons",
}
LIMITS = {"hard_impact": UNWANTED} | dict.fromkeys(("damaging_impact", "non_separation", "stall"), HARMFUL)
Verdict = Literal["within_limits", "over_limits", "undecided"]
_SMOOTH = ("windows_m", "minutes", "wagons_per_h")


@dataclass(frozen=True, eq=False)
class Outcome:
    setup: Setup = field(repr=False)
    tally: Tally = field(repr=False)
    single: Replay | None = None  # if it is of one chosen humping, and not a sample
    levels: Mapping[Control, "Outcome"] = field(default_factory=dict, repr=False)  # if they were compared

    @property
    def order(self) -> Order:
        return self.setup.order

    @property
    def scenario(self) -> Scenario:
        return self.order.scenario

    @property
    def humpings(self) -> int:
        return len(self.tally.humpings)

    @cached_property
    def per_humping(self) -> dict[str, Estimate]:
        """Each of `FIGURES`."""
        values = {figure: self._values(figure) for figure in FIGURES}
        return {name: self._estimate(name, own.sum(), (own**2).sum()) for name, own in values.items()}

    def of_cut(self, place: int, figure: str) -> Estimate:
        return self._estimate(figure, *self.tally.cuts[:2, place, OF_CUTS.index(figure)])

    def of_track(self, track: int, figure: str) -> Estimate:
        return self._estimate(
            figure, *self.tally.tracks[:2, self.order.tracks.index(track), OF_CUTS.index(figure)]
        )

    def chances(self, event: str) -> list[Probability]:
        """For each cut, the share of the humpings in which one of `EVENTS` happens to it."""
        counts = self._humpings_with(event)
        known = {count: probability(count, self.humpings) for count in set(counts)}
        return [Probability(count, count, count) if self.single else known[count] for count in counts]

    def keeps(self, event: str) -> list[bool | None]:
        """For each cut, whether one of `LIMITS` is shown to hold, or to be broken."""
        counts = self._humpings_with(event)
        known = {count: holds(count, self.humpings, LIMITS[event]) for count in set(counts)}
        return [None if self.single else known[count] for count in counts]

    @cached_property
    def verdict(self) -> Verdict:
        held = all_hold(answer for event in LIMITS for answer in self.keeps(event))
        return "undecided" if held is None else "within_limits" if held else "over_limits"

    @property
    def fits(self) -> bool:
        """Whether no wagon was set aside in any of the humpings."""
        return not self.tally.of("set_aside_wagons").any()

    def change_from(self, before: "Outcome") -> dict[str, Estimate]:
        """Of each figure, humping for humping: both must be of the same trains, seed and humpings."""
        changes = {
            name: difference(before._values(name), self._values(name), self._step(name)) for name in FIGURES
        }
        return {name: Estimate(*[own.mean] * 3) for name, own in changes.items()} if self.single else changes

    def number_of(self, which: Which) -> int:
        """They rank by damaging impacts; then by hard ones, non-separations and stalls; then by windows."""
        if isinstance(which := check_which(which, self.humpings), int):
            return which
        of = self.tally.of
        mishaps = of("hard_impacts") + of("non_separations") + of("stalls")
        ranked = np.lexsort((of("windows_m"), mishaps, of("damaging_impacts")))
        if which == "worst":
            return int(ranked[-1]) + 1
        # Many share the middle one's counts, and its own windows may be the least or the most of theirs.
        counts = np.c_[of("damaging_impacts"), mishaps][ranked]
        alike = ranked[(counts == counts[(len(ranked) - 1) // 2]).all(axis=1)]
        return int(alike[(len(alike) - 1) // 2]) + 1

    def replay(self, which: Which = "median") -> Replay:
        """One of the humpings in full.

        Parameters
        ----------
        which
            "median", "worst", or its number from 1.

        Returns
        -------
        Replay
            Its `events` in order of time, its `cuts` with their `motion`, and how its `tracks` end.

        Examples
        --------
        >>> result = hump.simulate_humping(hump.random_train(cuts=3), humpings=100)
        >>> result.replay(7).cuts[0].crest_s
        0.0
        """
        with about_field("replay"):
            if self.single and isinstance(which := check_which(which), int):
                return replay(self.setup, which)
            return self.single or replay(self.setup, self.number_of(which))

    def only(self, number: int | None) -> Self:
        """The outcome of one humping, by its number; None is the nominal one."""
        single = replay(self.setup, number)
        levels = {level: outcome.only(number) for level, outcome in self.levels.items()}
        return replace(self, tally=single.tally, single=single, levels=levels)

    def again(
        self,
        *,
        control: Control | None = None,
        humping_speed_m_s: float | None = None,
        humpings: int | None = None,
        compare: bool = False,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """Hump the same cuts again, with the same luck, V1 and V2. Nothing is planned, so it is quick.

        Parameters
        ----------
        control, humpings, compare, executor, progress
            As in `simulate_humping`. None leaves the control and the humpings as they were.
        humping_speed_m_s
            Another humping speed, in m/s.

        Returns
        -------
        Simulation

        Examples
        --------
        >>> result = hump.simulate_humping(hump.random_train(cuts=3), humpings=100)
        >>> slower = result.again(humping_speed_m_s=1.2)
        >>> slower.per_humping["minutes"].mean > result.per_humping["minutes"].mean
        True
        """
        order = self.order
        if control is not None:
            check_choice(control, CONTROLS, "control")
            order = replace(order, control=control)
        if humping_speed_m_s is not None:
            hump = order.hump.replace(humping_speed_m_s=humping_speed_m_s)
            order = replace(order, scenario=order.scenario.replace(hump=hump))
        with about_field("humpings"):
            count = self.humpings if humpings is None else HUMPINGS(humpings)
        check_size(order.trains, count)
        outcome = humped(order, count, compare, executor, progress)
        if self.single and humpings is None:
            outcome = outcome.only(self.single.number)
        return replace(
            self, setup=outcome.setup, tally=outcome.tally, single=outcome.single, levels=outcome.levels
        )

    def _humpings_with(self, event: str) -> list[int]:
        return self.tally.cuts[2, :, OF_CUTS.index(EVENTS[event])].astype(int).tolist()

    def _values(self, figure: str) -> np.ndarray:
        if figure != "wagons_per_h":
            return self.tally.of(figure)
        # All the wagons over all the time, and each humping's pull on that ratio.
        wagons = self.setup.cuts["wagons"].sum() - self.tally.of("set_aside_wagons")
        hours = self.tally.of("minutes") / 60
        rate = wagons.mean() / hours.mean()
        return rate + (wagons - rate * hours) / hours.mean()

    def _step(self, figure: str) -> float:
        if figure in _SMOOTH:
            return 0.0
        return float(self.setup.cuts["wagons"].max()) if figure.endswith("_wagons") else 1.0

    def _estimate(self, figure: str, total: float, squares: float) -> Estimate:
        if self.single:
            return Estimate(*[float(total)] * 3)
        return estimate(self.humpings, float(total), float(squares), self._step(figure))


def humped(
    order: Order,
    humpings: int,
    compare: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Hump an order so many times; to `compare`, under each level of control too."""
    progress = progress or Progress()
    progress.step(0, Text("humping.humping"))
    own = order.control if order.control or any(one.is_given for one in order.cuts) else "track"
    controls = list(dict.fromkeys([own, *(CONTROLS if compare else ())]))
    setups = [Setup(order if control == own else replace(order, control=control)) for control in controls]
    tallies = run(setups, humpings, executor, progress)
    by_control = dict(zip(controls, map(Outcome, setups, tallies), strict=True))
    return replace(by_control[own], levels={level: by_control[level] for level in CONTROLS if compare})
