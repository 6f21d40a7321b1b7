"""Long work: its threads, its progress, and how it is cancelled."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

from hump.model.value import Within
from hump.text import Text, about_field

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

THREADS = Within(1, 256, whole=True)
_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_watcher: ContextVar["Progress | None"] = ContextVar("watcher", default=None)


class Cancelled(Exception):
    """The work was stopped by `Progress.cancel`, and has no result.

    Examples
    --------
    >>> progress = hump.Progress()
    >>> progress.cancel()
    >>> try:
    ...     hump.run_study("five-zones", progress=progress)
    ... except hump.Cancelled:
    ...     print("stopped")
    stopped
    """


@dataclass
class Progress:
    """Watches long work, and can stop it. Any thread may read it, or call `cancel()`.

    Parameters
    ----------
    on_step
        Called often by the work, with the share done and the stage.
    share
        How much is done, from 0 to 1.
    stage
        What is being done, in words, or None.

    Examples
    --------
    >>> shares = []
    >>> progress = hump.Progress(lambda share, stage: shares.append(share))
    >>> plan = hump.plan_train(hump.random_train(cuts=2), progress=progress)
    >>> shares[-1]
    1
    """

    on_step: Callable[[float, Text | None], None] | None = None
    share: float = 0.0
    stage: Text | None = None
    _cancelled: threading.Event = field(default_factory=threading.Event, repr=False)

    def cancel(self) -> None:
        self._cancelled.set()

    def check(self) -> None:
        if self._cancelled.is_set():
            raise Cancelled

    def step(self, share: float, stage: Text | None = None) -> None:
        """Report the share done, from 0 to 1; raises `Cancelled` once cancelled."""
        self.check()
        self.share, self.stage = share, stage or self.stage
        if self.on_step:
            self.on_step(self.share, self.stage)

    def part(self, start: float, end: float) -> "Progress":
        """The progress of a piece of the work that takes it from `start` to `end`."""
        return Progress(
            lambda share, stage: self.step(start + share * (end - start), stage), _cancelled=self._cancelled
        )


@contextmanager
def watched(progress: Progress) -> Iterator[None]:
    """Inside the block, `progress` also steps before every chunk of replicas, to pause or cancel promptly."""
    token = _watcher.set(progress)
    try:
        yield
    finally:
        _watcher.reset(token)


def thread_count() -> int:
    """The threads that work may use here: all the processors, unless inside `threads`."""
    if limit := _threads.get():
        return limit
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1


@contextmanager
def threads(count: int | None) -> Iterator[None]:
    """Limit the threads that work uses inside a `with` block. Results never depend on it.

    Parameters
    ----------
    count
        From 1 to 256, or None for one on each processor.

    Yields
    ------
    None

    Examples
    --------
    >>> with hump.threads(1):
    ...     alone = hump.roll()
    >>> alone == hump.roll()
    True
    """
    with about_field("threads"):
        token = _threads.set(None if count is None else THREADS(count))
    try:
        yield
    finally:
        _threads.reset(token)


def in_threads(task: Callable[[Item], Outcome], items: Iterable[Item]) -> Iterator[Outcome]:
    """`map` on a pool of threads, in order, and only a little ahead of its reader, to bound memory."""
    items = list(items)
    count = min(thread_count(), len(items))
    if count <= 1:
        for item in items:
            if watcher := _watcher.get():
                watcher.step(watcher.share)
            yield task(item)
        return
    # Each worker counts as one thread, so a task that maps in its turn does not multiply them.
    with ThreadPoolExecutor(count, initializer=_threads.set, initargs=(1,)) as pool:
        pending: deque[Future[Outcome]] = deque()
        try:
            for item in items:
                pending.append(pool.submit(task, item))
                if len(pending) > 2 * count:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)
