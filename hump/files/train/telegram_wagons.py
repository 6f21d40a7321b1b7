"""A telegram's rows as wagons. An odd wagon is read as nearly as the model allows, and gets a note."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hump.files.tables.cells import row_error
from hump.files.train.telegram import LENGTH_UNIT_M, Telegram, TelegramRow, is_wagon_number
from hump.files.train.words import says_not_to_hump
from hump.model.assumptions import Assumptions, type_name
from hump.model.cut import Wagon, geometry, mass_limits, wagon_length_m
from hump.model.tables import AXLES_PER_WAGON
from hump.model.tracks import write_tracks
from hump.text import InputError, Text, quoted

_TYPES = {"2": "covered", "4": "flat", "6": "gondola", "7": "tank", "8": "refrigerated"}
_EIGHT_AXLES = ("69", "79")
_LIGHTEST_T, _HEAVIEST_T = mass_limits(2).low, mass_limits(8).high


def telegram_wagons(telegram: Telegram, assumptions: Assumptions) -> tuple[list[Wagon], list[Text]]:
    """A wagon for each row, and the notes. Refuses a telegram that is cut short."""
    odd: list[Text] = []
    wagons = [_wagon(row, assumptions, odd) for row in telegram.rows]
    notes = [Text("telegram.passed_over", text=quoted(text)) for text in telegram.passed_over]
    if telegram.order_flag != "1":
        notes.append(Text("telegram.order_flag", flag=quoted(telegram.order_flag)))
    notes += [*_end_notes(telegram, wagons), *_total_notes(telegram), *_number_notes(telegram.rows)]
    return wagons, [*notes, *_listed_notes(telegram.rows), *odd]


def check_digit(number: str) -> int:
    """Luhn's, of a wagon number's first seven digits."""
    products = (int(digit) * weight for digit, weight in zip(number[:7], (2, 1, 2, 1, 2, 1, 2), strict=True))
    return -sum(product // 10 + product % 10 for product in products) % 10


def _has_tare(row: TelegramRow) -> bool:
    return row.tare_t >= _LIGHTEST_T


def _wagon(row: TelegramRow, assumptions: Assumptions, notes: list[Text]) -> Wagon:
    series = row.number[:2] if is_wagon_number(row.number) else ""
    kind = _TYPES.get(series[:1], "other")
    usual = 8 if series in _EIGHT_AXLES else AXLES_PER_WAGON
    tare_t = row.tare_t if _has_tare(row) else assumptions.build(kind).tare_t * usual / AXLES_PER_WAGON
    mass_t = round(row.load_t + tare_t, 6)
    if mass_t > _HEAVIEST_T:
        notes.append(Text("telegram.too_heavy", row=row.serial, mass=mass_t, most=_HEAVIEST_T))
        mass_t = _HEAVIEST_T
    axles = next(n for n in (usual, 4, 6, 8, 2) if mass_limits(n).low <= mass_t <= mass_limits(n).high)
    if axles != usual:
        notes.append(Text("telegram.other_axles", row=row.serial, mass=mass_t, usual=usual, axles=axles))
    wagon = Wagon(type=kind, mass_t=mass_t, axles=axles)
    return _with_length(wagon, row, assumptions, notes) if row.length_m else wagon


def _with_length(wagon: Wagon, row: TelegramRow, assumptions: Assumptions, notes: list[Text]) -> Wagon:
    longest_m = Wagon.limits("length_m").high
    if row.length_m > longest_m:
        notes.append(Text("telegram.too_long", row=row.serial, length=row.length_m, most=longest_m))
    try:
        measured = wagon.replace(length_m=min(row.length_m, longest_m))
        geometry((measured,), assumptions)
    except InputError:
        values = {"axles": wagon.axles, "taken": wagon_length_m(assumptions, wagon)}
        notes.append(Text("telegram.too_short", row=row.serial, length=row.length_m, **values))
        return wagon
    return measured


def _end_notes(telegram: Telegram, wagons: Sequence[Wagon]) -> Iterator[Text]:
    """There is no count of wagons, so without `:)` only the gross mass shows that rows are lost."""
    if telegram.ended:
        return
    pairs, last = zip(telegram.rows, wagons, strict=True), telegram.rows[-1].serial
    found_t = sum(max(row.load_t + row.tare_t, wagon.mass_t or 0) for row, wagon in pairs)
    if telegram.gross_t - found_t >= _LIGHTEST_T:
        raise row_error(Text("telegram.cut_short", stated=telegram.gross_t, found=found_t), last)
    is_sure = all(map(_has_tare, telegram.rows)) and found_t - telegram.gross_t < _LIGHTEST_T
    yield Text("telegram.no_end" if is_sure else "telegram.no_end_unsure", row=last)


def _total_notes(telegram: Telegram) -> Iterator[Text]:
    rows = telegram.rows
    span = {"first": rows[0].serial, "last": rows[-1].serial}
    gross_t = math.ceil(round(sum(row.load_t + row.tare_t for row in rows), 6))
    rounding_t = len(rows) / 2 if telegram.message == "02" else 0  # its tares are in whole tonnes
    if not all(row.tare_t for row in rows) and gross_t != telegram.gross_t:
        yield Text("telegram.gross_unchecked", stated=telegram.gross_t)
    elif abs(gross_t - telegram.gross_t) > rounding_t:
        yield Text("telegram.gross_differs", stated=telegram.gross_t, found=gross_t, **span)
    units = math.ceil(round(sum(row.length_m for row in rows) / LENGTH_UNIT_M, 6))
    if telegram.message == "02":
        yield Text("telegram.message_02")
    elif units != telegram.length_units:
        yield Text("telegram.length_differs", stated=telegram.length_units, found=units, **span)
    for ahead, serial in pairwise([0, *(row.serial for row in rows)]):
        if serial != ahead + 1:
            yield Text("telegram.out_of_turn", row=serial, expected=ahead + 1)


def _number_notes(rows: Sequence[TelegramRow]) -> Iterator[Text]:
    first_rows: dict[str, int] = {}
    for row in rows:
        named = {"row": row.serial, "number": row.number}
        if not is_wagon_number(row.number):
            yield Text("telegram.bad_number", **named)
        elif (digit := check_digit(row.number)) != int(row.number[7]):
            yield Text("telegram.check_digit", digit=digit, **named)
        if row.number in first_rows:
            yield Text("telegram.number_twice", other=first_rows[row.number], **named)
        first_rows.setdefault(row.number, row.serial)


def _listed_notes(rows: Sequence[TelegramRow]) -> Iterator[Text]:
    """One note for all the rows that share a cause."""
    numbered = [row for row in rows if is_wagon_number(row.number)]
    causes = {
        "telegram.private": [row for row in numbered if row.number[0] == "5"],
        "telegram.no_series": [row for row in numbered if row.number[0] in "01"],
        "telegram.no_tare": [row for row in rows if not _has_tare(row)],
        "telegram.no_length": [row for row in rows if not row.length_m],
        "telegram.note_read": [row for row in rows if says_not_to_hump(row.note)],
    }
    for key, found in causes.items():
        if found:
            yield Text(key, rows=write_tracks(row.serial for row in found), type=type_name("other"))
