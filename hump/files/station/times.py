"""Clock times, dates and durations as spreadsheets write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Literal

from hump.files.tables.cells import Cell, cell_count, cell_number, is_number
from hump.model.value import Within
from hump.text import InputError, Text, quoted

DAY_S = 86_400
Order = Literal["day first", "month first", "unknown"]

_SERIAL_ZERO = datetime(1899, 12, 30)  # a spreadsheet counts days from here
_SERIAL_DATES = (20_000, 80_000)  # the years 1954 to 2119
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)?", re.IGNORECASE)
_DATED = re.compile(r"(.*\d)(?:T|,? )(\d{1,2}:\d\d.*?)Z?")
_NUMERIC_DATE = re.compile(r"(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d\d)")
_DATE_FORMATS = ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d-%b-%y", "%d-%b-%Y", "%d %b %Y", "%d %B %Y")
_DATE_FORMATS_US = ("%b %d, %Y", "%B %d, %Y")
DOTTED_CLOCK = re.compile(r"(?!0\.)([01]?\d|2[0-3])[.-]([0-5]\d)")  # 0.25 might be a share of a day


def _text(cell: Cell) -> str:
    return " ".join(str(cell)[:100].removeprefix("'").split())


def _clock_s(cell: Cell) -> float | None:
    """Seconds in a cell that is typed or written as hours and minutes; they may pass a day."""
    if isinstance(cell, datetime):  # how a workbook gives 24 hours or more in a clock's format
        return (cell - datetime(1899, 12, 31)).total_seconds() if cell.year == 1900 else None
    if isinstance(cell, time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
    if isinstance(cell, timedelta):
        return cell.total_seconds()
    if not (found := _CLOCK.fullmatch(_text(cell))) or (found[4] and not 1 <= int(found[1]) <= 12):
        return None
    hours = int(found[1]) % 12 + 12 * (found[4].lower() == "p") if found[4] else int(found[1])
    return hours * 3600 + int(found[2]) * 60 + float((found[3] or "0").replace(",", "."))


def date_order(cells: Iterable[Cell]) -> Order:
    """Whether a column's dates with slashes or dashes have the day first, if any of them shows it."""
    found = [match for cell in cells if (match := _NUMERIC_DATE.match(_text(cell))) and match[2] != "."]
    day_first, month_first = (any(int(match[part]) > 12 for match in found) for part in (1, 3))
    return "unknown" if day_first == month_first else "day first" if day_first else "month first"


def read_day(cell: Cell, order: Order) -> date | int:
    """A date, or the number of a day."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = re.sub(r"[T ]0?0:00(:00)?$", "", _text(cell))
    is_whole = is_number(cell) and (cell_number(cell).is_integer() or re.fullmatch(r"\d+,\d{3}", text))
    if is_whole and 1 <= cell_number(cell) < _SERIAL_DATES[1]:
        number = cell_count(cell, Within(1, _SERIAL_DATES[1], whole=True))
        return (_SERIAL_ZERO + timedelta(number)).date() if number > _SERIAL_DATES[0] else number
    if found := _NUMERIC_DATE.fullmatch(text):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] != "." and day != month and max(day, month) <= 12 and order == "unknown":
            raise InputError(Text("station_input.ambiguous_date", value=quoted(cell)))
        if found[2] != "." and (order == "month first" or month > 12):
            day, month = month, day
        text = f"{year if year > 99 else 2000 + year}-{month}-{day}"
    for form in (*_DATE_FORMATS, *_DATE_FORMATS_US):
        with suppress(ValueError):
            return datetime.strptime(text, form).date()
    raise InputError(Text("station_input.date", value=quoted(cell)))


def read_moment(cell: Cell, order: Order) -> tuple[date | int | None, int]:
    """The day, if the cell has one, and whole seconds from its midnight."""
    text = _text(cell)
    if (seconds := _clock_s(cell)) is not None and seconds >= 0:
        return None, round(seconds)
    if isinstance(cell, datetime):
        return cell.date(), round(_clock_s(cell.time()) or 0)
    if isinstance(cell, str) and (found := DOTTED_CLOCK.fullmatch(text)):
        return None, int(found[1]) * 3600 + int(found[2]) * 60
    if (found := _DATED.fullmatch(text)) and (seconds := _clock_s(found[2])) is not None:
        return read_day(found[1], order), round(seconds)
    if is_number(cell) and not (isinstance(cell, str) and re.fullmatch(r"0[.,][0-5]\d", text)):
        days, share = divmod(cell_number(cell), 1)  # a time that lost its format
        if not days or _SERIAL_DATES[0] < days < _SERIAL_DATES[1]:
            return read_day(days, order) if days else None, round(share * DAY_S)
    raise InputError(Text("station_input.moment", value=quoted(cell)))


def read_minutes(cell: Cell, unit: str) -> float:
    """A duration: a number in the header's `unit` (minutes if it names none), or hours and minutes."""
    if (seconds := _clock_s(cell)) is None:
        return cell_number(cell, unit or "min") * {"h": 60, "s": 1 / 60}.get(unit, 1)
    if unit in ("min", "s") and isinstance(cell, str) and cell.count(":") == 1:
        raise InputError(Text("station_input.ambiguous_duration", value=quoted(cell)))
    return seconds / 60
