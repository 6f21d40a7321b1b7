"""A draft: the editor's cells as typed. It need not be a valid hump.

The browser holds it, and sends it whole with every request. A cell's path is its key in the hump file, such
as `aim_point` or `profile.3.gradient`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pydantic import JsonValue, TypeAdapter, ValidationError

from hump.model import Assumptions, Hump
from hump.model.assumptions import OwnType
from hump.model.elements import Curve, Retarder, Slope, SortingTrack, Switch
from hump.model.hump import MAX_ROWS
from hump.model.naming import hump_title
from hump.model.tracks import read_tracks, write_tracks
from hump.model.value import Value, read_number
from hump.text import InputError, Language, Text, say

Row = dict[str, str]

GENERAL = ("name", "humping_speed", "aim_point", "snow_from")
MODELS: dict[str, type[Value]] = {
    "tracks": SortingTrack,
    "profile": Slope,
    "switches": Switch,
    "curves": Curve,
    "retarders": Retarder,
    "wagon_types": OwnType,
}
_PLACE = ("from", "length")
_BRAKING = ("units", "power", "max_entry_speed", "release_time", "exit_error")
_SIZES = ("length_m", "bogie_base_m", "tare_t", "capacity_t", "area_m2")
COLUMNS = {
    "tracks": ("number", "aim_point", "end"),
    "profile": ("from", "gradient", "radius", "tracks"),
    "switches": ("name", "tracks", *_PLACE, "angle", "section_from", "section_length", "throw_time"),
    "curves": ("tracks", *_PLACE, "angle"),
    "retarders": ("name", "tracks", "position", *_PLACE, *_BRAKING),
    "wagon_types": ("name", *_SIZES, "cx_leading", "cx_following"),
}
_EDITED = {"format", "assumptions", *GENERAL, *COLUMNS}
# A track's hidden cell: the number by which the other rows call it, while a new one is being typed.
KNOWN_AS = "known_as"


@dataclass
class Draft:
    format: int
    track: int | None  # the chosen one
    fields: dict[str, str]
    tables: dict[str, list[Row]]
    converted: bool = False  # from format 1, by an edit
    carried: dict[str, JsonValue] = field(default_factory=dict)  # the file's keys that have no field here

    @property
    def every(self) -> frozenset[int]:
        """The tracks that rows may name."""
        return frozenset().union(*(tracks_in(row[KNOWN_AS]) for row in self.tables["tracks"]))

    @property
    def chosen(self) -> int:
        known = [track for row in self.tables["tracks"] for track in tracks_in(row[KNOWN_AS])]
        return self.track if self.track and self.track in known else next(iter(known), 1)

    def cells(self) -> Iterator[tuple[str, str]]:
        yield from self.fields.items()
        for table, rows in self.tables.items():
            for place, row in enumerate(rows):
                yield from ((f"{table}.{place}.{key}", row[key]) for key in COLUMNS[table])


_SHAPE = TypeAdapter(Draft)


def field_names(model: type[Value]) -> dict[str, str]:
    """By key in the file."""
    return {info.alias or name: name for name, info in model.model_fields.items()}


def typed(value: float, lang: Language) -> str:
    """With every digit, so that a field that is left alone changes nothing."""
    written = repr(value).removesuffix(".0")
    return written.replace(".", ",") if lang == "uk" else written


def number_in(text: str) -> float:
    """NaN if there is none."""
    try:
        return read_number(text)
    except InputError:
        return math.nan


def tracks_in(text: str) -> frozenset[int]:
    """Empty if it names none, or cannot be read."""
    try:
        return frozenset(read_tracks(text))
    except InputError:
        return frozenset()


def tracks_over(row: Row, every: frozenset[int]) -> frozenset[int]:
    return tracks_in(row["tracks"]) if row["tracks"].strip() else every


def _leaves(data: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if not isinstance(data, dict | list):
        yield path[:-1], data
        return
    for step, part in data.items() if isinstance(data, dict) else enumerate(data):
        yield from _leaves(part, f"{path}{step}.")


def _figures(assumptions: Assumptions) -> dict[str, float]:
    return dict(_leaves({"assumptions": assumptions.to_dict() | {"wagon_types": []}}))


DEFAULTS = _figures(Assumptions())


def changed_assumptions(draft: Draft) -> list[str]:
    return [path for path, usual in DEFAULTS.items() if number_in(draft.fields[path]) != usual]


def row_of(table: str, written: dict[str, Any], lang: Language) -> Row:
    """A row of the hump file, as cells."""

    def cell(key: str, value: Any) -> str:
        if isinstance(value, list):
            return write_tracks(value) if key == "tracks" else " ".join(typed(one, lang) for one in value)
        return value if isinstance(value, str) else typed(value, lang)

    row = {key: cell(key, written.get(key, "")) for key in COLUMNS[table]}
    return row | {KNOWN_AS: row["number"]} if table == "tracks" else row


def unnamed(row: Row) -> Row:
    """A copy for a new row, since no two may share a name."""
    return row | {key: "" for key in ("name", KNOWN_AS) if key in row}


def numbered_tracks(count: int) -> list[Row]:
    return [row_of("tracks", {"number": number}, "en") for number in range(1, count + 1)]


def draft_of(hump: Hump, lang: Language, track: int | None = None) -> Draft:
    """Format 1 shows the tracks and the positions' numbers that it implies."""
    document = hump.to_dict()
    document["wagon_types"] = [own.to_dict() for own in hump.assumptions.wagon_types]
    tables = {table: [row_of(table, row, lang) for row in document.get(table, ())] for table in COLUMNS}
    if hump.format == 1:
        tables["tracks"] = numbered_tracks(hump.tracks)
        for number, row in enumerate(tables["retarders"], 1):
            row["position"] = str(number)
    numbers = {key: document[key] for key in GENERAL[1:]} | _figures(hump.assumptions)
    fields = {path: typed(value, lang) for path, value in numbers.items()}
    carried = {key: value for key, value in document.items() if key not in _EDITED}
    return Draft(hump.format, track, {"name": say(hump_title(hump), lang)} | fields, tables, carried=carried)


def read_draft(given: object) -> Draft:
    """What a browser sent, if it has the shape of a draft."""
    try:
        draft = _SHAPE.validate_python(given)
    except ValidationError:
        raise InputError(Text("editor.bad_request")) from None
    keys = {table: set(columns) for table, columns in COLUMNS.items()}
    keys["tracks"].add(KNOWN_AS)
    if (
        draft.format not in (1, 2)
        or draft.fields.keys() != {*GENERAL, *DEFAULTS}
        or draft.tables.keys() != keys.keys()
        or any(row.keys() != keys[table] for table, rows in draft.tables.items() for row in rows)
    ):
        raise InputError(Text("editor.bad_request"))
    return draft


def check_room(draft: Draft, more: int) -> None:
    """Refuse rows past the limit, before they are made."""
    if (count := more + sum(map(len, draft.tables.values()))) > MAX_ROWS:
        raise InputError(Text("yard.too_many_rows", count=count, limit=MAX_ROWS))
