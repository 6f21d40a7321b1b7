"""`python -m benchmarks [NAME ...]` runs each `bench_NAME.py`, on one thread unless it says otherwise."""

import importlib
import sys
from pathlib import Path

from benchmarks.measure import baseline_s
from hump.work import threads


def main(names: list[str]) -> None:
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    if unknown := set(names) - set(known):
        sys.exit(f"unknown benchmark {', '.join(sorted(unknown))}; choose from: {', '.join(known)}")
    for name in names or known:
        series_s = baseline_s()
        print(f"\n{name} (one baseline series: {series_s * 1000:.1f} ms)")
        with threads(1):
            for figure in importlib.import_module(f"benchmarks.bench_{name}").measure(series_s):
                verdict = ""
                if figure.target is not None:
                    excess = figure.value - figure.target
                    met = excess <= 0 if figure.bound == "at most" else excess >= 0
                    verdict = f"{figure.bound} {figure.target:g}: {'met' if met else 'MISSED'}"
                print(f"  {figure.name:<62}{figure.value:>10.2f} {figure.unit:<17}{verdict}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
