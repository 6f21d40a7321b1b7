"""The table `destination,track`, which gives a telegram's wagons their tracks."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple

from hump.files.tables.cells import Row, Sheet, as_text, cell_count, read_text, trimmed
from hump.files.tables.sheets import Heading, Record, read_table
from hump.files.tables.sources import Content
from hump.files.train.row import read_track
from hump.files.train.words import DESTINATION_HEADERS
from hump.model import Hump
from hump.model.tracks import TRACK_NUMBER
from hump.text import InputError, Text, quoted, retold, wrong_type

COLUMNS = ("destination", "track")
MAX_DESTINATIONS = 10_000
_IN_THE_TABLE = "destinations.fault"  # its rows must not be taken for the train's
_CODE = re.compile(r"(\d+|\d{1,3}\s\d{3}|[1-9]\d{0,2}[.,]\d{3})(?:[.,]00?)?")
_HEADINGS = {name: Heading(place, name, "") for place, name in enumerate(COLUMNS)}


def destination_key(destination: str) -> str:
    """For comparing: a spreadsheet drops a code's leading zeros, and may add decimals or group digits."""
    if code := _CODE.fullmatch(destination):
        return re.sub(r"\D", "", code[1]).lstrip("0") or "0"
    return destination.casefold()


class Destinations(NamedTuple):
    """A table that was read. It may serve a whole station, so only a row that is used must suit the hump."""

    records: dict[str, Record]  # by `destination_key`
    notes: tuple[Text, ...] = ()

    def track_of(self, destination: str, hump: Hump) -> int | None:
        record = self.records.get(destination_key(destination))
        with retold(_IN_THE_TABLE):
            return record.read("track", partial(read_track, hump)) if record else None

    def tracks(self) -> dict[str, int | None]:
        """By destination, as it is written."""
        return {read_text(record.cell("destination")): _track(record) for record in self.records.values()}

    def notes_on(self, hump: Hump) -> Iterator[Text]:
        yield from (Text("destinations.note", note=note) for note in self.notes)
        known = (None, *hump.track_numbers)
        if rows := [record.row.number for record in self.records.values() if _track(record) not in known]:
            yield Text("destinations.unused_tracks", rows=quoted(", ".join(map(str, rows)), 200))


def read_destinations(given: Destinations | Mapping[Any, object] | Content) -> Destinations:
    """The table in a file's content, in pasted text, or in a mapping of destinations to tracks."""
    if isinstance(given, Destinations):
        return given
    with retold(_IN_THE_TABLE):
        if isinstance(given, Mapping):
            pairs = ((trimmed(str(key)), "" if track is None else str(track)) for key, track in given.items())
            records = [Record(Row(number, pair), _HEADINGS) for number, pair in enumerate(pairs, 1)]
            return _checked(records, [])
        is_sheets = isinstance(given, list) and all(isinstance(sheet, Sheet) for sheet in given)
        if not (isinstance(given, bytes | str) or is_sheets):
            raise wrong_type(given, "dict[str, int]")
        table = read_table(given, DESTINATION_HEADERS, COLUMNS)
        _, records, notes = table.without(lambda record: record.is_remark(*COLUMNS))
        return _checked(records, notes)


def destination_of(record: Record) -> str:
    """A row's destination, where it must have one."""
    if not (destination := record.read("destination", read_text)):
        raise record.error(Text("input.missing"), "destination")
    return destination


def _track(record: Record) -> int | None:
    return record.read("track", partial(cell_count, limits=TRACK_NUMBER))


def _checked(records: list[Record], notes: list[Text]) -> Destinations:
    if len(records) > MAX_DESTINATIONS:
        raise InputError(Text("destinations.too_many", limit=MAX_DESTINATIONS))
    if not records:
        raise InputError(Text("destinations.empty"))
    found: dict[str, Record] = {}
    for record in records:
        destination = destination_of(record)
        first = found.setdefault(destination_key(destination), record)
        if _track(first) != _track(record):
            raise record.error(
                Text("destinations.twice", destination=quoted(destination), row=first.row.number)
            )
    return Destinations(found, tuple(notes))


def in_order(destinations: Iterable[str], hump: Hump) -> tuple[dict[str, int], list[Text]]:
    """The hump's tracks as it lists them, starting again when they run out; and the notes that say so."""
    tracks = dict(zip(dict.fromkeys(destinations), cycle(hump.track_numbers), strict=False))
    notes = [Text("destinations.in_order")]
    if len(tracks) > hump.tracks:
        first = quoted(list(tracks)[hump.tracks])
        notes.append(Text("destinations.shared", count=len(tracks), tracks=hump.tracks, first=first))
    return tracks, notes


def write_destinations(tracks: Mapping[str, object]) -> str:
    text = io.StringIO()
    rows = ((as_text(destination), track) for destination, track in tracks.items())
    csv.writer(text, lineterminator="\n").writerows([COLUMNS, *rows])
    return text.getvalue()
