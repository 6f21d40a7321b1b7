"""Every string that a user reads, in English and Ukrainian.

A `Text` names an entry of the catalogue and is put into a language only when it is shown, so one result or
figure serves both. A plain `str` is always a user's own text, and is never read as markup.
"""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from numbers import Real
from string import Formatter
from typing import Any, Literal, NamedTuple, TypeVar

Language = Literal["en", "uk"]
LANGUAGES: tuple[Language, ...] = ("en", "uk")
Option = TypeVar("Option")

_MARKUP = re.compile(r"(</?(?:sub|i)>)")


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """All entries by `file.entry`, each a template per language."""
    return {
        f"{file.name.removesuffix('.toml')}.{name}": entry
        for file in (files(__package__) / "catalogue").iterdir()
        if file.name.endswith(".toml")
        for name, entry in tomllib.loads(file.read_text(encoding="utf-8")).items()
    }


class Run(NamedTuple):
    """A stretch of text in one style: "" (upright), "i" or "sub"."""

    text: str
    style: str = ""


class Text:
    """A catalogue entry with the values for its `{fields}`: numbers, strings, Texts, or lists of them."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: Any) -> None:
        self.key = key
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.key, self.values) == (other.key, other.values)

    def __hash__(self) -> int:
        return hash(self.key)

    def __str__(self) -> str:
        return say(self)

    def __repr__(self) -> str:
        """As a string's, so that a list of notes prints as sentences."""
        return repr(say(self))


Label = Text | str


def number(value: Any, lang: Language = "en", spec: str = "") -> str:
    """A number with the language's decimal mark. One that rounds to zero has no minus."""
    written = format(value, spec or ".10g")
    if written.startswith("-") and not written.strip("-0.%"):
        written = format(abs(value), spec or ".10g")
    return written.replace(",", "\u202f").replace(".", ",") if lang == "uk" else written


def runs(label: object, lang: Language = "en", spec: str = "") -> Iterator[Run]:
    """The label in styled stretches, for a renderer to escape and set."""
    if isinstance(label, Text):
        yield from _filled(label, lang)
    elif isinstance(label, list | tuple):
        for index, item in enumerate(label):
            if index:
                yield Run("; " if isinstance(item, float) and lang == "uk" else ", ")
            yield from runs(item, lang, spec)
    elif isinstance(label, Real) and not isinstance(label, bool):
        yield Run(number(label, lang, spec))
    else:
        yield Run(str(label))


def _filled(text: Text, lang: Language) -> Iterator[Run]:
    for literal, field, spec in _parsed(catalogue()[text.key][lang]):
        if literal.text:
            yield literal
        if field is not None:
            for run in runs(text.values[field], lang, spec):
                yield Run(run.text, run.style or literal.style)


@cache
def _parsed(template: str) -> list[tuple[Run, str | None, str]]:
    """Each literal stretch, with the field that follows it and that field's format."""
    style, pieces = "", []
    for part in _MARKUP.split(template):
        if _MARKUP.fullmatch(part):
            style = "" if part.startswith("</") else part[1:-1]
        else:
            pieces += [
                (Run(text, style), field, spec or "") for text, field, spec, _ in Formatter().parse(part)
            ]
    return pieces


def say(label: Label, lang: Language = "en") -> str:
    """The label as plain text: V<sub>1</sub> reads V1, and D<sub>st</sub> reads D_st."""
    if type(label) is str:
        return label
    return "".join(
        f"_{run.text}" if run.style == "sub" and not run.text.isdigit() else run.text
        for run in runs(label, lang)
    )


class InputError(ValueError):
    """Input that cannot be used. It is a `ValueError`, and its message names the field and the cause.

    Attributes
    ----------
    reason
        Why, in words.
    where
        The path to the field at fault, in which a list's items count from 0.

    Examples
    --------
    >>> try:
    ...     hump.Cut(mass_t=5)
    ... except hump.InputError as error:
    ...     print(error.where, error.reason)
    ('mass_t',) “5” is not allowed; give a number from 15 to 110 t
    """

    reason: Text
    where: tuple[str | int, ...]

    def __init__(self, reason: Text, where: tuple[str | int, ...] = ()) -> None:
        super().__init__(reason, where)
        self.reason = reason
        self.where = where

    @property
    def text(self) -> Text:
        """The reason, after the field's name if there is one."""
        if not self.where:
            return self.reason
        path = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in self.where)
        return Text("input.at", field=quoted(path.lstrip(".")), reason=self.reason)

    def __str__(self) -> str:
        return say(self.text)


@contextmanager
def about_field(*where: str | int) -> Iterator[None]:
    """An `InputError` of the block names this field, in place of any that it named."""
    try:
        yield
    except InputError as error:
        raise InputError(error.reason, where) from None


@contextmanager
def inside_field(*where: str | int) -> Iterator[None]:
    """The field that an `InputError` of the block names is a part of this one."""
    try:
        yield
    except InputError as error:
        raise InputError(error.reason, (*where, *error.where)) from None


@contextmanager
def retold(key: str, /, **values: object) -> Iterator[None]:
    """An `InputError` of the block becomes the `{reason}` in this entry of the catalogue."""
    try:
        yield
    except InputError as error:
        raise InputError(Text(key, reason=error.text, **values)) from None


def wrong_type(value: object, needed: Label, *where: str | int) -> InputError:
    return InputError(Text("input.wrong_type", given=type(value).__name__, needed=needed), where)


def not_allowed(value: object) -> Text:
    """What is wrong with a value. An empty field has nothing to quote."""
    shown = quoted(value)
    return Text("input.not_allowed", value=shown) if shown.strip() else Text("input.missing")


def not_one_of(value: object, allowed: Iterable[object], *where: str | int) -> InputError:
    return InputError(Text("input.choice", value=quoted(value), allowed=list(allowed)), where)


def check_choice(value: object, allowed: Iterable[object], *where: str | int) -> None:
    if value not in (options := list(allowed)):
        raise not_one_of(value, options, *where)


def chosen(name: object, options: Mapping[str, Option], *where: str | int) -> Option:
    """The option of this name, which may be anything that a user sent."""
    if not isinstance(name, str) or name not in options:
        raise not_one_of(name, options, *where)
    return options[name]


def quoted(value: object, limit: int = 60) -> str:
    """A user's value, cut down to fit a one-line message."""
    line = "".join(char if char.isprintable() else " " for char in str(value)[: limit + 1])
    return line if len(line) <= limit else line[:limit] + "…"


def quoted_path(path: object) -> str:
    """A path gets more room, since it is its end that names the file."""
    return quoted(path, 200)
