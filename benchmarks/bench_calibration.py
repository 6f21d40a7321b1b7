"""A fit to measured speeds, reading included, on the branched yard. Making the log takes minutes."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import hump
from benchmarks.measure import Figure, peak_mb
from tests.reference.logs import BREEZES, as_csv, generated_rows


def measure(series_s: float) -> Iterator[Figure]:
    yard = hump.example_hump("branched")
    rows = list(generated_rows(yard, 20_000, seed=1, weathers=BREEZES))
    # A weather station gives every row its own figures, and then no two cuts share a course.
    gusty = [row | {"temperature": row["temperature"] + at / 1000} for at, row in enumerate(rows[:2000])]
    hump.calibrate()  # loads the kernel and SciPy
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")

        def series(chosen: list) -> float:
            log.write_text(as_csv(chosen), encoding="utf-8")
            start = time.process_time()
            hump.calibrate(log, yard)
            return (time.process_time() - start) / series_s

        yield Figure("2,000 cuts", usual := series(rows[:2000]), "baseline series", "at most", 1000)
        yield Figure("2,000 cuts, each in its own weather", series(gusty), "baseline series", "at most", 1000)
        yield Figure("20,000 cuts, against 2,000", series(rows) / usual, "times as long", "at most", 11)
        code = f"import hump; hump.calibrate({str(log)!r}, hump.example_hump('branched'))"
        yield Figure("20,000 cuts, memory", peak_mb(code), "MB", "at most", 1000)
