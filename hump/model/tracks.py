"""Sets of track numbers, as people write them: `1, 5, 6, 11-18`."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import Annotated

from hump.model.value import Check, Within
from hump.text import InputError, Text, quoted

MAX_TRACKS = 64
TRACK_NUMBER = Within(1, 999_999_999, whole=True)
TrackNumber = Annotated[int, TRACK_NUMBER]
_RANGE = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?", re.ASCII)


def read_tracks(written: str) -> tuple[int, ...]:
    """Numbers and ranges, parted by commas, semicolons or spaces. Any dash will do."""
    tracks: set[int] = set()
    for word in re.findall(r"[^\s,;]+", re.sub(r"\s*(?:[-‐‑–—−…]|\.\.+)\s*", "-", written)):
        found = _RANGE.fullmatch(word)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last:
            raise InputError(Text("yard.not_tracks", value=quoted(written)))
        tracks.update(range(first, min(last, first + MAX_TRACKS) + 1))
        if len(tracks) > MAX_TRACKS:
            raise InputError(Text("yard.too_many_tracks", limit=MAX_TRACKS))
    return tuple(sorted(tracks))


def write_tracks(tracks: Iterable[int]) -> str:
    """Three or more numbers in a row become a range."""
    words = []
    for _, group in groupby(enumerate(sorted(tracks)), lambda pair: pair[1] - pair[0]):
        run = [str(track) for _, track in group]
        words += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return ", ".join(words)


class _TrackSet(Check):
    def __call__(self, value: object) -> object:
        if isinstance(value, str):
            return read_tracks(value) or None
        if isinstance(value, int | float):
            value = [value]
        if not isinstance(value, list | tuple | set | frozenset | range):
            return value
        if len(value) > MAX_TRACKS:
            raise InputError(Text("yard.too_many_tracks", limit=MAX_TRACKS))
        if not value:
            raise InputError(Text("yard.no_tracks_in_row"))
        return tuple(sorted({TRACK_NUMBER(track) for track in value}))


Tracks = Annotated[tuple[int, ...] | None, _TrackSet()]  # None stands for all of a yard's tracks
