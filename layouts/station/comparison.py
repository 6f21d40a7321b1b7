"""A pinned run of the station beside the present one."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from hump.figures.compare import overlay_run, to_the_left
from hump.figures.description import Boxes, Figure, Layer, Line
from hump.figures.differences import Difference
from hump.figures.findings import Finding
from hump.figures.shapes import histogram_outline
from hump.figures.station import station_figures
from hump.station.estimates import estimate
from hump.station.names import policy_name
from hump.station.result import StationResult
from hump.station.settings import DWELLS, Station
from hump.station.tables import SUMMARY
from hump.text import Label, Text

from .form import Path, run_fields, station_fields

_DIGITS = {"cost_per_day": 0, "exchange_cost": 1, "mean_wagons_on_station": 1, "wagons_per_h": 1}
_DIGITS |= dict.fromkeys((*DWELLS, "exchange", "signal"), 1)


def changed_inputs(pinned: StationResult, present: StationResult) -> list[Difference]:
    """An input goes by the label of its field, or where the page has none, by its key in the file."""
    labels: dict[Path, Label] = {
        field.path: field.label
        for field in (*run_fields(), *station_fields(pinned.station), *station_fields(present.station))
    }
    labels |= {(key,): Text(f"station_page.{key}") for key in ("policy", "humping")}
    labels |= {("name",): Text("field.name"), ("timetable",): Text("compare.timetable")}
    labels |= {
        ("observed", key): Text("compare.observed", dwell=Text(f"station.dwell_{key}")) for key in DWELLS
    }
    was, now = _inputs(pinned), _inputs(present)
    return [
        (labels.get(path, ".".join(map(str, path))), *_shown(path, was.get(path), now.get(path)))
        for path in now | was
        if was.get(path) != now.get(path)
    ]


def _inputs(result: StationResult) -> dict[Path, Any]:
    policy = result.experiment.policy
    document = result.experiment.to_dict() | result.station.to_dict()
    document["observed"] = result.observed.to_dict()
    document["policy"] = policy_name(policy) if policy else Text("station_page.all_policies")
    document["humping"] = _humping_time(result.station)
    return dict(_leaves(document, ()))


def _humping_time(station: Station) -> Text:
    if own := station.humping:
        return Text("compare.own_humping", speed=own.speed_m_s, length=own.wagon_length_m)
    return Text("humping_station.choice" if station.simulated else "station_page.humping_formula")


def _is_counted(path: Path) -> bool:
    """A list that may be thousands of rows long."""
    return path[:1] == ("observed",) or path[-1:] == ("timetable",)


def _leaves(part: object, path: Path) -> Iterator[tuple[Path, Any]]:
    if isinstance(part, dict):
        for key, value in part.items():
            yield from _leaves(value, (*path, key))
    elif isinstance(part, list) and path[-1] in ("wagons", "drop"):  # each end has a field
        yield from (((*path, end), value) for end, value in enumerate(part))
    else:
        yield path, part


def _shown(path: Path, was: Any, now: Any) -> tuple[object, object]:
    def cell(value: Any) -> object:
        if isinstance(value, list) and _is_counted(path):
            return len(value)
        if value in (None, "", []):
            return Text("field.absent")
        return Text("field.listed", items=value) if isinstance(value, list) else value

    old, new = cell(was), cell(now)
    return old, Text("compare.other_values", count=new) if old == new and _is_counted(path) else new


def findings(pinned: StationResult, present: StationResult) -> list[Finding]:
    """Of each result's own policy. Runs of one number are a pair, and on one seed they meet the same luck."""
    found = [Finding(Text("station.column_policy"), policy_name(pinned.policy), policy_name(present.policy))]
    for key in SUMMARY:
        was, now = pinned.runs().values(key), present.runs().values(key)
        means = estimate(was).mean, estimate(now).mean
        if all(map(math.isnan, means)):
            continue
        finding = Finding(Text(f"station.figure_{key}"), *means, _DIGITS.get(key, 2))
        if len(was) == len(now) and np.isfinite(now - was).all():
            finding = finding._replace(interval=estimate(now - was)[1:])
        found.append(finding)
    return found


def overlaid(pinned: StationResult, present: StationResult) -> Iterator[Figure]:
    """All but the Gantt chart, where two days' bars would hide each other."""
    twins = {figure.name: figure for figure in station_figures(pinned) if figure.name != "gantt"}
    redraws = {"costs": to_the_left, "performers": _under_each_bar}
    for figure in station_figures(present):
        redraw = redraws.get(figure.name, _outlined)
        yield overlay_run(twins[figure.name], figure, redraw) if figure.name in twins else figure


def _under_each_bar(layer: Layer) -> Layer | None:
    if not isinstance(layer, Boxes):
        return None
    return replace(layer, bottom=layer.top, top=np.asarray(layer.top) + 0.18)


def _outlined(layer: Layer) -> Layer | None:
    """A histogram as its outline, and no other line: there is one of observed times already."""
    if not isinstance(layer, Boxes):
        return None if isinstance(layer, Line) else layer
    return Line(
        name=layer.name, weight="bold", **histogram_outline([*layer.left, layer.right[-1]], layer.top)
    )
