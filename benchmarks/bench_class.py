"""A class on one server, over loopback: 100 users move a slider once a second while two train plans run."""

import json
import random
import statistics
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from hashlib import blake2b
from http.client import HTTPConnection
from importlib import import_module
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import hump
from benchmarks.measure import Figure
from hump.files.scenario.link import encode_link

_USERS, _SECONDS, _PLANS = 100, 20, 2
_LONE_MOVES = 10
# The plots that a window of 1280 × 720 shows. Moves are under 2 s apart, so the page asks for no others.
_IN_SIGHT = {
    "overview": ("dots", "dots-histogram", "s-curve", "domain"),
    "rolling": ("scatter",),
    "s-curves": ("profile", "s-curves", "s-curves-time"),
    "modes": ("profile", "domain"),
    "intervals": ("profile", "time-distance"),
}


class Move(NamedTuple):
    wait_s: float
    asked: dict[str, Any]
    digest: bytes  # of the answer
    token: str  # in the answer
    scenario: hump.Scenario  # that the move should lead to


def _post(connection: HTTPConnection, name: str, **asked: Any) -> bytes:
    connection.request("POST", f"/api/{name}", json.dumps(asked), {"Content-Type": "application/json"})
    return connection.getresponse().read()


class User:
    """Opens a view with a seed of their own, and then asks as assets/shell/views.js does."""

    def __init__(self, host: str, view: str, seed: int) -> None:
        self.view, self.draws, self.connection = view, random.Random(seed), HTTPConnection(host, timeout=60)
        self.scenario = hump.Scenario(seed=seed, mode=hump.Mode(v1=6, v2=5.4))
        self.always: dict[str, Any] = {"tab": seed, "view": view}
        visit = {"s": encode_link(self.scenario)}
        self.shown = json.loads(_post(self.connection, "view", visit=visit, **self.always))

    def move(self, count: int) -> list[Move]:
        moves, start_s = [], time.perf_counter()
        for second in range(count):
            edit = {self.draws.choice(("v1", "v2")): round(self.draws.uniform(4.5, 6.5), 2)}
            self.scenario = self.scenario.replace(mode=self.scenario.mode.replace(**edit))
            blocks = self.shown.get("blocks", ())
            asked = self.always | {"visit": {"s": self.shown.get("s")}, "edits": edit}
            asked["have"] = [block["stamp"] for block in blocks if "stamp" in block]
            asked["unseen"] = [one["name"] for one in blocks if one["name"] not in _IN_SIGHT[self.view]]
            time.sleep(max(0, start_s + second + self.draws.random() - time.perf_counter()))
            sent_s = time.perf_counter()
            answer = _post(self.connection, "view", **asked)
            wait_s, self.shown = time.perf_counter() - sent_s, json.loads(answer)
            moves.append(Move(wait_s, asked, blake2b(answer).digest(), self.shown.get("s"), self.scenario))
        return moves


def _count_wrong(moves: list[Move]) -> int:
    """Against the user's own scenario, and the answer of another process that serves one user at a time."""
    alone = import_module("layouts.server").create_app().server.test_client()
    return sum(
        move.token != encode_link(move.scenario)
        or move.digest != blake2b(alone.post("/api/view", json=move.asked).data).digest()
        for move in moves
    )


def _class(host: str, view: str) -> list[Move]:
    users = [User(host, view, seed) for seed in range(_USERS)]
    with ThreadPoolExecutor(_USERS) as threads:
        return [move for own in threads.map(lambda user: user.move(_SECONDS), users) for move in own]


def measure(series_s: float) -> Iterator[Figure]:
    with import_module("tests.browser.driver").serving("-m", __name__, "--processes", "2") as url:
        host, alone_s, moves = urlsplit(url).netloc, {}, []
        for view in _IN_SIGHT:
            alone_s[view] = statistics.median(
                one.wait_s for one in User(host, view, _USERS).move(_LONE_MOVES)
            )
            yield Figure(f"{view}: a lone user's median wait", alone_s[view] * 1000, "ms")
        _post(HTTPConnection(host), "plan")
        for view in _IN_SIGHT:
            moves += (own := _class(host, view))
            slow_s = statistics.quantiles([move.wait_s for move in own], n=20)[-1]
            name = f"{view}: the 95th percentile in a class, against that"
            yield Figure(name, slow_s / alone_s[view], "times", "at most", 10)
        end = json.loads(_post(HTTPConnection(host), "usage"))
    yield Figure("train plans finished meanwhile", end["plans"], "", "at least", _PLANS)
    yield Figure("the peak memory of the server's two processes", end["peak_mb"], "MB", "at most", 1000)
    yield Figure(
        f"answers refused, wrong or another's, of {len(moves)}", _count_wrong(moves), "", "at most", 0
    )


def _peak_mb() -> float:
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # bytes on macOS, and otherwise kB
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def _serve() -> int:
    """The dashboard, with two more requests: to keep plans running in its pool, and to report on itself."""
    from hump.cli import main
    from layouts.shared.api import endpoint
    from layouts.shared.pool import POOL
    from layouts.shared.workers import WORKERS

    train, finished = hump.random_train(hump.example_hump()), []

    seeds = count()

    def plan_anew(progress: hump.Progress) -> object:
        return hump.plan_train(train, hump.Scenario(seed=next(seeds)), progress=progress)

    def keep_planning() -> None:
        while True:
            run = POOL.submit("train", plan_anew)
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
        return {"plans": sum(finished), "peak_mb": _peak_mb() + sum(one.do(_peak_mb) for one in WORKERS)}

    return main(["serve", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(_serve())
