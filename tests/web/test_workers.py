"""Views answered by a second process."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from hump.files.scenario.link import encode_link
from layouts.server import create_app, spread_views
from layouts.shared import workers
from layouts.shared.visit import opening_scenario
from layouts.views import live


@pytest.fixture
def worker(monkeypatch):
    monkeypatch.setattr(workers, "WORKERS", [])
    create_app()
    spread_views(2)
    pid = workers.WORKERS[0].do(os.getpid)
    yield pid
    os.kill(pid, signal.SIGTERM)
    workers._worker_of.cache_clear()


@pytest.mark.slow
def test_a_worker_answers_two_tabs_in_three_and_the_server_what_it_cannot(worker, monkeypatch):
    drawn_here, draw = [], live._drawn
    monkeypatch.setattr(live, "_drawn", lambda *given: drawn_here.append(given) or draw(*given))

    def three_tabs(**asked):
        """How many of their answers, which must be the same, this process drew."""
        drawn_here.clear()
        client, asked = create_app().server.test_client(), asked | {"view": "overview"}
        one, *others = (client.post("/api/view", json=asked | {"tab": tab}).json for tab in (7, 9, 11))
        assert others == [one, one] and "dots" in [block["name"] for block in one["blocks"]]
        return len(drawn_here)

    heavy = {"s": encode_link(opening_scenario().replace(replicas=10_001))}
    assert three_tabs(edits={"v1": 5.5}) == 1
    assert three_tabs(visit=heavy) == 3
    assert three_tabs(visit={"lang": "uk"}, edits={"v1": "fast"}) == 1
    os.kill(worker, signal.SIGTERM)
    assert three_tabs(edits={"v1": 5.5}) == 3


@pytest.mark.slow
def test_tasks_sent_at_once_each_get_their_own_answer(worker):
    """Some are larger than the pipe holds, both ways."""
    words = [f"task {number} " * 10 ** (number % 6) for number in range(120)]
    with ThreadPoolExecutor(16) as threads:
        answers = threads.map(
            workers.WORKERS[0].do, [partial(str.upper, word) for word in words], timeout=120
        )
        assert [answer == word.upper() for answer, word in zip(answers, words, strict=True)] == [True] * 120
