"""Any table that people bring, as a file or pasted, to rows that keep their numbers.

`read_sheets` gives the bare rows. `read_table` finds the header among them and gives each row's cells by
column. A workbook's numbers, dates and times keep their types; all else is trimmed text, and "" if blank.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeGuard, TypeVar

from hump.files.reading import check_size, decode_text
from hump.files.tables.cells import (
    UNITS,
    Cell,
    Row,
    RowError,
    Sheet,
    Uncomputed,
    fold,
    is_number,
    is_total,
    row_error,
    shown,
)
from hump.files.tables.delimited import SEPARATORS, likely_separator, split_rows
from hump.files.tables.sources import Content
from hump.files.tables.workbook import read_workbook
from hump.text import InputError, Text, quoted

_HEADER_WITHIN_ROWS = 50
_Read = TypeVar("_Read")


class NoHeader(InputError):
    """No row names the columns that are needed. A reader may know better what to advise."""


class Heading(NamedTuple):
    place: int
    text: str  # as the user wrote it
    unit: str  # a meaning in `cells.UNITS`, or "" if the header names none

    def passed_over(self) -> Text:
        """The note that its column was not read."""
        key = "files.column_passed" if self.text else "files.unnamed_column_passed"
        return Text(key, column=self.place + 1, heading=quoted(self.text))


class Record(NamedTuple):
    """A row under the header, with its cells by the reader's column keys."""

    row: Row
    headings: Mapping[str, Heading]

    def cell(self, column: str) -> Cell:
        heading = self.headings.get(column)
        return self.row.cells[heading.place] if heading and heading.place < len(self.row.cells) else ""

    def is_merged(self, column: str) -> bool:
        return column in self.headings and self.headings[column].place in self.row.merged

    def is_remark(self, key: str, value: str, unit: str = "") -> bool:
        """In a table that gives a number for each key: whether the row is a total, or only words."""
        if is_number(self.cell(key)):
            return False
        return is_total(self.row) or not is_number(self.cell(value), unit)

    def read(self, column: str, parse: Callable[[Cell], _Read]) -> _Read | None:
        """The parsed cell, or None if it is blank. An error gets the row and the column."""
        cell = self.cell(column)
        if isinstance(cell, Uncomputed):
            raise self.error(Text("files.uncomputed", value=quoted(cell)), column)
        try:
            return None if cell == "" else parse(cell)
        except InputError as error:
            raise self.error(error.reason, column) from None

    def need(self, column: str, parse: Callable[[Cell], _Read]) -> _Read:
        """As `read`, for a cell that may not be blank."""
        if (value := self.read(column, parse)) is None:
            raise self.error(Text("input.missing"), column)
        return value

    def check_unit(self, column: str, unit: str, *others: str) -> None:
        """Of a header: refuse a column that names another unit."""
        if column in self.headings and self.headings[column].unit not in ("", unit, *others):
            raise self.error(Text("files.wrong_unit", unit=Text(f"unit.{unit}")), column)

    def error(self, reason: Text, column: str = "") -> RowError:
        heading = self.headings[column].text if column in self.headings else ""
        return row_error(reason, self.row.number, column, heading)


class HeadedTable(NamedTuple):
    header: Record
    records: list[Record]
    notes: list[Text]  # the sheets, rows and columns passed over

    def without(self, is_remark: Callable[[Record], bool]) -> "HeadedTable":
        """With a note in place of each row that holds no data."""
        records, notes = [], list(self.notes)
        for record in self.records:
            if is_remark(record):
                notes.append(row_note(record.row))
            else:
                records.append(record)
        return HeadedTable(self.header, records, notes)


def read_sheets(data: Content, separator: str | None = None) -> list[Sheet]:
    """The sheets that hold anything; text is one."""
    if isinstance(data, list):
        sheets = [sheet for sheet in data if sheet.rows]
    elif isinstance(data, bytes) and is_workbook(data):
        sheets = read_workbook(data)
    else:
        text = decode_text(data)
        sheets = [split_rows(text, separator or likely_separator(text))]
    if not any(sheet.rows for sheet in sheets):
        raise InputError(Text("files.empty"))
    return sheets


def read_table(data: Content, names: Mapping[str, str], required: Sequence[str]) -> HeadedTable:
    """The table whose header has the `required` columns. `names` is a `cells.vocabulary` of headers."""
    if is_text(data):
        text = decode_text(data)
        sheets = read_sheets(text, _best_separator(text, names))
    else:
        sheets = read_sheets(data)
    found = [(sheet, at) for sheet in sheets if (at := _header(sheet, names, required)) is not None]
    if not found:
        raise NoHeader(Text("files.no_header", columns=list(required), first=shown(sheets[0].rows[0])))
    chosen, notes = only_sheet([sheet for sheet, _ in found], sheets)
    table = _table(chosen, next(at for sheet, at in found if sheet is chosen), names)
    return table._replace(notes=notes + table.notes)


def only_sheet(fitting: Sequence[Sheet], sheets: Sequence[Sheet]) -> tuple[Sheet, list[Text]]:
    """The one that fits, a visible one before any hidden, and a note of each other sheet."""
    found = [sheet for sheet in fitting if not sheet.hidden] or fitting
    if len(found) > 1:
        raise InputError(Text("files.several_sheets", sheets=[quoted(sheet.name) for sheet in found[:9]]))
    return found[0], [sheet_note(other) for other in sheets if other is not found[0]]


def table_in(sheet: Sheet, names: Mapping[str, str], required: Sequence[str]) -> HeadedTable | None:
    """The table on one sheet of several; None if no header there has the `required` columns."""
    at = _header(sheet, names, required)
    return None if at is None else _table(sheet, at, names)


def sheet_note(sheet: Sheet) -> Text:
    return Text("files.sheet_passed", sheet=quoted(sheet.name))


def row_note(row: Row) -> Text:
    return Text("files.row_passed", row=row.number, text=shown(row))


def heading_of(cell: Cell, names: Mapping[str, str]) -> tuple[str, str] | None:
    """The column that a header cell names, and the unit after the name."""
    words = fold(cell).split()
    for count in range(len(words), max(0, len(words) - 4), -1):
        name, rest = " ".join(words[:count]), words[count:]
        unit = " ".join(rest[1:] if rest[:1] in (["in"], [fold("в")], [fold("у")]) else rest)
        if name in names and (not rest or unit in UNITS):
            return names[name], UNITS.get(unit, "")
    return None


def is_workbook(data: Content) -> bool:
    if isinstance(data, list):
        return True
    check_size(data)
    if isinstance(data, bytes) and data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(Text("files.old_excel"))
    return isinstance(data, bytes) and data.startswith(b"PK\x03\x04")


def is_text(data: Content) -> TypeGuard[bytes | str]:
    return not is_workbook(data)


def _named(row: Row, names: Mapping[str, str]) -> set[str]:
    return {found[0] for cell in row.cells if cell != "" and (found := heading_of(cell, names))}


def _best_separator(text: str, names: Mapping[str, str]) -> str:
    """The one that gives some row near the top the most known headers."""

    def most_named(separator: str) -> int:
        rows = split_rows(text, separator, _HEADER_WITHIN_ROWS).rows
        return max((len(_named(row, names)) for row in rows), default=0)

    return max(SEPARATORS, key=most_named)


def _header(sheet: Sheet, names: Mapping[str, str], required: Sequence[str]) -> int | None:
    """The index of the first row that names the most columns, the required ones among them."""
    named = [_named(row, names) for row in sheet.rows[:_HEADER_WITHIN_ROWS]]
    fitting = [at for at, columns in enumerate(named) if columns and columns >= set(required)]
    return max(fitting, key=lambda at: len(named[at]), default=None)  # a title may name some by chance


def _table(sheet: Sheet, at: int, names: Mapping[str, str]) -> HeadedTable:
    top, body = sheet.rows[at], sheet.rows[at + 1 :]
    headings = _headings(top, names)
    notes = [row_note(row) for row in sheet.rows[:at]]
    if body and (units := _units_row(body[0])):
        headings = {key: one._replace(unit=units.get(one.place, one.unit)) for key, one in headings.items()}
        body = body[1:]
    records = []
    used = {heading.place for heading in headings.values()}
    for row in body:
        if row.cells == top.cells:
            notes.append(row_note(row))
            continue
        if sheet.separator:
            _check_width(row, top, sheet.separator, used)
        records.append(Record(row, headings))
    filled = {index for row in (top, *body) for index, cell in enumerate(row.cells) if cell != ""}
    for index in sorted(filled - used):
        title = str(top.cells[index]) if index < len(top.cells) else ""
        notes.append(Heading(index, title, "").passed_over())
    if hidden := [record.row.number for record in records if record.row.hidden]:
        notes.append(Text("files.hidden_rows", rows=hidden))
    return HeadedTable(Record(top, headings), records, notes)


def _headings(row: Row, names: Mapping[str, str]) -> dict[str, Heading]:
    headings: dict[str, Heading] = {}
    for index, cell in enumerate(row.cells):
        if found := heading_of(cell, names):
            key, unit = found
            if key in headings:
                reason = Text("files.column_twice", first=quoted(headings[key].text), second=quoted(cell))
                raise row_error(reason, row.number)
            headings[key] = Heading(index, str(cell), unit)
    return headings


def _units_row(row: Row) -> dict[int, str]:
    """The units, if that is all the row holds."""
    words = {at: fold(cell) for at, cell in enumerate(row.cells) if at not in row.merged and fold(cell)}
    return {at: UNITS[word] for at, word in words.items()} if set(words.values()) <= set(UNITS) else {}


def _check_width(row: Row, header: Row, separator: str, used: set[int]) -> None:
    surplus = row.cells[len(header.cells) :]
    if not surplus:
        return
    digits = [bool(re.fullmatch(r"-?\d+", str(cell))) for cell in row.cells]
    splits = [at for at in range(1, len(digits)) if separator == "," and digits[at - 1] and digits[at]]
    if any(surplus) or any(at - 1 in used and at not in used for at in splits):
        key = "files.comma_twice" if splits else "files.ragged"
        raise row_error(Text(key, cells=len(row.cells), columns=len(header.cells)), row.number)
