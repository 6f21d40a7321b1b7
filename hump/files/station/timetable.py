"""A station's timetable, from a file or pasted text. See docs/station.md."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from hump.files.station.times import DAY_S, DOTTED_CLOCK, date_order, read_day, read_moment
from hump.files.tables.cells import DASHES, Cell, cell_count, cell_word, fold, is_number, is_total, vocabulary
from hump.files.tables.sheets import Record, read_table
from hump.files.tables.sources import Content, Source, read_source
from hump.model.value import Within
from hump.station.names import named
from hump.station.parts import MAX_WAGONS, WAGONS, Arrival
from hump.station.settings import MAX_TIMETABLE, Station, example_station
from hump.text import LANGUAGES, InputError, Text, say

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


class TimetableReading(NamedTuple):
    timetable: tuple[Arrival, ...]
    notes: tuple[Text, ...]  # what was passed over or taken for granted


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


def read_timetable(data: Content, station: Station | None = None) -> TimetableReading:
    """Arrivals in order of time, checked against the station (the example if None)."""
    station = station or example_station()
    places = {word: f"to.{name}" for word, name in _spellings(station.destinations).items()}
    table = read_table(data, places | _TIMETABLE_HEADERS, ["time", "wagons"])
    _, records, notes = table.without(lambda record: _is_remark(record, record is table.records[-1]))
    if not records:
        raise InputError(Text("station_input.no_rows"))
    if len(records) > MAX_TIMETABLE:
        raise InputError(Text("input.too_long", limit=MAX_TIMETABLE))
    if any(DOTTED_CLOCK.fullmatch(str(record.cell("time"))) for record in records):
        notes.append(Text("station_input.dotted_clock"))
    kinds = {word: kind for word, kind in _KINDS.items() if kind in station.trains}
    kinds |= _spellings(station.trains)
    rows = zip(records, _seconds(records), strict=True)
    arrivals = [_arrival(record, seconds, station, kinds) for record, seconds in rows]
    return TimetableReading(tuple(sorted(arrivals, key=lambda arrival: arrival.minute)), tuple(notes))


def _is_remark(record: Record, is_last: bool) -> bool:
    """A total, with or without a label, or only words. A row with a digit for its time is a train."""
    if any(char.isdigit() for char in str(record.cell("time"))):
        return False
    is_bare_sum = is_last and not any(record.cell(key) for key in ("time", "kind", "train"))
    return is_total(record.row) or is_bare_sum or not is_number(record.cell("wagons"))


def _spellings(names: Iterable[str]) -> dict[str, str]:
    """Names by their folded form, and by their translations if they have any."""
    names = list(names)
    translated = {fold(say(named(name), lang)): name for name in names for lang in LANGUAGES}
    return {word: name for word, name in (translated | {fold(name): name for name in names}).items() if word}


def _seconds(records: list[Record]) -> list[int]:
    """Each row's time from the midnight that starts day 1, which is the earliest date."""
    order = date_order(record.cell(column) for record in records for column in ("day", "time"))
    moments: list[tuple[date | int | None, int]] = []
    for record in records:
        own, seconds = record.need("time", lambda cell: read_moment(cell, order))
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
        return 0 if cell in DASHES else cell_count(cell, _COUNT)

    return record.read(column, parse) or 0


def _arrival(record: Record, seconds: int, station: Station, kinds: Mapping[str, str]) -> Arrival:
    column = "kind" if "kind" in record.headings else "train"
    if column in record.headings or len(station.trains) > 1:
        kind = record.need(
            column, lambda cell: str(cell) if cell in station.trains else cell_word(cell, kinds)
        )
    else:
        (kind,) = station.trains
    wagons = record.need("wagons", lambda cell: cell_count(cell, WAGONS))
    to = {name: count for name in station.destinations if (count := _count(record, f"to.{name}"))}
    drop = _count(record, "drop") or None
    day, seconds = divmod(seconds, DAY_S)
    time = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    try:
        arrival = Arrival(day=day + 1, time=time, train=kind, wagons=wagons, drop=drop, to=to)
        station.check_arrival(arrival)
    except InputError as error:
        field = str(error.where[0])
        raise record.error(error.reason, "" if field == "to" else field) from None
    return arrival
