"""Writing a file so that a failure or a Ctrl-C leaves the old one as it was."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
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
