"""TOML or JSON as plain data, at a bounded cost, and plain data as TOML."""

import json
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from hump.files.reading import check_not_huge, check_size, decode_text
from hump.text import InputError, Text, quoted

MAX_DOCUMENT_MB = 1  # TOML is slow to parse, and the largest real file is under 50 kB
MAX_DEPTH = 20
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){101}""")


def parse_document(data: bytes | str, limit_mb: int = MAX_DOCUMENT_MB) -> dict[str, Any]:
    """TOML, or JSON if it opens with a brace."""
    check_size(data)
    check_size(data, limit_mb)
    text = decode_text(data)
    try:
        document = _json(text) if text.lstrip().startswith("{") else _toml(text)
    except RecursionError:
        raise InputError(Text("files.too_deep", limit=MAX_DEPTH)) from None
    except InputError:
        raise
    except ValueError:  # Python refuses to convert thousands of digits
        raise InputError(Text("files.huge_number")) from None
    _check_plain(document, ())
    return document


def _toml(text: str) -> dict[str, Any]:
    if _ENDLESS_KEY.search(text):  # parsing a dotted key takes the square of its length
        raise RecursionError
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        lines = text.rstrip().split("\n")
        line, column = map(int, re.findall(r"\d+", place) or (len(lines), len(lines[-1]) + 1))
        raise _syntax_error("TOML", text, line, column, cause) from None


def _json(text: str) -> dict[str, Any]:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise _syntax_error("JSON", text, error.lineno, error.colno, error.msg) from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(Text("files.key_twice", key=quoted(key)))
        table[key] = value
    return table


def _syntax_error(syntax: str, text: str, line: int, column: int, cause: str) -> InputError:
    near = text.split("\n")[line - 1][max(0, column - 30) : column + 25].strip()
    why: Text | str = quoted(cause)
    if re.search(r"=\s*-?\d+,\d", near):
        why = Text("files.decimal_point")
    elif re.search("=\\s*[“”„«‘’]", near):
        why = Text("files.straight_quotes")
    elif "\u00a0" in near:
        why = Text("files.no_break_space")
    return InputError(
        Text("files.syntax", syntax=syntax, line=line, column=column, near=quoted(near), cause=why)
    )


def _check_plain(value: object, where: tuple[str | int, ...]) -> None:
    if len(where) > MAX_DEPTH:
        raise InputError(Text("files.too_deep", limit=MAX_DEPTH))
    check_not_huge(value, *where)
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            _check_plain(item, (*where, step))


def require_format(document: Mapping[str, object], newest: int, *where: str) -> None:
    if document.get("format") is None:
        raise InputError(Text("files.no_format", newest=newest), (*where, "format"))


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else toml_value(name)


def toml_value(value: object, *, bare_wholes: bool = False) -> str:
    """On one line. With `bare_wholes`, 3.0 is written 3."""
    if isinstance(value, dict):
        pairs = (
            f"{toml_key(key)} = {toml_value(item, bare_wholes=bare_wholes)}" for key, item in value.items()
        )
        return "{ " + ", ".join(pairs) + " }"
    if bare_wholes and isinstance(value, float) and value.is_integer():
        return str(int(value))
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")  # JSON's values are TOML's too
