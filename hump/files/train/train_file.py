"""A train's list, from a table or a telegram, as a file or pasted. Described in docs/train-file.md."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hump.files.tables.cells import (
    MAX_ROWS,
    Row,
    RowError,
    as_text,
    is_number,
    read_text,
    table_too_large,
    trimmed,
)
from hump.files.tables.sheets import HeadedTable, Heading, NoHeader, Record, read_table, row_note
from hump.files.tables.sources import Content, Source, read_source
from hump.files.train.destinations import Destinations, destination_of, in_order, read_destinations
from hump.files.train.frame import header_notes, is_no_wagon, total_notes
from hump.files.train.row import has_remark, read_track, read_wagons, shares_axles
from hump.files.train.telegram import has_telegram_rows, parse_telegram, telegram_text
from hump.files.train.telegram_wagons import telegram_wagons
from hump.files.train.words import HEADERS, says_not_to_hump
from hump.model import Hump, Mode
from hump.model.cards import train_card
from hump.model.hump import hump_or_default
from hump.model.tables import AXLES_PER_WAGON
from hump.model.tracks import write_tracks
from hump.model.train import CUT_WAGONS, DEFAULT_CUT_WAGONS, MAX_TRAIN_WAGONS, Train, TrainWagon, mass_t
from hump.model.value import check_type
from hump.text import InputError, Text, about_field, quoted
from hump.text.display import html_of

COLUMNS = (
    *("track", "type", "mass_t", "category", "axles", "length_m", "resistance_n_kn"),
    *("number", "destination", "do_not_hump"),
)
_TEXTS = ("type", "number", "destination")
_MAX_PASSED_OVER = 500
_MOST_NOTES = 60


class TrainReading(NamedTuple):
    """A train, and what to tell the user about its reading."""

    train: Train
    summary: Text  # wagons, cuts and total mass
    notes: tuple[Text, ...]  # what was passed over or taken for granted

    @property
    def destinations(self) -> dict[str, int]:
        """The track of each destination, in humping order. Empty if the list names none."""
        return {wagon.destination: wagon.track for wagon in self.train.wagons if wagon.destination}

    def _repr_html_(self) -> str:
        card = train_card(self.train, with_cuts=False)  # it may have been read with another longest cut
        return html_of(card._replace(title=self.summary, sentences=self.notes))


class _Listed(NamedTuple):
    """Wagons in the order listed."""

    wagons: list[TrainWagon]
    sources: list[Record]  # each wagon's row
    notes: list[Text]


def read_train(
    data: Content,
    hump: Hump | None = None,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    *,
    destinations: Destinations | Mapping[Any, int] | Content | None = None,
    reverse: bool = False,
    must_fit: bool = True,
) -> TrainReading:
    """As `load_train`, from the content of its files or from pasted text."""
    check_type(reverse, bool, "reverse")
    hump = hump_or_default(hump)
    tracks = None if destinations is None else read_destinations(destinations)
    if text := telegram_text(data):
        listed = _listed(_telegram_table(text, hump, tracks is None), hump, tracks, framed=False)
    else:
        listed = _listed(_table(data, tracks is None), hump, tracks)
    if reverse:
        listed = _Listed(listed.wagons[::-1], listed.sources[::-1], [*listed.notes, Text("files.reversed")])
    return _reading(listed, hump, max_cut_wagons, must_fit)


def load_train(
    path: Source,
    hump: Hump | None = None,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    *,
    destinations: "Source | Mapping[Any, int] | None" = None,
    reverse: bool = False,
    must_fit: bool = True,
) -> TrainReading:
    """Read a train's list: a table or a consist telegram, which are told apart by their content.

    Parameters
    ----------
    path
        A path or an open file (CSV, text or XLSX), or a DataFrame.
    hump
        The yard that the tracks, types and cuts are checked against. None is the reference hump.
    max_cut_wagons
        A longer run of wagons for one track is split.
    destinations
        A table `destination,track`, given in the same ways or as a dict. Without one, a telegram's
        destinations take the hump's tracks in order of appearance.
    reverse
        Hump the last wagon listed first.
    must_fit
        Refuse a cut that is too long for its route. `simulate_humping` would set it aside.

    Returns
    -------
    TrainReading
        The `train`, a `summary` and `notes`. Its `destinations` gives each destination's track.

    Examples
    --------
    >>> import pandas as pd
    >>> cuts = pd.DataFrame({"track": [16, 3], "wagons": [2, 4], "category": ["T", "L"]})
    >>> [(cut.track, cut.wagons) for cut in hump.load_train(cuts).train.cuts()]
    [(16, 2), (3, 4)]
    """
    with about_field("destinations"):
        table = destinations if isinstance(destinations, Mapping | None) else read_source(destinations)
    return read_train(
        read_source(path), hump, max_cut_wagons, destinations=table, reverse=reverse, must_fit=must_fit
    )


def _table(data: Content, has_tracks: bool) -> HeadedTable:
    try:
        return read_table(data, HEADERS, ["track" if has_tracks else "destination"])
    except NoHeader:
        if has_telegram_rows(data):
            raise InputError(Text("telegram.no_start")) from None
        if not has_tracks:
            raise InputError(Text("destinations.none_in_list")) from None
        raise


def _telegram_table(text: str, hump: Hump, needs_tracks: bool) -> HeadedTable:
    """The telegram as the table that it stands for, with its own serials as the rows' numbers."""
    telegram = parse_telegram(text)
    wagons, notes = telegram_wagons(telegram, hump.assumptions)
    tracks, track_notes = in_order((row.destination for row in telegram.rows), hump)
    rows = [
        wagon.to_dict()
        | {"number": row.number, "destination": row.destination, "do_not_hump": says_not_to_hump(row.note)}
        | {"track": tracks[row.destination]}
        for row, wagon in zip(telegram.rows, wagons, strict=True)
    ]
    table = _table_of(rows, [row.serial for row in telegram.rows])
    return table._replace(notes=track_notes + notes if needs_tracks else notes)


def read_train_rows(
    rows: Sequence[Mapping[str, object]],
    hump: Hump | None = None,
    max_cut_wagons: int = DEFAULT_CUT_WAGONS,
    *,
    must_fit: bool = True,
) -> TrainReading:
    """The train in rows like those of `train_rows`. A `RowError` counts rows from 1 and names the key."""
    if not isinstance(rows, list | tuple) or not all(isinstance(row, Mapping) for row in rows):
        raise InputError(Text("input.not_list", value=quoted(rows)))
    if len(rows) > MAX_ROWS:
        raise table_too_large()
    hump = hump_or_default(hump)
    table = _table_of(rows, range(1, len(rows) + 1))
    return _reading(_listed(table, hump, framed=False), hump, max_cut_wagons, must_fit)


def _table_of(rows: Sequence[Mapping[str, object]], numbers: Sequence[int]) -> HeadedTable:
    keys = [*COLUMNS, *(["wagons"] if any("wagons" in row for row in rows) else [])]
    headings = {key: Heading(place, key, "") for place, key in enumerate(keys)}
    cells = (tuple(_edited_cell(key, row.get(key)) for key in keys) for row in rows)
    numbered = (Row(number, row) for number, row in zip(numbers, cells, strict=True))
    records = [Record(row, headings) for row in numbered if set(row.cells) - {"", "False"}]
    return HeadedTable(Record(Row(0, ()), headings), records, [])


def _edited_cell(key: str, value: object) -> str:
    text = "" if value is None else str(value)
    return trimmed(as_text(text) if key in _TEXTS else text)


def train_rows(train: Train) -> list[dict[str, Any]]:
    """One row a wagon, under `COLUMNS`. The category is None where the mass fixes it."""
    rows = [{key: getattr(wagon, key) for key in COLUMNS} for wagon in train.wagons]
    return [row if row["mass_t"] is None else row | {"category": None} for row in rows]


def write_train(train: Train) -> str:
    """CSV with one row a wagon, without the columns that would be empty."""
    rows = [
        row
        | {key: as_text(row[key]) for key in _TEXTS}
        | {"do_not_hump": "yes" if row["do_not_hump"] else None}
        | (dict(wagon.mode) if wagon.mode else {})
        for row, wagon in zip(train_rows(train), train.wagons, strict=True)
    ]
    columns = [key for key in COLUMNS if any(row[key] not in (None, "") for row in rows)]
    columns += list(Mode.model_fields) if any(wagon.mode for wagon in train.wagons) else []
    if all(wagon.axles == AXLES_PER_WAGON for wagon in train.wagons):
        columns.remove("axles")
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def train_summary(train: Train, hump: Hump, max_cut_wagons: int = DEFAULT_CUT_WAGONS) -> Text:
    known = all(wagon.mass_t for wagon in train.wagons)
    return Text(
        "files.train_summary" if known else "files.train_summary_about",
        wagons=len(train.wagons),
        cuts=len(train.cuts(max_cut_wagons)),
        mass=mass_t(train.wagons, hump),
    )


def _listed(
    table: HeadedTable, hump: Hump, tracks: Destinations | None = None, framed: bool = True
) -> _Listed:
    """`framed` tables may have rows that are not wagons: totals, remarks and signatures."""
    notes = [*table.notes, *header_notes(table.header)]
    wagons: list[TrainWagon] = []
    sources: list[Record] = []
    for place, record in enumerate(table.records):
        if framed and len(notes) > _MAX_PASSED_OVER:
            raise record.error(Text("files.too_much_passed", limit=_MAX_PASSED_OVER))
        if framed and is_no_wagon(record, sources, record is table.records[-1]):
            notes += [row_note(record.row), *total_notes(record, sources)]
            continue
        below = table.records[place + 1 : place + MAX_TRAIN_WAGONS]
        added = read_wagons(record, hump, _track(record, below, hump, tracks))
        wagons += added
        if len(wagons) > MAX_TRAIN_WAGONS:
            raise record.error(Text("files.train_too_long", limit=MAX_TRAIN_WAGONS))
        sources += [record] * len(added)
    if not wagons:
        raise InputError(Text("files.no_wagons"))
    return _Listed(wagons, sources, [*notes, *(tracks.notes_on(hump) if tracks else ())])


def _track(record: Record, below: Sequence[Record], hump: Hump, tracks: Destinations | None) -> int | None:
    """The track that the table of destinations gives. Without one it is None, and the row's own is checked.

    A refusal also names like faults below, since another yard or table upsets many rows.
    """
    if tracks is None:
        if (fault := _track_fault(record, hump)) is None:
            return None
        rows = write_tracks(other.row.number for other in below if _track_fault(other, hump))
        raise record.error(Text("files.also_rows", reason=fault, rows=rows) if rows else fault, "track")
    destination = destination_of(record)
    if track := tracks.track_of(destination, hump):
        return track
    named = dict.fromkeys(read_text(other.cell("destination")) for other in below)
    others = [quoted(one) for one in named if one not in ("", destination) and not tracks.track_of(one, hump)]
    reason = Text("destinations.missing", destination=quoted(destination))
    raise record.error(Text("destinations.also_missing", reason=reason, others=others) if others else reason)


def _track_fault(record: Record, hump: Hump) -> Text | None:
    try:
        if is_number(record.cell("track")):
            read_track(hump, record.cell("track"))
    except InputError as error:
        return error.reason
    return None


def _reading(listed: _Listed, hump: Hump, max_cut_wagons: int, must_fit: bool) -> TrainReading:
    with about_field("max_cut_wagons"):
        most = CUT_WAGONS(max_cut_wagons)
    train = Train(wagons=tuple(listed.wagons))
    try:
        if must_fit:
            train.check_fits(hump, most)
        else:
            train.cuts_on(hump, most)
    except InputError as error:
        raise (_at_its_row(error, listed) if error.where else error) from None
    notes = [*listed.notes, *_row_notes(train, listed.sources, most)]
    return TrainReading(train, train_summary(train, hump, most), _first_and_last(notes))


def _at_its_row(error: InputError, listed: _Listed) -> RowError:
    place, reason = int(error.where[1]), error.reason
    if reason.key == "input.cut_too_long":
        reason = Text("files.on_its_route", reason=reason, track=listed.wagons[place].track)
    return listed.sources[place].error(reason)


def _first_and_last(notes: list[Text]) -> tuple[Text, ...]:
    if len(notes) <= _MOST_NOTES:
        return tuple(notes)
    half = _MOST_NOTES // 2
    return (*notes[:half], Text("files.more_notes", count=len(notes) - _MOST_NOTES), *notes[-half:])


def _row_notes(train: Train, sources: Sequence[Record], most: int) -> Iterator[Text]:
    cuts = train.cuts(most)
    coupled = [
        (sources[at], sources[at - 1]) for cut in cuts for at in range(cut.first + 1, cut.first + cut.wagons)
    ]
    kinds = [(wagon.track, wagon.mode) for wagon in train.wagons]
    parts = [cut for cut in cuts[1:] if not cut.after_break and kinds[cut.first - 1] == kinds[cut.first]]
    rows = {
        "files.merged_rows": [record for record in sources if any(map(record.is_merged, record.headings))],
        "files.rows_joined": [
            max(record, ahead, key=lambda one: one.row.number)
            for record, ahead in coupled
            if record is not ahead and "wagons" in record.headings
        ],
        "files.axles_shared": [
            record for record, wagon in zip(sources, train.wagons, strict=True) if shares_axles(record, wagon)
        ],
        "files.runs_split": [sources[cut.first] for cut in parts],
        "files.remark_read": [record for record in sources if has_remark(record)],
        "files.not_humped": [sources[at] for at in train.not_humped],
    }
    for key, records in rows.items():
        if records:
            yield Text(key, rows=sorted({record.row.number for record in records}), most=most)
    if any(wagon.mode for wagon in train.wagons):
        yield Text("humping.commands_read")
