"""The cells and rows of a table, and the way people spell words and numbers in them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import NamedTuple

from hump.model.value import Within, read_number
from hump.text import InputError, Label, Text, not_one_of, quoted

MAX_ROWS = 100_000
MAX_COLUMNS = 256
MAX_CELLS = 500_000
DASHES = ("-", "–", "—")  # people type one for "none"


@dataclass(frozen=True)
class Uncomputed:
    """A workbook's formula that was saved without its value."""

    formula: str

    def __str__(self) -> str:
        return f"={self.formula}"


Cell = str | bool | int | float | date | time | timedelta | Uncomputed  # a blank cell is ""


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it, from 1
    cells: tuple[Cell, ...]
    merged: frozenset[int] = frozenset()  # columns whose value is that of a merged cell above
    hidden: bool = False


class Sheet(NamedTuple):
    rows: list[Row]  # without the empty ones
    name: str = ""  # in a workbook
    separator: str = ""  # in text
    hidden: bool = False


class RowError(InputError):
    """Bad input in a table. `column` is the reader's key for the column, or "" for the whole row."""

    row: int
    column: str


def row_error(reason: Text, row: int, column: str = "", heading: Label = "") -> RowError:
    if column:
        named = heading if isinstance(heading, Text) else quoted(heading or column)
        error = RowError(Text("files.in_cell", row=row, column=named, reason=reason))
    else:
        error = RowError(Text("files.in_row", row=row, reason=reason))
    error.row, error.column = row, column
    return error


def check_table_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise table_too_large()


def table_too_large() -> InputError:
    return InputError(Text("files.table_too_large", rows=MAX_ROWS, columns=MAX_COLUMNS, cells=MAX_CELLS))


_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"))
_LOOK_ALIKES = str.maketrans("авеёіїкмнорстух", "abeeiikmhopctyx", "'’ʼ`")


def trimmed(text: str) -> str:
    """Without the space around it, invisible characters, or the `="007"` that keeps zeros in Excel."""
    text = text.translate(_INVISIBLE).strip()
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text


def fold(cell: object) -> str:
    """Words for comparing: no case or punctuation, and Cyrillic letters as the Latin that they resemble."""
    text = unicodedata.normalize("NFKC", str(cell)[:200].replace("№", " # ")).casefold()
    return " ".join(re.findall(r"[^\W_]+|[#%‰+]", text.translate(_LOOK_ALIKES)))


def vocabulary(**words: str) -> dict[str, str]:
    """Each meaning by its folded spellings, which are given apart by commas."""
    return {fold(word): meaning for meaning, spellings in words.items() for word in spellings.split(",")}


UNITS = vocabulary(
    t="t, tonne, tonnes, ton, tons, т, тн, тон, тонн, тонни, тонны, тоннах",
    kg="kg, кг",
    lb="lb, lbs",
    m="m, metre, metres, meter, meters, м, метри, метрів, метры, метров, метрах",
    mm="mm, мм",
    cm="cm, см",
    km="km, км",
    ft="ft, feet",
    permille="‰, %o, %0, o/oo, 0/00, permille, per mille, проміле, промилле, mm/m, мм/м",
    percent="%, percent",
    s="s, sec, seconds, с, сек",
    min="min, mins, minutes, хв, хвилин, хвилини, мин, минут, минуты",
    h="h, hr, hours, год, годин, години, ч, часов, часы",
    m_s="m/s, м/с, м/сек",
    km_h="km/h, km/hr, kmh, kph, км/год, км/г, км/ч, км/час",
    m2="m², м²",
    deg="deg, degrees, град, градуси, градусів, градусы, градусов",
    rad="rad, рад",
    count="pcs, шт, од, ед",
)


def as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from reading a formula; `read_text` takes it off."""
    return f"'{text}" if text.startswith(tuple("=+-@'")) else text


def read_text(cell: Cell) -> str:
    whole = isinstance(cell, float) and cell.is_integer()
    return format(cell, ".0f") if whole else str(cell).removeprefix("'")


def _without_unit(cell: Cell, unit: str) -> Cell:
    if isinstance(cell, date | time | timedelta):
        raise InputError(Text("files.became_date", value=quoted(cell)))
    if not isinstance(cell, str) or len(cell) > 100:
        return cell
    text = " ".join(cell.split()).removeprefix("'").replace("–", "-").replace("−", "-")
    parts = re.fullmatch(r"([-+]?[\d.,][\d., ]*?) ?([^\d.,\s].*)", text)
    return parts[1] if parts and UNITS.get(fold(parts[2])) == unit else text


def cell_number(cell: Cell, unit: str = "") -> float:
    """A number with either decimal mark, perhaps with spaces between thousands or followed by `unit`."""
    bare = _without_unit(cell, unit)
    try:
        return read_number(bare)
    except InputError:
        if not isinstance(cell, str):
            raise
        raise InputError(Text("input.not_number", value=quoted(cell))) from None


def cell_metres(cell: Cell) -> float:
    """A length in a yard. `1,200` is refused, as it could be 1.2 m or 1200 m."""
    if isinstance(cell, str) and re.match(r"[1-5][.,]\d{3}(?![\d.,eE])", cell):
        raise InputError(Text("files.thousands", value=quoted(cell)))
    return cell_number(cell, "m")


def cell_count(cell: Cell, limits: Within) -> int:
    """A whole number, read as in a flag or a field, and perhaps followed by "pcs"."""
    bare = _without_unit(cell, "count")
    if not any(map(str.isdigit, str(bare))):
        raise InputError(Text("input.not_number", value=quoted(cell)))
    return limits(f"{bare:.10g}" if isinstance(bare, float) else bare)


def is_number(cell: Cell, unit: str = "") -> bool:
    try:
        cell_number(cell, unit)
    except InputError:
        return False
    return True


_TOTALS = vocabulary(
    total="total, totals, subtotal, sum, grand, разом, всього, усього, підсумок, сума, "
    "итого, итог, всего, сумма, σ"
)


def is_total(row: Row) -> bool:
    """Whether the row's first words call it a total."""
    first = next((cell for cell in row.cells if fold(cell)), "")
    return fold(first).partition(" ")[0] in _TOTALS


def shown(row: Row) -> str:
    """The row, cut down for a message."""
    return quoted(" | ".join(str(cell) for cell in row.cells if cell != ""))


def cell_word(cell: Cell, words: Mapping[str, str]) -> str:
    """The cell's meaning in a `vocabulary`."""
    if fold(cell) not in words:
        allowed = [quoted(name) for name in dict.fromkeys(words.values())]
        raise not_one_of(cell, allowed)
    return words[fold(cell)]
