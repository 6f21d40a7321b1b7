"""Rows whose readings no resistance can explain, and whether the others scatter as much as they should."""

from typing import NamedTuple

import numpy as np
from scipy import special

from hump.calibration.evidence import Evidence
from hump.calibration.likelihood import in_resistance

_HIGHEST_N_KN = 20.0
_FALSE_ALARM = 1e-6  # the chance that a sound row is set aside
_MOST_ALLOWED_SCATTER = 3.0  # times the stated one; past it, the rows are taken to be wrong
_FACTORS = np.geomspace(0.1, 5, 60)


class Screened(NamedTuple):
    """Arrays by cut."""

    fault: np.ndarray  # "", or the cause: "gains", "loses", "stops" or "disagrees"
    resistance_n_kn: np.ndarray  # what suits its readings best, whether or not a wagon can have it


def screen(evidence: Evidence) -> Screened:
    """No law is used, so a bad runner is never set aside for being rare."""
    # The factor that suits most rows, whatever the others say.
    factor = min(_FACTORS, key=lambda one: np.minimum(_misfit(evidence, one)[0], 25).sum())
    misfit, best_n_kn = _misfit(evidence, factor)
    spare = ~evidence.stopped & (evidence.residuals > 1)
    ratios = misfit[spare] / special.chdtri(evidence.residuals[spare] - 1, 0.5)
    allowed = np.clip(np.median(ratios), 1, _MOST_ALLOWED_SCATTER**2) if spare.any() else 1
    limit = allowed * special.chdtri(evidence.residuals + evidence.stopped, _FALSE_ALARM)
    while_moving = _misfit(evidence._replace(stop=0 * evidence.stop), factor)[0]
    causes = {
        "": misfit <= limit,
        "stops": while_moving <= limit,
        "gains": best_n_kn < 0,
        "loses": best_n_kn > _HIGHEST_N_KN,
    }
    return Screened(np.select(list(causes.values()), list(causes), "disagrees"), best_n_kn)


def scatter_ratio(evidence: Evidence, factor: float) -> float:
    """How far the readings of a cut disagree among themselves, over what is expected; 1 if in doubt."""
    spare = evidence.of(~evidence.stopped & (evidence.residuals > 1))
    if not (freedom := (spare.residuals - 1).sum()):
        return 1.0
    variance = _misfit(spare, factor)[0].sum() / freedom
    is_clear = abs(np.log(max(variance, 1e-9))) > max(4 * np.sqrt(2 / freedom), np.log(1.3))
    return float(np.sqrt(variance)) if is_clear else 1.0


def _misfit(evidence: Evidence, factor: float) -> tuple[np.ndarray, np.ndarray]:
    """The least sum of squared residuals at any possible resistance, and the best resistance of all."""
    turn = in_resistance(factor)
    squares, stop = turn.T @ evidence.squares @ turn, evidence.stop @ turn

    def best_n_kn(sums: np.ndarray) -> np.ndarray:
        return sums[:, 0, 1] / np.maximum(sums[:, 1, 1], 1e-12)

    # A stop counts only where the cut would have rolled on.
    rolls_on = stop[:, 0] - stop[:, 1] * np.clip(best_n_kn(squares), 0, _HIGHEST_N_KN) < 0
    best = best_n_kn(squares + rolls_on[:, None, None] * stop[:, :, None] * stop[:, None, :])
    w = np.clip(best, 0, _HIGHEST_N_KN)
    moving = squares[:, 0, 0] - 2 * w * squares[:, 0, 1] + w**2 * squares[:, 1, 1]
    return moving + np.minimum(stop[:, 0] - stop[:, 1] * w, 0) ** 2, best
