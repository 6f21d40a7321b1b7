"""Choose a braking mode for every cut of a train, and judge the choice."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hump.model import Hump, Mode, Scenario
from hump.model.cut import wagons_that_fit
from hump.model.scenario import scenario_or_default
from hump.model.train import DEFAULT_CUT_WAGONS, Train, TrainCut, mass_t
from hump.model.value import check_type
from hump.modes.limits import as_mode, as_speeds, commands_of, keeps_limits, tally
from hump.rolling.series import Series
from hump.text import InputError, Text, inside_field
from hump.trains import exact, iterative, risk
from hump.trains.judge import judge
from hump.trains.links import Link, links_of, on_switches
from hump.trains.open_modes import MIDDLE, OpenModes, in_use, series_of
from hump.trains.planned import PlannedCut
from hump.trains.report import Plan
from hump.trains.safe_speed import safe_speed_m_s
from hump.trains.settings import JUDGING_REPLICAS, Method, PlanSettings
from hump.work import Progress, in_threads

_CHOOSERS = {"risk": risk.choose, "exact": exact.choose, "iterative": iterative.choose}


class _Chosen(NamedTuple):
    series: Series
    speeds_m_s: np.ndarray
    conflict: tuple[str, ...] = ()
    admissible: bool | None = None  # if it is known already


def plan_train(
    train: Train,
    scenario: Scenario | None = None,
    *,
    method: Method = "risk",
    switches_only: bool = False,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    overrides: Mapping[int, Mode] | None = None,
    keep_others: bool = False,
    judging_replicas: int = JUDGING_REPLICAS,
    find_safe_speed: bool = True,
    progress: Progress | None = None,
) -> Plan:
    """V1, V2 and V3 for every cut of a train, or of what `load_train` read, with the risk that remains.

    The scenario gives the hump, the weather, the seed and the replicas for choosing. `overrides` sets the
    modes of some cuts, numbered from 1; the rest are planned around them, or with `keep_others` stay as they
    would be without. With `judging_replicas=0` the plan has nominal values only. Where `risk` finds no safe
    plan, lower humping speeds are tried, unless `find_safe_speed` is false.
    """
    train, scenario = getattr(train, "train", train), scenario_or_default(scenario)
    overrides, progress = overrides or {}, progress or Progress()
    check_type(train, Train, "train", Text("input.a_train"))
    check_type(overrides, Mapping, "overrides", "dict[int, Mode]")
    overrides = {cut: Mode(**mode) if isinstance(mode, dict) else mode for cut, mode in overrides.items()}
    for mode in overrides.values():
        check_type(mode, Mode, "overrides")
    check_type(progress, Progress, "progress")
    settings = PlanSettings(
        method=method,
        switches_only=switches_only,
        max_cut_wagons=max_cut_wagons,
        overrides=overrides,
        keep_others=keep_others,
        judging_replicas=judging_replicas,
    )
    _check(train, scenario.hump, settings)
    may_search = find_safe_speed and settings.seeks_safety
    plan = _plan(train, scenario, settings, progress.part(0, 0.7 if may_search else 1))
    if may_search and plan.safe is False:
        speed_m_s = safe_speed_m_s(
            plan, lambda slower, part: _plan(train, slower, settings, part), progress.part(0.7, 1)
        )
        plan = replace(plan, safe_speed_m_s=speed_m_s)
    progress.step(1)
    return plan


def overridden(plan: Plan, overrides: Mapping[int, Mode], progress: Progress | None = None) -> Plan:
    """What `keep_others` gives, from the plan without overrides: nothing is chosen again."""
    settings = plan.settings.replace(overrides=dict(overrides), keep_others=True)
    _check(plan.train, plan.scenario.hump, settings)
    chosen = {
        at: _Chosen(series_of(plan.scenario, cut.cut), cut.speeds_m_s, cut.conflict, cut.admissible)
        for at, cut in enumerate(plan.cuts)
        if cut.mode
    }
    return _judged(plan.train, plan.scenario, settings, chosen, progress or Progress())


def _check(train: Train, hump: Hump, settings: PlanSettings) -> None:
    cuts = train.cuts_on(hump, settings.max_cut_wagons)
    if not any(_fits(cut, hump) for cut in cuts):
        raise InputError(Text("train.none_fits"), ("max_cut_wagons",))
    settings.check_overrides(len(cuts))
    for number, mode in settings.overrides.items():
        with inside_field("overrides", str(number)):
            mode.check_on(hump.route(cuts[number - 1].track), cuts[number - 1].track)
        if not _fits(cuts[number - 1], hump):
            raise InputError(Text("train.too_long", cuts=number), ("overrides",))


def _fits(cut: TrainCut, hump: Hump) -> bool:
    return wagons_that_fit(cut.consist, hump.route(cut.track), clear_of_switches=True) == cut.wagons


def _plan(train: Train, scenario: Scenario, settings: PlanSettings, progress: Progress) -> Plan:
    hump, cuts = scenario.hump, train.cuts(settings.max_cut_wagons)
    open_modes = _open_modes(cuts, scenario, settings, progress.part(0, 0.4))
    links = links_of(hump, cuts, {at: cut.kept.geometry for at, cut in open_modes.items()})
    progress.step(0.4, Text("train.choosing"))
    heeded = on_switches(hump, cuts, links) if settings.switches_only else links
    places, chosen = _choose(open_modes, heeded, settings.method, progress.part(0.4, 0.85)), {}
    for (at, cut), place in zip(open_modes.items(), places, strict=True):
        progress.check()
        speeds_m_s = _finite(cut.series, cut.settled(place))
        chosen[at] = _Chosen(cut.kept.fresh(scenario.replicas, ()), speeds_m_s, cut.conflict)
    return _judged(train, scenario, settings, chosen, progress.part(0.85, 1))


def _open_modes(
    cuts: Sequence[TrainCut], scenario: Scenario, settings: PlanSettings, progress: Progress
) -> dict[int, OpenModes]:
    """By place in the train, but for cuts that are too long. Like cuts on like routes share the work."""
    fixed = {} if settings.keep_others else settings.overrides
    keys = {
        at: (scenario.hump.route(cut.track), cut.consist, fixed.get(at + 1))
        for at, cut in enumerate(cuts)
        if _fits(cut, scenario.hump)
    }
    distinct, found = {key: at for at, key in keys.items()}, {}

    def of(at: int) -> OpenModes:
        series = series_of(scenario, cuts[at])
        if mode := fixed.get(at + 1):
            return OpenModes.of(series, _speeds_m_s(series, mode))
        return OpenModes.of(series if settings.method == "risk" else series.nominal)

    progress.step(0, Text("train.finding_regions"))
    for key, open_modes in zip(distinct, in_threads(of, distinct.values()), strict=True):
        found[key] = open_modes
        progress.step(len(found) / len(distinct))
    return {at: found[key] for at, key in keys.items()}


def _choose(
    open_modes: Mapping[int, OpenModes], links: Sequence[Link], method: Method, progress: Progress
) -> list[np.ndarray]:
    cuts, order = list(open_modes.values()), {at: place for place, at in enumerate(open_modes)}
    if all(cut.fixed is not None for cut in cuts):
        return [MIDDLE] * len(cuts)
    links = [link._replace(leader=order[link.leader], follower=order[link.follower]) for link in links]
    return _CHOOSERS[method](cuts, links, progress)


def _finite(series: Series, commands_m_s: np.ndarray) -> np.ndarray:
    """The speeds that the plan states are the ones that are judged, so `free` and `full` become numbers."""
    if np.isfinite(commands_m_s).all() and commands_m_s.all():
        return commands_m_s
    return as_speeds(commands_m_s[None], tally(series, commands_m_s[None]))[0]


def _speeds_m_s(series: Series, mode: Mode) -> np.ndarray:
    series = in_use(series)
    return _finite(series, commands_of(series, mode))


def _judged(
    train: Train, scenario: Scenario, settings: PlanSettings, chosen: dict[int, _Chosen], progress: Progress
) -> Plan:
    hump, cuts = scenario.hump, train.cuts(settings.max_cut_wagons)
    progress.step(0, Text("train.judging"))
    for number, mode in settings.overrides.items():
        series = chosen[number - 1].series
        chosen[number - 1] = _Chosen(series, _speeds_m_s(series, mode))
    links = links_of(hump, cuts, {at: cut.series.geometry for at, cut in chosen.items()})
    humped = {at: (cut.series, cut.speeds_m_s) for at, cut in chosen.items()}
    arrivals, pairs = judge(humped, links, settings.judging_replicas, progress)
    planned = [PlannedCut(at + 1, cut, mass_t(cut.consist, hump)) for at, cut in enumerate(cuts)]
    for at, (series, speeds_m_s, conflict, admissible) in chosen.items():
        progress.check()
        if admissible is None and settings.judging_replicas:
            admissible = bool(keeps_limits(series, tally(in_use(series), speeds_m_s[None]))[0])
        planned[at] = planned[at]._replace(
            mode=as_mode(series.route, speeds_m_s),
            conflict=conflict,
            admissible=admissible,
            arrival=arrivals[at],
        )
    neighbours = [pair for pair in pairs if pair.follower == pair.leader + 1]
    distant = [pair for pair in pairs if pair.follower > pair.leader + 1]
    return Plan(train, scenario, settings, planned, neighbours, distant)
