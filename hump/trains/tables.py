"""A plan's tables, and the table that sets plans side by side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hump.humping.outcome import Outcome
from hump.humping.tables import totals as humping_totals
from hump.model.assumptions import type_name
from hump.modes.results.columns import (
    arrival_columns,
    held_text,
    in_files_only,
    mode_columns,
    outright_text,
    probability_columns,
    probability_digits,
    spread_columns,
)
from hump.results import Column, Table
from hump.text import Text
from hump.trains.judge import Pair
from hump.trains.planned import PlannedCut, PlannedTrain
from hump.trains.settings import PlanSettings
from hump.version import __version__

_HUMPED = {"hard_impacts": ".1f", "misrouted_wagons": ".2f", "windows_m": ".0f"}


def plan_tables(plan: PlannedTrain) -> list[Table]:
    tables = [_modes(plan), _arrivals(plan)]
    if plan.pairs:
        tables.insert(1, _pairs("pairs", plan.pairs))
    if plan.humping:
        title = Text("train.humped", humpings=plan.humping.humpings)
        tables.insert(1, replace(humping_totals(plan.humping), name="humping", title=title))
    if plan.meetings:
        tables.append(_pairs("meetings", plan.meetings))
    if plan.train.not_humped:
        tables.append(_not_humped(plan))
    return tables


def _modes(plan: PlannedTrain) -> Table:
    """All that the hump's operator needs, so that it can stand alone in a file."""
    cuts, ahead = plan.cuts, {pair.follower: pair for pair in plan.pairs}
    pairs = [ahead.get(cut.number) for cut in cuts]
    positions = {number for cut in cuts for number in plan.scenario.hump.route(cut.cut.track).positions}
    columns = [
        Column("cut", Text("train.cut"), [cut.number for cut in cuts]),
        Column("track", Text("train.track"), [cut.cut.track for cut in cuts]),
        Column("wagons", Text("train.wagons"), [cut.cut.wagons for cut in cuts]),
        Column("mass_t", Text("train.mass"), [round(cut.mass_t, 6) for cut in cuts], ".1f"),
        *_commands(cuts, sorted(positions)),
        Column("interval_s", Text("train.ahead"), [p and p.smallest.interval_s.nominal for p in pairs]),
        Column("p_non_separation", Text("train.risk"), [p and p.non_separation.value for p in pairs], ".4f"),
    ]
    if plan.humping:
        columns.append(_hard_impacts(plan.humping))
    numbers = [plan.train.wagons[cut.cut.first].number for cut in cuts]
    if any(numbers):
        columns.insert(1, Column("first_wagon_number", Text("train.first_number"), numbers))
    remarks = [_remark(plan, cut) for cut in cuts]
    if any(remarks):
        columns.append(Column("remark", Text("train.remark"), remarks))
    return Table("plan", Text("train.plan"), columns)


def _hard_impacts(humping: Outcome) -> Column:
    """A cut that is always set aside meets nothing, so it has no risk to show."""
    shares, aside = humping.chances("hard_impact"), humping.chances("set_aside")
    values = [None if gone.value == 1 else share.value for share, gone in zip(shares, aside, strict=True)]
    return Column("p_hard_impact", Text("train.p_hard_impact"), values, probability_digits(shares))


def _commands(cuts: Sequence[PlannedCut], positions: Sequence[int]) -> list[Column]:
    """`free` and `full` are shown as words, with the mean exit speed."""
    columns = []
    for number, column in zip(positions, mode_columns([cut.mode for cut in cuts], positions), strict=True):
        words = [number in cut.outright and outright_text(cut.outright[number]) for cut in cuts]
        columns.append(
            replace(column, shown=[word or speed for word, speed in zip(words, column.values, strict=True)])
        )
    return columns


def _remark(plan: PlannedTrain, cut: PlannedCut) -> Text | None:
    applies = {
        "after_break": cut.cut.after_break,
        "too_long": cut.mode is None,
        "empty": bool(cut.conflict),
        "override": cut.number in plan.settings.overrides,
        "inadmissible": cut.admissible is False and cut.holds is False and not cut.conflict,
        "undecided": cut.admissible is False and cut.holds is None,
    }
    remarks = [Text(f"train.remark_{key}") for key, holds in applies.items() if holds]
    return Text("train.listed", items=remarks) if remarks else None


def _pairs(name: str, pairs: Sequence[Pair]) -> Table:
    smallest = [pair.smallest for pair in pairs]
    columns = [
        Column("leader", Text("train.leader"), [pair.leader for pair in pairs]),
        Column("follower", Text("train.follower"), [pair.follower for pair in pairs]),
        Column("element", Text("group.element"), [one.element.name for one in smallest]),
        *spread_columns(
            "interval", "s", [one.interval_s for one in smallest], min(pair.replicas for pair in pairs)
        ),
        Column("required_s", Text("group.required"), [one.element.required_s for one in smallest], ".1f"),
        *probability_columns("p_non_separation", Text("group.p"), [pair.non_separation for pair in pairs]),
    ]
    return Table(name, Text(f"train.{name}"), columns, fold_by="p_non_separation")


def _arrivals(plan: PlannedTrain) -> Table:
    arrivals = {cut.number: cut.arrival for cut in plan.cuts if cut.arrival}
    replicas = plan.settings.judging_replicas
    share, _, _, speed, *_ = arrival_columns([one.arriving for one in arrivals.values()], replicas)
    columns = [
        Column("cut", Text("train.cut"), list(arrivals)),
        *in_files_only(
            spread_columns("coupling", "m_s", [one.coupling_m_s for one in arrivals.values()])[:1]
        ),
        share,
        speed,
        spread_columns("window", "m", [one.window_m for one in arrivals.values()], replicas)[0],
    ]
    for limit in ("coupling_1_39", "stalled"):
        shares = [one.broken[limit] for one in arrivals.values()]
        columns += probability_columns(f"p_{limit}", Text(f"train.p_{limit}"), shares)
    columns.append(Column("replicas", Text("modes.replicas"), [one.replicas for one in arrivals.values()]))
    return Table("arrivals", Text("train.arrivals"), columns)


def _not_humped(plan: PlannedTrain) -> Table:
    places = plan.train.not_humped
    wagons = [plan.train.wagons[place] for place in places]
    after = [sum(cut.cut.first < place for cut in plan.cuts) or None for place in places]
    columns = [
        Column("wagon", Text("train.wagon"), [place + 1 for place in places]),
        Column("number", Text("train.number"), [wagon.number for wagon in wagons]),
        Column("track", Text("train.track"), [wagon.track for wagon in wagons]),
        Column("type", Text("train.type"), [type_name(wagon.type) for wagon in wagons]),
        Column("mass_t", Text("train.mass"), [wagon.mass_t for wagon in wagons], ".1f"),
        Column("after_cut", Text("train.after_cut"), after),
    ]
    return Table("not_humped", Text("train.not_humped"), columns)


def method_name(settings: PlanSettings) -> Text:
    name = Text(f"train.method_{settings.method}")
    return Text("train.on_switches", method=name) if settings.switches_only else name


def methods_paragraph(plan: PlannedTrain) -> Text:
    """For a bundle."""
    scenario, judging = plan.scenario, plan.settings.judging_replicas
    values = {"replicas": scenario.replicas, "judging": judging, "seed": scenario.seed}
    return Text("train.methods_paragraph", method=method_name(plan.settings), version=__version__, **values)


def train_totals(plan: PlannedTrain) -> dict[str, tuple[float, str]]:
    """Figures for the whole train, each with its format."""
    controlled_s = [one.interval_s.nominal for pair in plan.pairs for one in pair.intervals if one.controlled]
    together = plan.humping.per_humping if plan.humping else {}
    return {
        **{
            f"humped_{name}": (together[name].mean if together else np.nan, spec)
            for name, spec in _HUMPED.items()
        },
        "smallest_interval_s": (plan.smallest_interval_s, ".3f"),
        "smallest_controlled_s": (float(np.fmin.reduce(controlled_s, initial=np.nan)), ".3f"),
        "expected_non_separations": (plan.expected_non_separations, ".3f"),
        "expected_meetings": (plan.expected_meetings, ".3f"),
        "expected_fast_couplings": (plan.expected_cuts("coupling_1_39"), ".2f"),
        "expected_stalls": (plan.expected_cuts("stalled"), ".3f"),
        "mean_window_m": (plan.mean_window_m, ".0f"),
    }


def side_by_side(plans: Sequence[PlannedTrain]) -> Table:
    """One row for each plan of the same train."""
    totals = list(map(train_totals, plans))
    columns = [
        Column("method", Text("train.method"), [method_name(plan.settings) for plan in plans]),
        Column(
            "safe",
            Text("train.is_safe"),
            [plan.safe for plan in plans],
            shown=[held_text(plan.holds) for plan in plans],
        ),
        *(
            Column(key, Text(f"train.{key}"), [row[key][0] for row in totals], spec)
            for key, (_, spec) in totals[0].items()
        ),
    ]
    return Table("methods", Text("train.methods"), columns)


def effect(before: PlannedTrain, after: PlannedTrain, number: int) -> Table:
    """What overrides did to one cut, and to the train as a whole."""

    def figures(plan: PlannedTrain) -> dict[Text, float | None]:
        ahead = {pair.follower: pair.smallest.interval_s.nominal for pair in plan.pairs}
        arrival = plan.cuts[number - 1].arrival
        own = {"ahead": ahead.get(number), "behind": ahead.get(number + 1)}
        own["window"] = arrival.window_m.mean if arrival else None
        whole = {
            Text(f"train.{key}"): value
            for key, (value, _) in train_totals(plan).items()
            if key.startswith(("expected", "humped_hard"))
        }
        return {Text(f"train.own_{key}", cut=number): value for key, value in own.items()} | whole

    was, now = figures(before), figures(after)
    columns = [
        Column("figure", Text("train.figure"), list(was)),
        Column("before", Text("train.before"), list(was.values()), ".3f"),
        Column("after", Text("train.after"), list(now.values()), ".3f"),
    ]
    return Table("effect", Text("train.effect"), columns)
