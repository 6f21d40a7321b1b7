"""What every reader shares: size limits, paths, encodings, and TOML or JSON as plain data."""

import codecs
import json
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from hump.text import InputError, Text, quoted

MB = 1024 * 1024
MAX_FILE_MB = 5
MAX_DOCUMENT_MB = 1  # TOML is slow to parse, and the largest real file is under 50 kB
MAX_DEPTH = 20

AnyPath = str | os.PathLike[str]

_MARKS = {  # UTF-32 first: its little-endian mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff]")
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){101}""")


def check_size(data: bytes | str, limit_mb: int = MAX_FILE_MB) -> None:
    if len(data) > limit_mb * MB:
        raise InputError(Text("files.too_large", limit=limit_mb))


def read_path(path: AnyPath) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_FILE_MB * MB + 1)
    except FileNotFoundError:
        raise InputError(Text("files.not_found", path=quoted(path, 200))) from None
    except (OSError, ValueError) as error:
        raise InputError(Text("files.unreadable", path=quoted(path, 200), cause=_cause(error))) from None
    check_size(data)
    return data


def write_path(path: AnyPath, text: str) -> None:
    try:
        Path(path).write_bytes(text.encode())
    except (OSError, ValueError) as error:
        raise InputError(Text("files.unwritable", path=quoted(path, 200), cause=_cause(error))) from None


def _cause(error: Exception) -> str:
    return quoted(getattr(error, "strerror", None) or error)


def decode_text(data: bytes | str) -> str:
    """Text with `\\n` line ends, from UTF-8, UTF-16, UTF-32 or a Windows code page."""
    check_size(data)
    if isinstance(data, bytes):
        try:
            data = data.decode(_encoding(data))
        except UnicodeDecodeError:
            raise InputError(Text("files.not_text")) from None
    text = data.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n")
    if _NOT_TEXT.search(text):
        raise InputError(Text("files.not_text"))
    if not text.strip():
        raise InputError(Text("files.empty"))
    return text.replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    if b"\x00" in data.rstrip(b"\x00"):
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    as_utf8 = data.decode("utf-8", "ignore")
    broken = len(data) - len(as_utf8.encode())
    if broken <= len(as_utf8.encode()) - len(as_utf8.encode("ascii", "ignore")):
        return "utf-8"  # mostly sound UTF-8 is damaged UTF-8, not a code page
    accented = re.search(rb"[A-Za-z]{2}[\xc0-\xff]|[\xc0-\xff][A-Za-z]{2}", data)
    return "cp1252" if accented and not re.search(rb"[\xc0-\xff]{3}", data) else "cp1251"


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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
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


def _check_plain(value: Any, where: tuple[str | int, ...]) -> None:
    if len(where) > MAX_DEPTH:
        raise InputError(Text("files.too_deep", limit=MAX_DEPTH))
    if isinstance(value, int) and value.bit_length() > 128:
        raise InputError(Text("files.huge_number"), where)
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            _check_plain(item, (*where, step))
