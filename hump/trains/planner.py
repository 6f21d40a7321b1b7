"""The steps of planning: find each cut's modes, choose among them, judge the choice, and think again."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hump.model import Hump, Scenario
from hump.model.cut import wagons_that_fit
from hump.model.train import Train, TrainCut, mass_t
from hump.modes import limits
from hump.rolling.series import Series
from hump.text import Text
from hump.trains import exact, iterative, risk
from hump.trains.catch_ups import with_catch_ups
from hump.trains.free_length import facing, obstacles
from hump.trains.judge import Judged, judge
from hump.trains.links import links_of, on_switches
from hump.trains.memory import remembered
from hump.trains.open_modes import MIDDLE, OpenModes, in_use, series_of
from hump.trains.planned import PlannedCut
from hump.trains.report import Plan
from hump.trains.settings import PlanSettings
from hump.work import Progress, in_threads

REPLICAS_TO_CHOOSE_AGAIN = 10_000
_CHOOSERS = {"risk": risk.choose, "exact": exact.choose, "iterative": iterative.choose}
_MOST_ATTEMPTS = 2


class _Chosen(NamedTuple):
    speeds_m_s: np.ndarray  # these are judged, so `free` and `full` are numbers here
    outright: dict[int, limits.Outright]
    conflict: tuple[str, ...] = ()
    attempt: int = 0


def fits(cut: TrainCut, hump: Hump) -> bool:
    return wagons_that_fit(cut.consist, hump.route(cut.track), clear_of_switches=True) == cut.wagons


class Planner:
    """Plans one train. Cuts go by their places in it; one that is too long for its route gets no mode."""

    def __init__(
        self,
        train: Train,
        scenario: Scenario,
        settings: PlanSettings,
        occupation: Mapping[int, float] | None = None,
    ) -> None:
        """`occupation` gives nearer aim points that the cuts should be ready for, by track."""
        self.train, self.scenario, self.settings = train, scenario, settings
        self.cuts, hump = train.cuts(settings.max_cut_wagons), scenario.hump
        self._keys = {
            at: (hump.route(cut.track), cut.consist, settings.overrides.get(at + 1))
            for at, cut in enumerate(self.cuts)
            if fits(cut, hump)
        }
        alike = {key: series_of(scenario, self.cuts[at]) for key, at in self._distinct(self._keys).items()}
        self._series = {at: alike[key] for at, key in self._keys.items()}
        self._shapes = {at: one.geometry for at, one in self._series.items()}
        self._links, self._occupation = links_of(hump, self.cuts, self._shapes), occupation or {}

    def first_plan(self, progress: Progress, settle: bool = True) -> Plan:
        """Chosen on the scenario's replicas. Without `settle`, judged on no more than were asked for."""

        def open_modes(at: int) -> OpenModes:
            series = self._series[at]
            if mode := self.settings.overrides.get(at + 1):
                return OpenModes.of(series, limits.commands_of(in_use(series), mode))
            return OpenModes.of(series if self.settings.method == "risk" else series.nominal)

        progress.step(0, Text("train.finding_regions"))
        found = self._for_each(list(self._keys), open_modes, progress.part(0, 0.4))
        progress.step(0.4, Text("train.choosing"))
        chosen = self._choose(found, progress.part(0.4, 0.85))
        return self._judged(chosen, progress.part(0.85, 1), settle)

    def reconsidered(self, plan: Plan, progress: Progress) -> Plan:
        """Choose every doubted mode again, on more replicas and with a margin, and judge it on new ones."""
        for attempt in range(1, _MOST_ATTEMPTS + 1):
            chosen, part = _chosen_in(plan), progress.part(1 - 0.2 ** (attempt - 1), 1 - 0.2**attempt)
            free = {
                at for at, one in chosen.items() if not one.conflict and at + 1 not in self.settings.overrides
            }
            doubts = [{cut.number - 1} for cut in plan.cuts_at_fault]
            doubts += [{pair.leader - 1, pair.follower - 1} for pair in plan.pairs_at_fault]
            doubts = [places for places in doubts if any(not chosen[at].attempt for at in places & free)]
            if not doubts:
                break
            part.step(0, Text("train.choosing_again"))
            too_close = {at for places in doubts if len(places) > 1 for at in places} & free
            again = self._aimed_again(chosen, (set().union(*doubts) & free) - too_close, part.part(0, 0.1))
            if moving := sorted((set().union(*doubts) & free) - set(again)):
                again |= self._chosen_again(chosen | again, moving, part.part(0.1, 0.8))
            chosen |= {at: one._replace(attempt=attempt) for at, one in again.items()}
            plan = self._judged(chosen, part.part(0.8, 1))
        return plan

    def overridden(self, plan: Plan, progress: Progress) -> Plan:
        """The plan with this planner's overrides put in. Nothing else is chosen again."""
        chosen = _chosen_in(plan)
        for number, mode in self.settings.overrides.items():
            series = self._series[number - 1]
            chosen[number - 1] = _stated(series, limits.commands_of(in_use(series), mode))
        return self._judged(chosen, progress)

    def _distinct(self, places: Sequence[int] | Mapping[int, object]) -> dict[object, int]:
        return {self._keys[at]: at for at in places}

    def _for_each(
        self, places: Sequence[int], find: Callable[[int], OpenModes], progress: Progress
    ) -> dict[int, OpenModes]:
        """Like cuts on like routes share the work."""
        distinct, found = self._distinct(places), {}
        for key, open_modes in zip(distinct, in_threads(find, distinct.values()), strict=True):
            found[key] = open_modes
            progress.step(len(found) / len(distinct))
        return {at: found[self._keys[at]] for at in places}

    def _choose(self, open_modes: Mapping[int, OpenModes], progress: Progress) -> dict[int, _Chosen]:
        hump, order = self.scenario.hump, {at: place for place, at in enumerate(open_modes)}
        cuts, links = list(open_modes.values()), self._links
        if self.settings.switches_only:
            links = on_switches(hump, self.cuts, links)
        elif self.settings.method == "risk":
            links = with_catch_ups(hump, self.cuts, self._shapes, links)
            likely = obstacles(hump, self.cuts, open_modes, self._occupation)
            cuts = list(in_threads(lambda at: facing(open_modes[at], likely[at]), open_modes))
        links = [link._replace(leader=order[link.leader], follower=order[link.follower]) for link in links]
        places = [MIDDLE] * len(cuts)
        if any(cut.fixed is None for cut in cuts):
            places = _CHOOSERS[self.settings.method](cuts, links, progress)
        chosen = {}
        for at, cut, place in zip(open_modes, cuts, places, strict=True):
            progress.check()
            chosen[at] = _stated(cut.kept, cut.settled(place))._replace(conflict=cut.conflict)
        return chosen

    def _aimed_again(
        self, chosen: Mapping[int, _Chosen], places: set[int], progress: Progress
    ) -> dict[int, _Chosen]:
        """Those of the cuts that need no more than another V3, which is by far the commonest mend."""

        def again(at: int) -> _Chosen | None:
            series = _longer(self._series[at])
            commands_m_s = _aimed_within_limits(series, chosen[at].speeds_m_s[:2])
            return None if commands_m_s is None else _stated(series, commands_m_s)

        found: dict[int, _Chosen] = {}
        for done, (at, one) in enumerate(zip(sorted(places), in_threads(again, sorted(places)), strict=True)):
            progress.step(done / len(places))
            found |= {at: one} if one else {}
        return found

    def _chosen_again(
        self, chosen: Mapping[int, _Chosen], moving: Sequence[int], progress: Progress
    ) -> dict[int, _Chosen]:
        """The moving cuts' modes, among the others as they stand. One without a region keeps its mode."""
        found = self._for_each(
            moving,
            lambda at: OpenModes.of(_longer(self._series[at]), None, chosen[at].speeds_m_s),
            progress.part(0, 0.3),
        )
        every = {
            at: found.get(at) or OpenModes.of(self._series[at], one.speeds_m_s) for at, one in chosen.items()
        }
        again = self._choose(every, progress.part(0.3, 1))
        return {at: chosen[at] if found[at].conflict else again[at] for at in moving}

    def _judged(self, chosen: Mapping[int, _Chosen], progress: Progress, settle: bool = True) -> Plan:
        progress.step(0, Text("train.judging"))
        humped = {at: Judged(self._series[at], one.speeds_m_s, one.attempt) for at, one in chosen.items()}
        arrivals, pairs = judge(humped, self._links, self.settings.judging_replicas, progress, settle)
        hump = self.scenario.hump
        planned = [PlannedCut(at + 1, cut, mass_t(cut.consist, hump)) for at, cut in enumerate(self.cuts)]
        for at, (speeds_m_s, outright, conflict, attempt) in chosen.items():
            mode = limits.as_mode(self._series[at].route, speeds_m_s)
            planned[at] = planned[at]._replace(
                mode=mode, outright=dict(outright), conflict=conflict, attempt=attempt, arrival=arrivals[at]
            )
        neighbours = [pair for pair in pairs if pair.follower == pair.leader + 1]
        distant = [pair for pair in pairs if pair.follower > pair.leader + 1]
        return Plan(self.train, self.scenario, self.settings, planned, neighbours, distant)


@remembered()
def _longer(series: Series) -> Series:
    return series.fresh(max(REPLICAS_TO_CHOOSE_AGAIN, series.replicas), (), with_margin=True)


@remembered()
def _aimed_within_limits(kept: Series, v1_v2_m_s: np.ndarray) -> np.ndarray | None:
    series = in_use(kept)
    commands = limits.aimed(series, v1_v2_m_s)
    return commands[0] if limits.keeps_limits(series, limits.tally(series, commands))[0] else None


@remembered()
def _stated(kept: Series, commands_m_s: np.ndarray) -> _Chosen:
    series = in_use(kept)
    if words := limits.outright(series, commands_m_s):
        commands_m_s = limits.as_speeds(commands_m_s[None], limits.tally(series, commands_m_s[None]))[0]
    return _Chosen(commands_m_s, words)


def _chosen_in(plan: Plan) -> dict[int, _Chosen]:
    planned = {at: cut for at, cut in enumerate(plan.cuts) if cut.mode}
    return {
        at: _Chosen(cut.speeds_m_s, dict(cut.outright), cut.conflict, cut.attempt)
        for at, cut in planned.items()
    }
