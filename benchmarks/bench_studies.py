"""Every study at its defaults. The papers' four and the longest have targets."""

import time
from collections.abc import Iterator

import hump
from benchmarks.measure import Figure, peak_mb
from hump.studies.published import PAPERS
from hump.studies.settings import STUDIES
from hump.trains.memory import forget

_TARGETS = dict.fromkeys(PAPERS, 1000) | {"humping-speed": 1200}


def measure(series_s: float) -> Iterator[Figure]:
    hump.run_study("retarder-intervals", hump.Scenario(seed=2), trains=2, cuts=2)  # loads every kernel
    hump.run_study("sensitivity", hump.Scenario(seed=2), runs=2)  # and scipy.stats
    for name in STUDIES:
        forget()
        start = time.perf_counter()
        hump.run_study(name)
        series = (time.perf_counter() - start) / series_s
        yield Figure(
            name, series, "baseline series", "at most" if name in _TARGETS else None, _TARGETS.get(name)
        )
    for name in PAPERS:
        yield Figure(
            f"{name}, memory", peak_mb(f"import hump; hump.run_study({name!r})"), "MB", "at most", 1000
        )
