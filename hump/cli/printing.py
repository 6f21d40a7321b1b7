"""A result as short tables, or as JSON."""

import json
import shutil
import sys
import textwrap
from itertools import pairwise
from numbers import Integral, Real
from typing import Any, NamedTuple

from hump.cli.console import printable, write
from hump.folding import folded
from hump.results import Column, Result, Table, cell_value
from hump.text import Label, Language, Text, number, say

_NONE = "–"
_GAP = "  "
_HEADER_LETTERS = (12, 9, 6)  # headers are wrapped ever tighter until a table fits
_WIDEST = 110


def print_json(data: Any) -> None:
    unicode = (getattr(sys.stdout, "encoding", None) or "").lower().startswith("utf")
    write(json.dumps(data, allow_nan=False, ensure_ascii=not unicode, indent=2) + "\n")


def print_result(result: Result, lang: Language, heading: Label = "") -> None:
    """The tables, then the notes: the verdict is what stays on the screen."""
    width = min(shutil.get_terminal_size((_WIDEST, 24)).columns, _WIDEST)
    notes = [textwrap.fill(printable(note, lang), width, break_on_hyphens=False) for note in result.notes()]
    blocks = [table_text(table, lang, width) for table in result.tables() if len(table.columns[0].values)]
    write("\n\n".join(filter(None, [printable(heading, lang), *blocks, "\n".join(notes)])) + "\n")


class _Printed(NamedTuple):
    header: list[str]
    body: list[str]
    numeric: bool
    is_bound: bool  # of the confidence interval of a column before it

    @property
    def width(self) -> int:
        return max(map(len, [_NONE, *self.header, *self.body]))

    def lines(self, depth: int) -> list[str]:
        width = self.width
        cells = [*[""] * (depth - len(self.header)), *self.header, "-" * width, *self.body]
        return [cell.rjust(width) if self.numeric else cell.ljust(width) for cell in cells]


def table_text(table: Table, lang: Language, width: int = _WIDEST) -> str:
    """Columns that do not fit the width go on below, after the first column again."""
    if table.printed_as:
        return _row_by_row(table, lang, width)
    table, lines = folded(table)
    for letters in _HEADER_LETTERS:
        columns = [_column(column, lang, letters) for column in table.shown_columns]
        if _width(columns) <= width:
            break
    starts = [at for at, column in enumerate(columns) if at == 1 or (at and not column.is_bound)]
    parts = [columns[:1]]
    for start, end in pairwise([*starts, len(columns)]):
        if len(parts[-1]) > 1 and _width(parts[-1] + columns[start:end]) > width:
            parts.append(columns[:1])
        parts[-1] += columns[start:end]
    title, *under = (textwrap.fill(printable(line, lang), width) for line in (table.title, *lines))
    return "\n".join([title, "\n\n".join(map(_side_by_side, parts)), *under])


def _row_by_row(table: Table, lang: Language, width: int) -> str:
    cells = {column.key: _column(column, lang, width).body for column in table.columns}
    rows = [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]
    lines = [line for row in rows for line in say(Text(table.printed_as, **row), lang).splitlines()]
    wrapped = [textwrap.fill(line, width, subsequent_indent=" " * 8) for line in lines]
    return "\n".join([textwrap.fill(printable(table.title, lang), width), *wrapped])


def _width(columns: list[_Printed]) -> int:
    return sum(column.width + len(_GAP) for column in columns) - len(_GAP)


def _side_by_side(columns: list[_Printed]) -> str:
    depth = max(len(column.header) for column in columns)
    rows = zip(*(column.lines(depth) for column in columns), strict=True)
    return "\n".join(_GAP.join(row).rstrip() for row in rows)


def _column(column: Column, lang: Language, letters: int) -> _Printed:
    values = list(map(cell_value, column.values))
    body = [_cell(cell_value(value), column.spec, lang) for value in column.as_shown]
    label = printable(column.label, lang)
    letters = max([letters, *map(len, [*body, *label.split()])])
    header = textwrap.wrap(label, letters, break_on_hyphens=False)
    numeric = any(isinstance(value, Real) for value in values)
    return _Printed(header, body, numeric, column.key.endswith(("_low", "_high")))


def _cell(value: Any, spec: str, lang: Language) -> str:
    if value is None:
        return _NONE
    if isinstance(value, Integral):
        return str(value)
    return number(value, lang, spec) if isinstance(value, Real) else printable(value, lang)
