"""Timing and memory, for every benchmark."""

import subprocess
import sys
import time
from collections.abc import Callable
from typing import Literal, NamedTuple

from benchmarks import baseline
from hump.trains.memory import forget


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    bound: Literal["at most", "at least"] | None = None
    target: float | None = None


def best_s(work: Callable[[], object], repeats: int = 5, before: Callable[[], object] = forget) -> float:
    """The shortest of several runs, after one that warms up. Each starts with no cut's plan remembered."""
    work()
    times = []
    for _ in range(repeats):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def baseline_s() -> float:
    return best_s(baseline.series, 20)


def peak_mb(code: str) -> float:
    """The peak resident memory of a new Python process that runs `code`."""
    # Linux carries `ru_maxrss` over from the parent, so there the process's own high-water mark is read.
    report = (
        "import pathlib, re, resource; status = pathlib.Path('/proc/self/status')\n"
        "print(int(re.search(r'VmHWM:\\s*(\\d+)', status.read_text())[1]) * 1024 if status.exists()"
        " else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    done = subprocess.run([sys.executable, "-c", f"{code}\n{report}"], capture_output=True, check=True)
    return int(done.stdout.split()[-1]) / 1e6
