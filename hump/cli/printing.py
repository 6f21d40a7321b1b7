"""A result as short tables, or as JSON."""

import json
import math
import shutil
import sys
import textwrap
from numbers import Integral, Real
from typing import Any

from hump.cli.console import printable, write
from hump.results import Column, Result, Table
from hump.text import Language, Text, number

_NONE = "–"
_HEADER_LETTERS = 12


def print_json(data: Any) -> None:
    unicode = (getattr(sys.stdout, "encoding", None) or "").lower().startswith("utf")
    write(json.dumps(data, allow_nan=False, ensure_ascii=not unicode, indent=2) + "\n")


def print_result(result: Result, lang: Language) -> None:
    """The tables, then the notes: the verdict is what stays on the screen."""
    width = min(shutil.get_terminal_size((110, 24)).columns, 110)
    notes = [textwrap.fill(printable(note, lang), width, break_on_hyphens=False) for note in result.notes()]
    blocks = [table_text(table, lang) for table in result.tables() if len(table.columns[0].values)]
    write("\n\n".join(filter(None, [*blocks, "\n".join(notes)])) + "\n")


def table_text(table: Table, lang: Language) -> str:
    headers, bodies, widths, numeric = zip(*(_column(column, lang) for column in table.columns), strict=True)
    depth = max(map(len, headers))
    columns = [
        [
            cell.rjust(width) if right else cell.ljust(width)
            for cell in [*[""] * (depth - len(header)), *header, "-" * width, *body]
        ]
        for header, body, width, right in zip(headers, bodies, widths, numeric, strict=True)
    ]
    rows = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([printable(table.title, lang), *rows])


def _column(column: Column, lang: Language) -> tuple[list[str], list[str], int, bool]:
    values = [value.item() if hasattr(value, "item") else value for value in column.values]
    body = [_cell(value, column.spec, lang) for value in values]
    letters = max([_HEADER_LETTERS, *map(len, body)])
    label = printable(column.label, lang)
    header = textwrap.wrap(label, letters, break_long_words=False, break_on_hyphens=False)
    numeric = any(isinstance(value, Real) and not isinstance(value, bool) for value in values)
    return header, body, max(map(len, [_NONE, *header, *body])), numeric


def _cell(value: Any, spec: str, lang: Language) -> str:
    if isinstance(value, bool):
        value = Text("term.yes") if value else Text("term.no")
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return _NONE
    if isinstance(value, Integral):
        return str(value)
    return number(value, lang, spec) if isinstance(value, Real) else printable(value, lang)
