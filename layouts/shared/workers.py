"""Further processes that answer views, since one interpreter keeps only one core busy.

A view depends on its request alone, so any process can answer it. Jobs and heavy requests stay in the
server's own, which also does whatever a worker cannot.
"""

import multiprocessing
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import count
from typing import Any

from .load import answered_elsewhere, is_worker


class _Worker:
    def __init__(self, prepare: Callable[[], object]) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would take the server's socket along
        self._pipe, its_end = context.Pipe()
        self._sending, self._last_read = threading.Lock(), threading.Lock()
        context.Process(target=_work, args=(its_end, prepare), daemon=True).start()
        its_end.close()

    def do(self, task: Callable[[], Any]) -> Any:
        """None if the task failed, or the process has gone."""
        own_read = threading.Lock()
        with answered_elsewhere(), own_read, suppress(EOFError, OSError):
            with self._sending:  # at once, so that the worker need not wait for us between two tasks
                self._pipe.send(task)
                earlier_read, self._last_read = self._last_read, own_read
            with earlier_read:  # answers come in the order of the tasks
                return self._pipe.recv()


def _work(pipe: Any, prepare: Callable[[], object]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it ends with the server, when the pipe closes
    prepare()
    is_worker.set()
    with suppress(EOFError, OSError):
        while True:
            task, outcome = pipe.recv(), None
            with suppress(Exception):  # the server tries in its turn, and reports what goes wrong
                outcome = task()
            pipe.send(outcome)


WORKERS: list[_Worker] = []
_arrivals = count()


def start_workers(number: int, prepare: Callable[[], object]) -> None:
    """Returns when each has prepared itself."""
    WORKERS.extend(_Worker(prepare) for _ in range(number))
    for worker in WORKERS:
        worker.do(bool)


@lru_cache(4096)
def _worker_of(tab: int) -> _Worker | None:
    """Tabs are dealt out in turn, and each stays with the process whose caches hold its scenario.

    The server's own process gets half a share, since it also has everybody's HTTP and the jobs.
    """
    deal = [None, *WORKERS, *WORKERS]
    return deal[next(_arrivals) % len(deal)]


def in_its_process(tab: object, task: Callable[[], Any]) -> Any:
    worker = _worker_of(tab) if isinstance(tab, int) else None
    return (worker and worker.do(task)) or task()
