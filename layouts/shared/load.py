"""Sharing one process among a class: long work gives way to sliders, and only so much of it runs at once."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from hump.text import InputError, Text
from hump.work import Progress

_GIVE_WAY_S = 0.02  # at each step; bounded, so that long work still ends on a busy server
_HEAVY_WAIT_S = 10.0

_quiet = threading.Condition()
_answering: set[int] = set()
_heavy = threading.BoundedSemaphore(2)
_heavy_or_waiting = threading.BoundedSemaphore(6)


@contextmanager
def interactive() -> Iterator[None]:
    """Somebody is waiting for this."""
    _answering.add(threading.get_ident())
    try:
        yield
    finally:
        _step_back()


def _step_back() -> None:
    with _quiet:
        _answering.discard(threading.get_ident())
        _quiet.notify_all()


def polite_progress() -> Progress:
    """A `Progress` that pauses at its steps while requests are being answered: they share one interpreter."""

    def give_way(share: float, stage: Text | None) -> None:
        if _answering:
            with _quiet:
                _quiet.wait_for(lambda: not _answering, _GIVE_WAY_S)

    return Progress(give_way)


@contextmanager
def heavy() -> Iterator[None]:
    """For a request that may take seconds. Most of the server's threads are kept for the quick ones."""
    _step_back()
    with _held(_heavy_or_waiting, 0), _held(_heavy, _HEAVY_WAIT_S):
        yield


@contextmanager
def _held(places: threading.BoundedSemaphore, wait_s: float) -> Iterator[None]:
    if not places.acquire(timeout=wait_s):
        raise InputError(Text("page.busy"))
    try:
        yield
    finally:
        places.release()
