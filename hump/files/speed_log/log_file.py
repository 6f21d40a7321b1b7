"""A log of measured speeds, as a file or pasted. It is described in docs/calibration.md."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from hashlib import sha256
from importlib.resources import files
from itertools import pairwise

from hump.files.speed_log.units import check_no_clock_times, check_speeds, units_of
from hump.files.speed_log.words import COMMAND_WORDS, COMMANDS, HEADERS, POINT, WEATHER_UNITS, is_speed
from hump.files.tables.cells import DASHES, Cell, cell_number, fold, is_number
from hump.files.tables.sheets import Record, read_table, row_note
from hump.files.tables.sources import Content
from hump.files.train.frame import header_notes, is_no_wagon
from hump.files.train.row import read_wagons
from hump.model import Hump, Weather, geometry
from hump.model.cut import MAX_CUT_WAGONS
from hump.model.elements import Element
from hump.model.speed_log import (
    KM_H_PER_M_S,
    MAX_LOG_POINTS,
    MAX_LOG_ROWS,
    MIN_CUTS,
    MOST_SET_ASIDE,
    LoggedCut,
    LogSummary,
    Reading,
    SetAside,
    SpeedLog,
)
from hump.text import InputError, Text, quoted
from hump.work import Progress

EXAMPLE_NAME = "generated-log.csv"
GENERATED = "GENERATED, NOT MEASURED"  # how the title of a generated log begins
_FASTEST_M_S = 15
_NO_READING = (*DASHES, "nan", "na", "n/a", "#n/a", "null", "н/д", "#н/д")
_MOST_NOTES = 20


def example_log() -> bytes:
    """A generated log of the reference hump, which also serves as a template."""
    return (files("hump") / "data" / EXAMPLE_NAME).read_bytes()


def read_log(
    data: Content, hump: Hump, weather: Weather, name: str = "", progress: Progress | None = None
) -> SpeedLog:
    """`weather` holds where the log gives none. A faulty row is set aside, and a faulty column refused."""
    progress = progress or Progress()
    table = read_table(data, HEADERS, ["track"])
    if len(table.records) > MAX_LOG_ROWS:
        raise InputError(Text("speed_log.too_many_rows", count=len(table.records), limit=MAX_LOG_ROWS))
    notes = [note for note in table.notes if not str(note.values.get("text")).startswith(GENERATED)]
    is_generated = len(notes) < len(table.notes)
    notes += _column_notes(table.header, weather)
    units, points_m = units_of(table.header), _points_m(table.header)
    check_no_clock_times(table)
    cuts, set_aside = [], []
    for place, record in enumerate(table.records):
        progress.step(place / len(table.records), Text("speed_log.reading"))
        may_be_framing = place == 0 or not is_number(record.cell("track"))
        if may_be_framing and is_no_wagon(record, (), False):
            notes.append(row_note(record.row))
            continue
        try:
            cuts.append(_cut(record, hump, weather, units))
        except InputError as error:
            set_aside.append(SetAside(record.row.number, error.reason))
    check_speeds(cuts, table.header, units)
    headers = {column: quoted(heading.text) for column, heading in table.header.headings.items()}
    faults = {cut.row: fault for cut in cuts if (fault := _fault(cut, headers))}
    set_aside += [SetAside(row, Text("files.in_row", row=row, reason=why)) for row, why in faults.items()]
    sound = tuple(cut for cut in cuts if cut.row not in faults)
    check_enough(len(sound), set_aside)
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [Text("files.more_notes", count=len(notes) - _MOST_NOTES)]
    rows = len(sound) + len(set_aside)
    digest = sha256(repr([cut[1:] for cut in sound]).encode()).hexdigest()  # without the rows' numbers
    summary = LogSummary(name, rows, digest, is_generated, weather, tuple(set_aside), tuple(notes))
    return SpeedLog(sound, points_m, summary)


def check_enough(sound: int, set_aside: Sequence[SetAside]) -> None:
    """Refuse a log with too few sound rows, with the commonest fault of the others."""
    rows = sound + len(set_aside)
    if set_aside and (len(set_aside) > MOST_SET_ASIDE * rows or sound < MIN_CUTS <= rows):
        kinds = [one.reason.values["reason"].key for one in set_aside]
        example = set_aside[kinds.index(Counter(kinds).most_common(1)[0][0])].reason
        raise InputError(
            Text("speed_log.too_many_set_aside", count=len(set_aside), rows=rows, example=example)
        )
    if sound < MIN_CUTS:
        raise InputError(Text("speed_log.too_few_rows", count=rows, least=MIN_CUTS))


def _column_notes(header: Record, weather: Weather) -> list[Text]:
    has = set(header.headings)
    if not any(map(is_speed, has)):
        raise header.error(Text("speed_log.no_speeds"))
    if not has & {"mass_t", "gross_t", "cut_mass_t", "net_t"}:
        raise header.error(Text("speed_log.needs_mass"))
    notes = [
        *header_notes(_without_commands(header)),
        *([] if "wagons" in has else [Text("speed_log.single_wagons")]),
    ]
    if "wind_m_s" not in has:
        notes.append(Text("speed_log.usual_wind", wind=weather.wind_m_s))
    elif "wind_angle_deg" not in has:
        notes.append(Text("speed_log.usual_angle", angle=weather.wind_angle_deg))
    return notes


def _without_commands(record: Record) -> Record:
    """For the train's reader, whose commands cannot be in km/h."""
    return Record(record.row, {key: one for key, one in record.headings.items() if key not in COMMANDS})


def _points_m(header: Record) -> tuple[float, ...]:
    points_m = {column: float(column.removeprefix(POINT)) for column in header.headings if POINT in column}
    if len(points_m) > MAX_LOG_POINTS:
        raise header.error(Text("speed_log.too_many_points", limit=MAX_LOG_POINTS))
    for column, at_m in points_m.items():
        try:
            Element.limits("from_m")(at_m)
        except InputError as error:
            raise header.error(error.reason, column) from None
    return tuple(sorted(points_m.values()))


def _cut(record: Record, hump: Hump, weather: Weather, units: Mapping[str, str]) -> LoggedCut:
    first, *others = read_wagons(_without_commands(record), hump)
    if first.mass_t is None:
        raise record.error(Text("speed_log.needs_mass"))
    if len(others) >= MAX_CUT_WAGONS:
        raise record.error(Text("speed_log.cut_too_long", limit=MAX_CUT_WAGONS), "wagons")
    wagon, count = first.wagon, len(others) + 1
    values = {
        column: value
        for column, unit in units.items()
        if (value := record.read(column, partial(_value, column, unit))) is not None
    }
    places_m: dict[str, float] = {}
    wheelbase_m = geometry((wagon,) * count, hump.assumptions).wheelbase_m
    for number, retarder in hump.route(first.track).positions.items():
        places_m |= {f"entry_{number}": retarder.from_m, f"exit_{number}": retarder.to_m + wheelbase_m}
    readings = []
    for column in filter(is_speed, values):
        if POINT not in column and column not in places_m:
            raise record.error(Text("speed_log.no_position", number=column[-1], track=first.track), column)
        at_m = float(column.removeprefix(POINT)) if POINT in column else places_m[column]
        readings.append(Reading(at_m, values[column], column))
    own_weather = {key: values[key] for key in WEATHER_UNITS if key in values}
    return LoggedCut(
        record.row.number,
        first.track,
        wagon,
        count,
        weather.model_copy(update=own_weather),
        tuple(sorted(readings)),
        tuple(values.get(column, math.nan) for column in COMMANDS),
    )


def _value(column: str, unit: str, cell: Cell) -> float | None:
    if isinstance(cell, str) and cell.lower() in _NO_READING:
        return None
    if column in COMMANDS and str(cell)[:1].isalpha() and (word := COMMAND_WORDS.get(fold(cell))):
        return math.inf if word == "free" else 0.0
    value = cell_number(cell, unit) / (KM_H_PER_M_S if unit == "km_h" else 1)
    return Weather.limits(column)(value) if column in WEATHER_UNITS else value


def _fault(cut: LoggedCut, headers: Mapping[str, str]) -> Text | None:
    """What cannot be true of any cut on any hump."""
    for reading in cut.readings:
        if not 0 <= reading.speed_m_s <= _FASTEST_M_S:
            values = {"column": headers[reading.column], "speed": reading.speed_m_s, "limit": _FASTEST_M_S}
            return Text("speed_log.impossible_speed", **values)
    for before, after in pairwise(cut.readings):
        if before.speed_m_s == 0 < after.speed_m_s:
            return Text("speed_log.moves_again", stop=headers[before.column], column=headers[after.column])
    return None
