"""Adding, copying, deleting and pasting the rows of a table."""

import csv
import re
from copy import deepcopy

from hump.files.yard.profile import read_profile
from hump.model.assumptions import OwnType
from hump.model.elements import LISTS
from hump.model.hump import FORMAT_1_ROWS
from hump.model.tracks import write_tracks
from hump.text import InputError, Language, Text, say

from .draft import COLUMNS, Draft, Row, check_room, number_in, row_of, tracks_in, tracks_over, unnamed
from .formats import beyond_format_1, convert
from .tracks import ROOM_M, USUAL_SWITCH, shifted

_PARK = {"units": 3, "power": 1.35, "max_entry_speed": 6, "release_time": 1, "exit_error": 0.1}
_FIRST_ROWS: dict[str, dict[str, float]] = {
    "profile": {"from": 0, "gradient": 10},
    "switches": USUAL_SWITCH,
    "curves": {"from": 100, "length": 10, "angle": 0},
    "retarders": {"position": 3, "from": 300, "length": 18, **_PARK},
}


def _first_row(table: str, lang: Language) -> Row:
    if table == "wagon_types":
        return row_of(
            table, OwnType.model_validate({"name": say(Text("editor.new_type"), lang)}).to_dict(), lang
        )
    return row_of(table, _FIRST_ROWS[table], lang)


def make_room(draft: Draft, table: str, count: int, lang: Language) -> None:
    """Convert, if format 1 cannot have so many rows in the table."""
    least, most = FORMAT_1_ROWS.get(table, (0, 0))
    if not least <= count <= most:
        convert(draft, lang)


def add_row(draft: Draft, table: str, place: int, lang: Language, *, follow: bool) -> None:
    """A copy of a row. To `follow` it is to go where it may fit: past an element, or midway on a gradient."""
    check_room(draft, 1)
    make_room(draft, table, len(draft.tables[table]) + 1, lang)
    rows = draft.tables[table]
    if not rows:
        rows.append(_first_row(table, lang))
        return
    row = unnamed(rows[place])
    if table == "wagon_types":
        row["name"] = f"{rows[place]['name']} {len(rows) + 1}"
    elif follow and table == "profile":
        start_m = number_in(row["from"])
        ahead_m = [at_m - start_m for one in rows if (at_m := number_in(one["from"])) > start_m]
        row = shifted(row, min(ahead_m, default=100) / 2, lang) | {"radius": ""}
    elif follow:
        row = shifted(row, number_in(row["length"]) + ROOM_M, lang)
    rows.insert(place + 1, row)


def delete_row(draft: Draft, table: str, place: int, lang: Language) -> None:
    """A position of format 1 stands for that of every route, so they all go."""
    if draft.format == 1 and table == "retarders":
        convert(draft, lang)
        draft.tables[table] = [row for row in draft.tables[table] if number_in(row["position"]) != place + 1]
    elif draft.format == 1 and len(draft.tables[table]) == FORMAT_1_ROWS.get(table, (0,))[0]:
        raise InputError(Text("editor.last_row"))
    else:
        del draft.tables[table][place]


def paste_block(draft: Draft, table: str, place: int, key: str, text: str, lang: Language) -> Text:
    """Cells from a spreadsheet, from one cell on. A new row takes the cells not pasted from the row above."""
    try:
        lines = [line for line in csv.reader(text.splitlines(), delimiter="\t") if any(map(str.strip, line))]
    except csv.Error:
        raise InputError(Text("editor.not_cells")) from None
    keys = COLUMNS[table][COLUMNS[table].index(key) :]
    if len(lines) > 1 and _is_header(lines[0], keys):
        del lines[0]
    if (width := max((_width(line) for line in lines), default=0)) > len(keys):
        raise InputError(Text("editor.too_wide", count=width, room=len(keys)))
    check_room(draft, max(0, place + len(lines) - len(draft.tables[table])))
    block = [dict(zip(keys, map(str.strip, line), strict=False)) for line in lines]
    if draft.format == 1:
        trial = deepcopy(draft)
        _write(trial.tables[table], place, block)
        if beyond_format_1(trial) or len(trial.tables[table]) > FORMAT_1_ROWS.get(table, (0, 256))[1]:
            convert(draft, lang)
    added = _write(draft.tables[table], place, block)
    kept = len(draft.tables[table]) - place - len(block)
    return Text("editor.block_pasted", count=len(block), added=added, kept=kept)


def _width(line: list[str]) -> int:
    return max(place for place, cell in enumerate(line, 1) if cell.strip())


def _is_header(line: list[str], keys: tuple[str, ...]) -> bool:
    """Words where numbers belong, and no number anywhere."""
    worded = any(cell.strip() for key, cell in zip(keys, line, strict=False) if key != "name")
    return worded and not any(re.match(r"\s*[-−+]?\d", cell) for cell in line)


def _write(rows: list[Row], place: int, block: list[Row]) -> int:
    before = len(rows)
    for at, cells in enumerate(block, place):
        if at == len(rows):
            rows.append(unnamed(rows[-1]))
        rows[at] |= cells
    return len(rows) - before


def paste_profile(
    draft: Draft, text: str, start_m: float, tracks: frozenset[int], lang: Language
) -> list[Text]:
    """The gradients before the start stay: a survey often begins at the crest, and the approach matters."""
    reading = read_profile(text, start_m)
    check_room(draft, len(reading.slopes))
    if tracks:
        convert(draft, lang)
    kept = [row for row in draft.tables["profile"] if number_in(row["from"]) < start_m]
    told = Text("editor.pasted", count=len(reading.slopes), start=start_m, end=reading.end_m, kept=len(kept))
    for row in draft.tables["profile"] if tracks else ():
        if not number_in(row["from"]) < start_m:
            over = tracks_over(row, draft.every)
            parts = [write_tracks(branch) for branch in _branches(draft, over - tracks)]
            kept += [row | {"tracks": part} for part in parts] if over & tracks else [row]
    pasted = [row_of("profile", slope.to_dict() | {"tracks": list(tracks)}, lang) for slope in reading.slopes]
    draft.tables["profile"] = kept + pasted
    return [told, *reading.notes]


def _branches(draft: Draft, tracks: frozenset[int]) -> list[frozenset[int]]:
    """The tracks as the fewest whole branches, since a row may not name a part of one."""
    known = {tracks_in(row["tracks"]) for table in LISTS for row in draft.tables[table]}
    inside = {branch for branch in known if branch and branch <= tracks}
    inside |= {frozenset([one]) for one in tracks}
    return sorted((branch for branch in inside if not any(branch < other for other in inside)), key=min)
