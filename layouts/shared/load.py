"""Sharing one process among a class: long work gives way to sliders, and only so much of it runs at once."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from hump.text import InputError, Text
from hump.work import Progress

_PAUSE_PER_WORK = 19  # long work keeps a twentieth of the time, so that it still ends on a busy server
_LONGEST_PAUSE_S = 0.5
_LONGEST_TURN_S = 0.1
_HEAVY_WAIT_S = 10.0


class _Turn:
    """Requests go one at a time, since threads that share the interpreter all finish late, and cost more."""

    def __init__(self) -> None:
        self.begun, self.ended, self.overdue_s = threading.Event(), threading.Event(), 0.0

    def begin_after(self, ahead: "_Turn | None") -> None:
        """A slow request is overtaken. A long queue is not, or a busy server would never catch up."""
        if ahead:
            ahead.begun.wait()
            ahead.ended.wait(ahead.overdue_s - time.perf_counter())
        self.overdue_s = time.perf_counter() + _LONGEST_TURN_S
        self.begun.set()


is_worker = threading.Event()  # set in the processes of `workers`
_quiet = threading.Condition()
_turns: dict[int, _Turn] = {}  # by thread, in the order of arrival
_waiting_for_workers: set[int] = set()
_heavy = threading.BoundedSemaphore(2)
_heavy_or_waiting = threading.BoundedSemaphore(6)


@contextmanager
def interactive() -> Iterator[None]:
    """Somebody is waiting for this."""
    with _quiet:
        ahead = next(reversed(_turns.values()), None)
        turn = _turns[threading.get_ident()] = _Turn()
    try:
        turn.begin_after(ahead)
        yield
    finally:
        _step_back()


@contextmanager
def answered_elsewhere() -> Iterator[None]:
    """Somebody is waiting for another process, which needs the cores that long work would take."""
    _waiting_for_workers.add(threading.get_ident())
    try:
        yield
    finally:
        _step_back()


def _is_quiet() -> bool:
    return not (_turns or _waiting_for_workers)


def _step_back() -> None:
    with _quiet:
        _waiting_for_workers.discard(threading.get_ident())
        if turn := _turns.pop(threading.get_ident(), None):
            turn.ended.set()
        if _is_quiet():
            _quiet.notify_all()


def polite_progress() -> Progress:
    """A `Progress` that pauses at its steps while requests are being answered."""
    resumed_s = time.perf_counter()

    def give_way(share: float, stage: Text | None) -> None:
        nonlocal resumed_s
        if not _is_quiet():
            pause_s = min(_PAUSE_PER_WORK * (time.perf_counter() - resumed_s), _LONGEST_PAUSE_S)
            with _quiet:
                _quiet.wait_for(_is_quiet, pause_s)
            resumed_s = time.perf_counter()

    return Progress(give_way)


@contextmanager
def heavy() -> Iterator[None]:
    """For a request that may take seconds. Most of the server's threads are kept for the quick ones."""
    if is_worker.is_set():
        raise BlockingIOError  # it has one thread, so the server's own process takes the request back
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
