"""How often the 95 % intervals of a fit hold the true figures, over many logs that the plain solver makes.

python -m benchmarks.calibration_coverage [LOGS [CUTS]]
"""

import io
import sys

import numpy as np

import hump
from tests.reference.logs import BREEZES, as_csv, figures_of, generated_rows, true_figures

KINDS = {
    "means": slice(0, 5),
    "sds": slice(5, 10),
    "bend factor": slice(10, 11),
    "exit errors": slice(11, 14),
}


def main(logs: int = 60, cuts: int = 500) -> None:
    yards, results = [hump.example_hump(), hump.example_hump("branched")], []
    for seed in range(logs):
        yard = yards[seed % 2]
        log = io.StringIO(as_csv(generated_rows(yard, cuts, 1000 + seed, weathers=BREEZES)))
        result = hump.calibrate(log, yard)
        after = result.to_dict()["check"]["after"]["share_inside"]["value"]
        results.append((figures_of(result), after, result.is_gamma is False, len(result.rows_set_aside)))
    figures, inside, flagged, set_aside = map(np.array, zip(*results, strict=True))
    (value, low, high), true = np.moveaxis(figures, -1, 0), true_figures()
    print(f"{logs} logs of {cuts} cuts, on the reference hump and the branched yard in turn")
    for name, kind in KINDS.items():
        told = np.isfinite(low[:, kind])
        covered, error = ((low <= true) & (true <= high))[:, kind][told], (value / true - 1)[:, kind][told]
        print(f"  {name:<12} {covered.mean():.1%} of {told.sum()} hold; mean error {error.mean():+.1%}")
    print(f"  inside the 90 % band {inside.mean():.1%}; flagged as not gamma {flagged.sum()} logs")
    print(f"  sound rows set aside {set_aside.sum()} of {logs * cuts}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
