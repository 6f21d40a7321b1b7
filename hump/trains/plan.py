"""Choose a braking mode for every cut of a train, and judge the choice."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hump.model import Consist, Hump, Mode, Scenario, geometry
from hump.model.train import DEFAULT_CUT_WAGONS, Train, TrainCut, mass_t
from hump.modes.limits import as_mode, as_speeds, commands_of, keeps_limits, tally
from hump.modes.region import find_region
from hump.rolling.series import Series
from hump.text import InputError, Text
from hump.trains import exact, iterative, risk
from hump.trains.judge import judge
from hump.trains.links import Link, links_of, marks_m, on_switches
from hump.trains.options import Options, in_use
from hump.trains.report import Plan, PlannedCut
from hump.trains.settings import JUDGING_REPLICAS, Method, PlanSettings
from hump.work import Progress, in_threads

SPEED_STEP_M_S = 0.05
_CHOOSERS = {"risk": risk.choose, "exact": exact.choose, "iterative": iterative.choose}


def plan_train(
    train: Train,
    scenario: Scenario | None = None,
    *,
    method: Method = "risk",
    switches_only: bool = False,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    overrides: Mapping[int, Mode] | None = None,
    judging_replicas: int = JUDGING_REPLICAS,
    find_safe_speed: bool = True,
    progress: Progress | None = None,
) -> Plan:
    """V1, V2 and V3 for every cut, with the risk that remains.

    The scenario gives the hump, the weather, the seed and the replicas for choosing. `overrides` fixes the
    modes of some cuts, numbered from 1, and the rest are planned around them. With `judging_replicas=0` the
    plan has nominal values only. Where `risk` finds no safe plan, lower humping speeds are tried, unless
    `find_safe_speed` is false.
    """
    settings = PlanSettings(
        method=method,
        switches_only=switches_only,
        max_cut_wagons=max_cut_wagons,
        overrides=overrides or {},
        judging_replicas=judging_replicas,
    )
    train = getattr(train, "train", train)  # what `load_train` returns will do too
    scenario, progress = scenario or Scenario(), progress or Progress()
    may_search = find_safe_speed and method == "risk" and not (switches_only or overrides)
    plan = _plan(train, scenario, settings, progress.part(0, 0.6 if may_search else 1))
    if may_search and plan.safe is False:
        plan = replace(plan, safe_speed_m_s=_safe_speed_m_s(plan, progress.part(0.6, 1)))
    progress.step(1)
    return plan


def _plan(train: Train, scenario: Scenario, settings: PlanSettings, progress: Progress) -> Plan:
    hump, cuts = scenario.hump, train.cuts(settings.max_cut_wagons)
    _check(cuts, hump, settings)
    options = _options(cuts, scenario, settings, progress.part(0, 0.45))
    shapes = [options[at].series.geometry if at in options else None for at in range(len(cuts))]
    links = links_of(hump, cuts, shapes)
    progress.step(0.45, Text("train.choosing"))
    places = _choose(
        options, on_switches(hump, links) if settings.switches_only else links, settings, progress
    )
    progress.step(0.85, Text("train.judging"))
    humped, admissible = {}, {}
    for (at, cut), place in zip(options.items(), places, strict=True):
        progress.check()
        commands, series = cut.settled(place)[None], cut.series
        speeds = as_speeds(commands, tally(series, commands))
        humped[at] = series.fresh(scenario.replicas, ()) if series.is_nominal else cut.kept, speeds[0]
        if settings.judging_replicas:
            series = in_use(humped[at][0])
            admissible[at] = bool(keeps_limits(series, tally(series, speeds))[0])
    arrivals, pairs = judge(humped, links, settings.judging_replicas, progress.part(0.9, 1))
    planned = [
        PlannedCut(
            at + 1,
            cut,
            mass_t(cut.consist, hump),
            as_mode(humped[at][1]) if at in humped else None,
            _conflict(options.get(at)),
            admissible.get(at),
            arrivals.get(at),
        )
        for at, cut in enumerate(cuts)
    ]
    neighbours = [pair for pair in pairs if pair.follower == pair.leader + 1]
    distant = [pair for pair in pairs if pair.follower > pair.leader + 1]
    return Plan(train, scenario, settings, planned, neighbours, distant)


def _check(cuts: Sequence[TrainCut], hump: Hump, settings: PlanSettings) -> None:
    if not cuts:
        raise InputError(Text("files.nothing_to_hump"))
    settings.check_overrides(len(cuts))
    for cut in cuts:
        if cut.track > hump.tracks:
            reason = Text("files.no_track", value=cut.track, tracks=hump.tracks)
            raise InputError(reason, ("wagons", cut.first, "track"))
    if not any(_fits(cut.consist, hump) for cut in cuts):
        raise InputError(Text("train.none_fits"), ("max_cut_wagons",))


def _fits(consist: Consist, hump: Hump) -> bool:
    """Whether the cut has left position 3 and every switch when it reaches the aim point."""
    shape = geometry(consist, hump.assumptions)
    return max(hump.retarders[2].to_m + shape.wheelbase_m, marks_m(hump, shape).max()) < hump.aim_point_m


def series_of(scenario: Scenario, consist: Consist) -> Series:
    """The replicas that a cut's mode is chosen on: the same as when the cut is rolled alone."""
    return Series(scenario.hump, consist, scenario.weather, scenario.replicas, scenario.seed)


def _options(
    cuts: Sequence[TrainCut], scenario: Scenario, settings: PlanSettings, progress: Progress
) -> dict[int, Options]:
    """By place in the train, without the cuts that are too long. Cuts that are alike share the work."""
    keys = {
        at: (cut.consist, settings.overrides.get(at + 1))
        for at, cut in enumerate(cuts)
        if _fits(cut.consist, scenario.hump)
    }

    def of(key: tuple[Consist, Mode | None]) -> Options:
        series = series_of(scenario, key[0])
        if key[1]:
            commands = commands_of(in_use(series), key[1])[None]
            fixed = as_speeds(commands, tally(in_use(series), commands))[0]
            return Options.of(series, fixed)
        return Options.of(series if settings.method == "risk" else series.nominal)

    distinct, found = list(dict.fromkeys(keys.values())), {}
    progress.step(0, Text("train.finding_regions"))
    for key, options in zip(distinct, in_threads(of, distinct), strict=True):
        found[key] = options
        progress.step(len(found) / len(distinct))
    return {at: found[key] for at, key in keys.items()}


def _choose(
    options: Mapping[int, Options], links: Sequence[Link], settings: PlanSettings, progress: Progress
) -> list[np.ndarray]:
    order = {at: place for place, at in enumerate(options)}
    links = [link._replace(leader=order[link.leader], follower=order[link.follower]) for link in links]
    cuts = list(options.values())
    if all(cut.fixed is not None for cut in cuts):
        return [np.zeros(2)] * len(cuts)
    return _CHOOSERS[settings.method](cuts, links, progress.part(0.45, 0.85))


def _conflict(cut: Options | None) -> tuple[str, ...]:
    return cut.region.conflict() if cut and cut.region and not cut.region.exists else ()


def _safe_speed_m_s(plan: Plan, progress: Progress) -> float:
    """The highest humping speed below the plan's, in whole steps, with a safe plan; NaN if there is none."""
    if any(cut.mode is None for cut in plan.cuts):
        return math.nan
    scenario, tried = plan.scenario, []

    def is_safe(steps: int) -> bool:
        speed_m_s = round(steps * SPEED_STEP_M_S, 2)
        slower = scenario.replace(hump=scenario.hump.replace(humping_speed_m_s=speed_m_s))
        tried.append(speed_m_s)
        part = progress.part(1 - 0.7 ** (len(tried) - 1), 1 - 0.7 ** len(tried))
        stage = Text("train.trying_speed", speed=speed_m_s)
        quiet = replace(part, on_step=lambda share, _: part.step(share, stage))
        for cut in plan.cuts:
            quiet.step(0)
            if cut.conflict and not find_region(series_of(slower, cut.consist), rough=True).exists:
                return False
        return bool(_plan(plan.train, slower, plan.settings, quiet).safe)

    lowest = round(Hump.limits("humping_speed_m_s").low / SPEED_STEP_M_S)
    found = _highest(is_safe, lowest, math.ceil(scenario.hump.humping_speed_m_s / SPEED_STEP_M_S - 1e-9))
    return math.nan if found is None else round(found * SPEED_STEP_M_S, 2)


def _highest(holds: Callable[[int], bool], lowest: int, fails: int) -> int | None:
    """The last number under `fails` that holds: down in doubling strides, since it is usually near, then bisect."""
    stride = 2
    while fails > lowest:
        found = max(fails - stride, lowest)
        if holds(found):
            while fails - found > 1:
                middle = (found + fails) // 2
                found, fails = (middle, fails) if holds(middle) else (found, middle)
            return found
        fails, stride = found, 2 * stride
    return None
