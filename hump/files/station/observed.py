"""Dwell times measured at a station, from a file or pasted text. See docs/station.md."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from hump.files.station.times import read_minutes
from hump.files.tables.cells import DASHES, cell_word, is_total, vocabulary
from hump.files.tables.sheets import NoHeader, Record, heading_of, read_table, row_note
from hump.files.tables.sources import Content, Source, read_source
from hump.station.observed import DWELL_MIN, Observed
from hump.station.settings import DWELLS
from hump.text import InputError, Text

_DWELL_NAMES = vocabulary(
    receiving="receiving, receiving yard, прийом, приймання, парк прийому, парк приймання, прием, "
    "парк приема",
    accumulation="accumulation, накопичення, сортувальний парк, накопление, сортировочный парк",
    departure="departure, departure yard, відправлення, парк відправлення, отправление, парк отправления",
    transit="transit, транзит, транзитні, транзитний, транзитные, транзитный",
)
_OBSERVED_HEADERS = _DWELL_NAMES | vocabulary(
    dwell="dwell, kind, yard, простій, вид простою, парк, простой, вид простоя",
    minutes="minutes, min, хвилини, хв, минуты, мин",
    duration="duration, time, тривалість, час, длительность, продолжительность, время",
)
_SUMMARIES = vocabulary(
    summary="mean, average, median, min, max, sd, середнє, середній, медіана, среднее, средний, медиана"
)


class ObservedReading(NamedTuple):
    observed: Observed
    notes: tuple[Text, ...]


def load_observed(path: Source) -> ObservedReading:
    """Read the dwell times that were measured at a station.

    Parameters
    ----------
    path
        A path, an open file or a DataFrame. It has a column for any of `receiving`, `accumulation`,
        `departure` and `transit`, or the two columns `dwell` and `minutes`. Times are in minutes, unless
        a header gives another unit.

    Returns
    -------
    ObservedReading
        What was `observed`, for `simulate_station`, and `notes` on what was passed over.

    Examples
    --------
    >>> import pandas as pd
    >>> hump.load_observed(pd.DataFrame({"transit (h)": [0.5, 1.25]})).observed.transit
    (30.0, 75.0)
    """
    return read_observed(read_source(path))


def read_observed(data: Content) -> ObservedReading:
    """Dwell times: a column for each of the four, or a column of their names and one of minutes."""
    try:
        table = read_table(data, _OBSERVED_HEADERS, [])
    except NoHeader:
        raise InputError(Text("station_input.no_observed")) from None
    has, notes = table.header.headings, list(table.notes)
    columns = [dwell for dwell in DWELLS if dwell in has]
    if not columns and "dwell" in has:
        columns = [column for column in ("minutes", "duration") if column in has][:1]
    if not columns:
        raise InputError(Text("station_input.no_observed"))
    for column in columns:
        table.header.check_unit(column, "min", "h", "s")
    if any(not has[column].unit and column != "minutes" for column in columns):
        notes.append(Text("station_input.as_minutes"))
    _refuse_thousands(table.records, columns)
    found: dict[str, Any] = {dwell: [] for dwell in DWELLS}
    for record in table.records:
        if _is_summary(record):
            notes.append(row_note(record.row))
            continue
        row = {column: minutes for column in columns if (minutes := _minutes(record, column)) is not None}
        if record is table.records[-1] and not record.cell("dwell") and _is_sum(row, found):
            notes.append(row_note(record.row))
            continue
        for column, minutes in row.items():
            dwell = column if column in DWELLS else record.need("dwell", lambda c: cell_word(c, _DWELL_NAMES))
            found[dwell].append(minutes)
    if not any(found.values()):
        raise InputError(Text("station_input.no_rows"))
    return ObservedReading(Observed(**found), tuple(notes))


def write_observed(observed: Observed) -> str:
    """CSV that reads back the same. Four decimals at least, so that no mark can be taken for thousands."""

    def written(minutes: float) -> str:
        whole, _, decimals = format(Decimal(repr(minutes)), "f").partition(".")
        return f"{whole}.{decimals:0<4}"

    rows = (f"{dwell},{written(minutes)}\n" for dwell in DWELLS for minutes in getattr(observed, dwell))
    return "dwell,minutes\n" + "".join(rows)


def _refuse_thousands(records: list[Record], columns: list[str]) -> None:
    """1,266 may be a minute and a bit or most of a day, unless another cell shows the decimal mark."""
    cells = ((record, column, record.cell(column)) for record in records for column in columns)
    texts = [(record, column, cell) for record, column, cell in cells if isinstance(cell, str)]
    for mark in ".,":
        marked = [(record, column, text) for record, column, text in texts if mark in text]
        if marked and all(re.fullmatch(r"[1-9][.,]\d{3}", text) for *_, text in marked):
            for record, column, text in marked:
                if record.headings[column].unit != "h":
                    raise record.error(Text("station_input.thousands", value=text), column)


def _is_summary(record: Record) -> bool:
    first = next(cell for cell in record.row.cells if cell != "")
    return is_total(record.row) or bool(heading_of(first, _SUMMARIES))


def _is_sum(row: Mapping[str, float], above: Mapping[str, list[float]]) -> bool:
    """Whether a row without a label only adds up the columns above it."""
    everything = [minutes for values in above.values() for minutes in values]
    columns = ((above.get(column, everything), minutes) for column, minutes in row.items())
    return bool(row) and all(
        len(values) > 2 and sum(values) and math.isclose(sum(values), total, rel_tol=1e-3)
        for values, total in columns
    )


def _minutes(record: Record, column: str) -> float | None:
    unit = record.headings[column].unit or ("min" if column == "minutes" else "")
    if record.cell(column) in DASHES:
        return None
    return record.read(column, lambda cell: DWELL_MIN(read_minutes(cell, unit)))
