"""Writing to a terminal or a pipe, whatever its encoding."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from hump.text import Label, Language, Text, say
from hump.work import Progress

_PLAINER = {
    **dict.fromkeys("“”«»", '"'),
    **dict.fromkeys("−–—─", "-"),
    **dict.fromkeys("\u00a0\u202f\u2009", " "),
    **{"’": "'", "ʼ": "'", "…": "...", "≥": ">=", "≤": "<=", "±": "+/-", "≈": "~", "×": "x", "·": "*"},
    **{"→": "->", "²": "^2", "°": "deg ", "‰": "per mille", "χ": "chi", "σ": "sigma", "δ": "delta"},
}
_QUIET_S = 0.5  # work that ends sooner shows no progress
_TERMINAL_EVERY_S, _LOG_EVERY_S = 0.1, 2.0


def write(text: str, stream: TextIO | None = None) -> None:
    """Signs that a Windows code page lacks become plainer ones; if it lacks letters too, UTF-8 is written."""
    stream = stream or sys.stdout
    encoding = getattr(stream, "encoding", None) or "utf-8"
    if not _fits(text, encoding):
        text = "".join(char if _fits(char, encoding) else _PLAINER.get(char, char) for char in text)
    if _fits(text, encoding) or not hasattr(stream, "buffer"):
        stream.write(text)
    else:
        stream.buffer.write(text.encode(errors="replace"))
    stream.flush()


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


def complain(label: Label, lang: Language) -> None:
    tell(Text("cli.complaint", reason=label), lang)


@contextmanager
def progress_on_stderr(lang: Language) -> Iterator[Progress]:
    """A `Progress` that keeps one line up to date on a terminal, and adds a line now and then to a log."""
    live = sys.stderr.isatty()
    due, shown = time.monotonic() + _QUIET_S, 0

    def show(share: float, stage: Text | None) -> None:
        nonlocal due, shown
        if time.monotonic() < due:
            return
        due = time.monotonic() + (_TERMINAL_EVERY_S if live else _LOG_EVERY_S)
        line = f"{share * 100:3.0f} % {printable(stage or '', lang)}".rstrip()
        if live:
            line = line[: shutil.get_terminal_size().columns - 1].ljust(shown)
            shown = len(line)
        write(f"\r{line}" if live else f"{line}\n", sys.stderr)

    try:
        yield Progress(show)
    finally:
        if shown:
            write(f"\r{' ' * shown}\r", sys.stderr)
