import pickle
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from hump import executors
from hump.executors import map_tasks, open_executor, task_progress
from hump.text import InputError
from hump.work import Cancelled, Progress, thread_count, threads


def test_outcomes_come_in_order_and_progress_reaches_one():
    shares = []
    with threads(3):
        outcomes = map_tasks(
            lambda n: time.sleep(0.01 * (5 - n)) or n * n,
            range(5),
            progress=Progress(lambda share, _: shares.append(share)),
        )
    assert outcomes == [0, 1, 4, 9, 16]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_each_worker_counts_as_one_thread():
    with threads(4):
        assert map_tasks(lambda _: thread_count(), range(3)) == [1, 1, 1]


def test_cancelling_stops_the_running_task_and_drops_the_rest():
    progress, begun = Progress(), []

    def endless(item):
        begun.append(item)
        progress.cancel()
        while True:
            task_progress().step(0.5)

    with threads(1), pytest.raises(Cancelled):
        map_tasks(endless, range(50), progress=progress)
    assert begun == [0]


def test_a_task_that_fails_stops_the_others():
    def task(item):
        while item == 0:
            task_progress().step(0)
        raise ZeroDivisionError

    before = threading.active_count()
    with threads(2), pytest.raises(ZeroDivisionError):
        map_tasks(task, range(2))
    assert threading.active_count() <= before


def test_tasks_pickle_for_other_processes():
    class Pickling(ThreadPoolExecutor):
        def submit(self, *call):
            return super().submit(*pickle.loads(pickle.dumps(call)))

    with Pickling(1) as executor:
        assert map_tasks(abs, [-1, 2], executor) == [1, 2]


def test_a_silent_address_is_refused(monkeypatch):
    monkeypatch.setattr(executors, "CONNECT_S", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match="no dask scheduler answers"), open_executor(address):
            pass


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"hump\[cluster\]"), open_executor("unused"):
        pass


@pytest.mark.slow
@pytest.mark.parametrize(("theirs", "said"), [(None, "not installed at"), ("0.1", r"has hump 0\.1")])
def test_a_cluster_without_our_hump_gets_one_line(theirs, said, monkeypatch):
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, processes=False, **loopback) as cluster:
        monkeypatch.setitem(sys.modules, "hump.version", theirs and SimpleNamespace(__version__=theirs))
        with pytest.raises(InputError, match=said), open_executor(cluster.scheduler_address):
            pass
