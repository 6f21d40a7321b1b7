"""A profile from a spreadsheet: one row an element, with its length and its gradient."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hump.files.reading import decode_text
from hump.files.tables.cells import (
    Cell,
    Row,
    cell_metres,
    cell_number,
    fold,
    is_number,
    is_total,
    row_error,
    vocabulary,
)
from hump.files.tables.sheets import (
    HeadedTable,
    Heading,
    Record,
    heading_of,
    is_text,
    only_sheet,
    read_sheets,
    read_table,
    row_note,
)
from hump.files.tables.sources import Content, Source, read_source
from hump.model.hump import MAX_SLOPES, Slope
from hump.model.value import Within
from hump.text import InputError, Text

_LENGTH = Within(0.001, 6000, "m")
_UNITS = {"length": "m", "gradient": "permille"}
_HEADERS = vocabulary(
    length="length, len, l, element length, довжина, довжина елемента, довжина ділянки, длина, "
    "длина элемента, длина участка",
    gradient="gradient, grade, slope, i, ухил, уклон, похил, нахил, крутизна, крутість, ухил елемента, "
    "уклон элемента",
)
# A header often gives the symbol too, as in "Ухил i, ‰".
_HEADERS |= {f"{name} {'l' if key == 'length' else 'i'}": key for name, key in _HEADERS.items()}


class ProfileReading(NamedTuple):
    slopes: tuple[Slope, ...]
    end_m: float  # where the last element ends; on a hump its gradient runs on from there
    notes: tuple[Text, ...]  # what was passed over or taken for granted


def read_profile(data: "Content | Source", start_m: float = 0.0) -> ProfileReading:
    """Slopes laid end to end from `start_m`. Lengths are in m; gradients in per mille, downhill positive."""
    at_m = Slope.limits("from_m")(start_m)
    table = _table(data if isinstance(data, bytes | str | list) else read_source(data))
    for column in table.header.headings:
        table.header.check_unit(column, _UNITS[column])
    _, records, notes = table.without(_is_remark)
    slopes: list[Slope] = []
    for record in records:
        if len(slopes) == MAX_SLOPES:
            raise record.error(Text("files.too_many_slopes", limit=MAX_SLOPES))
        if at_m > Slope.limits("from_m").high:
            raise record.error(Text("files.slope_too_far", start=at_m, limit=Slope.limits("from_m").high))
        length_m = record.need("length", _length_m)
        gradient = record.need("gradient", _gradient_permille)
        slopes.append(Slope(**{"from": at_m, "gradient": gradient}))
        at_m = round(at_m + length_m, 9)  # sums of decimals stay decimals
    if not slopes:
        raise InputError(Text("files.no_slopes"))
    steepest = max(abs(slope.gradient_permille) for slope in slopes)
    if 0 < steepest <= 0.1 and not table.header.headings["gradient"].unit:
        raise table.records[0].error(Text("files.gradient_fractions"), "gradient")
    return ProfileReading(tuple(slopes), at_m, tuple(notes))


def _is_remark(record: Record) -> bool:
    return is_total(record.row) or not any(fold(record.cell(column)) for column in _UNITS)


def _length_m(cell: Cell) -> float:
    return _LENGTH(cell_metres(cell))


def _gradient_permille(cell: Cell) -> float:
    return Slope.limits("gradient_permille")(cell_number(cell, "permille"))


def _table(data: Content) -> HeadedTable:
    if is_text(data):
        data = _spaces_as_tabs(decode_text(data))
    sheets = read_sheets(data)
    cells = {cell for sheet in sheets for row in sheet.rows[:50] for cell in row.cells}
    if len({found[0] for cell in cells if (found := heading_of(cell, _HEADERS))}) == len(_UNITS):
        return read_table(data, _HEADERS, list(_UNITS))
    sheet, notes = only_sheet(sheets, sheets)
    table = _without_header(sheet.rows, sheet.separator)
    return table._replace(notes=notes + table.notes)


def _spaces_as_tabs(text: str) -> str:
    """Columns typed with spaces between them, under a header or not."""
    if re.search(r'[\t;|"]', text) or not re.search(r"\d +[-−–+]?\d", text):
        return text
    lines = (re.sub(r"(?<![, ]) +(?![ (\[])", "\t", line.strip()) for line in text.split("\n", 10_000))
    return "\n".join(lines)


def _without_header(rows: Sequence[Row], separator: str) -> HeadedTable:
    first = next((at for at, row in enumerate(rows[:50]) if any(map(is_number, row.cells))), None)
    if first is None:
        raise InputError(Text("files.no_slopes"))
    for row in rows[:first]:
        if sum(cell != "" for cell in row.cells) > 1:  # a header that we do not know may give another order
            raise row_error(Text("files.profile_header"), row.number)
    body = [row for row in rows[first : first + 2 * MAX_SLOPES] if not is_total(row)]
    places = _places(body, separator) if body else [0, 1]
    headings = {key: Heading(place, str(place + 1), "") for key, place in zip(_UNITS, places, strict=True)}
    notes = [
        *map(row_note, rows[:first]),
        Text("files.profile_order", length=places[0] + 1, gradient=places[1] + 1),
    ]
    return HeadedTable(Record(rows[first], headings), [Record(row, headings) for row in rows[first:]], notes)


def _places(rows: Sequence[Row], separator: str) -> list[int]:
    """The columns of the length and the gradient, after that of the row numbers if there is one."""
    places = [place for place, cell in enumerate(rows[0].cells) if cell != ""]
    counted = all(
        places[0] < len(row.cells) and str(row.cells[places[0]]).rstrip(".)") == str(number)
        for number, row in enumerate(rows, 1)
    )
    for row in rows:
        filled = {place for place, cell in enumerate(row.cells) if cell != ""}
        if len(places) not in (2, 2 + counted) or not filled <= set(places):
            raise row_error(Text("files.profile_columns", cells=len(filled)), row.number)
    if len(places) == 2 and counted and len(rows) > 2:
        raise row_error(Text("files.profile_columns", cells=1), rows[0].number)
    if separator == "," and all(str(cell).isdigit() for row in rows for cell in row.cells):
        raise row_error(Text("files.profile_comma"), rows[0].number)
    return places[-2:]
