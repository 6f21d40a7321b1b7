"""Plan some trains, and hump them."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import cast

from hump.humping.order import Order
from hump.humping.outcome import humped
from hump.humping.report import Simulation
from hump.humping.settings import (
    CONTROLS,
    HUMPINGS,
    USUAL_HUMPINGS,
    Control,
    Rules,
    Which,
    check_occupation,
    check_size,
    check_which,
)
from hump.model import Mode, Scenario
from hump.model.scenario import scenario_or_default
from hump.model.train import DEFAULT_CUT_WAGONS, Train
from hump.model.value import check_type
from hump.text import InputError, Text, about_field, check_choice, inside_field
from hump.trains.commands import commanded_cuts
from hump.trains.plan import HasTrain, checked_overrides
from hump.trains.settings import JUDGING_REPLICAS, Method, PlanSettings
from hump.work import Progress

_HUMPINGS_TO_A_PLAN = 4000  # take about as long, which shares out the progress


def simulate_humping(
    trains: Train | HasTrain | Sequence[Train | HasTrain],
    scenario: Scenario | None = None,
    *,
    control: Control | None = None,
    humpings: int = USUAL_HUMPINGS,
    nominal: bool = False,
    replay: Which | None = None,
    compare: bool = False,
    occupation: Mapping[int, float] | None = None,
    humping_speed_m_s: float | None = None,
    keep_plan: bool = False,
    rules: Rules | Mapping[str, float] | None = None,
    method: Method = "risk",
    switches_only: bool = False,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    overrides: Mapping[int, Mode] | None = None,
    keep_others: bool = False,
    judging_replicas: int = JUDGING_REPLICAS,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """Hump one train, or several in a row, many times over: cuts meet, and tracks fill.

    Parameters
    ----------
    trains
        A train or what `load_train` read, or a list of up to 100 of them.
    scenario
        The hump, the weather, the seed, and the replicas for planning.
    control
        How V3 is chosen: "fixed", "track" or "measured". None is "track", but keeps a V3 that is given.
    humpings
        How many, up to 100,000.
    nominal, replay
        Report one humping in full: the nominal one, or "median", "worst" or a number from 1.
    compare
        Also hump under each level of control, with the same luck.
    occupation
        The aim point in m, by track, of those that start from another state than the hump's.
    humping_speed_m_s
        In m/s, in place of the hump's own.
    keep_plan
        Choose V1 and V2 for the hump's own speed all the same.
    rules
        Changes to the assumed figures: `pause_min`, `stall_min`, `trim_min`, `break_min`, `pull_out_share`,
        `reading_sd_n_kn` and `slowest_v3_m_s`.
    method, switches_only, max_cut_wagons, overrides, keep_others, judging_replicas
        As in `plan_train`, for the cuts that bring no commands. Cuts are numbered through all the trains.
    executor
        A `concurrent.futures.Executor` to share the work. The numbers do not depend on it.
    progress
        To follow the work, or to cancel it.

    Returns
    -------
    Simulation
        `per_humping` has the means. `replay` gives any one humping, and `again` reruns without planning.

    Examples
    --------
    >>> result = hump.simulate_humping(hump.random_train(cuts=3), humpings=100)
    >>> len(result.replay("worst").cuts)
    3
    """
    listed, scenario, progress = _listed(trains), scenario_or_default(scenario), progress or Progress()
    check_type(progress, Progress, "progress")
    for name, value in {"nominal": nominal, "compare": compare, "keep_plan": keep_plan}.items():
        check_type(value, bool, name)
    if executor is not None:
        check_type(executor, Executor, "executor")
    if control is not None:
        check_choice(control, CONTROLS, "control")
    with about_field("humpings"):
        humpings = HUMPINGS(humpings)
    with about_field("replay"):
        which = None if replay is None else check_which(replay, humpings)
        if nominal and which:
            raise InputError(Text("humping.nominal_or_replay"))
    needed = 1 if nominal or isinstance(which, int) else humpings
    check_size(listed, needed)
    run_in = scenario
    if humping_speed_m_s is not None:
        run_in = scenario.replace(hump=scenario.hump.replace(humping_speed_m_s=humping_speed_m_s))
    scenario = scenario if keep_plan else run_in
    check_type(occupation := occupation or {}, Mapping, "occupation", "dict[int, float]")
    occupation, rules = check_occupation(scenario.hump, occupation), _rules(rules)
    settings = PlanSettings(
        method=method,
        switches_only=switches_only,
        max_cut_wagons=max_cut_wagons,
        overrides=checked_overrides(overrides),
        keep_others=keep_others,
        judging_replicas=judging_replicas,
    )
    planning = progress.part(0, share := _HUMPINGS_TO_A_PLAN / (_HUMPINGS_TO_A_PLAN + needed))
    cuts, warnings = commanded_cuts(listed, scenario, settings, occupation, executor, planning)
    order = Order(run_in, listed, cuts, control, occupation, rules)
    found = humped(order, needed, compare, executor, progress.part(share, 1))
    chosen = settings.to_dict() | {"planned_speed_m_s": scenario.hump.humping_speed_m_s}
    result = Simulation(found.setup, found.tally, None, found.levels, chosen, warnings)
    if nominal or which:
        result = result.only(result.number_of(which) if isinstance(which, str) else which)
    progress.step(1)
    return result


def _listed(trains: object) -> tuple[Train, ...]:
    many = trains if isinstance(trains, list | tuple) and not hasattr(trains, "train") else [trains]
    listed = tuple(cast(Train, getattr(train, "train", train)) for train in many)
    for train in listed:
        check_type(train, Train, "trains", Text("input.a_train"))
    return listed


def _rules(rules: Rules | Mapping[str, float] | None) -> Rules:
    if isinstance(rules, Rules):
        return rules
    check_type(given := rules or {}, Mapping, "rules", "dict[str, float]")
    with inside_field("rules"):
        return Rules(**{str(key): value for key, value in given.items()})
