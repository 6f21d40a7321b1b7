"""Tables as CSV and XLSX, written a block of rows at a time."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import IO, Any

from hump.files.tables import xlsx
from hump.results import Table, cell_value
from hump.text import InputError, Language, Text, check_choice, say
from hump.work import Progress

TABLE_FORMATS = ("csv", "xlsx")
MAX_ROWS = 1_048_575  # with the header, all that a worksheet holds
_BLOCK_ROWS = 1_000
# Where a formula could start: at the front, or after a separator, for Excel set to the other language.
_FORMULA = re.compile(r"""^(?=\s*[=+\-@＝＋－＠])|(?<=[,;\t\r\n])(?="*[=+\-@])""")
_SIGNED_NUMBER = re.compile(r"[+-]\d+([.,]\d+)?")

Cell = float | int | str | None


def write_csv(table: Table, file: IO[bytes], lang: Language = "en", progress: Progress | None = None) -> None:
    """Every digit, as Excel expects: UTF-8 with a BOM; in Ukrainian, semicolons and decimal commas."""
    mark, separator = (",", ";") if lang == "uk" else (".", ",")

    def written(cell: Cell) -> str:
        if isinstance(cell, str):  # an apostrophe keeps a spreadsheet from running it
            return cell if _SIGNED_NUMBER.fullmatch(cell) else _FORMULA.sub("'", cell)
        return "" if cell is None else repr(cell).replace(".", mark)

    file.write("\ufeff".encode())
    for rows in _blocks(table, lang, progress or Progress()):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(map(written, row) for row in rows)
        file.write(text.getvalue().encode(errors="replace"))


def write_xlsx(
    tables: Sequence[Table], file: IO[bytes], lang: Language = "en", progress: Progress | None = None
) -> None:
    """A sheet for each table. Text is stored as text, so it is never a formula."""
    progress = progress or Progress()
    sheets = []
    for index, table in enumerate(tables):
        if _length(table) > MAX_ROWS:
            raise InputError(Text("export.too_many_rows", rows=_length(table), limit=MAX_ROWS))
        part = progress.part(index / len(tables), (index + 1) / len(tables))
        rows = chain.from_iterable(_blocks(table, lang, part))
        sheets.append(xlsx.Sheet(table.name, _widths(table, lang), rows))
    xlsx.write(sheets, file)


def table_file(
    tables: Sequence[Table], format: str, lang: Language = "en", progress: Progress | None = None
) -> bytes:
    """The content of an "xlsx" file of the tables, or of a "csv" file of the first."""
    check_choice(format, TABLE_FORMATS)
    file = io.BytesIO()
    if format == "csv":
        write_csv(tables[0], file, lang, progress)
    else:
        write_xlsx(tables, file, lang, progress)
    return file.getvalue()


def _length(table: Table) -> int:
    return len(table.columns[0].values) if table.columns else 0


def _blocks(table: Table, lang: Language, progress: Progress) -> Iterator[Sequence[Sequence[Cell]]]:
    """The header, then the rows."""
    yield [[say(column.label, lang) for column in table.columns]]
    for start in range(0, _length(table), _BLOCK_ROWS):
        progress.step(start / _length(table))
        columns = (_cells(column.values[start : start + _BLOCK_ROWS], lang) for column in table.columns)
        yield list(zip(*columns, strict=True))


def _cells(values: Any, lang: Language) -> list[Cell]:
    values = values.tolist() if hasattr(values, "tolist") else values
    return [
        value if type(value) is float and math.isfinite(value) else _cell(value, lang) for value in values
    ]


def _cell(value: Any, lang: Language) -> Cell:
    value = cell_value(value)
    if isinstance(value, float) and math.isinf(value):
        return "∞" if value > 0 else "−∞"
    return value if value is None or isinstance(value, int | float) else say(value, lang)


def _widths(table: Table, lang: Language) -> list[int]:
    """In letters: enough for the first rows' text, and for the header in two lines."""
    widths = []
    for column in table.columns:
        texts = [len(cell) for cell in _cells(column.values[:200], lang) if isinstance(cell, str)]
        widths.append(min(60, 2 + max([12, len(say(column.label, lang)) * 2 // 3, *texts])))
    return widths
