"""Writing a workbook through openpyxl, a row at a time."""

import re
import shutil
from collections.abc import Iterable, Sequence
from tempfile import TemporaryFile
from typing import IO, TYPE_CHECKING, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from hump.files.writing import unique_names

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell import Cell

Value = float | str | None

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MAX_NAME = 28  # a sheet's name may have 31 letters, with any number added to it
_TEXT_FORMAT = "@"
_DATES = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")


class Sheet(NamedTuple):
    name: str
    widths: Sequence[int]
    rows: Iterable[Sequence[Value]]  # the header first
    text_columns: Sequence[int] = ()  # from 0; what is typed there later stays text, such as 11-12
    exact: bool = False  # every digit, for a file that is read back; it is slower


def write(sheets: Sequence[Sheet], file: IO[bytes]) -> None:
    """Equal sheets give equal bytes."""
    from openpyxl import Workbook  # slow to load

    book = Workbook(write_only=True)
    book.properties.creator = "hump"
    with TemporaryFile() as dated:
        try:
            for name, sheet in zip(unique_names(one.name[:_MAX_NAME] for one in sheets), sheets, strict=True):
                _add(book, name, sheet)
        finally:
            book.save(dated)  # also when cancelled, since only this removes openpyxl's temporary files
        _copy_undated(dated, file)


def _add(book: "Workbook", name: str, sheet: Sheet) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    page = book.create_sheet(name)
    page.freeze_panes = "A2"
    for at, width in enumerate(sheet.widths):
        column = page.column_dimensions[get_column_letter(at + 1)]
        column.width = width
        if at in sheet.text_columns:
            column.number_format = _TEXT_FORMAT

    def text(value: str, in_text_column: bool = False) -> "Cell":
        cell = WriteOnlyCell(page, _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", value) or None)
        if value:
            cell.data_type = "s"  # openpyxl takes =1+1 for a formula
        if in_text_column:
            cell.number_format = _TEXT_FORMAT
        else:
            cell.quotePrefix = True  # so it stays text when it is edited
        return cell

    def written(at: int, value: Value) -> "Cell | Value":
        if sheet.exact and isinstance(value, float):
            cell = WriteOnlyCell(page, repr(value))  # openpyxl would round the number to 16 digits
            cell.data_type = "n"
            return cell
        if not isinstance(value, str):
            return value
        return text(value, at in sheet.text_columns) if value or at in sheet.text_columns else None

    rows = iter(sheet.rows)
    header = [text(str(label)) for label in next(rows)]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
        cell.alignment = Alignment(vertical="top", wrap_text=True)
    page.append(header)
    for row in rows:
        page.append([written(at, value) for at, value in enumerate(row)])


def _copy_undated(source: IO[bytes], target: IO[bytes]) -> None:
    with ZipFile(source) as old, ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            with old.open(name) as part, new.open(name, "w") as copy:  # dated 1980
                if name == "docProps/core.xml":
                    copy.write(_DATES.sub(b"", part.read()))
                else:
                    shutil.copyfileobj(part, copy)
