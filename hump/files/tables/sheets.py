"""Any table that people bring, as a file or pasted, to rows that keep their numbers.

`read_sheets` gives the bare rows. `read_table` finds the header among them and gives each row's cells by
column. A workbook's numbers, dates and times keep their types; all else is trimmed text, and "" if blank.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from hump.files.reading import check_size, decode_text
from hump.files.tables.cells import (
    MAX_ROWS,
    UNITS,
    Cell,
    Row,
    RowError,
    Sheet,
    Uncomputed,
    check_table_size,
    fold,
    row_error,
    shown,
    trimmed,
)
from hump.files.tables.sources import Content
from hump.files.tables.workbook import read_workbook
from hump.text import InputError, Text, quoted

SEPARATORS = "\t;,|"  # a comma comes late, as it may be the decimal mark
_HEADER_WITHIN_ROWS = 50
_Read = TypeVar("_Read")


class Heading(NamedTuple):
    place: int
    text: str  # as the user wrote it
    unit: str  # a meaning in `cells.UNITS`, or "" if the header names none


class Record(NamedTuple):
    """A row under the header, with its cells by the reader's column keys."""

    row: Row
    headings: Mapping[str, Heading]

    def cell(self, column: str) -> Cell:
        heading = self.headings.get(column)
        return self.row.cells[heading.place] if heading and heading.place < len(self.row.cells) else ""

    def is_merged(self, column: str) -> bool:
        return column in self.headings and self.headings[column].place in self.row.merged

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


def read_sheets(data: Content, separator: str | None = None) -> list[Sheet]:
    """The sheets that hold anything; text is one. Its separator is the first of `SEPARATORS` that it has."""
    if isinstance(data, list):
        sheets = [sheet for sheet in data if sheet.rows]
    elif isinstance(data, bytes) and is_workbook(data):
        sheets = read_workbook(data)
    else:
        text = decode_text(data)
        bare = re.sub(r'"[^"]*"', "", text)
        sheets = [_split(text, separator or next((mark for mark in SEPARATORS if mark in bare), "\t"))]
    if not any(sheet.rows for sheet in sheets):
        raise InputError(Text("files.empty"))
    return sheets


def read_table(data: Content, names: Mapping[str, str], required: Sequence[str]) -> HeadedTable:
    """The table whose header has the `required` columns. `names` is a `cells.vocabulary` of headers."""
    if isinstance(data, list) or is_workbook(data):
        sheets = read_sheets(data)
    else:
        text = decode_text(data)
        scores = {mark: _score(_split(text, mark, _HEADER_WITHIN_ROWS), names) for mark in SEPARATORS}
        sheets = read_sheets(text, max(scores, key=scores.__getitem__))
    headers = [(sheet, _header(sheet, names, required)) for sheet in sheets]
    found = [(sheet, at) for sheet, at in headers if at is not None]
    found = [(sheet, at) for sheet, at in found if not sheet.hidden] or found
    if not found:
        raise InputError(Text("files.no_header", columns=list(required), first=shown(sheets[0].rows[0])))
    if len(found) > 1:
        raise InputError(Text("files.several_sheets", sheets=[quoted(sheet.name) for sheet, _ in found[:9]]))
    chosen, at = found[0]
    table = _table(chosen, at, names)
    return table._replace(notes=[sheet_note(other) for other in sheets if other is not chosen] + table.notes)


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


def _split(text: str, separator: str, first_rows: int | None = None) -> Sheet:
    """All rows, or leniently only the first ones."""
    if re.match(r"\s*(%PDF|\{\\rtf|<(\?xml|!doctype|html|table))", text, re.IGNORECASE):
        raise InputError(Text("files.other_format"))
    declared = re.match(r'"?sep=([^\w\n"])"?[\t;, ]*\n', text, re.IGNORECASE)
    if declared:
        separator, text = declared[1], text[declared.end() - 1 :]
    rows: list[Row] = []
    cells = 0
    for number, fields in _fields(text, separator, strict=first_rows is None):
        if len(rows) == first_rows or (first_rows and number > MAX_ROWS):
            break
        check_table_size(number // 11, len(fields) // 65, 0)  # Excel may write out a whole empty sheet
        if "".join(fields).strip() and any(row := tuple(map(trimmed, fields))):
            rows.append(Row(number, row))
            cells += len(row)
            check_table_size(len(rows), max(at + 1 for at, cell in enumerate(row) if cell), cells)
    return Sheet(rows, separator=separator)


def _fields(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    # The last line ends a quote left open, which would otherwise swallow the rows after it in silence.
    lines = io.StringIO(text + "\n\x01")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, fields in enumerate(reader, 1):
            if fields == ["\x01"]:
                return
            long = (field for field in fields if "\n" in field)
            if strict and any(_holds_rows(field, separator, len(fields)) for field in long):
                raise row_error(Text("files.open_quote"), number)
            yield number, fields
    except csv.Error:
        if strict:
            raise row_error(Text("files.endless_cell"), number + 1) from None


def _holds_rows(field: str, separator: str, width: int) -> bool:
    """Whether a cell of several lines is really rows caught between stray quotes."""
    later = field.split("\n")[1:]
    row_like = (line.count(separator) >= max(1, width - 1) and re.search(r"\d", line) for line in later)
    return field.endswith("\x01") or any(row_like)


def _named(row: Row, names: Mapping[str, str]) -> set[str]:
    return {found[0] for cell in row.cells if cell != "" and (found := heading_of(cell, names))}


def _score(sheet: Sheet, names: Mapping[str, str]) -> int:
    return max((len(_named(row, names)) for row in sheet.rows), default=0)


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
    records, width = [], max(len(row.cells) for row in (top, *body))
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
        title = quoted((*top.cells, *[""] * width)[index])
        key = "files.column_passed" if title else "files.unnamed_column_passed"
        notes.append(Text(key, column=index + 1, heading=title))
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
