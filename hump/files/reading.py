"""What every reader shares: size limits, paths and encodings."""

import codecs
import os
import re
from contextlib import nullcontext
from pathlib import Path
from typing import IO

from hump.text import InputError, Text, quoted, quoted_path, wrong_type

MB = 1024 * 1024
MAX_FILE_MB = 5

AnyPath = str | os.PathLike[str]
Readable = AnyPath | IO[bytes] | IO[str]

_MARKS = {  # UTF-32 first: its little-endian mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff]")


def check_size(data: bytes | str, limit_mb: int = MAX_FILE_MB) -> None:
    if len(data) > limit_mb * MB:
        raise InputError(Text("files.too_large", limit=limit_mb))


def check_not_huge(value: object, *where: str | int) -> None:
    """Python's whole numbers have no end, and a long enough one can be neither printed nor made a float."""
    if isinstance(value, int) and value.bit_length() > 128:
        raise InputError(Text("files.huge_number"), where)


def read_path(path: Readable) -> bytes:
    """The content of the file at a path, or the rest of an open file, which stays open."""
    is_path = isinstance(path, str | os.PathLike)
    if not is_path and not hasattr(path, "read"):
        raise wrong_type(path, Text("notebook.a_file"))
    name = quoted_path(path if is_path else getattr(path, "name", type(path).__name__))
    try:
        with Path(path).open("rb") if isinstance(path, str | os.PathLike) else nullcontext(path) as file:
            data = _at_most(file, MAX_FILE_MB * MB + 1)
            was_at_end = not data and file.seekable() and file.tell() > 0
    except FileNotFoundError:
        raise InputError(Text("files.not_found", path=name)) from None
    except UnicodeDecodeError:
        raise InputError(Text("notebook.wrong_encoding")) from None
    except (OSError, ValueError) as error:
        raise InputError(Text("files.unreadable", path=name, cause=cause_of(error))) from None
    if was_at_end:
        raise InputError(Text("notebook.read_to_end"))
    check_size(data)
    return data


def _at_most(file: IO[bytes] | IO[str], size: int) -> bytes:
    """A pipe may give less than it is asked for, and more later."""
    data = bytearray()
    while len(data) < size and (part := file.read(size - len(data))):
        data += part.encode(errors="surrogatepass") if isinstance(part, str) else part
    return bytes(data)


def cause_of(error: Exception) -> str:
    """Why a file cannot be used, in the system's words."""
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
    if data.rstrip(b"\x00").count(0) > len(data) / 50:  # in UTF-16 every digit and space has one
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    as_utf8 = data.decode("utf-8", "ignore")
    broken = len(data) - len(as_utf8.encode())
    if broken <= len(as_utf8.encode()) - len(as_utf8.encode("ascii", "ignore")):
        return "utf-8"  # mostly sound UTF-8 is damaged UTF-8, not a code page
    accented = re.search(rb"[A-Za-z]{2}[\xc0-\xff]|[\xc0-\xff][A-Za-z]{2}", data)
    return "cp1252" if accented and not re.search(rb"[\xc0-\xff]{3}", data) else "cp1251"
