import threading
import time

import pytest

import hump
from hump.text import InputError, Text
from layouts.shared import load
from layouts.shared.pool import Pool


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def endless(progress):
    while True:
        progress.step(0.5)
        time.sleep(0.005)


def test_a_full_queue_says_so_and_moves_on():
    pool = Pool(workers=1, queue=1)
    first, second = pool.submit("a", endless), pool.submit("a", lambda progress: 42)
    assert (first.state, second.state, pool.ahead_of(second)) == ("running", "queued", 1)
    with pytest.raises(InputError, match="queue of long jobs is full"):
        pool.submit("a", endless)
    pool.cancel(first)
    until(lambda: second.state == "done")
    assert (first.state, second.result) == ("cancelled", 42)


def test_a_cancelled_run_has_no_result_even_if_it_reaches_its_end():
    pool, gate = Pool(workers=1), threading.Event()
    run, after = pool.submit("a", lambda progress: gate.wait()), pool.submit("a", lambda progress: 1)
    pool.cancel(run)
    gate.set()
    until(lambda: after.state == "done")
    assert (run.state, run.result) == ("cancelled", None)


def test_runs_that_nobody_asks_after_end_whether_running_or_queued():
    pool = Pool(workers=1, patience_s=0.05)
    runs = [pool.submit("a", endless) for _ in range(3)]
    until(lambda: all(run.state == "cancelled" for run in runs))


def test_only_the_results_last_used_are_kept():
    pool, runs = Pool(kept=2), []
    for _ in range(3):
        runs.append(pool.submit("a", lambda progress: 1))
        until(lambda: runs[-1].state == "done")
        pool.find(runs[0].id)
    assert [pool.find(run.id) for run in runs] == [runs[0], None, runs[2]]
    assert len(runs[0].id) >= 22  # 128 bits in base64


@pytest.mark.parametrize(
    ("error", "said"),
    [(InputError(Text("input.missing")), "value is needed"), (KeyError("secret"), "unexpected")],
)
def test_a_failure_is_explained_without_its_insides(error, said):
    def failing(progress):
        raise error

    run = Pool().submit("a", failing)
    until(lambda: run.state == "failed")
    assert said in str(run.failure)
    assert "secret" not in str(run.failure)


def test_heavy_requests_beyond_the_limit_are_told_that_the_server_is_busy(monkeypatch):
    monkeypatch.setattr(load, "_HEAVY_WAIT_S", 0)
    with load.heavy(), load.heavy(), pytest.raises(InputError, match="busy"), load.heavy():
        pass
    with load.heavy(), load.heavy():  # the places are free again
        pass


@pytest.mark.parametrize("answering", [load.interactive, load.answered_elsewhere])
def test_long_work_waits_while_a_request_is_answered(monkeypatch, answering):
    monkeypatch.setattr(load, "_PAUSE_PER_WORK", 1e9)
    monkeypatch.setattr(load, "_LONGEST_PAUSE_S", 30)
    progress = load.polite_progress()
    worker = threading.Thread(target=progress.step, args=(0.5,))
    with answering():
        worker.start()
        until(lambda: progress.share == 0.5)
        worker.join(0.05)
        assert worker.is_alive()
    worker.join(10)
    assert not worker.is_alive()


def requests_behind_an_open_one(count, answer):
    """Their threads, which have all joined the queue."""
    waiting, threads = len(load._turns), []

    def request(number):
        with load.interactive():
            answer(number)

    for number in range(count):
        threads.append(threading.Thread(target=request, args=(number,), daemon=True))
        threads[-1].start()
        until(lambda: len(load._turns) == waiting + len(threads))
    return threads


def test_requests_keep_their_turns_in_a_queue_that_is_longer_than_any_turn(monkeypatch):
    monkeypatch.setattr(load, "_LONGEST_TURN_S", 1.0)
    steps = []

    def answer(number):
        steps.append(number)
        time.sleep(0.15)
        steps.append(number)

    with load.interactive():
        threads = requests_behind_an_open_one(12, answer)
    for thread in threads:
        thread.join(30)
    assert steps == sorted([*range(12)] * 2)


def test_slow_requests_are_overtaken():
    """None of them ends until all have begun."""
    all_begun = threading.Barrier(5, timeout=30)
    with load.interactive():
        threads = requests_behind_an_open_one(4, lambda number: all_begun.wait())
        all_begun.wait()
    for thread in threads:
        thread.join(30)
    assert load._is_quiet()


def test_work_that_reports_no_progress_is_still_cancelled_between_chunks_of_replicas():
    def silent(progress):
        progress.cancel()
        hump.roll()

    run = Pool().submit("a", silent)
    until(lambda: run.state not in ("queued", "running"))
    assert run.state == "cancelled"
