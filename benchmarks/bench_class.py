"""A class on one server, over loopback: 30 users move a slider once a second while two train plans run."""

import json
import random
import statistics
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from importlib import import_module
from typing import Any
from urllib.parse import urlsplit

import hump
from benchmarks.measure import Figure
from hump.files.scenario.link import encode_link

_USERS, _SECONDS, _PLANS = 30, 60, 2


def _post(connection: HTTPConnection, name: str, **asked: Any) -> dict[str, Any]:
    connection.request("POST", f"/api/{name}", json.dumps(asked), {"Content-Type": "application/json"})
    return json.load(connection.getresponse())


def _user(host: str, number: int, moves: int) -> list[tuple[float, bool]]:
    """Each move's wait, and whether its answer was wrong or somebody else's."""
    draws, connection, outcomes = random.Random(number), HTTPConnection(host, timeout=60), []
    scenario, start_s = hump.Scenario(seed=number), time.perf_counter()
    for move in range(moves):
        visit = {"s": encode_link(scenario)}
        scenario = scenario.replace(mode=hump.Mode(v1=6, v2=round(draws.uniform(3, 6), 2)))
        time.sleep(max(0, start_s + move + draws.random() - time.perf_counter()))
        sent_s = time.perf_counter()
        answer = _post(connection, "view", visit=visit, view="rolling", edits=scenario.mode.to_dict())
        wait_s = time.perf_counter() - sent_s
        arrival = next((b["body"] for b in answer.get("blocks", ()) if b["name"] == "table-arrival"), "")
        outcomes.append((wait_s, scenario, answer.get("s"), arrival))
    time.sleep(2)  # until the others have finished, since checking takes processor time
    return [
        (wait_s, token != encode_link(own) or f">{hump.roll(own).window_m.nominal:.2f}<" not in arrival)
        for wait_s, own, token, arrival in outcomes
    ]


def measure(series_s: float) -> Iterator[Figure]:
    with import_module("tests.browser.driver").serving("-m", __name__) as url:
        host = urlsplit(url).netloc
        alone_s = statistics.median(wait_s for wait_s, _ in _user(host, _USERS, 10))
        _post(HTTPConnection(host), "plan")
        with ThreadPoolExecutor(_USERS) as users:
            moves = users.map(lambda number: _user(host, number, _SECONDS), range(_USERS))
            time.sleep(_SECONDS / 2)
            midway = _post(HTTPConnection(host), "usage")
            waits_s, wrong = zip(*(move for user in moves for move in user), strict=True)
        end = _post(HTTPConnection(host), "usage")
    slow_s = statistics.quantiles(waits_s, n=20)[-1]
    yield Figure("a lone user's median wait", alone_s * 1000, "ms")
    yield Figure("the 95th percentile in a class, against that", slow_s / alone_s, "times", "at most", 5)
    yield Figure("answers refused, wrong or another user's", sum(wrong), "", "at most", 0)
    yield Figure("train plans finished meanwhile", end["plans"], "", "at least", _PLANS)
    yield Figure("the server's peak memory midway", midway["peak_mb"], "MB")
    yield Figure("  and at the end", end["peak_mb"], "MB", "at most", 1000)


def _serve() -> int:
    """The dashboard, with two more requests: to keep plans running in its pool, and to report on itself."""
    import resource

    from hump.cli import main
    from layouts.shared.api import endpoint
    from layouts.shared.pool import POOL

    train, finished = hump.random_train(hump.example_hump()), []

    def keep_planning() -> None:
        while True:
            run = POOL.submit("train", lambda progress: hump.plan_train(train, progress=progress))
            while POOL.find(run.id) and run.state in ("queued", "running"):
                time.sleep(0.25)
            finished.append(run.state == "done")

    @endpoint("plan")
    def plan(*asked: Any) -> dict[str, Any]:
        for _ in range(_PLANS):
            threading.Thread(target=keep_planning, daemon=True).start()
        return {}

    @endpoint("usage")
    def usage(*asked: Any) -> dict[str, Any]:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # bytes on macOS, and otherwise kB
        return {"plans": sum(finished), "peak_mb": peak / (1e6 if sys.platform == "darwin" else 1e3)}

    return main(["serve", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(_serve())
