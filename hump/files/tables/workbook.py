"""The sheets of an .xlsx workbook, at a cost bounded by the cells that it really holds.

openpyxl's worksheets fill in every cell of a declared dimension or a merged range, so its parser is driven
directly. That also shows formulas that have no value, and hidden rows.
"""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from hump.files.reading import MB
from hump.files.tables.cells import (
    MAX_CELLS,
    Cell,
    Row,
    Sheet,
    Uncomputed,
    check_table_size,
    table_too_large,
    trimmed,
)
from hump.text import InputError, Text

MAX_UNPACKED_MB = 50
_MAX_PARTS = 1000
_MAX_ELEMENTS = 600_000  # of XML in all: about 250,000 cells, or a few seconds
_MAX_OTHER_ELEMENTS = 100_000  # styles and the like cost ten times as much as cells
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
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    entries = {
        link.target: entry for entry, link in reader.parser.find_sheets() if "chartsheet" not in link.Type
    }
    cells = 0
    for target, entry in entries.items():
        with reader.archive.open(target) as source:
            rows = _rows(_parser(source, reader))
        cells += sum(len(row.cells) for row in rows)
        check_table_size(0, 0, cells)
        if rows:
            yield Sheet(rows, entry.name, hidden=entry.state != "visible")


def _parser(source: Any, reader: Any) -> Any:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    book = reader.wb
    sheet = SimpleNamespace(parent=book)  # all that a cell needs to look up its format

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> dict[str, Any]:
            cell = super().parse_cell(element)
            value, formula = cell["value"], element.find(FORMULA_TAG)
            if value is None and formula is not None and element.get("t") != "str":
                cell["value"] = Uncomputed(formula.text or "")
            elif type(value) in (int, float) and cell["style_id"]:
                cell["value"] = _as_shown(value, ReadOnlyCell(sheet, **cell).number_format)
            return cell

    return Parser(
        source, reader.shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
    )


def _as_shown(value: float, number_format: str) -> Cell:
    """Keep the leading zeros or the percent sign that a cell's format gives it."""
    if re.fullmatch("0{2,30}", number_format) and isinstance(value, int):
        return str(value).zfill(len(number_format))
    return f"{value * 100:.12g}%" if number_format.endswith("%") else value


def _rows(parser: Any) -> list[Row]:
    rows: list[Row] = []
    cells = 0
    for number, parsed in parser.parse():
        values = {cell["column"]: _cell(cell["value"]) for cell in parsed if cell["value"] is not None}
        width = max((column for column, value in values.items() if value != ""), default=0)
        if width:
            cells += width
            check_table_size(len(rows) + 1, width, cells)
            hidden = parser.row_dimensions.get(str(number), {}).get("hidden") in ("1", "true")
            rows.append(Row(number, tuple(values.get(at + 1, "") for at in range(width)), hidden=hidden))
    rows.sort(key=lambda row: row.number)
    if parser.merged_cells:
        _fill_merged(rows, parser.merged_cells.mergeCell)
    return rows


def _cell(value: Cell) -> Cell:
    if isinstance(value, int) and value.bit_length() > 128:
        raise InputError(Text("files.huge_number"))
    return trimmed(value) if isinstance(value, str) else value


def _fill_merged(rows: list[Row], ranges: Any) -> None:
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
