"""What the runs of a station come to, in numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hump.model.value import Within
from hump.rolling.statistics import Estimate
from hump.station.chart import Bar
from hump.station.dispatcher import Decision
from hump.station.estimates import Adequacy, adequacy, estimate
from hump.station.faults import StationFault, fault, overload
from hump.station.observed import Observed
from hump.station.parts import DAY_MIN
from hump.station.process import Policy, known
from hump.station.run import Key, RunOutcome, Task, simulate_run
from hump.station.settings import DWELLS, Experiment, Station
from hump.text import Text, about_field
from hump.work import Progress

KEPT_DAYS = 3  # of the first run's bars, which are most of a result's memory; a later day is played again
SHORT_RUN_DAYS = 10  # in fewer, a queue at 85 % of capacity passes for overload once in about 20 times


@dataclass(frozen=True)
class Runs:
    """The independent runs under one policy."""

    outcomes: Sequence[RunOutcome]

    def values(self, key: Key) -> np.ndarray:
        return np.array([outcome.figures[key] for outcome in self.outcomes])

    def estimate(self, key: Key) -> Estimate:
        """No figure is negative and no share is above 1, so the limits stop there."""
        mean, low, high = estimate(self.values(key))
        is_share = key == "over_hump" or key[0] == "use"
        return Estimate(mean, *np.clip([low, high], 0, 1 if is_share else None).tolist())

    def dwells_min(self, dwell: str) -> np.ndarray:
        return np.concatenate([outcome.dwells_min[dwell] for outcome in self.outcomes])


def gathered(station: Station, experiment: Experiment, outcomes: Sequence[RunOutcome | Text]) -> Runs | Text:
    """The runs, or why their means would say nothing."""
    finished = []
    for outcome in outcomes:
        if isinstance(outcome, Text):
            return outcome
        finished.append(outcome)
    for depth, stop in reversed(list(enumerate(station.line))):
        if reason := overload(stop, [outcome.strains[depth] for outcome in finished]):
            if experiment.days < SHORT_RUN_DAYS:
                reason = Text("station.short_run", reason=reason)
            return fault(stop, reason, depth).reason
    return Runs(finished)


@dataclass(frozen=True, repr=False)
class StationRuns:
    """A station's runs under every policy that was tried."""

    station: Station
    experiment: Experiment
    observed: Observed
    policies: dict[Policy, Runs]  # those that work, the result's own first
    faults: dict[Policy, Text]  # why each of the others does not

    @property
    def policy(self) -> Policy:
        return next(iter(self.policies))

    def runs(self, policy: Policy | None = None) -> Runs:
        known(self.policy if policy is None else policy, [*self.policies, *self.faults], "policy")
        if policy in self.faults:
            raise StationFault(self.faults[policy])
        return self.policies[policy or self.policy]

    def difference(self, policy: Policy, minus: Policy, key: Key = "cost_per_day") -> Estimate:
        """Run by run, as both policies met the same trains."""
        return estimate(self.runs(policy).values(key) - self.runs(minus).values(key))

    @property
    def decisions(self) -> list[Decision]:
        """Those of the dispatcher's first run; none under a fixed policy."""
        return self.runs().outcomes[0].decisions

    @property
    def start_min(self) -> float:
        """The end of the warm-up, where day 1 begins."""
        return self.station.warm_up_days * DAY_MIN

    @cached_property
    def adequacy(self) -> list[Adequacy]:
        seen = {dwell: getattr(self.observed, dwell) for dwell in DWELLS}
        return [
            adequacy(dwell, seen[dwell], self.runs().dwells_min(dwell)) for dwell in DWELLS if seen[dwell]
        ]

    def day(self, given: object) -> int:
        with about_field("day"):
            return Within(1, self.experiment.days, whole=True)(given)

    def keeps(self, day: object) -> bool:
        """Whether this day's bars are at hand, or take a run of their own."""
        return self.day(day) <= KEPT_DAYS

    def bars(self, day: int = 1, policy: Policy | None = None, progress: Progress | None = None) -> list[Bar]:
        """A day's work in the first run, in minutes from that day's midnight."""
        day = self.day(day)
        outcome: RunOutcome | Text = self.runs(policy).outcomes[0]
        if not self.keeps(day):
            task = Task(self.station, policy or self.policy, day, self.experiment.seed, 0, (day, day))
            outcome = simulate_run(task, progress)
        if isinstance(outcome, Text):
            raise StationFault(outcome)
        zero_min = self.start_min + (day - 1) * DAY_MIN
        return [
            bar._replace(
                start_min=max(bar.start_min - zero_min, 0), end_min=min(bar.end_min - zero_min, DAY_MIN)
            )
            for bar in outcome.bars
            if bar.start_min < zero_min + DAY_MIN and bar.end_min > zero_min
        ]
