"""Text whose cells are parted by tabs, semicolons, commas or bars, to rows."""

import csv
import io
import re
from collections.abc import Iterator

from hump.files.tables.cells import MAX_ROWS, Row, Sheet, check_table_size, row_error, trimmed
from hump.text import InputError, Text

SEPARATORS = "\t;,|"  # a comma comes late, as it may be the decimal mark
# Excel may write out a whole empty sheet, which has up to so many times the rows and columns that we allow.
_EMPTY_ROWS_FACTOR, _EMPTY_COLUMNS_FACTOR = 11, 65
_END = "\x01"  # no text holds it


def likely_separator(text: str) -> str:
    """The first of `SEPARATORS` that stands outside quotes."""
    bare = re.sub(r'"[^"]*"', "", text)
    return next((mark for mark in SEPARATORS if mark in bare), "\t")


def split_rows(text: str, separator: str, first_rows: int | None = None) -> Sheet:
    """All rows, or leniently only the first ones. A first line such as `sep=;` overrules the separator."""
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
        check_table_size(number // _EMPTY_ROWS_FACTOR, len(fields) // _EMPTY_COLUMNS_FACTOR)
        if "".join(fields).strip() and any(row := tuple(map(trimmed, fields))):
            rows.append(Row(number, row))
            cells += len(row)
            check_table_size(len(rows), max(at + 1 for at, cell in enumerate(row) if cell), cells)
    return Sheet(rows, separator=separator)


def _fields(text: str, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    # The last line ends a quote left open, which would otherwise swallow the rows after it in silence.
    lines = io.StringIO(f"{text}\n{_END}")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, fields in enumerate(reader, 1):
            if fields == [_END]:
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
    return field.endswith(_END) or any(row_like)
