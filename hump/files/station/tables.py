"""A station's timetable and observed dwell times, from a file or pasted text. See docs/station.md."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from hump.files.station.times import DAY_S, DOTTED_CLOCK, date_order, read_day, read_minutes, read_moment
from hump.files.tables.cells import Cell, cell_count, fold, is_number, is_total, vocabulary
from hump.files.tables.sheets import Record, heading_of, read_table, row_note
from hump.files.tables.sources import Content, Source, read_source
from hump.model.value import Within
from hump.station.names import named
from hump.station.observed import DWELL_MIN, Observed
from hump.station.settings import DWELLS, MAX_TIMETABLE, MAX_WAGONS, WAGONS, Arrival, Station, example_station
from hump.text import LANGUAGES, InputError, Text, not_one_of, quoted, say

_Read = TypeVar("_Read")
_COUNT = Within(0, MAX_WAGONS, whole=True)
_TIMETABLE_HEADERS = vocabulary(
    time="time, arrival, arrives, arrival time, date and time, date time, datetime, час, прибуття, "
    "час прибуття, дата і час, дата й час, дата та час, время, прибытие, время прибытия, дата и время",
    day="day, date, arrival date, доба, день, дата, дата прибуття, сутки, дата прибытия",
    kind="kind, type, category, train kind, train type, kind of train, категорія, категорія поїзда, тип, "
    "тип поїзда, вид, категория, категория поезда, тип поезда",
    train="train, поїзд, потяг, поезд",  # its kind, unless another column gives that
    wagons="wagons, cars, number of wagons, вагонів, вагони, кількість вагонів, к-сть вагонів, вагонов, "
    "вагоны, количество вагонов, кол-во вагонов",
    drop="drop, dropped, dropped group, group, відчіпна група, відчіпна, відчеплення, ВГВ, отцепная группа, "
    "отцепка, ОГВ",
)
_KINDS = vocabulary(
    break_up="breakup, розформування, в розформування, у переробку, расформирование, в расформирование, "
    "в переработку",
    transit="транзит, транзитный",
    transit_change="транзит зі зміною локомотива, транзитный со сменой локомотива, "
    "транзит со сменой локомотива",
    two_group="двогрупний, двухгруппный, двугруппный",
)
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


class TimetableReading(NamedTuple):
    timetable: tuple[Arrival, ...]
    notes: tuple[Text, ...]  # what was passed over or taken for granted


class ObservedReading(NamedTuple):
    observed: Observed
    notes: tuple[Text, ...]


def load_timetable(path: Source, station: Station | None = None) -> TimetableReading:
    """Read the arrivals at a station.

    Parameters
    ----------
    path
        A path, an open file or a DataFrame, with the columns `time`, `train` and `wagons`, and perhaps
        `date`, `drop` and destinations.
    station
        Whose kinds of train and destinations the rows must name. None is the illustrative station.

    Returns
    -------
    TimetableReading
        The `timetable`, for `Station.with_timetable`, and `notes` on what was passed over.

    Examples
    --------
    >>> import io
    >>> file = io.StringIO("time,train,wagons\\n06:30,transit,57")
    >>> [arrival.minute for arrival in hump.load_timetable(file).timetable]
    [390.0]
    """
    return read_timetable(read_source(path), station)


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


def read_timetable(data: Content, station: Station | None = None) -> TimetableReading:
    """Arrivals in order of time, checked against the station (the example if None)."""
    station = station or example_station()
    places = {word: f"to.{name}" for word, name in _spellings(station.destinations).items()}
    table = read_table(data, places | _TIMETABLE_HEADERS, ["time", "wagons"])
    notes, records = list(table.notes), []
    for record in table.records:
        timed = any(char.isdigit() for char in str(record.cell("time")))
        sum_row = record is table.records[-1] and not any(
            record.cell(key) for key in ("time", "kind", "train")
        )
        if not timed and (is_total(record.row) or sum_row or not is_number(record.cell("wagons"))):
            notes.append(row_note(record.row))
        else:
            records.append(record)
    if not records:
        raise InputError(Text("station_input.no_rows"))
    if len(records) > MAX_TIMETABLE:
        raise InputError(Text("input.too_long", limit=MAX_TIMETABLE))
    if any(DOTTED_CLOCK.fullmatch(str(record.cell("time"))) for record in records):
        notes.append(Text("station_input.dotted_clock"))
    kinds = {word: kind for word, kind in _KINDS.items() if kind in station.trains} | _spellings(
        station.trains
    )
    rows = zip(records, _seconds(records), strict=True)
    arrivals = [_arrival(record, seconds, station, kinds) for record, seconds in rows]
    return TimetableReading(tuple(sorted(arrivals, key=lambda arrival: arrival.minute)), tuple(notes))


def _spellings(names: Iterable[str]) -> dict[str, str]:
    """Names by their folded form, and by their translations if they have any."""
    names = list(names)
    translated = {fold(say(named(name), lang)): name for name in names for lang in LANGUAGES}
    return {word: name for word, name in (translated | {fold(name): name for name in names}).items() if word}


def _needed(record: Record, column: str, parse: Callable[[Cell], _Read]) -> _Read:
    if (value := record.read(column, parse)) is None:
        raise record.error(Text("input.missing"), column)
    return value


def _choice(cell: Cell, words: Mapping[str, str]) -> str:
    if fold(cell) not in words:
        allowed = [quoted(name) for name in dict.fromkeys(words.values())]
        raise not_one_of(cell, allowed)
    return words[fold(cell)]


def _seconds(records: list[Record]) -> list[int]:
    """Each row's time from the midnight that starts day 1, which is the earliest date."""
    order = date_order(record.cell(column) for record in records for column in ("day", "time"))
    moments: list[tuple[date | int | None, int]] = []
    for record in records:
        own, seconds = _needed(record, "time", lambda cell: read_moment(cell, order))
        day = record.read("day", lambda cell: read_day(cell, order)) or own
        if (own and own != day) or (moments and type(day) is not type(moments[0][0])):
            raise record.error(
                Text("station_input.mixed_days"), "day" if "day" in record.headings else "time"
            )
        moments.append((day, seconds))
    days = [day.toordinal() if isinstance(day, date) else day or 1 for day, _ in moments]
    first = min(days) if isinstance(moments[0][0], date) else 1
    return [(day - first) * DAY_S + seconds for day, (_, seconds) in zip(days, moments, strict=True)]


def _count(record: Record, column: str) -> int:
    def parse(cell: Cell) -> int:
        return 0 if cell in ("-", "–", "—") else cell_count(cell, _COUNT)

    return record.read(column, parse) or 0


def _arrival(record: Record, seconds: int, station: Station, kinds: Mapping[str, str]) -> Arrival:
    column = "kind" if "kind" in record.headings else "train"
    if column in record.headings or len(station.trains) > 1:
        kind = _needed(
            record, column, lambda cell: str(cell) if cell in station.trains else _choice(cell, kinds)
        )
    else:
        (kind,) = station.trains
    wagons = _needed(record, "wagons", lambda cell: cell_count(cell, WAGONS))
    to = {name: count for name in station.destinations if (count := _count(record, f"to.{name}"))}
    drop, (day, seconds) = _count(record, "drop") or None, divmod(seconds, DAY_S)
    time = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    try:
        arrival = Arrival(day=day + 1, time=time, train=kind, wagons=wagons, drop=drop, to=to)
        station.check_arrival(arrival)
    except InputError as error:
        field = str(error.where[0])
        raise record.error(error.reason, "" if field == "to" else field) from None
    return arrival


def read_observed(data: Content) -> ObservedReading:
    """Dwell times: a column for each of the four, or a column of their names and one of minutes."""
    try:
        table = read_table(data, _OBSERVED_HEADERS, [])
    except InputError as error:
        if error.reason.key != "files.no_header":
            raise
        raise InputError(Text("station_input.no_observed")) from None
    has, notes = table.header.headings, list(table.notes)
    columns = [dwell for dwell in DWELLS if dwell in has]
    if not columns and "dwell" in has:
        columns = [column for column in ("minutes", "duration") if column in has][:1]
    if not columns:
        raise InputError(Text("station_input.no_observed"))
    for column in columns:
        if has[column].unit not in ("", "min", "h", "s"):
            raise table.header.error(Text("files.wrong_unit", unit=Text("unit.min")), column)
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
            dwell = (
                column if column in DWELLS else _needed(record, "dwell", lambda c: _choice(c, _DWELL_NAMES))
            )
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
    if record.cell(column) in ("-", "–", "—"):
        return None
    return record.read(column, lambda cell: DWELL_MIN(read_minutes(cell, unit)))
