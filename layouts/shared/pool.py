"""Long jobs: a few at a time, a short queue, and their results for a while."""

import logging
import secrets
import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from hump.text import InputError, Text
from hump.work import Cancelled, Progress, threads, watched

from .load import polite_progress

State = Literal["queued", "running", "done", "failed", "cancelled"]
RELOAD_S = 15.0  # a run outlives its page by this long, for a reload to find it


class Leaving(NamedTuple):
    asker: object  # the page that left; its last question may arrive after its farewell
    at_s: float


@dataclass(eq=False)
class Run:
    kind: str
    work: Callable[[Progress], Any] | None
    id: str = field(default_factory=lambda: secrets.token_urlsafe(18))
    progress: Progress = field(default_factory=polite_progress)
    state: State = "queued"
    result: Any = None
    failure: Text | None = None
    asked_at_s: float = field(default_factory=time.monotonic)
    left: Leaving | None = None

    def is_abandoned(self, patience_s: float) -> bool:
        now_s, left = time.monotonic(), self.left
        return now_s - self.asked_at_s > patience_s or bool(left and now_s - left.at_s > RELOAD_S)


class Pool:
    """A run that nobody asks about for `patience_s` is cancelled; a hidden tab asks only once a minute."""

    def __init__(self, workers: int = 2, queue: int = 8, kept: int = 40, patience_s: float = 90.0) -> None:
        self._workers, self._queue_limit, self._kept, self._patience_s = workers, queue, kept, patience_s
        self._lock = threading.RLock()
        self._queue: deque[Run] = deque()
        self._running: list[Run] = []
        self._ended: OrderedDict[str, Run] = OrderedDict()

    def submit(self, kind: str, work: Callable[[Progress], Any]) -> Run:
        with self._lock:
            if len(self._running) + len(self._queue) >= self._workers + self._queue_limit:
                raise InputError(Text("page.queue_full", limit=self._queue_limit))
            run = Run(kind, work)
            self._queue.append(run)
            self._advance()
            return run

    def find(self, run_id: object) -> Run | None:
        """Asking keeps a run alive, and its result in the store."""
        with self._lock:
            for run in (*self._running, *self._queue, *self._ended.values()):
                if run.id == run_id:
                    run.asked_at_s = time.monotonic()
                    if run.id in self._ended:
                        self._ended.move_to_end(run.id)
                    return run
            return None

    def ahead_of(self, run: Run) -> int:
        with self._lock:
            return self._queue.index(run) + len(self._running) if run in self._queue else 0

    def cancel(self, run: Run) -> None:
        with self._lock:
            if run.state in ("queued", "running"):
                run.progress.cancel()
                run.state = "cancelled"
                if run in self._queue:
                    self._queue.remove(run)
                    self._keep(run)

    def _advance(self) -> None:
        while self._queue and len(self._running) < self._workers:
            run = self._queue.popleft()
            run.state = "running"
            self._running.append(run)
            # Daemons, so that Ctrl-C stops the server without waiting for them.
            threading.Thread(target=self._work, args=(run,), daemon=True).start()
            threading.Thread(target=self._watch, args=(run,), daemon=True).start()

    def _watch(self, run: Run) -> None:
        while run in self._running:
            with self._lock:
                for other in (run, *self._queue):
                    if other.is_abandoned(self._patience_s):
                        self.cancel(other)
            time.sleep(min(1.0, self._patience_s / 4))

    def _work(self, run: Run) -> None:
        result, failure = None, None
        try:
            with threads(1), watched(run.progress):
                result = run.work(run.progress) if run.work else None
        except Cancelled:
            self.cancel(run)
        except InputError as error:
            failure = error.text
        except Exception:
            logging.getLogger(__name__).exception("A %s job failed", run.kind)
            failure = Text("page.crashed")
        with self._lock:
            if run.state == "running":  # one that was cancelled keeps no result, even if it reached its end
                run.result, run.failure = result, failure
                run.state = "failed" if failure else "done"
            self._running.remove(run)
            self._keep(run)
            self._advance()

    def _keep(self, run: Run) -> None:
        run.work = None
        self._ended[run.id] = run
        while len(self._ended) > self._kept:
            self._ended.popitem(last=False)


POOL = Pool()
