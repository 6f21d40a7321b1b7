"""The text of a consist telegram (ASOUP messages 904 and 02), to its header and rows.

Pasting and mail wrap lines and collapse spaces, so the text is read as words, and lines mean nothing.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hump.files.reading import decode_text
from hump.files.tables.cells import row_error, trimmed
from hump.files.tables.sheets import is_text
from hump.files.tables.sources import Content
from hump.model.train import MAX_TRAIN_WAGONS
from hump.text import InputError, Text, quoted

LENGTH_UNIT_M = 14
_START = re.compile(r"\(:\s*([0-9]{2,4})(?=\s+[0-9]|\s*\Z)")
_END = re.compile(r":\s?\)|[🙂😊☺]")  # a messenger turns the end mark into a face
_LOOSE_ROW = re.compile(r"\b[0-9]{8}(\s+[0-9]{1,6}){9}\s+[0-9]{2}/[0-9]{2}\s")
_HEADER_FIELDS, _ORDER, _LENGTH, _GROSS = 16, 5, 10, 11
_NUMBER, _LOAD, _DESTINATION, _CONTAINERS, _TARE_SLOT, _NOTE = 1, 3, 4, 11, 13, 14
_NOTE_WORDS = 3  # six characters hold no more
_MOST_WORDS = 100 * MAX_TRAIN_WAGONS


class TelegramRow(NamedTuple):
    serial: int
    number: str
    load_t: int
    destination: str
    note: str
    tare_t: float  # 0 if the row gives none, as for the length
    length_m: float


class Telegram(NamedTuple):
    message: str  # "904" or "02"
    order_flag: str
    length_units: int
    gross_t: int
    rows: list[TelegramRow]
    ended: bool  # by `:)`
    passed_over: list[str]  # the text before it and after it


def telegram_text(data: Content) -> str | None:
    """The text, if it holds a telegram."""
    if not is_text(data):
        return None
    try:
        text = trimmed(_decoded(data))
    except InputError:
        return None
    text = re.sub(r"(?m)^[> \t]*>|[\x00-\x08\x0e-\x1f]", " ", text)  # a reply's marks, and a line's codes
    return text if _START.search(text) else None


def has_telegram_rows(data: Content) -> bool:
    return is_text(data) and bool(_LOOSE_ROW.search(_decoded(data)))


def _decoded(data: bytes | str) -> str:
    if isinstance(data, str):
        return data
    if b"\x00" in data.rstrip(b"\x00"):
        return decode_text(data)
    try:
        return data.decode()
    except UnicodeDecodeError:
        readings = (data.decode(page, "replace") for page in ("cp1251", "cp866"))
        return max(readings, key=_likeness)


def _likeness(text: str) -> tuple[bool, int]:
    """The wrong code page turns letters into signs, and no-break spaces into letters."""
    return bool(_START.search(text)), len(re.findall("[А-яІіЇї\xa0]", text))


def parse_telegram(text: str) -> Telegram:
    """Refuses what cannot be read as fields. Whether the fields make sense is for `telegram_wagons`."""
    start, *others = _START.finditer(text)
    if others:
        raise InputError(Text("telegram.several", count=len(others) + 1))
    if (message := start[1].lstrip("0").zfill(2)) not in ("904", "02"):
        raise InputError(Text("telegram.other_message", message=start[1]))
    body, *after = _END.split(text[start.end() :], maxsplit=1)
    ended, words = bool(after), body.split(maxsplit=_MOST_WORDS)
    starts = list(_row_starts(words))
    if len(starts) > MAX_TRAIN_WAGONS:
        raise InputError(Text("files.train_too_long", limit=MAX_TRAIN_WAGONS))
    if not starts:
        raise InputError(Text("telegram.no_rows" if ended else "telegram.cut_in_header"))
    order_flag, length_units, gross_t = _header(words[: starts[0]])
    *whole, last = (words[first:end] for first, end in zip(starts, [*starts[1:], len(words)], strict=True))
    rows = [_row(fields, message) for fields in whole]
    if not ended:
        end = _end_of_last_row(last, message)
        last, after = last[:end], [" ".join(last[end:])]
    rows.append(_row(last, message))
    around = [" ".join(part.split()) for part in (text[: start.start()], *after) if part.strip()]
    return Telegram(message, order_flag, length_units, gross_t, rows, ended, around)


def _is_digits(word: str, least: int, most: int) -> bool:
    return word.isascii() and word.isdigit() and least <= len(word) <= most


def is_wagon_number(word: str) -> bool:
    return _is_digits(word, 8, 8)


def _is_containers(words: Sequence[str], place: int) -> bool:
    return place < len(words) and bool(re.fullmatch(r"\d\d?/\d\d?", words[place]))


def _row_starts(words: Sequence[str]) -> Iterator[int]:
    """A serial, known by the wagon number after it or, if that is damaged, by the containers' field."""
    previous = -_NOTE
    for place, word in enumerate(words[:-1]):
        known = is_wagon_number(words[place + _NUMBER]) or _is_containers(words, place + _CONTAINERS)
        is_a_field = place < previous + _NOTE and _is_containers(words, previous + _CONTAINERS)
        if known and _is_digits(word, 1, 3) and not is_a_field:
            yield (previous := place)


def _header(fields: Sequence[str]) -> tuple[str, int, int]:
    if len(fields) != _HEADER_FIELDS:
        text = quoted(" ".join(fields), 100)
        raise InputError(Text("telegram.bad_header", count=len(fields), needed=_HEADER_FIELDS, text=text))
    for place, name in ((_LENGTH, "length"), (_GROSS, "gross")):
        if not _is_digits(fields[place], 1, 6):
            raise InputError(Text("telegram.in_header", reason=_not_digits(name, fields[place])))
    return fields[_ORDER], int(fields[_LENGTH]), int(fields[_GROSS])


def _not_digits(name: str, word: str) -> Text:
    return Text("telegram.bad_field", field=Text(f"telegram.field_{name}"), value=quoted(word))


def _end_of_last_row(words: Sequence[str], message: str) -> int:
    """With no `:)`, a letter's own words may follow the last row."""
    if message == "02":
        ends = [min(len(words), _NOTE + 1)] if words[_TARE_SLOT:] and len(words[_TARE_SLOT]) > 2 else []
    else:
        possible = range(_NOTE + 3, min(len(words), _NOTE + _NOTE_WORDS + 3) + 1)
        ends = [end for end in possible if all(_is_digits(word, 4, 4) for word in words[end - 3 : end])]
    if not ends:
        raise row_error(Text("telegram.cut_in_row"), int(words[0]))
    return ends[-1]


def _row(words: Sequence[str], message: str) -> TelegramRow:
    serial, note_end = int(words[0]), len(words) - (3 if message == "904" else 0)
    if not (_NOTE <= note_end <= _NOTE + _NOTE_WORDS and _is_containers(words, _CONTAINERS)):
        needed = _NOTE + len(words) - note_end
        values = {"count": len(words), "needed": needed, "text": quoted(" ".join(words), 120)}
        raise row_error(Text("telegram.bad_row", **values), serial)

    def digits(name: str, place: int, least: int, most: int) -> int:
        if not _is_digits(words[place], least, most):
            raise row_error(_not_digits(name, words[place]), serial)
        return int(words[place])

    load_t = digits("load", _LOAD, 1, 3)
    digits("destination", _DESTINATION, 1, 6)
    if message == "02":
        tare_t, length_m = float(digits("tare", _TARE_SLOT, 3, 3)), 0.0
    else:  # only their widths tell these three from a note of digits in a row that has lost one
        tare_t = digits("tare", -3, 4, 4) / 10
        length_m = digits("length", -2, 4, 4) * LENGTH_UNIT_M / 100
        digits("capacity", -1, 4, 4)
    note = " ".join(words[_NOTE:note_end])
    return TelegramRow(serial, quoted(words[_NUMBER]), load_t, words[_DESTINATION], note, tare_t, length_m)
