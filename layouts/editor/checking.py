"""From a draft to a hump, or to the cells that are at fault."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from hump.model import Assumptions, Hump
from hump.model.elements import LISTS
from hump.model.naming import honestly_named
from hump.model.tables import AIR_ANGLES_DEG
from hump.model.tracks import read_tracks
from hump.text import InputError, Text

from .draft import COLUMNS, GENERAL, MODELS, Draft, Row, field_names

Faults = dict[str, Text]  # by the path of a cell, or by a table's name

FORMAT_2_COLUMNS = ("name", "tracks", "radius", "position")
FORMAT_2_TYPES = ("refrigerated", "other")
_OPTIONAL = (*FORMAT_2_COLUMNS, "end")
_BY_ANGLE = ("cx_leading", "cx_following")
_ROW_PATH = re.compile(rf"({'|'.join(LISTS)})\[(\d+)\]")


def row_name(table: str, number: object) -> Text:
    return Text("editor.row", table=Text(f"editor.{table}"), number=number)


def checked(draft: Draft) -> tuple[Hump | None, Faults]:
    """The hump, or else every cell that is out of range, or else the first conflict between cells.

    Of a draft in format 1, only what that format holds is read.
    """
    faults = {}
    for path, text in draft.cells():
        if fault := _fault(re.sub(r"\.\d+", "", path), text):
            faults[path] = fault
    if faults:
        return None, faults
    try:
        return honestly_named(Hump(**_document(draft))), {}
    except InputError as error:
        steps = error.where[1:4] if "wagon_types" in error.where else error.where
        path = ".".join(map(str, steps)) or "name"
        if error.reason.key == "input.past_aim":  # either may be the one to mend
            return None, dict.fromkeys(["aim_point", path], Text("editor.past_aim", **error.reason.values))
        return None, {path: _with_row_names(error.reason)}


def valid(draft: Draft) -> Hump:
    """For an action that cannot be done on a faulty draft."""
    hump, _ = checked(draft)
    if not hump:
        raise InputError(Text("editor.mend_first"))
    return hump


def _fault(column: str, text: str) -> Text | None:
    if not text.strip():
        optional = column.split(".")[-1] in _OPTIONAL or column == "tracks.aim_point"
        return None if optional else Text("input.missing")
    try:
        _reader(column)(text)
    except InputError as error:
        return error.reason
    return None


@cache
def _reader(column: str) -> Callable[[str], object]:
    """`column` is a path without row numbers. Names are left to the hump."""
    *parents, key = column.split(".")
    if key == "tracks":
        return read_tracks
    if key in _BY_ANGLE and parents == ["wagon_types"]:
        return _by_angle
    model: Any = Hump
    for step in parents:
        model = MODELS.get(step) or model.model_fields[step].annotation
    return str if key in ("name", *_BY_ANGLE) else model.limits(field_names(model)[key])


def _by_angle(text: str) -> list[str]:
    figures = re.findall(r"[^\s;]+", text)
    if len(figures) != len(AIR_ANGLES_DEG):
        raise InputError(Text("editor.by_angle", count=len(figures), needed=len(AIR_ANGLES_DEG)))
    return [figure.rstrip(",") for figure in figures]


def _document(draft: Draft) -> dict[str, Any]:
    def written(table: str, row: Row) -> dict[str, object]:
        keys = (key for key in COLUMNS[table] if draft.format == 2 or key not in FORMAT_2_COLUMNS)
        return {
            key: _by_angle(row[key]) if key in _BY_ANGLE else row[key] for key in keys if row[key].strip()
        }

    tables = COLUMNS if draft.format == 2 else LISTS
    lists = {table: [written(table, row) for row in draft.tables[table]] for table in tables}
    assumptions = _filled(Assumptions().to_dict(), "assumptions", draft.fields)
    assumptions["wagon_types"] = lists.pop("wagon_types", [])
    if draft.format == 1:
        for name in FORMAT_2_TYPES:
            del assumptions[name]
    return (
        draft.carried
        | {key: draft.fields[key] for key in GENERAL}
        | lists
        | {"format": draft.format, "assumptions": assumptions}
    )


def _filled(shape: Any, path: str, fields: dict[str, str]) -> Any:
    if isinstance(shape, dict):
        return {key: _filled(part, f"{path}.{key}", fields) for key, part in shape.items()}
    if isinstance(shape, list):
        return [fields[f"{path}.{index}"] for index in range(len(shape))]
    return fields[path]


def _with_row_names(part: Any) -> Any:
    """A refusal calls another row by its place in the file; here it is a row of a table."""
    if isinstance(part, Text):
        return Text(part.key, **{name: _with_row_names(value) for name, value in part.values.items()})
    if isinstance(part, list | tuple):
        return [_with_row_names(one) for one in part]
    found = _ROW_PATH.fullmatch(part) if isinstance(part, str) else None
    return Text(f"editor.other_{found[1]}", number=found[2]) if found else part
