"""Reading a yard's workbook, so that every refusal points at the sheet and the row that people see."""

import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import date, time, timedelta
from functools import partial
from typing import Any, NamedTuple

from hump.files.tables.cells import Cell, Sheet, cell_number, fold, is_number, is_total, shown
from hump.files.tables.sheets import (
    HeadedTable,
    Record,
    heading_of,
    read_sheets,
    row_note,
    sheet_note,
    table_in,
)
from hump.files.tables.sources import Content
from hump.files.train.words import CATEGORY_NAMES
from hump.files.yard.columns import COLUMNS, FIELDS, GENERAL, SHEETS, Field
from hump.model import Hump
from hump.model.checks import tracks_in_words
from hump.model.hump import HUMP_FORMAT, MAX_ROWS, check_format
from hump.model.tracks import read_tracks
from hump.text import InputError, Text, quoted, retold

Where = tuple[str | int, ...]
_ALL_TRACKS = {fold(word) for word in ("all", "усі", "всі", "все")}
_WORD = re.compile(r"[^\W\d]{2}")
_PATH = re.compile(r"(\w+)\[(\d+)\]")


class YardReading(NamedTuple):
    hump: Hump
    notes: tuple[Text, ...]  # the sheets, rows and columns passed over


class _Source(NamedTuple):
    """Where in the workbook a part of the yard was read."""

    sheet: str
    record: Record | None = None
    column: str = ""
    tracks: tuple[int, ...] = ()

    def refusal(self, reason: Text, column: str = "") -> InputError:
        if self.tracks:
            reason = Text(
                "yard_book.on_tracks", reason=reason, tracks=tracks_in_words(frozenset(self.tracks))
            )
        if self.record:
            reason = self.record.error(reason, self.column or column).reason
        return InputError(_on_sheet(self.sheet, reason))


def read_yard_workbook(data: Content) -> YardReading:
    reader = _Reader()
    sheets = reader.by_list(read_sheets(data))
    if "general" not in sheets:
        raise InputError(Text("yard_book.not_a_yard"))
    document = reader.general(sheets.pop("general"))
    with reader.located():  # a later format may have other sheets
        check_format(document, HUMP_FORMAT)
    assumptions = reader.figures(sheets.pop("assumptions"), "assumptions") if "assumptions" in sheets else {}
    if "wagon_types" in sheets:
        assumptions["wagon_types"] = reader.rows(sheets.pop("wagon_types"), "assumptions", "wagon_types")
    document["assumptions"] = assumptions
    if "fitted" in sheets:
        document["fitted"] = reader.figures(sheets.pop("fitted"), "fitted")
    document |= {key: reader.rows(sheet, key) for key, sheet in sheets.items()}
    for key in ("profile", "switches", "retarders", *(["tracks"] if document["format"] > 1 else [])):
        if key not in document:
            raise InputError(Text("yard_book.no_sheet", sheet=key))
    with reader.located():
        return YardReading(Hump(**document), tuple(reader.notes))


class _Reader:
    def __init__(self) -> None:
        self.notes: list[Text] = []
        self.sources: dict[Where, _Source] = {}

    def by_list(self, sheets: Sequence[Sheet]) -> dict[str, Sheet]:
        """Each list's sheet, by its name, which may be numbered."""
        found: dict[str, Sheet] = {}
        for sheet in sheets:
            key = SHEETS.get(fold(sheet.name).lstrip("0123456789 "))
            if key in found:
                names = {"first": quoted(found[key].name), "second": quoted(sheet.name)}
                raise InputError(Text("yard_book.sheet_twice", **names))
            if key:
                found[key] = sheet
            else:
                self.notes.append(sheet_note(sheet))
        for sheet in sheets:  # no other list may be absent, so only curves could be lost unseen
            if "curves" not in found and sheet not in found.values() and _looks_like_curves(sheet):
                raise InputError(Text("yard_book.name_the_sheet", sheet=quoted(sheet.name)))
        return found

    def general(self, sheet: Sheet) -> dict[str, Any]:
        document: dict[str, Any] = {}
        for record in self._table(sheet, "general").records:
            found = heading_of(record.cell("figure"), GENERAL.headers)
            if not found:
                self.notes.append(_on_sheet(sheet.name, row_note(record.row)))
                continue
            key, unit = found
            source = self._claim((key,), _Source(sheet.name, record, "value"))
            if unit not in ("", FIELDS[key].unit):
                raise source.refusal(_wrong_unit(key))
            with _naming(sheet):
                document[key] = record.read("value", partial(_parsed, FIELDS[key]))
        for key in GENERAL.required:
            if document.get(key) is None:
                reason = Text("yard_book.no_figure", figure=Text(f"yard_book.column_{key}"))
                raise InputError(_on_sheet(sheet.name, reason))
        return {key: value for key, value in document.items() if value is not None}

    def figures(self, sheet: Sheet, name: str) -> dict[str, Any]:
        """A figure is named by its key in the hump file, such as gondola.tare_t."""
        table: dict[str, Any] = {}
        self.sources[name,] = _Source(sheet.name)
        for record in self._table(sheet, name).records:
            if record.cell("value") == "":
                self.notes.append(_on_sheet(sheet.name, row_note(record.row)))
                continue
            part, _, key = str(record.cell("figure")).lower().rpartition(".")
            part = CATEGORY_NAMES.get(fold(part), part)
            source = _Source(sheet.name, record, "value")
            self._claim((name, part, key) if part else (name, key), source)
            within = table.setdefault(part, {}) if part else table
            if not isinstance(within, dict) or key in within:
                raise source.refusal(Text("yard_book.figure_twice"))
            self.sources.setdefault((name, part), source)
            with _naming(sheet):
                within[key] = record.read("value", partial(_parsed, _figure_field(key)))
        return table

    def rows(self, sheet: Sheet, *where: str) -> list[dict[str, Any]]:
        table = self._table(sheet, where[-1])
        rows: list[dict[str, Any]] = []
        self.sources[where] = _Source(sheet.name)
        for key, heading in table.header.headings.items():
            if FIELDS[key].unit and heading.unit not in ("", FIELDS[key].unit):
                raise _Source(sheet.name, table.header).refusal(_wrong_unit(key), key)
        for record in table.records:
            if where[-1] != "wagon_types" and _is_remark(record):
                self.notes.append(_on_sheet(sheet.name, row_note(record.row)))
                continue
            with _naming(sheet):
                row = {key: record.read(key, partial(_parsed, FIELDS[key])) for key in record.headings}
            self.sources[(*where, len(rows))] = _Source(sheet.name, record, "", row.get("tracks") or ())
            rows.append({key: value for key, value in row.items() if value is not None})
        return rows

    def _table(self, sheet: Sheet, key: str) -> HeadedTable:
        columns = COLUMNS[key]
        with _naming(sheet):
            if len(sheet.rows) > 2 * MAX_ROWS:
                raise InputError(Text("yard.too_many_rows", count=len(sheet.rows), limit=MAX_ROWS))
            if not (table := table_in(sheet, columns.headers, columns.required)):
                nearest = table_in(sheet, columns.headers, ())
                header = nearest.header if nearest else Record(sheet.rows[0], {})
                lacking = [
                    Text(f"yard_book.column_{one}") for one in columns.required if one not in header.headings
                ]
                raise header.error(Text("yard_book.no_column", column=lacking[0], header=shown(header.row)))
        self.notes += [_on_sheet(sheet.name, note) for note in table.notes]
        return table

    def _claim(self, where: Where, source: _Source) -> _Source:
        if self.sources.setdefault(where, source) is not source:
            raise source.refusal(Text("yard_book.figure_twice"))
        return source

    @contextmanager
    def located(self) -> Iterator[None]:
        """The model's refusals name rows by their places in its lists; say them as the workbook does."""
        try:
            yield
        except InputError as error:
            where, reason = error.where, self._renumbered(error.reason)
            for size in range(len(where), 0, -1):
                if source := self.sources.get(where[:size]):
                    raise source.refusal(reason, str(where[size]) if where[size:] else "") from None
            raise

    def _renumbered(self, value: Any) -> Any:
        if isinstance(value, Text) and value.key == "yard.track_twice":
            other = self._renumbered(f"tracks[{value.values['row']}]")
            return Text("yard_book.track_twice", track=value.values["track"], other=other)
        if isinstance(value, Text):
            rows = {key: one for key, one in value.values.items() if key in ("other", "element", "switch")}
            return Text(value.key, **value.values | {key: self._renumbered(one) for key, one in rows.items()})
        if isinstance(value, list):
            return [self._renumbered(one) for one in value]
        found = _PATH.fullmatch(str(value))
        source = self.sources.get((found[1], int(found[2]) - 1)) if found else None
        if source and source.record:
            return Text("yard_book.row_of", row=source.record.row.number, sheet=quoted(source.sheet))
        return value


def _on_sheet(name: str, reason: Text) -> Text:
    return Text("yard_book.on_sheet", sheet=quoted(name), reason=reason)


def _naming(sheet: Sheet) -> AbstractContextManager[None]:
    return retold("yard_book.on_sheet", sheet=quoted(sheet.name))


def _wrong_unit(key: str) -> Text:
    return Text("yard_book.wrong_unit", header=Text(f"yard_book.column_{key}"))


def _figure_field(key: str) -> Field:
    if key.startswith("cx"):
        return Field("numbers")
    return Field("text" if key == "source" else "number")


def _looks_like_curves(sheet: Sheet) -> bool:
    """Switches have all the columns of curves, and more."""
    fits = [table_in(sheet, COLUMNS[key].headers, COLUMNS[key].required) for key in ("curves", "switches")]
    return fits[0] is not None and fits[1] is None


def _is_remark(record: Record) -> bool:
    """A heading between rows, a note under them or a total: anything else is an element, or is refused."""
    if is_total(record.row) and not is_number(record.cell("from") or record.cell("number")):
        return True
    own = [record.cell(key) for key in record.headings if not record.is_merged(key)]
    filled = [cell for cell in own if cell != ""]
    return len(filled) <= 1 and all(isinstance(cell, str) and _WORD.search(cell) for cell in filled)


def _parsed(field: Field, cell: Cell) -> Any:
    if field.kind == "number":
        value = cell_number(cell, field.unit)
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(cell, date | time | timedelta):
        raise InputError(Text("yard_book.became_date", value=quoted(cell).removesuffix(" 00:00:00")))
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if field.kind == "numbers":
        return [cell_number(word.rstrip(",")) for word in re.findall(r"[^;\s]+", text)]
    if field.kind == "text":
        return text
    if isinstance(cell, float) and not cell.is_integer():
        raise InputError(Text("yard_book.became_number", value=cell))
    return None if fold(text) in _ALL_TRACKS else read_tracks(text) or None
