"""Writing a yard as an .xlsx workbook, with a sheet for each list. See docs/hump-file.md."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from hump.files.tables import xlsx
from hump.files.yard.columns import COLUMNS, FIELDS, GENERAL
from hump.model import Hump
from hump.model.tracks import write_tracks
from hump.text import LANGUAGES, Language, Text, check_choice, number, say

_FORMAT_2_ONLY = ("tracks", "name", "position", "radius", "wagon_types")
_WIDEST = 60  # letters


def yard_workbook(hump: Hump, lang: Language = "en") -> bytes:
    """The content of a workbook with headers in `lang`. It states every assumption."""
    check_choice(lang, LANGUAGES, "lang")
    document = hump.to_dict()
    assumptions = document["assumptions"]
    figures = {
        "general": [(_header(key, lang), document[key]) for key in GENERAL.keys],
        "assumptions": list(_flattened(assumptions)),
        "fitted": list(_flattened(document.get("fitted", {}))),
    }
    lists = document | {"wagon_types": assumptions.get("wagon_types")}
    for name, pairs in figures.items():
        lists[name] = [{"figure": figure, "value": value} for figure, value in pairs]
    left_out = _FORMAT_2_ONLY if hump.format == 1 else ()
    sheets = [
        _sheet(name, [key for key in columns.keys if key not in left_out], lists[name], lang)
        for name, columns in COLUMNS.items()
        if name not in left_out and (name != "fitted" or lists[name])
    ]
    file = io.BytesIO()
    xlsx.write(sheets, file)
    return file.getvalue()


def _header(key: str, lang: Language) -> str:
    return say(Text(f"yard_book.column_{key}"), lang)


def _flattened(table: dict[str, object], path: str = "") -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{key}.")
        elif key != "wagon_types":
            yield path + key, value


def _sheet(name: str, keys: Sequence[str], rows: Sequence[dict[str, object]], lang: Language) -> xlsx.Sheet:
    headers = [_header(key, lang) for key in keys]
    values = [[_value(key, row.get(key, ""), lang) for key in keys] for row in rows]
    widths = [
        min(_WIDEST, 3 + max(10, len(header) * 2 // 3, *(len(str(row[at])) for row in values)))
        for at, header in enumerate(headers)
    ]
    text = [at for at, key in enumerate(keys) if FIELDS[key].kind != "number" and key != "value"]
    return xlsx.Sheet(name, widths, [headers, *values], text, exact=True)


def _value(key: str, value: object, lang: Language) -> Any:
    if not isinstance(value, list):
        return value
    return (
        write_tracks(value) if key == "tracks" else "; ".join(number(repr(one), lang, "s") for one in value)
    )
