"""The sheets of an .xlsx workbook, at a cost bounded by the cells that it really holds.

openpyxl's usual mode fills in every cell of a merged range, and its read-only mode every cell of a declared
dimension. So each sheet's outline is taken first, and openpyxl is asked only for the cells within it.
"""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from hump.files.reading import MB, check_not_huge
from hump.files.tables.cells import MAX_CELLS, Cell, Row, Sheet, check_table_size, table_too_large, trimmed
from hump.text import InputError, Text

if TYPE_CHECKING:
    from openpyxl.worksheet.cell_range import CellRange

    from hump.files.tables.outline import Outline

MAX_UNPACKED_MB = 50
_MAX_PARTS = 1000
_MAX_ELEMENTS = 600_000  # of XML in all: about 250,000 cells, or a few seconds
_MAX_OTHER_ELEMENTS = 100_000  # styles and the like cost ten times as much as cells
_MAX_ROW_NUMBERS = 4 * 1_048_576  # openpyxl steps through empty rows too
_CELL_ELEMENTS = re.compile(rb"<(?:\w{1,9}:)?(?:c|v|f|t|is|si|row)[ />]")


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        _check_package(data)
        with warnings.catch_warnings(action="ignore"):  # about features that values do not depend on
            return list(_sheets(data))
    except InputError:
        raise
    except Exception:  # a damaged package fails in zipfile, zlib, the XML parser or openpyxl, in any way
        raise InputError(Text("files.bad_workbook")) from None


def _check_package(data: bytes) -> None:
    with ZipFile(io.BytesIO(data)) as package:
        parts = package.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_MB * MB:
            raise InputError(Text("files.unpacks_large", limit=MAX_UNPACKED_MB))
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise InputError(Text("files.other_format"))
        if len(parts) > _MAX_PARTS or any(p.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for p in parts):
            raise BadZipFile
        elements = others = 0
        for part in parts:
            with package.open(part) as file:
                xml = file.read(part.file_size + 1).replace(b"\x00", b"")  # a part may understate its size
            if not xml.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
                continue
            if b"<!ENTITY" in xml:
                raise BadZipFile
            here = xml.count(b"<") - xml.count(b"</")
            elements += here
            if elements > _MAX_ELEMENTS or xml.count(b"=") > 4 * _MAX_ELEMENTS:
                raise InputError(Text("files.workbook_too_large"))
            others += here - len(_CELL_ELEMENTS.findall(xml))
            if others > _MAX_OTHER_ELEMENTS:
                raise InputError(Text("files.workbook_too_large"))


def _sheets(data: bytes) -> Iterator[Sheet]:
    from openpyxl import load_workbook  # slow to load

    from hump.files.tables.outline import outlines

    with ZipFile(io.BytesIO(data)) as package:
        outlined = outlines(package)
    if sum(max(outline.rows, default=0) for outline in outlined.values()) > _MAX_ROW_NUMBERS:
        raise InputError(Text("files.workbook_too_large"))
    check_table_size(cells=sum(row.width for outline in outlined.values() for row in outline.rows.values()))
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)) as book:
        for sheet in book.worksheets:
            if rows := _rows(sheet, outlined[sheet.title]):
                yield Sheet(rows, sheet.title, hidden=sheet.sheet_state != "visible")


def _as_shown(value: float, number_format: str) -> Cell:
    """Keep the leading zeros or the percent sign that a cell's format gives it."""
    if re.fullmatch("0{2,30}", number_format) and isinstance(value, int):
        return str(value).zfill(len(number_format))
    return f"{value * 100:.12g}%" if number_format.endswith("%") else value


def _rows(sheet: Any, outline: "Outline") -> list[Row]:
    if not outline.rows:
        return []
    rows, widest = [], max(row.width for row in outline.rows.values())
    for number, found in enumerate(sheet.iter_rows(max_row=max(outline.rows), max_col=widest), 1):
        if row := outline.rows.get(number):
            cells = [row.uncomputed.get(at, _cell(cell)) for at, cell in enumerate(found[: row.width])]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                rows.append(Row(number, tuple(cells), hidden=row.hidden))
    _fill_merged(rows, outline.merged)
    return rows


def _cell(cell: Any) -> Cell:
    value = "" if cell.value is None else cell.value
    check_not_huge(value)
    if type(value) in (int, float):
        return _as_shown(value, cell.number_format)  # type: ignore[arg-type]
    return trimmed(value) if isinstance(value, str) else value


def _fill_merged(rows: list[Row], ranges: "list[CellRange]") -> None:
    """Copy a merged cell's value down its first column, in the rows that hold anything else."""
    numbers = [row.number for row in rows]
    filled = 0
    for merged in ranges:
        top, column = bisect_left(numbers, merged.min_row), merged.min_col - 1
        if top == len(rows) or numbers[top] != merged.min_row or column >= len(rows[top].cells):
            continue
        for index in range(top + 1, bisect_right(numbers, merged.max_row)):
            row = rows[index]
            cells = list(row.cells) + [""] * (column + 1 - len(row.cells))
            cells[column] = rows[top].cells[column]
            rows[index] = row._replace(cells=tuple(cells), merged=row.merged | {column})
            filled += len(cells)
            if filled > 4 * MAX_CELLS:
                raise table_too_large()
