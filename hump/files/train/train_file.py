"""A train's list, from a file, pasted text or an edited table. Described in docs/train-file.md."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hump.files.reading import AnyPath, read_path
from hump.files.tables.cells import (
    MAX_ROWS,
    Row,
    cell_number,
    fold,
    is_number,
    is_total,
    table_too_large,
    trimmed,
)
from hump.files.tables.sheets import Heading, Record, Table, read_table, row_note
from hump.files.train.row import has_remark, read_wagons
from hump.files.train.words import CATEGORY_NAMES, HEADERS, TYPES
from hump.model import Hump
from hump.model.hump import hump_or_default
from hump.model.train import CUT_WAGONS, DEFAULT_CUT_WAGONS, MAX_TRAIN_WAGONS, Train, TrainWagon, mass_t
from hump.text import InputError, Text, about_field, quoted

COLUMNS = ("track", "type", "mass_t", "category", "length_m", "resistance_n_kn", "number", "do_not_hump")
_MAX_PASSED_OVER = 500
_MASSES = ("gross_t", "mass_t", "cut_mass_t", "tare_t", "net_t")
_UNITS = dict.fromkeys(_MASSES, "t") | {"length_m": "m"}


class TrainReading(NamedTuple):
    """A train, and what to tell the user about its reading."""

    train: Train
    summary: Text  # wagons, cuts and total mass
    notes: tuple[Text, ...]  # what was passed over or taken for granted


def read_train(
    data: bytes | str, hump: Hump | None = None, max_cut_wagons: int = DEFAULT_CUT_WAGONS
) -> TrainReading:
    """The train in a file's content or in pasted text, checked against the hump (None: the reference)."""
    return _reading(read_table(data, HEADERS, ["track"]), hump_or_default(hump), max_cut_wagons)


def load_train(
    path: AnyPath, hump: Hump | None = None, max_cut_wagons: int = DEFAULT_CUT_WAGONS
) -> TrainReading:
    """The train in the file at `path`."""
    return read_train(read_path(path), hump, max_cut_wagons)


def read_train_rows(
    rows: Sequence[Mapping[str, Any]], hump: Hump | None = None, max_cut_wagons: int = DEFAULT_CUT_WAGONS
) -> TrainReading:
    """The train in rows like those of `train_rows`. A `RowError` counts rows from 1 and names the key."""
    if not isinstance(rows, list | tuple) or not all(isinstance(row, Mapping) for row in rows):
        raise InputError(Text("input.not_list", value=quoted(rows)))
    if len(rows) > MAX_ROWS:
        raise table_too_large()
    keys = [*COLUMNS, *(["wagons"] if any("wagons" in row for row in rows) else [])]
    headings = {key: Heading(place, key, "") for place, key in enumerate(keys)}
    cells = (tuple(_edited_cell(key, row.get(key)) for key in keys) for row in rows)
    records = [
        Record(Row(number, row), headings) for number, row in enumerate(cells, 1) if set(row) - {"", "False"}
    ]
    table = Table(Record(Row(0, ()), headings), records, [])
    return _reading(table, hump_or_default(hump), max_cut_wagons, framed=False)


def _edited_cell(key: str, value: Any) -> str:
    text = "" if value is None else str(value)
    return trimmed(_as_text(text) if key == "number" else text)


def train_rows(train: Train) -> list[dict[str, Any]]:
    """One row a wagon, under `COLUMNS`. The category is None where the mass fixes it."""
    rows = [{key: getattr(wagon, key) for key in COLUMNS} for wagon in train.wagons]
    return [row if row["mass_t"] is None else row | {"category": None} for row in rows]


def write_train(train: Train) -> str:
    """CSV with one row a wagon, without the columns that would be empty."""
    rows = [
        row | {"number": _as_text(row["number"]), "do_not_hump": "yes" if row["do_not_hump"] else None}
        for row in train_rows(train)
    ]
    columns = [key for key in COLUMNS if any(row[key] not in (None, "") for row in rows)]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def _as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from reading a formula; the reader takes it off."""
    return f"'{text}" if text.startswith(tuple("=+-@'")) else text


def train_summary(train: Train, hump: Hump, max_cut_wagons: int = DEFAULT_CUT_WAGONS) -> Text:
    known = all(wagon.mass_t for wagon in train.wagons)
    return Text(
        "files.train_summary" if known else "files.train_summary_about",
        wagons=len(train.wagons),
        cuts=len(train.cuts(max_cut_wagons)),
        mass=mass_t(train.wagons, hump),
    )


def _reading(table: Table, hump: Hump, max_cut_wagons: int, framed: bool = True) -> TrainReading:
    """`framed` tables may have rows that are not wagons: totals, remarks and signatures."""
    with about_field("max_cut_wagons"):
        most = CUT_WAGONS(max_cut_wagons)
    notes = [*table.notes, *_header_notes(table.header)]
    wagons: list[TrainWagon] = []
    sources: list[Record] = []  # each wagon's row
    for record in table.records:
        if len(notes) > _MAX_PASSED_OVER:
            raise record.error(Text("files.too_much_passed", limit=_MAX_PASSED_OVER))
        if framed and _is_no_wagon(record, sources, record is table.records[-1]):
            notes += [row_note(record.row), *_total_notes(record, sources)]
            continue
        wagons += (added := read_wagons(record, hump))
        if len(wagons) > MAX_TRAIN_WAGONS:
            raise record.error(Text("files.train_too_long", limit=MAX_TRAIN_WAGONS))
        sources += [record] * len(added)
    if not wagons:
        raise InputError(Text("files.no_wagons"))
    train = Train(wagons=tuple(wagons))
    try:
        train.check_fits(hump, most)
    except InputError as error:
        raise (sources[int(error.where[1])].error(error.reason) if error.where else error) from None
    notes += _row_notes(train, sources, most)
    return TrainReading(train, train_summary(train, hump, most), _at_most(notes, 60))


def _at_most(notes: list[Text], most: int) -> tuple[Text, ...]:
    if len(notes) <= most:
        return tuple(notes)
    return (*notes[: most // 2], Text("files.more_notes", count=len(notes) - most), *notes[-most // 2 :])


def _header_notes(header: Record) -> Iterator[Text]:
    """Refuse columns that cannot give a gross mass in tonnes, and say what is taken for granted."""
    has = header.headings
    for column, unit in _UNITS.items():
        if column in has and has[column].unit not in ("", unit):
            raise header.error(Text("files.wrong_unit", unit=Text(f"unit.{unit}")), column)
    stated = {"gross_t", "mass_t", "cut_mass_t"} & set(has)
    if not stated and {"tare_t", "net_t"} <= set(has):
        yield Text("files.tare_plus_net")
    elif not stated and "category" not in has:
        raise header.error(Text("files.only_net" if "net_t" in has else "files.no_mass_column"))
    elif ("tare_t" in has) != ("net_t" in has):
        yield _column_note(has.get("tare_t") or has["net_t"])
        if stated == {"mass_t"}:
            yield Text("files.taken_as_gross", heading=quoted(has["mass_t"].text))
    if {"gross_t", "mass_t"} <= stated:
        yield _column_note(has["mass_t"])
    if stated == {"cut_mass_t"}:
        yield Text("files.cut_mass_shared", heading=quoted(has["cut_mass_t"].text))
    if "type" not in has:
        yield Text("files.all_gondolas")


def _column_note(heading: Heading) -> Text:
    return Text("files.column_passed", column=heading.place + 1, heading=quoted(heading.text))


def _is_no_wagon(record: Record, above: Sequence[Record], last: bool) -> bool:
    cells, track = record.row.cells, record.cell("track")
    if not above and len(cells) > 2 and list(map(str, cells)) == [str(n + 1) for n in range(len(cells))]:
        return True  # printed forms number their columns under the header
    typed = fold(record.cell("type")) in TYPES or fold(record.cell("category")) in CATEGORY_NAMES
    if is_total(record.row):
        return not (typed and is_number(track))
    if typed or is_number(track):
        return False
    if last and track == "" and len(above) > 1 and _total_gap(record, above) == 0:
        return True  # a sum without a label
    return not any(str(record.cell(key))[:1].isdigit() for key in (*_UNITS, "track", "wagons", "number"))


def _total_gap(total: Record, above: Sequence[Record]) -> float | None:
    """How far a total row's mass is from the sum over the wagons, or over the rows; 0 within rounding."""
    column = next((key for key in _MASSES if is_number(total.cell(key), "t")), None)
    if column is None or not all(is_number(record.cell(column), "t") for record in above):
        return None
    by_row = {record.row.number: cell_number(record.cell(column), "t") for record in above}
    sums_t = [sum(by_row[record.row.number] for record in above), sum(by_row.values())]
    gap_t = min((cell_number(total.cell(column), "t") - sum_t for sum_t in sums_t), key=abs)
    return 0 if abs(gap_t) <= 0.5 else gap_t


def _total_notes(total: Record, above: Sequence[Record]) -> Iterator[Text]:
    if is_total(total.row) and (gap_t := _total_gap(total, above)):
        yield Text("files.total_differs", row=total.row.number, gap=abs(gap_t))


def _row_notes(train: Train, sources: Sequence[Record], most: int) -> Iterator[Text]:
    cuts = train.cuts(most)
    followers = [sources[at] for cut in cuts for at in range(cut.first + 1, cut.first + cut.wagons)]
    leaders = [sources[at - 1] for cut in cuts for at in range(cut.first + 1, cut.first + cut.wagons)]
    parts = [
        cut for cut in cuts[1:] if not cut.after_break and train.wagons[cut.first - 1].track == cut.track
    ]
    rows = {
        "files.merged_rows": [record for record in sources if any(map(record.is_merged, record.headings))],
        "files.rows_joined": [
            record
            for record, ahead in zip(followers, leaders, strict=True)
            if record is not ahead and "wagons" in record.headings
        ],
        "files.runs_split": [sources[cut.first] for cut in parts],
        "files.remark_read": [record for record in sources if has_remark(record)],
        "files.not_humped": [sources[at] for at in train.not_humped],
    }
    for key, records in rows.items():
        if records:
            yield Text(key, rows=sorted({record.row.number for record in records}), most=most)
