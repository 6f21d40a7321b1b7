"""An old hump beside a new one, as tables."""

import math
from collections.abc import Mapping

import numpy as np

from hump.design.checked import CheckedHump
from hump.design.optimiser.freedom import movable_rows, rise_m
from hump.design.optimiser.trial import Compared
from hump.design.report.tables import NO_RISK, check_label, limit_label
from hump.design.settings import SearchSettings
from hump.model.tracks import write_tracks
from hump.modes.results.columns import probability_columns
from hump.results import Column, Table
from hump.text import Text


def margin_label(checked: CheckedHump) -> Text:
    known = math.isfinite(checked.design_margin_s)
    return Text("optimise.seconds" if known else "optimise.no_seconds", value=checked.design_margin_s)


def profile_table(before: CheckedHump, after: CheckedHump, search: SearchSettings) -> Table:
    old, new, movable = before.hump, after.hump, movable_rows(before.hump, before.settings)
    states, rises_m = [], []
    for place, row in enumerate(old.profile):
        state = "fixed" if place not in movable else "pinned" if place + 1 in search.pinned_rows else "free"
        states.append(Text(f"optimise.row_{state}"))
        track = row.tracks[0] if row.tracks else None
        rises_m.append(rise_m(old.route(track), new.route(track), np.array([row.from_m]))[0])
    tracks = [write_tracks(row.tracks or old.track_numbers) for row in old.profile]
    columns = [
        Column("row", Text("optimise.row"), range(1, len(states) + 1)),
        Column("from_m", Text("optimise.from_m"), [row.from_m for row in old.profile], ".10g"),
        *([Column("tracks", Text("design.tracks"), tracks)] if len(set(tracks)) > 1 else []),
        Column(
            "before_permille", Text("optimise.old_gradient"), [row.gradient_permille for row in old.profile]
        ),
        Column(
            "after_permille", Text("optimise.new_gradient"), [row.gradient_permille for row in new.profile]
        ),
        Column("rise_m", Text("optimise.rise_m"), rises_m, "+.2f"),
        Column("state", Text("optimise.state"), states),
    ]
    return Table("profile", Text("optimise.profile"), columns)


def checks_table(before: CheckedHump, after: CheckedHump, search: SearchSettings) -> Table:
    names = [name for name in after.worst if name in before.worst]
    old, new = ([one.worst[name] for name in names] for one in (before, after))
    columns = [
        Column("check", Text("design.check"), [check_label(check) for check in new]),
        Column("binding", Text("optimise.binding"), [name in search.binding for name in names]),
        Column("before", Text("optimise.before"), [check.value for check in old]),
        Column("held", Text("optimise.held"), [check.holds for check in old]),
        Column("after", Text("optimise.after"), [check.value for check in new]),
        Column("limit", Text("design.limit"), [limit_label(check) for check in new]),
        Column("holds", Text("design.holds"), [check.holds for check in new]),
        *probability_columns("risk", Text("optimise.risk_after"), [check.risk or NO_RISK for check in new]),
    ]
    return Table("checks", Text("design.checks"), columns)


def trial_table(trial: Mapping[str, Compared], search: SearchSettings) -> Table:
    def digits(one: Compared) -> int:
        """As many as the interval's width tells."""
        width = one.change.high - one.change.low
        return int(np.clip(1 - np.floor(np.log10(width)), 0, 4)) if width > 0 else 4

    rows = [
        np.round([one.before.mean(), one.after.mean(), *one.change], digits(one)) for one in trial.values()
    ]
    keys = ("before", "after", "change", "change_low", "change_high")
    columns = [
        Column("measure", Text("optimise.measure"), [Text(f"optimise.{name}") for name in trial]),
        *(
            Column(key, Text(f"optimise.{key}"), own, "g")
            for key, own in zip(keys, np.transpose(rows), strict=True)
        ),
        Column(
            "verdict", Text("optimise.finding"), [Text(f"optimise.{one.verdict}") for one in trial.values()]
        ),
    ]
    return Table("trial", Text("optimise.trial", trains=search.trains, cuts=search.cuts), columns)


def trains_table(trial: Mapping[str, Compared]) -> Table:
    columns = [
        Column(
            f"{side}_{name}",
            Text("optimise.of_side", measure=Text(f"optimise.{name}"), side=Text(f"optimise.{side}")),
            getattr(one, side),
            ".4f",
        )
        for name, one in trial.items()
        for side in one._fields
    ]
    numbers = Column("train", Text("optimise.train"), range(1, len(columns[0].values) + 1))
    return Table("trains", Text("page_table.trains"), [numbers, *columns])
