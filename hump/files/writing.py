"""What every writer shares: safe names, and files that a failure or a Ctrl-C leaves as they were."""

import os
import re
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import BinaryIO

from hump.files.reading import AnyPath
from hump.text import InputError, Text, quoted


def unwritable(path: AnyPath, error: Exception) -> InputError:
    cause = quoted(getattr(error, "strerror", None) or error)
    return InputError(Text("files.unwritable", path=quoted(path, 200), cause=cause))


@contextmanager
def replacing(path: AnyPath) -> Iterator[BinaryIO]:
    """A file to write, which takes the place of `path` only once it is complete."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".hump-{secrets.token_hex(6)}.part")
    try:
        try:
            with draft.open("xb") as file:
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None


def unique_names(names: Iterable[str]) -> Iterator[str]:
    """Names that are safe for files and sheets on any system; a repeated one gets a number."""
    used: set[str] = set()
    for name in names:
        stem = re.sub(r"[^A-Za-z0-9_]+", "-", name).strip("-") or "unnamed"
        numbered = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        unique = next(option for option in numbered if option.lower() not in used)
        used.add(unique.lower())
        yield unique
