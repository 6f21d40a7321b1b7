"""Writing to a terminal or a pipe, whatever its encoding."""

import errno
import re
import shutil
import sys
import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

from hump.text import Label, Language, Text, quoted_path, say
from hump.work import Progress

_PLAINER = {
    **dict.fromkeys("“”«»", '"'),
    **dict.fromkeys("−–—─", "-"),
    **dict.fromkeys("\u00a0\u202f\u2009", " "),
    **{"’": "'", "ʼ": "'", "…": "...", "≥": ">=", "≤": "<=", "±": "+/-", "≈": "~", "×": "x", "·": "*"},
    **{"→": "->", "²": "^2", "°": "deg ", "‰": "per mille", "′": "'", "√": "sqrt"},
    **{"Σ": "sum ", "Δ": "d", "∞": "inf", "№": "No", "\u00ad": ""},
    **{
        letter: unicodedata.name(letter).split()[-1].lower()
        for letter in map(chr, range(ord("α"), ord("ω") + 1))
    },
    **dict(zip("іІїЇєЄґҐ", "iIiIеЕгГ", strict=True)),  # cp866 has no і or ґ, and KOI8-R none of these
}
_CYRILLIC = re.compile("[а-яА-Я]")
_QUIET_S = 0.5  # work that ends sooner shows no progress
_TERMINAL_EVERY_S, _LOG_EVERY_S = 0.1, 2.0


def write(text: str, stream: TextIO | None = None) -> None:
    """What a Windows code page lacks becomes plainer; if it lacks the whole alphabet, UTF-8 is written."""
    stream = stream or sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    try:
        if _fits(text, encoding):
            stream.write(text)
        elif _CYRILLIC.search(text) and not _fits("я", encoding) and hasattr(stream, "buffer"):
            plain = "".join(char if char.isalpha() else _plainer(char, "ascii") for char in text)
            stream.buffer.write(plain.encode())
        else:
            stream.write("".join(_plainer(char, encoding) for char in text))
        stream.flush()
    except OSError as error:
        if error.errno == errno.EINVAL:  # how Windows reports a closed pipe
            raise BrokenPipeError from None
        raise


def _plainer(char: str, encoding: str) -> str:
    bare = "".join(part for part in unicodedata.normalize("NFKD", char) if not unicodedata.combining(part))
    return next((form for form in (char, _PLAINER.get(char, bare)) if _fits(form, encoding)), "?")


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def printable(label: Label, lang: Language) -> str:
    """One line, without the control characters by which a user's text could steer a terminal."""
    return "".join(char if char.isprintable() else " " for char in say(label, lang))


def tell(label: Label, lang: Language) -> None:
    """A line on stderr, so that stdout holds only the result."""
    write(printable(label, lang) + "\n", sys.stderr)


def tell_all(labels: Iterable[Label], lang: Language) -> None:
    for label in labels:
        tell(label, lang)


def tell_written(path: object, lang: Language) -> None:
    tell(Text("cli.written", path=quoted_path(path)), lang)


def complain(label: Label, lang: Language) -> None:
    tell(Text("cli.complaint", reason=label), lang)


@contextmanager
def progress_on_stderr(lang: Language) -> Iterator[Progress]:
    """A `Progress` that keeps one line up to date on a terminal, and adds a line now and then to a log."""
    live = sys.stderr.isatty()
    due, shown, last = time.monotonic() + _QUIET_S, 0, ""

    def show(share: float, stage: Text | None) -> None:
        nonlocal due, shown, last
        if time.monotonic() < due:
            return
        due = time.monotonic() + (_TERMINAL_EVERY_S if live else _LOG_EVERY_S)
        line = f"{share * 100:3.0f} % {printable(stage or '', lang)}".rstrip()
        if live:
            line = line[: shutil.get_terminal_size().columns - 1].ljust(shown)
            shown = len(line)
        if line != last:
            write(f"\r{line}" if live else f"{line}\n", sys.stderr)
        last = line

    try:
        yield Progress(show)
    finally:
        if shown:
            write(f"\r{' ' * shown}\r", sys.stderr)
