"""What differs between a pinned scenario and the present one, in inputs and in results."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from numbers import Real
from typing import Any

from hump.figures.compare import both_labels
from hump.model import Mode, Scenario
from hump.model.laws import Fitted
from hump.model.tracks import write_tracks
from hump.model.value import Value
from hump.results import Column, Result, Table, cell_value
from hump.text import Label, Text, catalogue

Difference = tuple[Label, Any, Any]
_USERS_TEXT = ("name", "number", "destination")


def input_differences(pinned: Scenario, present: Scenario) -> Table:
    """A row for each input that differs, the hump's elements and assumptions included."""
    rows = [*_changed_on_route(pinned, present, "track")]
    if any(each.route.aim_point_m != each.hump.aim_point_m for each in (pinned, present)):
        rows += _changed_on_route(pinned, present, "aim_point_m")
    rows += changed_fields(pinned, present, ("cut", "weather"))
    rows += _changed_on_route(pinned, present, "v1", "v2", "v3", "switches")
    # The hump comes last, since two yards may differ in hundreds of rows.
    rows += changed_fields(pinned, present, ("replicas", "seed", "at_m", "vary", "band_sigmas", "hump"))
    return inputs_table(rows)


def inputs_table(rows: Sequence[Difference]) -> Table:
    headers = {
        "input": Text("export.input"),
        "pinned": Text("export.pinned"),
        "present": Text("export.present"),
    }
    return _table("input-differences", Text("export.input_differences"), headers, rows, ".10g")


def _changed_on_route(pinned: Scenario, present: Scenario, *keys: str) -> list[Difference]:
    was, now = _in_effect(pinned), _in_effect(present)
    return [(_label(key), was[key], now[key]) for key in keys if was[key] != now[key]]


def _in_effect(scenario: Scenario) -> dict[str, Any]:
    """The inputs that mean something only on the scenario's route, as they come out on it."""
    route, absent = scenario.route, Text("route.absent")
    parting = scenario.parting if route.parting_switches else ()
    switches = tuple(route.switch_name(n) if route.switches[n - 1].name else n for n in parting)
    return {
        "track": scenario.track_number,
        "aim_point_m": route.aim_point_m,
        **{
            key: _shown(key, speed) if int(key[1]) in route.positions else absent
            for key, speed in scenario.mode
        },
        "switches": Text("field.listed", items=switches) if switches else absent,
    }


def _label(key: str) -> Label:
    if key in Mode.model_fields:
        return Text("field.within", part=_field_name("mode"), name=_field_name(key))
    return _field_name(key) if key == "switches" else Text(f"route.{key}_input")


def result_differences(pinned: Result, present: Result) -> Table:
    """A row for each cell that differs, between the rows of the results' tables that have the same name."""
    before = {table.name: table for table in pinned.tables()}
    rows = [
        (both_labels(before[table.name].title, table.title), *row)
        for table in present.tables()
        if table.name in before
        for row in _changed_cells(before[table.name], table)
    ]
    headers = {
        "table": Text("export.table"),
        "row": Text("export.row"),
        "quantity": Text("export.quantity"),
        "pinned": Text("export.pinned"),
        "present": Text("export.present"),
        "change": Text("export.change"),
    }
    return _table("result-differences", Text("export.result_differences"), headers, rows, ".4g")


def _table(name: str, title: Text, headers: dict[str, Text], rows: Sequence[tuple], spec: str) -> Table:
    columns = [
        Column(key, label, [row[at] for row in rows], spec) for at, (key, label) in enumerate(headers.items())
    ]
    return Table(name, title, columns)


def changed_fields(pinned: Value, present: Value, names: Sequence[str] = ()) -> Iterator[Difference]:
    for name in names or type(present).model_fields:
        old, new = getattr(pinned, name), getattr(present, name)
        if old == new:
            continue
        if isinstance(new, Fitted):
            yield from _changed_laws(old, new)
        elif isinstance(new, Value):
            yield from _within(_field_name(name), changed_fields(old, new))
        elif isinstance(new, tuple) and isinstance(old, tuple) and isinstance((*old, *new)[0], Value):
            yield from _changed_elements(name, old, new)
        else:
            yield _field_name(name), _shown(name, old), _shown(name, new)


def _changed_laws(old: Fitted, new: Fitted) -> Iterator[Difference]:
    """As they are in effect, so a fitted figure stands beside the published. Exit errors go by their rows."""
    for was, now in zip(old.figures(()), new.figures(()), strict=True):
        if was != now:
            yield now.name, was.value, now.value
    if old.source != new.source:
        yield Text("laws.source"), old.source or Text("field.absent"), new.source or Text("field.absent")


def _changed_elements(name: str, old: tuple, new: tuple) -> Iterator[Difference]:
    """Matched as in a diff, so that one inserted element does not change all those after it."""
    for _, *ends in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        for was, now in zip_longest(range(*ends[:2]), range(*ends[2:])):
            element = Text(f"field.one_of_{name}", number=1 + (was if now is None else now))
            if own_name := getattr(old[was] if now is None else new[now], "name", ""):
                element = Text("yard.named", element=element, name=own_name)
            if was is not None and now is not None:
                yield from _within(element, changed_fields(old[was], new[now]))
                continue
            lone = old[was] if now is None else new[now]
            figures = [
                Text("field.is", name=_field_name(key), value=_shown(key, value))
                for key, value in lone
                if value not in (None, "") and value is not False and key != "name"
            ]
            listed, absent = Text("field.listed", items=figures), Text("field.absent")
            yield (element, listed, absent) if now is None else (element, absent, listed)


def _within(part: Label, differences: Iterator[Difference]) -> Iterator[Difference]:
    return ((Text("field.within", part=part, name=name), old, new) for name, old, new in differences)


def _field_name(name: str) -> Label:
    return next((Text(key) for key in (f"field.{name}", f"term.{name}") if key in catalogue()), name)


def _shown(name: str, value: Any) -> Any:
    if name == "tracks":
        return write_tracks(value) if value else Text("route.all_tracks")
    if value is None:
        drawn = name in ("mass_t", "resistance_n_kn")
        return Text("field.random" if drawn else "field.automatic" if name == "at_m" else "route.not_given")
    if isinstance(value, tuple):
        return Text("field.listed", items=value)
    if isinstance(value, bool):
        return cell_value(value)
    return Text(f"term.{value}") if name not in _USERS_TEXT and f"term.{value}" in catalogue() else value


def _changed_cells(pinned: Table, present: Table) -> Iterator[tuple]:
    columns = {column.key: column for column in pinned.columns}
    shared = [(columns[column.key], column) for column in present.columns if column.key in columns]
    if not shared:
        return
    lone = all(len(column.values) == 1 for column in shared[0])  # a single row needs no name
    naming = 0 if lone else _naming(shared)
    for row, was, now in [("", 0, 0)] if lone else _matched_rows(shared[:naming]):
        for old_column, new_column in shared[naming:]:
            old, new = _cell(old_column, was), _cell(new_column, now)
            numbers = isinstance(old, Real) and isinstance(new, Real)
            if old != new and not (numbers and math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-12)):
                change = new - old if numbers else None
                yield row, both_labels(old_column.label, new_column.label), old, new, change


def _matched_rows(naming: list[tuple[Column, Column]]) -> Iterator[tuple[Label, int | None, int | None]]:
    old_rows, new_rows = (_rows_by_name(side) for side in zip(*naming, strict=True))
    for key in new_rows | old_rows:
        name = key[0]
        if isinstance(name[0], float) and not (key in old_rows and key in new_rows):
            continue  # a point on a grid that has moved has nothing to be compared with
        row = Text("field.listed", items=name)
        if isinstance(name[0], Real):
            row = Text("field.is", name=naming[0][1].label, value=name)
        yield row, old_rows.get(key), new_rows.get(key)


def _naming(shared: list[tuple[Column, Column]]) -> int:
    """How many of the first columns it takes to tell the rows apart, stopping short of measurements."""
    for count in range(1, len(shared)):
        sides = zip(*shared[:count], strict=True)
        repeated = any(occurrence > 1 for side in sides for _, occurrence in _rows_by_name(side))
        if not repeated or any(isinstance(value, float) for value in shared[count][1].values):
            return count
    return 1


def _rows_by_name(columns: Sequence[Column]) -> dict[tuple, int]:
    seen: Counter[tuple] = Counter()
    rows = {}
    for index in range(len(columns[0].values)):
        name = tuple(cell for column in columns if (cell := _cell(column, index)) is not None) or ("",)
        seen[name] += 1
        rows[name, seen[name]] = index
    return rows


def _cell(column: Column, index: int | None) -> Any:
    return None if index is None else cell_value(column.values[index])
