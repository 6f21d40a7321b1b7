"""What was planned for a train and what judging it found, without any words."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from hump.humping.outcome import Outcome
from hump.model import Consist, Mode, Scenario
from hump.model.train import Train, TrainCut
from hump.modes.limits import LEAST_REPLICAS, Outright, all_hold
from hump.trains.judge import Arrival, Pair
from hump.trains.settings import PlanSettings


class PlannedCut(NamedTuple):
    number: int  # from 1
    cut: TrainCut
    mass_t: float
    mode: Mode | None = None  # None if it is too long for the hump
    conflict: tuple[str, ...] = ()  # the limits that leave its region empty
    arrival: Arrival | None = None
    outright: dict[int, Outright] = {}  # noqa: RUF012  # by position, its commands that are words
    attempt: int = 0  # 0 unless its first mode was doubted, and chosen again

    @property
    def admissible(self) -> bool | None:
        """Whether the fresh replicas show every limit to hold. None if it was not judged."""
        return bool(self.arrival.holds) if self.arrival and self.arrival.replicas else None

    @property
    def holds(self) -> bool | None:
        return self.arrival.holds if self.arrival else False

    @property
    def consist(self) -> Consist:
        return self.cut.consist

    @property
    def speeds_m_s(self) -> np.ndarray:
        """As `Series.roll` takes them."""
        return np.nan_to_num(np.array([speed for _, speed in self.mode or ()], float), nan=np.inf)


@dataclass(frozen=True)
class PlannedTrain:
    train: Train = field(repr=False)
    scenario: Scenario = field(repr=False)
    settings: PlanSettings
    cuts: list[PlannedCut] = field(repr=False)
    pairs: list[Pair] = field(repr=False)  # neighbours
    distant: list[Pair] = field(repr=False)  # not neighbours, but one after the other on some element
    safe_speed_m_s: float | None = None  # None if it was not looked for, and NaN if there is none
    humping: Outcome | None = field(default=None, repr=False)  # of all its cuts together, under its commands

    @property
    def commanded_train(self) -> Train:
        """The train with each wagon's mode in it."""
        wagons = list(self.train.wagons)
        for planned in self.cuts:
            mode = planned.mode and Mode(**dict(planned.mode))
            for at in range(planned.cut.first, planned.cut.first + planned.cut.wagons):
                wagons[at] = wagons[at].replace(mode=mode)
        return Train(wagons=tuple(wagons))

    @property
    def expected_non_separations(self) -> float:
        """Among neighbours, in one humping of the train."""
        return self._expected(self.pairs)

    @property
    def expected_meetings(self) -> float:
        return self._expected(self.distant)

    @property
    def expected_failures(self) -> float:
        """Non-separations of all pairs, neighbours or not."""
        return self.expected_non_separations + self.expected_meetings

    @property
    def cuts_without_region(self) -> int:
        return sum(bool(cut.conflict) for cut in self.cuts)

    def _expected(self, pairs: list[Pair]) -> float:
        judged = self.settings.judging_replicas
        return math.fsum(pair.non_separation.value for pair in pairs) if judged else math.nan

    @property
    def meetings(self) -> list[Pair]:
        """The distant pairs that come too close, nominally or in some replica."""
        return [
            pair
            for pair in self.distant
            if pair.non_separation.value > 0
            or any(one.interval_s.nominal < one.element.required_s for one in pair.intervals)
        ]

    @property
    def smallest_interval_s(self) -> float:
        """Nominal, among neighbours; NaN if there are none."""
        nominal_s = (pair.smallest.interval_s.nominal for pair in self.pairs)
        return min((value for value in nominal_s if not math.isnan(value)), default=math.nan)

    @property
    def mean_window_m(self) -> float:
        windows_m = [cut.arrival.window_m.mean for cut in self.cuts if cut.arrival]
        return math.fsum(windows_m) / len(windows_m)

    def expected_cuts(self, limit: str) -> float:
        """How many cuts break a limit in one humping of the train."""
        return math.fsum(cut.arrival.broken[limit].value for cut in self.cuts if cut.arrival)

    @property
    def cuts_at_fault(self) -> list[PlannedCut]:
        return [cut for cut in self.cuts if cut.mode is None or cut.admissible is False]

    @property
    def pairs_at_fault(self) -> list[Pair]:
        return [pair for pair in (*self.pairs, *self.distant) if pair.at_fault]

    @property
    def verdict(self) -> Literal["safe", "unsafe", "undecided"]:
        """Safe where the fresh replicas show every limit to hold, and unsafe where they show one broken."""
        each = [*(cut.holds for cut in self.cuts), *(pair.holds for pair in (*self.pairs, *self.distant))]
        held = all_hold(each)
        return "unsafe" if held is False else "safe" if held and self.safe else "undecided"

    @property
    def safe(self) -> bool | None:
        """Whether every limit is shown to hold. None with too few replicas to tell. See `verdict`."""
        if not self.settings.judging_replicas or self.scenario.replicas < LEAST_REPLICAS:
            return None
        return not (self.cuts_at_fault or self.pairs_at_fault)

    @property
    def holds(self) -> bool | None:
        """The verdict as yes, no or neither."""
        return {"safe": True, "unsafe": False, "undecided": None}[self.verdict]

    @property
    def holds_in_a_humping(self) -> bool | None:
        """As `holds`, but with no yes for a plan that breaks a limit when its cuts meet, or does not fit."""
        fails = self.humping and (self.humping.verdict == "over_limits" or not self.humping.fits)
        return None if self.holds and fails else self.holds
