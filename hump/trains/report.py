"""A train's plan, as a result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hump.model import Consist, Mode, Scenario
from hump.model.train import Train, TrainCut
from hump.modes.columns import probability_keys
from hump.modes.limits import HARMFUL, LEAST_REPLICAS
from hump.modes.verdict import limit_name, too_short
from hump.results import Result, Table
from hump.text import Text
from hump.trains.intervals import interval_keys
from hump.trains.judge import Arrival, Pair
from hump.trains.settings import PlanSettings

_MOST_NAMED = 12  # pairs or cuts in one sentence; the tables have them all


class PlannedCut(NamedTuple):
    number: int  # from 1
    cut: TrainCut
    mass_t: float
    mode: Mode | None = None  # None if it is too long for the hump
    conflict: tuple[str, ...] = ()  # the limits that leave its region empty
    admissible: bool | None = None  # whether the mode keeps every count in the replicas for choosing
    arrival: Arrival | None = None

    @property
    def consist(self) -> Consist:
        return self.cut.consist

    @property
    def speeds_m_s(self) -> np.ndarray:
        return np.array([getattr(self.mode, name) for name in Mode.model_fields], float)


@dataclass(frozen=True)
class Plan(Result):
    train: Train = field(repr=False)
    scenario: Scenario = field(repr=False)
    settings: PlanSettings
    cuts: list[PlannedCut] = field(repr=False)
    pairs: list[Pair] = field(repr=False)  # neighbours
    distant: list[Pair] = field(repr=False)  # not neighbours, but one after the other on some element
    safe_speed_m_s: float | None = None  # None if it was not looked for, and NaN if there is none

    @property
    def expected_non_separations(self) -> float:
        """Among neighbours, in one humping of the train."""
        return self._expected(self.pairs)

    @property
    def expected_meetings(self) -> float:
        return self._expected(self.distant)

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
        return [cut for cut in self.cuts if cut.mode is None or cut.conflict or cut.admissible is False]

    @property
    def pairs_at_fault(self) -> list[Pair]:
        return [pair for pair in (*self.pairs, *self.distant) if pair.at_fault]

    @property
    def safe(self) -> bool | None:
        """Every mode is admissible and every pair separates. None with too few replicas to tell."""
        if not self.settings.judging_replicas or self.scenario.replicas < LEAST_REPLICAS:
            return None
        return not (self.cuts_at_fault or self.pairs_at_fault)

    def inputs(self) -> dict[str, Any]:
        scenario = self.scenario.to_dict()
        used = {key: scenario[key] for key in ("hump", "weather", "replicas", "seed")}
        return used | self.settings.to_dict() | {"train": self.train.to_dict()["wagons"]}

    def findings(self) -> dict[str, Any]:
        return {
            "method": self.settings.method,
            "safe": self.safe,
            "cuts": [self._cut_keys(cut) for cut in self.cuts],
            "pairs": [_pair_keys(pair) for pair in self.pairs],
            "meetings": [_pair_keys(pair) for pair in self.meetings],
            "expected_non_separations": self.expected_non_separations,
            "expected_meetings": self.expected_meetings,
            "smallest_interval_s": self.smallest_interval_s,
            "safe_humping_speed_m_s": self.safe_speed_m_s,
            "not_humped": [place + 1 for place in self.train.not_humped],
        }

    def _cut_keys(self, cut: PlannedCut) -> dict[str, Any]:
        coupling, window, broken = cut.arrival or (None, None, {})
        return {
            "track": cut.cut.track,
            "wagons": cut.cut.wagons,
            "mass_t": round(cut.mass_t, 6),
            "mode": cut.mode,
            "first_wagon": cut.cut.first + 1,
            "admissible": cut.admissible,
            "conflict": cut.conflict,
            "coupling_m_s": coupling,
            "window_m": window,
            **dict(item for limit in broken for item in probability_keys(limit, broken[limit]).items()),
        }

    def notes(self) -> list[Text]:
        notes = [*self._verdict(), *self._faults()]
        if self.settings.switches_only:
            notes.append(Text("train.retarders_ignored"))
        if self.train.not_humped:
            notes.append(Text("train.breaks", wagons=_some([at + 1 for at in self.train.not_humped])))
        return notes

    def _verdict(self) -> Iterator[Text]:
        settings, speed_m_s = self.settings, self.scenario.hump.humping_speed_m_s
        values = {"expected": self.expected_non_separations, "replicas": settings.judging_replicas}
        risk = Text(
            "train.expected_too" if self.meetings else "train.expected",
            **values,
            distant=self.expected_meetings,
        )
        if not settings.judging_replicas:
            yield Text("train.not_judged")
        elif self.safe is None:
            yield from too_short(self.scenario.replicas)
        elif self.safe:
            yield Text("train.safe" if self.pairs else "train.safe_alone", risk=risk)
        elif settings.seeks_safety:
            yield Text("train.no_safe_plan", speed=speed_m_s, risk=risk)
        else:
            yield Text("train.unsafe", risk=risk)
            if settings.method != "risk":
                yield Text("train.nominal_only")
        if self.safe_speed_m_s is not None:
            key = "train.no_safe_speed" if math.isnan(self.safe_speed_m_s) else "train.safe_speed"
            yield Text(key, speed=self.safe_speed_m_s)

    def _faults(self) -> Iterator[Text]:
        region = Text("train.d_st" if self.settings.method == "risk" else "train.d_det")
        if long := [cut.number for cut in self.cuts if cut.mode is None]:
            yield Text("train.too_long", cuts=_some(long))
        for conflict in dict.fromkeys(cut.conflict for cut in self.cuts if cut.conflict):
            numbers = [cut.number for cut in self.cuts if cut.conflict == conflict]
            limits = [limit_name(self.scenario.hump, limit) for limit in conflict]
            yield Text("train.empty", cuts=_some(numbers), region=region, limits=limits)
        if broken := [cut.number for cut in self.cuts if cut.admissible is False and not cut.conflict]:
            yield Text("train.inadmissible", cuts=_some(broken))
        for key, pairs in (("train.pairs_at_fault", self.pairs), ("train.meetings_at_fault", self.distant)):
            worst = sorted((p for p in pairs if p.at_fault), key=lambda pair: -pair.non_separation.value)
            if worst:
                yield Text(key, limit=100 * HARMFUL, pairs=_some([_named(pair) for pair in worst]))

    def tables(self) -> list[Table]:
        from hump.trains.tables import plan_tables

        return plan_tables(self)


def _pair_keys(pair: Pair) -> dict[str, Any]:
    return {
        "leader": pair.leader,
        "follower": pair.follower,
        "interval_s": pair.smallest.interval_s.nominal,
        "element": pair.smallest.element.key,
        **probability_keys("non_separation", pair.non_separation),
        "intervals": [interval_keys(*one) for one in pair.intervals],
    }


def _named(pair: Pair) -> Text:
    values = {"element": pair.riskiest.element.name, "share": 100 * pair.non_separation.value}
    return Text("train.pair_fails", leader=pair.leader, follower=pair.follower, **values)


def _some(items: list[Any]) -> list[Any]:
    more = len(items) - _MOST_NAMED
    return items if more <= 1 else [*items[:_MOST_NAMED], Text("train.and_more", count=more)]
