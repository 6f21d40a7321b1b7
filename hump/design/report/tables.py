"""The check's findings as tables."""

from collections.abc import Sequence

import numpy as np

from hump.design.checked import CheckedHump
from hump.design.checks import Check
from hump.design.energy import CAUSES
from hump.design.risks import not_separating
from hump.design.settings import LIMIT_SETTINGS, DesignSettings, origin, setting_label
from hump.model.tracks import write_tracks
from hump.modes.results.columns import probability_columns
from hump.results import Column, Table
from hump.rolling.statistics import Probability
from hump.text import Label, Text
from hump.trains.intervals import route_elements

NO_RISK = Probability(np.nan, np.nan, np.nan)


def check_name(name: str) -> Text:
    return Text(f"design_check.{name}")


def check_label(check: Check) -> Text:
    return Text("page.with_unit", label=check_name(check.name), unit=Text(f"unit.{check.unit}"))


def limit_label(check: Check) -> Label | None:
    sign = "≤" if check.at_most else "≥"
    return None if np.isnan(check.limit) else Text("design.limit_of", sign=sign, limit=round(check.limit, 2))


def limit_origin(settings: DesignSettings, name: str) -> Text:
    if name in LIMIT_SETTINGS:
        return origin(settings, LIMIT_SETTINGS[name])
    return Text("design.origin_hump" if name.startswith("entry") else "design.origin_computed")


def _check_columns(checked: CheckedHump, checks: Sequence[Check]) -> list[Column]:
    origins = [limit_origin(checked.settings, check.name) for check in checks]
    return [
        Column("check", Text("design.check"), [check_label(check) for check in checks]),
        Column("holds", Text("design.holds"), [check.holds for check in checks]),
        Column("value", Text("design.value"), [check.value for check in checks]),
        Column("limit", Text("design.limit"), [limit_label(check) for check in checks]),
        *probability_columns("risk", Text("design.risk"), [check.risk or NO_RISK for check in checks]),
        Column("track", Text("design.track"), [check.track for check in checks]),
        Column("origin", Text("design.limit_origin"), origins),
    ]


def checks_table(checked: CheckedHump) -> Table:
    """Those that fail come first."""
    title, own = Text("design.checks"), list(checked.worst.values())
    if (track := checked.track) is not None:
        title = Text("design.checks_on", track=track)
        own = [one for one in checked.checks if one.track == track]
    return Table("checks", title, _check_columns(checked, sorted(own, key=lambda check: check.holds)))


def every_check_table(checked: CheckedHump) -> Table:
    return Table("every-check", Text("page_table.every-check"), _check_columns(checked, checked.checks))


def routes_table(checked: CheckedHump) -> Table:
    """Like tracks share a row."""
    own = [checked.routes[track] for track in checked.yard.tracks]
    margin_risks = [route.checks["margin"].risk if "margin" in route.checks else None for route in own]
    columns = [
        Column(
            "tracks", Text("design.tracks"), [write_tracks(checked.yard.like(t)) for t in checked.yard.tracks]
        ),
        *(
            Column(
                f"{cause}_m",
                _in_m(Text(f"design.{cause}")),
                [one.energy.totals_m[cause] for one in own],
                ".3f",
            )
            for cause in CAUSES
        ),
        Column("total_m", _in_m(Text("design.total")), [one.energy.lost_m[-1] for one in own], ".3f"),
        Column("height_m", _in_m(Text("design.height")), [one.height_m for one in own]),
        Column("required_height_m", _in_m(Text("design.required")), [one.required_height_m for one in own]),
        *probability_columns(
            "falling_short",
            Text("design.falling_short"),
            [one.checks["height"].risk or NO_RISK for one in own],
        ),
        Column("margin_s", Text("design.margin_s"), [one.margin.smallest_s for one in own]),
        *probability_columns(
            "non_separation", Text("design.not_separating"), [risk or NO_RISK for risk in margin_risks]
        ),
    ]
    return Table("routes", Text("design.routes"), columns)


def _in_m(label: Text) -> Text:
    return Text("page.with_unit", label=label, unit=Text("unit.m"))


def intervals_table(checked: CheckedHump) -> Table:
    """Beside each nominal interval, how often the same design runners fail it by their random factors."""
    track = checked.shown_tracks[2]
    margin, elements = checked.routes[track].margin, route_elements(checked.hump.route(track))
    shares, _ = not_separating(margin)
    required_s = np.tile(margin.wagons.required_s, 2)
    columns = [
        Column(
            "pair", Text("design.pair"), [Text(f"design.pair_{pair}") for pair in (1, 2) for _ in elements]
        ),
        Column("element", Text("design.element"), [element.name for element in elements] * 2),
        Column("interval_s", Text("design.interval_s"), margin.margins_s.ravel() + required_s),
        Column("required_s", Text("design.required_s"), required_s),
        Column("margin_s", Text("design.margin_s"), margin.margins_s.ravel()),
        *probability_columns("non_separation", Text("design.not_separating"), [*shares[0], *shares[1]]),
    ]
    return Table("intervals", Text("design.intervals", track=track), columns)


def settings_table(settings: DesignSettings) -> Table:
    fields = list(DesignSettings.model_fields)
    columns = [
        Column("setting", Text("design.setting"), [setting_label(field) for field in fields]),
        Column("value", Text("design.value"), [getattr(settings, field) for field in fields], ".10g"),
        Column("origin", Text("design.origin"), [origin(settings, field) for field in fields]),
    ]
    return Table("settings", Text("design.settings"), columns)
