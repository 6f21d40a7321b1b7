"""How a value or a result shows itself in a notebook: a heading, some sentences and tables, as HTML."""

import html
from collections.abc import Iterable, Sequence
from itertools import islice
from numbers import Integral, Real
from typing import NamedTuple

from hump.text import LANGUAGES, Label, Language, Text, check_choice, number, runs

MOST_ROWS = 60
_NONE = "–"
_NO_FORMULAS = "tex2jax_ignore mathjax_ignore"  # or Jupyter would set a user's text between $ signs as one


class Field(NamedTuple):
    """A column of a `Listing`."""

    label: Label
    cells: Sequence[object]  # numbers, labels, or None
    spec: str = ""


class Listing(NamedTuple):
    title: Label
    fields: Sequence[Field]
    code: str = ""  # that gives the whole of it


class Card(NamedTuple):
    title: Label
    sentences: Sequence[Label] = ()
    listings: Sequence[Listing] = ()  # all but the first are folded


class Html(str):
    """Text that a notebook shows as HTML."""

    def _repr_html_(self) -> str:
        return str(self)


class Displayed:
    """Whatever has a `_card` shows itself in a notebook."""

    def _card(self) -> Card:
        raise NotImplementedError

    def to_html(self, lang: Language = "en") -> str:
        """What a notebook shows of it. As a cell's last line, this shows it in the language that you choose.

        Parameters
        ----------
        lang
            "en" or "uk".

        Returns
        -------
        str
            A piece of HTML with no scripts, in which users' text is escaped.

        Examples
        --------
        >>> "Базова гірка" in hump.example_hump().to_html("uk")
        True
        """
        check_choice(lang, LANGUAGES, "lang")
        return Html(html_of(self._card(), lang))

    def _repr_html_(self) -> str:
        return html_of(self._card())


def html_of(card: Card, lang: Language = "en") -> str:
    title, sentences, listings = card
    parts = [f"<p><strong>{markup(title, lang)}</strong></p>"]
    parts += [f"<p>{markup(sentence, lang)}</p>" for sentence in sentences]
    filled = [listing for listing in listings if len(listing.fields[0].cells)]
    parts += [_folding(listing, lang, is_open=not place) for place, listing in enumerate(filled)]
    return f'<div class="hump {_NO_FORMULAS}" lang="{lang}">\n' + "\n".join(parts) + "\n</div>"


def markup(label: object, lang: Language) -> str:
    """A label as HTML, with users' text escaped."""
    return "".join(
        f"<{style}>{html.escape(text)}</{style}>" if style else html.escape(text)
        for text, style in runs(label, lang)
    )


def _folding(listing: Listing, lang: Language, is_open: bool) -> str:
    code = f" <code>{html.escape(listing.code)}</code>" if listing.code else ""
    left_out = len(listing.fields[0].cells) - MOST_ROWS
    more = f"<p>{markup(Text('notebook.more_rows', count=left_out), lang)}</p>" if left_out > 0 else ""
    return (
        f"<details{' open' * is_open}>"
        f'<summary style="cursor:pointer">{markup(listing.title, lang)}{code}</summary>\n'
        f'<div style="overflow-x:auto">{_table(listing.fields, lang)}</div>{more}</details>'
    )


def _table(fields: Sequence[Field], lang: Language) -> str:
    sides = ["right" if any(isinstance(cell, Real) for cell in one.cells) else "left" for one in fields]

    def row(tag: str, cells: Iterable[str]) -> str:
        aligned = zip(sides, cells, strict=True)
        inner = "".join(f'<{tag} style="text-align:{side}">{cell}</{tag}>' for side, cell in aligned)
        return f"<tr>{inner}</tr>\n"

    columns = ([_cell(cell, one.spec, lang) for cell in islice(one.cells, MOST_ROWS)] for one in fields)
    header = row("th", (markup(one.label, lang) for one in fields))
    body = "".join(row("td", cells) for cells in zip(*columns, strict=True))
    return (
        f'<table class="dataframe" style="margin-left:0"><thead>{header}</thead><tbody>{body}</tbody></table>'
    )


def _cell(cell: object, spec: str, lang: Language) -> str:
    if cell is None:
        return _NONE
    if isinstance(cell, Real) and not isinstance(cell, Integral):
        return html.escape(number(cell, lang, spec))
    return markup(cell, lang)
