"""A draft: the editor's fields as typed, by their paths in the hump file, such as `profile.3.gradient`.

It need not be a valid hump. The browser holds it, and sends it whole with every request.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from hump.model import Assumptions, Hump
from hump.model.hump import FORMAT_1_ROWS, Curve, Retarder, Slope, Switch
from hump.model.naming import honestly_named, hump_title
from hump.model.value import Value, Within, read_number
from hump.text import InputError, Language, Text, say

Draft = dict[str, str]
Row = dict[str, str]
Faults = dict[str, Text]

GENERAL = ("name", "humping_speed", "aim_point", "snow_from")
TABLES: dict[str, type[Value]] = {
    "profile": Slope,
    "switches": Switch,
    "curves": Curve,
    "retarders": Retarder,
}
_ROOM_M = 6.5  # between an element and the one that is added after it
_FIRST_CURVE = {"from": "100", "length": "10", "angle": "0"}


def field_names(model: type[Value]) -> dict[str, str]:
    """By key in the file."""
    return {
        info.alias or name: name
        for name, info in model.model_fields.items()
        if name not in ("tracks", "position", "radius_m") and (name != "name" or model is Hump)
    }


def row_limits(table: str) -> tuple[int, int]:
    return FORMAT_1_ROWS[table]


def typed(value: float, lang: Language) -> str:
    """With every digit, so that a field that is left alone changes nothing."""
    written = repr(value).removesuffix(".0")
    return written.replace(".", ",") if lang == "uk" else written


def _leaves(data: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if not isinstance(data, dict | list):
        yield path[:-1], data
        return
    for step, part in data.items() if isinstance(data, dict) else enumerate(data):
        yield from _leaves(part, f"{path}{step}.")


DEFAULTS: dict[str, float] = dict(_leaves({"assumptions": Assumptions().to_dict()}))


def draft_of(hump: Hump, lang: Language) -> Draft:
    numbers = {key: value for key, value in hump.to_dict().items() if key not in ("format", "name")}
    return {"name": say(hump_title(hump), lang)} | {
        path: typed(value, lang) for path, value in _leaves(numbers)
    }


def number_in(text: str) -> float:
    """NaN if there is none."""
    try:
        return read_number(text)
    except InputError:
        return math.nan


def changed_assumptions(draft: Draft) -> list[str]:
    return [path for path, usual in DEFAULTS.items() if number_in(draft[path]) != usual]


def read_draft(given: object) -> Draft:
    """What a browser sent, if it has the shape of a draft."""
    if not isinstance(given, dict) or not all(isinstance(text, str) for text in given.values()):
        raise InputError(Text("editor.bad_request"))
    paths = [*GENERAL, *DEFAULTS]
    for table, model in TABLES.items():
        least, most = row_limits(table)
        count = max(sum(f"{table}.{row}.from" in given for row in range(most)), least)
        paths += [f"{table}.{row}.{key}" for row in range(count) for key in field_names(model)]
    if set(paths) != set(given):
        raise InputError(Text("editor.bad_request"))
    return given


def rows_of(draft: Draft, table: str) -> list[Row]:
    count = sum(path.startswith(table) and path.endswith(".from") for path in draft)
    return [
        {key: draft[f"{table}.{row}.{key}"] for key in field_names(TABLES[table])} for row in range(count)
    ]


def with_rows(draft: Draft, table: str, rows: Sequence[Row]) -> Draft:
    least, most = row_limits(table)
    if not least <= len(rows) <= most:
        raise InputError(Text("editor.row_count", least=least, most=most))
    others = {path: text for path, text in draft.items() if not path.startswith(f"{table}.")}
    return others | dict(_leaves({table: list(rows)}))


def row_after(rows: Sequence[Row], index: int, lang: Language) -> Row:
    """A copy of a row, moved to where it may fit: a gradient is split, and an element is followed."""
    if not rows:
        return _FIRST_CURVE
    row = dict(rows[index])
    with suppress(InputError):  # what is no number yet is copied as it is
        if "length" in row:
            shift_m = read_number(row["length"]) + _ROOM_M
        elif index + 1 < len(rows):
            shift_m = (read_number(rows[index + 1]["from"]) - read_number(row["from"])) / 2
        else:
            shift_m = 50
        moved = row.keys() & {"from", "section_from"}
        row |= {key: typed(round(read_number(row[key]) + shift_m, 6), lang) for key in moved}
    return row


def checked(draft: Draft) -> tuple[Hump | None, Faults]:
    """The hump, or else every field that is out of range, or else the first conflict between fields."""
    faults = {}
    for path, text in draft.items():
        try:
            if limits := _limits(path):
                limits(text)
        except InputError as error:
            faults[path] = error.reason if text.strip() else Text("input.missing")
    if faults:
        return None, faults
    document: dict[str, Any] = {key: draft[key] for key in GENERAL}
    document |= {table: rows_of(draft, table) for table in TABLES}
    try:
        return honestly_named(
            Hump(**document, assumptions=_filled(Assumptions().to_dict(), "assumptions", draft))
        ), {}
    except InputError as error:
        faults = {".".join(map(str, error.where)): error.reason}
        if error.reason.key == "input.past_aim":  # either may be the one to mend
            reason = Text("editor.past_aim", **error.reason.values)
            faults = dict.fromkeys(["aim_point", *faults], reason)
        return None, faults


def _limits(path: str) -> Within | None:
    model: Any = Hump
    *parents, key = (step for step in path.split(".") if not step.isdigit())
    for step in parents:
        model = TABLES.get(step) or model.model_fields[step].annotation
    return None if key in ("name", "cx_following") else model.limits(field_names(model)[key])


def _filled(shape: Any, path: str, draft: Draft) -> Any:
    if isinstance(shape, dict):
        return {key: _filled(part, f"{path}.{key}", draft) for key, part in shape.items()}
    if isinstance(shape, list):
        return [draft[f"{path}.{index}"] for index in range(len(shape))]
    return draft[path]
