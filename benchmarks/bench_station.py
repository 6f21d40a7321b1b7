"""The station: its time against a bare SimPy queue, and how time and memory grow with the days."""

import random
import time
from collections.abc import Callable, Generator, Iterator
from typing import Any
from unittest.mock import patch

import simpy

from benchmarks.measure import Figure, peak_mb
from hump.station.simulate import simulate_station


def bare_queue(customers: int) -> None:
    """An M/M/1 queue as SimPy's manual writes it."""
    env, draw = simpy.Environment(), random.Random(1).expovariate
    server = simpy.Resource(env)

    def customer() -> Generator[Any, Any, None]:
        with server.request() as request:
            yield request
            yield env.timeout(draw(1.25))

    def source() -> Generator[Any, Any, None]:
        for _ in range(customers):
            yield env.timeout(draw(1))
            env.process(customer())

    env.process(source())
    env.run()


def events_in(work: Callable[[], object]) -> int:
    """The events that SimPy steps through, those of the dispatcher's forecasts included."""
    count, step = 0, simpy.Environment.step

    def counted(env: simpy.Environment) -> None:
        nonlocal count
        count += 1
        step(env)

    with patch.object(simpy.Environment, "step", counted):
        work()
    return count


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def measure(series_s: float) -> Iterator[Figure]:
    events = events_in(simulate_station)
    customers = round(events * 1000 / events_in(lambda: bare_queue(1000)))
    all_s = seconds(simulate_station)
    yield Figure("30 days x 10 runs, all three policies", all_s, "s", "at most", 5)
    yield Figure("  the same", all_s / series_s, "baseline series")
    yield Figure("  its events", events / 1000, "thousand")
    yield Figure(
        "  against a bare queue with as many", all_s / seconds(lambda: bare_queue(customers)), "times"
    )
    month_s = seconds(lambda: simulate_station(policy="dispatcher"))
    yield Figure("30 days x 10 runs, the dispatcher alone", month_s, "s", "at most", 5)
    longer_s = seconds(lambda: simulate_station(policy="dispatcher", days=300))
    yield Figure("300 days against 30", longer_s / month_s, "times", "at most", 11)
    code = "from hump.station.simulate import simulate_station; simulate_station(days=300).to_dict()"
    yield Figure("peak memory, 300 days x 10 runs, all three policies", peak_mb(code), "MB", "at most", 500)
