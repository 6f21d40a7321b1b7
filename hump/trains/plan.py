"""Choose a braking mode for every cut of a train, and judge the choice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Protocol, cast

from hump.humping.order import Order, OrderedCut, commands_in
from hump.humping.outcome import humped
from hump.humping.settings import HUMPINGS, USUAL_HUMPINGS
from hump.model import Hump, Mode, Scenario
from hump.model.scenario import scenario_or_default
from hump.model.train import DEFAULT_CUT_WAGONS, Train
from hump.model.value import check_type
from hump.text import InputError, Text, about_field, inside_field
from hump.trains.planner import Planner, fits
from hump.trains.report import Plan
from hump.trains.safe_speed import safe_speed_m_s
from hump.trains.settings import JUDGING_REPLICAS, Method, PlanSettings
from hump.work import Progress

_HOPELESS = 0.02  # a pair's risk that choosing again does not bring under the limit of 0.005


class HasTrain(Protocol):
    """What `load_train` gives."""

    @property
    def train(self) -> Train: ...


def plan_train(
    train: Train | HasTrain,
    scenario: Scenario | None = None,
    *,
    method: Method = "risk",
    switches_only: bool = False,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    overrides: Mapping[int, Mode] | None = None,
    keep_others: bool = False,
    judging_replicas: int = JUDGING_REPLICAS,
    find_safe_speed: bool = True,
    humpings: int = USUAL_HUMPINGS,
    progress: Progress | None = None,
) -> Plan:
    """Choose V1, V2 and V3 for every cut of a train, and judge the risk that remains.

    Parameters
    ----------
    train
        A `Train`, or what `load_train` gives.
    scenario
        It gives the hump, the weather, the seed and the replicas for choosing. None is `Scenario()`.
    method
        "risk" seeks the fewest non-separations. "exact" and "iterative" seek the largest smallest interval
        between nominal rolls.
    switches_only
        Choose for the intervals on switches alone. Those on retarders are still judged.
    max_cut_wagons
        A longer run of wagons for one track is split.
    overrides
        The modes of some cuts, numbered from 1. The rest are planned around them.
    keep_others
        Leave the other cuts as they would be without the overrides.
    judging_replicas
        The fresh replicas that judge the plan: 2,000 or more, or 0 for nominal values only.
    find_safe_speed
        Where "risk" finds no safe plan, try lower humping speeds.
    humpings
        How often a judged plan is humped as a whole, with cuts that meet; 0 leaves that out.
    progress
        To watch or cancel the work.

    Returns
    -------
    Plan

    Examples
    --------
    >>> plan = hump.plan_train(hump.random_train(cuts=3), method="exact")
    >>> len(plan.cuts), len(plan.pairs)
    (3, 2)
    """
    train, scenario = cast(Train, getattr(train, "train", train)), scenario_or_default(scenario)
    progress = progress or Progress()
    check_type(train, Train, "train", Text("input.a_train"))
    check_type(progress, Progress, "progress")
    settings = PlanSettings(
        method=method,
        switches_only=switches_only,
        max_cut_wagons=max_cut_wagons,
        overrides=checked_overrides(overrides),
        keep_others=keep_others,
        judging_replicas=judging_replicas,
    )
    with about_field("humpings"):
        humpings = 0 if humpings == 0 or not judging_replicas else HUMPINGS(humpings)
    may_search = find_safe_speed and settings.seeks_safety
    plan = plan_as_set(train, scenario, settings, progress.part(0, 0.6 if may_search else 0.85))
    if may_search and plan.safe is False:
        speed_m_s = safe_speed_m_s(
            plan,
            lambda slower, part: _plan(Planner(train, slower, settings), part, only_if_safe=True),
            progress.part(0.6, 0.85),
        )
        plan = replace(plan, safe_speed_m_s=speed_m_s)
    plan = _humped(plan, humpings, progress.part(0.85, 1))
    progress.step(1)
    return plan


def _humped(plan: Plan, humpings: int, progress: Progress) -> Plan:
    """With what its commands give as they stand."""
    if not humpings:
        return plan
    cuts = tuple(OrderedCut(1, one.cut, commands_in(one.mode) if one.mode else None) for one in plan.cuts)
    order = Order(plan.scenario, (plan.train,), cuts, "fixed")
    return replace(plan, humping=humped(order, humpings, progress=progress))


def checked_overrides(overrides: Mapping[int, Mode] | None) -> dict[int, Mode]:
    check_type(given := overrides or {}, Mapping, "overrides", "dict[int, Mode]")
    modes = {cut: Mode(**mode) if isinstance(mode, dict) else mode for cut, mode in given.items()}
    for mode in modes.values():
        check_type(mode, Mode, "overrides")
    return modes


def plan_as_set(
    train: Train,
    scenario: Scenario,
    settings: PlanSettings,
    progress: Progress,
    occupation: Mapping[int, float] | None = None,
) -> Plan:
    """The plan at the scenario's own humping speed, not yet humped. `occupation` is as for `Planner`."""
    _check(train, scenario.hump, settings)
    if settings.keep_others and settings.overrides:
        plain = settings.replace(overrides={}, keep_others=False)
        alone = _plan(Planner(train, scenario, plain, occupation), progress.part(0, 0.9))
        return Planner(train, scenario, settings).overridden(alone, progress.part(0.9, 1))
    return _plan(Planner(train, scenario, settings, occupation), progress)


def first_plan(train: Train, scenario: Scenario, settings: PlanSettings, progress: Progress) -> Plan:
    """One choice, judged once on just the replicas asked for: for a study that measures many plans' risks."""
    _check(train, scenario.hump, settings)
    return Planner(train, scenario, settings).first_plan(progress, settle=False)


def overridden(plan: Plan, overrides: Mapping[int, Mode], progress: Progress | None = None) -> Plan:
    """What `keep_others` gives, from the plan without overrides: nothing is chosen again."""
    settings = plan.settings.replace(overrides=dict(overrides), keep_others=True)
    _check(plan.train, plan.scenario.hump, settings)
    progress, humpings = progress or Progress(), plan.humping.humpings if plan.humping else 0
    changed = Planner(plan.train, plan.scenario, settings).overridden(plan, progress.part(0, 0.5))
    return _humped(changed, humpings, progress.part(0.5, 1))


def _check(train: Train, hump: Hump, settings: PlanSettings) -> None:
    cuts = train.cuts_on(hump, settings.max_cut_wagons)
    if not any(fits(cut, hump) for cut in cuts):
        raise InputError(Text("train.none_fits"), ("max_cut_wagons",))
    settings.check_overrides(len(cuts))
    for number, mode in settings.overrides.items():
        cut = cuts[number - 1]
        with inside_field("overrides", str(number)):
            mode.check_on(hump.route(cut.track), cut.track)
        if not fits(cut, hump):
            raise InputError(Text("train.too_long", cuts=number), ("overrides",))


def _plan(planner: Planner, progress: Progress, only_if_safe: bool = False) -> Plan:
    """The nominal methods stand as the papers have them, and are not chosen again."""
    reconsiders = planner.settings.method == "risk"
    plan = planner.first_plan(progress.part(0, 0.6 if reconsiders else 1))
    hopeless = any(pair.non_separation.low > _HOPELESS for pair in plan.pairs_at_fault)
    if reconsiders and plan.safe is False and not (only_if_safe and hopeless):
        plan = planner.reconsidered(plan, progress.part(0.6, 1))
    progress.step(1)
    return plan
