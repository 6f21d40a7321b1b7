"""What every writer shares: safe names, and files that a failure or a Ctrl-C leaves as they were."""

import io
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO, BinaryIO, cast

from hump.files.reading import AnyPath, cause_of
from hump.text import InputError, Text, check_choice, quoted_path, wrong_type

Writable = AnyPath | IO[bytes] | IO[str]
_TEXT_FORMATS = ("csv", "svg")


def _unwritable(path: AnyPath, error: Exception) -> InputError:
    return InputError(Text("files.unwritable", path=quoted_path(path), cause=cause_of(error)))


def format_of(path: AnyPath) -> str:
    return Path(path).suffix.lower().lstrip(".")


def _draft_in(folder: Path) -> Path:
    return folder / f".hump-{secrets.token_hex(6)}.part"


def _inherit_access(draft: Path, target: Path) -> None:
    """The group, owner and permissions of the file that is replaced, as far as the system lets us."""
    with suppress(OSError, AttributeError):  # there may be no such file, and Windows has no `chown`
        old = target.stat()
        os.chown(draft, -1, old.st_gid)
        os.chown(draft, old.st_uid, -1)
    with suppress(OSError):
        shutil.copymode(target, draft)


def check_writable(path: AnyPath) -> None:
    target = Path(path)
    try:
        probe = _draft_in(Path(os.path.realpath(target)).parent)
        probe.touch(exist_ok=False)  # in a forbidden folder on Windows, `tempfile` retries almost for ever
        probe.unlink()
        if "\0" in target.name or target.exists():
            target.open("r+b").close()  # fails for a folder, or a workbook that Excel has open
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


@contextmanager
def replacing(path: AnyPath) -> Iterator[BinaryIO]:
    """A file to write, which takes the place of `path` only once it is complete."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    draft = _draft_in(target.parent)
    try:
        try:
            with draft.open("xb") as file:
                _inherit_access(draft, target)
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_path(path: AnyPath, content: bytes | str) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def format_for(target: Writable, format: str | None, allowed: Sequence[str]) -> str:
    """The format that was asked for, or else the one that the file's name ends in."""
    if not isinstance(target, str | os.PathLike) and not hasattr(target, "write"):
        raise wrong_type(target, Text("notebook.a_file"), "path")
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", None)
    if format is not None:
        format = str(format).lower().lstrip(".")
        check_choice(format, allowed, "format")
    elif isinstance(name, str | os.PathLike):
        check_choice(format := format_of(name), allowed)
    else:
        raise InputError(Text("notebook.needs_format", allowed=list(allowed)), ("format",))
    if isinstance(target, io.TextIOBase) and format not in _TEXT_FORMATS:
        raise InputError(Text("notebook.needs_binary", format=format.upper()), ("path",))
    return format


def write_to(target: Writable, content: bytes) -> None:
    """To a path, or to an open file, which stays open."""
    if isinstance(target, str | os.PathLike):
        write_path(target, content)
        return
    try:
        if isinstance(target, io.TextIOBase):
            target.write(content.decode("utf-8-sig").replace("\r\n", "\n"))
        else:
            cast(IO[bytes], target).write(content)
    except (OSError, ValueError, TypeError) as error:
        raise _unwritable(getattr(target, "name", type(target).__name__), error) from None


def unique_names(names: Iterable[str]) -> Iterator[str]:
    """Names that are safe for files and sheets on any system; a repeated one gets a number."""
    used: set[str] = set()
    for name in names:
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-") or "unnamed"
        numbered = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        unique = next(option for option in numbered if option.lower() not in used)
        used.add(unique.lower())
        yield unique
