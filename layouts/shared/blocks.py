"""Plots, tables and notes as blocks: data that assets/shell/blocks.js draws.

A table made of Dash components would cost a React component a cell, on every move of a slider. A block has a
`head` and a `body` of HTML, with all text escaped here, and perhaps a `plot` and its `key` between them.
"""

import json
import math
import re
from collections.abc import Sequence
from hashlib import blake2b
from html import escape
from typing import Any

from dash import html
from dash.development.base_component import Component
from pydantic_core import PydanticSerializationError, to_json

from hump.figures.description import Figure
from hump.figures.render.screen import to_plotly
from hump.files.tables.table_file import TABLE_FORMATS
from hump.folding import folded
from hump.results import Column, Table
from hump.text import Label, Language, Text, number, say
from hump.text.display import markup

from .legend import legend
from .visit import Visit, unbroken

Block = dict[str, Any]
STAMPED_PARTS = ("head", "plot", "key", "body")
_SHOWN_ROWS = 400
_NARROW_COLUMNS = 4
_UNBROKEN_LETTERS = 20
_UNIT = re.compile(r", [^<> ]{1,6}$")  # kept whole, and with the word before it


def caption(label: Label, lang: Language) -> str:
    return f'<p class="caption">{unbroken(markup(label, lang))}</p>' if label else ""


def as_json(value: object) -> bytes:
    try:
        return to_json(value)  # four times as fast as `json`, which took a seventh of a slider's move
    except PydanticSerializationError:  # a browser can send half of a character, which UTF-8 cannot hold
        return json.dumps(value).encode()


def mounted(block: Block) -> Component:
    data: dict[str, Any] = {"data-block": as_json(block).decode()}
    return html.Div(className=block["look"], **data)


def export_button(name: str, title: Label, lang: Language) -> str:
    named = escape(say(Text("page.export_of", title=title), lang))
    return (
        f'<button type="button" class="button quiet" data-export="{escape(name)}" '
        f'aria-haspopup="dialog" aria-label="{named}">{markup(Text("page.export"), lang)}</button>'
    )


def stamped(block: Block) -> Block:
    """With a digest, by which a browser says that it has this block already, and need not be sent it."""
    content = as_json([block.get(part) for part in ("name", *STAMPED_PARTS)])
    return block | {"stamp": blake2b(content, digest_size=8).hexdigest()}


def plot_block(visit: Visit, figure: Figure, *, wide: bool = False, compact: bool = False) -> Block:
    title, lang = markup(figure.title, visit.lang), visit.lang
    plot = to_plotly(figure, lang, large=visit.large, compact=compact)
    return {
        "name": figure.name,
        "look": "card plot wide" if wide else "card plot",
        "head": f"<h2>{title}</h2>{export_button(figure.name, figure.title, lang)}",
        "plot": plot,
        "key": legend(plot["data"]),
        "label": say(figure.title, lang),
        "aspect": figure.aspect,
        "body": caption(figure.caption, lang),
    }


def save_button(label: str, kind: str, item: str, format: str, described: str = "") -> str:
    """`label` is HTML."""
    named = f' aria-label="{escape(described)}"' if described else ""
    return (
        f'<button type="button" class="button quiet" data-save="{kind}" data-item="{escape(item)}" '
        f'data-format="{format}"{named}>{label}</button>'
    )


def table_buttons(name: str, title: Label, lang: Language) -> str:
    return "".join(
        save_button(format.upper(), "table", name, format, f"{format.upper()}: {say(title, lang)}")
        for format in TABLE_FORMATS
    )


def table_block(visit: Visit, table: Table, *, downloads: bool = True) -> Block:
    lang, (table, lines) = visit.lang, folded(table)
    headers, columns = zip(*(_column(column, lang) for column in table.shown_columns), strict=True)
    rows = "".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    body = (
        f'<div class="scroller" tabindex="0" role="group" aria-label="{escape(say(table.title, lang))}">'
        f"<table><thead><tr>{''.join(headers)}</tr></thead><tbody>{rows}</tbody></table></div>"
    )
    body += "".join(caption(line, lang) for line in lines)
    if (count := len(table.columns[0].values)) > _SHOWN_ROWS:
        body += caption(Text("page.first_rows", shown=_SHOWN_ROWS, rows=count), lang)
    buttons = table_buttons(table.name, table.title, lang) if downloads else ""
    return {
        "name": f"table-{table.name}",
        "look": "card table wide" if len(table.shown_columns) > _NARROW_COLUMNS else "card table",
        "head": f"<h2>{markup(table.title, lang)}</h2>{buttons}",
        "body": body if count else caption(Text("page.no_rows"), lang),
    }


def _column(column: Column, lang: Language) -> tuple[str, list[str]]:
    values, shown = (
        [value.item() if hasattr(value, "item") else value for value in cells[:_SHOWN_ROWS]]
        for cells in (column.values, column.as_shown)
    )
    numeric = any(type(value) is int or isinstance(value, float) for value in values)
    texts = [_cell(value, column.spec, lang) for value in shown]
    wordy = not numeric and max(map(len, texts), default=0) > _UNBROKEN_LETTERS
    look = ' class="wordy"' if wordy else ' class="number"' if numeric else ""
    cells = [f"<td{look}>{text}</td>" for text in texts]
    header = _UNIT.sub(r'<span class="unit">\g<0></span>', markup(column.label, lang))
    return f'<th scope="col"{look}>{header}</th>', cells


def _cell(value: Any, spec: str, lang: Language) -> str:
    if isinstance(value, bool):
        value = Text("term.yes") if value else Text("term.no")
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, int | float):
        written = str(value) if isinstance(value, int) else number(value, lang, spec)
        return written.replace("inf", "∞").replace("-", "−")
    return markup(value, lang)


def notes_block(visit: Visit, notes: Sequence[Label], good: bool | None = None) -> Block:
    """The first note is the verdict, coloured if it is known to be `good` or bad."""
    tone = {True: "good", False: "bad", None: "plain"}[good]
    lines = "".join(f"<p>{unbroken(markup(note, visit.lang))}</p>" for note in notes)
    return {"name": "notes", "look": f"notes wide {tone}", "head": "", "body": lines}


def static_table(visit: Visit, table: Table) -> Component:
    return mounted(table_block(visit, table, downloads=False))


def static_notes(visit: Visit, notes: Sequence[Label], good: bool | None = None) -> Component:
    return mounted(notes_block(visit, notes, good))
