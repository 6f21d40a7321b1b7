"""Independent tasks on any `concurrent.futures.Executor`: threads here, or a dask cluster."""

import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from hump.text import InputError, Text, quoted
from hump.version import __version__
from hump.work import Progress, thread_count, threads

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

CONNECT_S = 3.0  # for the scheduler to answer, and again for a first worker to join
NO_WORKERS_S = 15.0  # a nanny restarts a lost worker sooner than this
POLL_S = 0.05
_task_progress: ContextVar[Progress | None] = ContextVar("task_progress", default=None)


@contextmanager
def open_executor(scheduler: str | None = None) -> Iterator[Executor]:
    """As many threads as `thread_count` allows, or the dask cluster whose scheduler has this address."""
    executor = ThreadPoolExecutor(thread_count()) if scheduler is None else _Cluster(scheduler)
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)


def map_tasks(
    task: Callable[[Item], Outcome],
    items: Iterable[Item],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[Outcome]:
    """`task` of every item, in order; on threads without an `executor`. Task and items must pickle.

    The first error, or `Cancelled`, drops the tasks that have not begun and stops those that run in this
    process at their next `task_progress().step`.
    """
    progress = progress or Progress()
    if executor is None and thread_count() == 1:
        return _in_turn(task, list(items), progress)
    if executor is None:
        with open_executor() as executor:
            return map_tasks(task, items, executor, progress)
    progress.check()
    parts: dict[Future[Outcome], Progress] = {}
    try:
        for item in items:
            part = Progress()
            parts[executor.submit(_Task(task, part), item)] = part
        pending = set(parts)
        while pending:
            done, pending = wait(pending, POLL_S, FIRST_COMPLETED)
            if isinstance(executor, _Cluster):
                executor.check()
                if any(future.exception() for future in done if not future.cancelled()):
                    executor.check_installed()  # a worker may have joined late
            for future in done:
                future.result()
            progress.step(1 - sum(1 - parts[future].share for future in pending) / len(parts))
        return [future.result() for future in parts]
    finally:
        for future in parts:
            future.cancel()
        for part in parts.values():
            part.cancel()


def _in_turn(task: Callable[[Item], Outcome], items: list[Item], progress: Progress) -> list[Outcome]:
    """In the caller's own thread, so that a `progress` which pauses at a step pauses the work itself."""
    outcomes = []
    for index, item in enumerate(items):
        part = progress.part(index / len(items), (index + 1) / len(items))
        part.step(0)
        outcomes.append(_Task(task, part)(item))
        part.step(1)
    return outcomes


def task_progress() -> Progress:
    """Inside a task of `map_tasks`, its own progress. A long task steps it, and so can be stopped."""
    return _task_progress.get() or Progress()


class _Task:
    """Runs a task as one thread, so that a task which maps in its turn does not multiply them."""

    def __init__(self, task: Callable[[Any], Any], progress: Progress | None = None) -> None:
        self.task, self.progress = task, progress

    def __reduce__(self) -> tuple[Any, ...]:
        return _Task, (self.task,)  # progress cannot leave its process

    def __call__(self, item: Any) -> Any:
        token = _task_progress.set(self.progress)
        try:
            with threads(1):
                return self.task(item)
        finally:
            _task_progress.reset(token)


def _greet(address: str) -> None:
    """dask limits the time to connect, but waits for ever on a port that accepts and then says nothing."""
    import asyncio

    from distributed import Security
    from distributed.comm import connect

    async def greet() -> None:
        channel = await connect(address, CONNECT_S, **Security().get_connection_args("client"))
        await channel.close()

    with ThreadPoolExecutor(1) as aside:  # in a notebook, this thread already runs an event loop
        aside.submit(asyncio.run, asyncio.wait_for(greet(), CONNECT_S)).result()


class _Cluster(Executor):
    """A dask cluster that says so when it cannot work, where dask itself would wait for ever."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(Text("executor.no_extra"), ("scheduler",)) from None
        self._address = quoted(address)
        try:
            address = address.strip() or "none://"
            _greet(address)
            self._client = Client(address, timeout=CONNECT_S, set_as_default=False)
        except Exception:  # a malformed address and a silent one raise many kinds
            raise self._error("executor.no_answer") from None
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_S)
            self.check_installed()
        except TimeoutError:
            self._client.close()
            raise self._error("executor.no_workers") from None
        except InputError:
            self._client.close()
            raise
        self._executor = self._client.get_executor(pure=False)
        self._workers_seen = time.monotonic()

    def _error(self, key: str, **facts: str) -> InputError:
        return InputError(Text(key, **{"address": self._address} | facts), ("scheduler",))

    def check_installed(self) -> None:
        """The scheduler and every worker unpickle our tasks, so each needs this very version."""

        def installed() -> str | None:  # nested, so that it travels as code and not as a name within hump
            try:
                from hump.version import __version__ as theirs
            except ImportError:
                return None
            return theirs

        found = {self._address: self._client.run_on_scheduler(installed)}
        for address, theirs in (found | self._client.run(installed, on_error="ignore")).items():
            if theirs != __version__:
                key = "executor.other_version" if theirs else "executor.not_installed"
                raise self._error(key, address=quoted(address), theirs=quoted(theirs), ours=__version__)

    def submit(self, fn: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        self._workers_seen = time.monotonic()
        return self._executor.submit(fn, *args, **kwargs)

    def check(self) -> None:
        if self._client.status != "running":
            raise self._error("executor.no_answer")
        unseen_s = time.monotonic() - self._workers_seen
        if unseen_s < 1:
            return
        try:
            workers = self._client.nthreads()
        except OSError:
            raise self._error("executor.no_answer") from None
        if workers:
            self._workers_seen = time.monotonic()
        elif unseen_s > NO_WORKERS_S:
            raise self._error("executor.no_workers")

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._client.close()
