"""A fit's tables."""

from collections.abc import Sequence

from hump.calibration.check import Check
from hump.calibration.estimate import Estimate
from hump.calibration.fitted import FittedLog
from hump.model.speed_log import SetAside
from hump.results import Column, Table, interval_columns
from hump.text import Text


def _column(key: str, values: Sequence[object], spec: str = ".2f") -> Column:
    return Column(key, Text(f"calibration.column_{key}"), values, spec)


def _with_interval(key: str, estimates: Sequence[Estimate], spec: str = ".2f") -> list[Column]:
    return interval_columns(key, Text(f"calibration.column_{key}"), estimates, spec)


def laws(result: FittedLog) -> Table:
    own, found = result.hump.resistance_laws, result.laws
    columns = [
        _column("category", [Text(f"term.{law.category}") for law in found]),
        _column("cuts", [law.cuts for law in found]),
        _column("mean_before_n_kn", [law.mean for law in own]),
        *_with_interval("mean_n_kn", [law.mean_n_kn for law in found]),
        _column("sd_before_n_kn", [law.sd for law in own]),
        *_with_interval("sd_n_kn", [law.sd_n_kn for law in found]),
        _column("origin", [_origin(result, law.category, law.mean_n_kn, law.sd_n_kn) for law in found]),
    ]
    return Table("laws", Text("calibration.laws"), columns)


def _origin(result: FittedLog, category: str, mean: Estimate, sd: Estimate) -> Text:
    if sd.is_fitted:
        return Text("laws.fitted")
    kept = _kept(result, f"{category}.sd_n_kn" if mean.is_fitted else f"{category}.mean_n_kn", "published")
    return Text("calibration.only_the_mean", sd=kept) if mean.is_fitted else kept


def _kept(result: FittedLog, key: str, usual: str) -> Text:
    earlier = key in (figure.key for figure in result.hump.fitted_figures)
    return Text("calibration.fitted_earlier") if earlier else Text(f"laws.{usual}")


def others(result: FittedLog) -> Table:
    before = result.hump.fitted.bend_factor or 1.0
    rows = [
        ("bend_factor", Text("laws.bend_factor"), sum(result.resistance.cuts), before, result.bend_factor)
    ]
    for number, one in enumerate(result.exits, 1):
        if one:
            name = Text("laws.exit_error", number=number)
            rows.append((f"exit_error_{number}", name, one.controlled, one.before_m_s, one.estimate))
    keys, names, cuts, befores, found = zip(*rows, strict=True)
    origins = [
        Text("laws.fitted") if one.is_fitted else _kept(result, key, "assumed")
        for key, one in zip(keys, found, strict=True)
    ]
    columns = [
        _column("figure", names),
        _column("cuts", cuts),
        _column("before", befores),
        *_with_interval("value", found),
        _column("origin", origins),
    ]
    return Table("others", Text("calibration.others"), columns)


def checked(check: Check) -> Table:
    both = (check.before, check.after)
    columns = [
        _column("laws", [Text("calibration.before"), Text("calibration.after")]),
        _column("cuts", [len(check.rows)] * 2),
        *_with_interval("share_inside", [one.share_inside for one in both], ".1%"),
        _column("rms_error_m_s", list(map(check.error_m_s, both))),
    ]
    return Table("check", Text("calibration.check"), columns)


def predictions(check: Check) -> Table:
    order = check.rows.argsort()
    columns = [
        _column("row", check.rows[order].tolist()),
        _column("measured_m_s", check.measured_m_s[order].tolist()),
    ]
    for when, predicted in (("before", check.before), ("after", check.after)):
        columns.append(_column(f"{when}_m_s", predicted.speed_m_s[order].tolist()))
        columns.append(_column(f"inside_{when}", predicted.inside[order].tolist()))
    return Table("predictions", Text("page_table.predictions"), columns)


def set_aside(rows: Sequence[SetAside]) -> Table:
    columns = [_column("row", [one.row for one in rows]), _column("reason", [one.reason for one in rows])]
    return Table("set_aside", Text("page_table.set_aside"), columns)
