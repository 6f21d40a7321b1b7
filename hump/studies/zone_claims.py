"""What the papers say of the zones of braking [P], against our runs. Figures are [run, command]."""

from collections.abc import Callable

import numpy as np

from hump.rolling.statistics import CONFIDENCE
from hump.studies.claims import UNKNOWN, Claim, Found, all_hold, claim
from hump.studies.regression import explained

_LEVEL_PERCENT, _GOOD_FIT = 1, 0.9  # the most that a constant varies, and the least R² of a law that fits


def _of_mean_curve(runs: np.ndarray, figure: Callable[[np.ndarray], float], least_points: int) -> Found:
    """A figure of the mean curve, with the jackknife's interval: one run's curve is rougher than the mean."""
    if runs.shape[1] < least_points or not (runs > 0).all():
        return UNKNOWN
    count, whole = len(runs), figure(runs.mean(axis=0))
    without = np.array([figure(np.delete(runs, run, axis=0).mean(axis=0)) for run in range(count)])
    return Found.over(whole + (count - 1) * (without.mean() - without))


def _varies_percent(runs: np.ndarray) -> Found:
    return _of_mean_curve(runs, lambda curve: 100 * float(np.ptp(curve) / curve.mean()), 2).within(0, np.inf)


def _fit(command_m_s: np.ndarray, runs: np.ndarray, degree: int, power: int = 1) -> Found:
    """R² of a polynomial, or with a power of −1 of an inverse one."""

    def r_squared(curve: np.ndarray) -> float:
        law = np.polynomial.Polynomial.fit(command_m_s, curve**power, degree)
        return explained(curve, law(command_m_s) ** power)

    return _of_mean_curve(runs, r_squared, degree + 2).within(-np.inf, 1)


def time_claims(
    command_m_s: np.ndarray, zone: np.ndarray, sd_s: np.ndarray, p_values: np.ndarray
) -> list[Claim]:
    zones = sorted(set(zone.tolist()))
    first, last = (_varies_percent(sd_s[:, zone == number]) for number in (1, 5))
    second, fourth = (_fit(command_m_s[zone == number], sd_s[:, zone == number], 1) for number in (2, 4))
    inverse = _fit(command_m_s[zone == 3], sd_s[:, zone == 3], 2, power=-1)
    known = p_values[np.isfinite(p_values)]
    rejected = Found.percent(int((known < 1 - CONFIDENCE).sum()), len(known))
    level = all_hold(end.below(_LEVEL_PERCENT) for end in (first, last))
    linear = all_hold(fit.above(_GOOD_FIT) for fit in (second, fourth))
    return [
        claim("five_zones", len(zones) == 5, zones=zones),
        claim("level_ends", level, first=first, last=last, most=_LEVEL_PERCENT),
        claim("inverse_law", inverse.above(_GOOD_FIT), fit=inverse, least=_GOOD_FIT),
        claim("linear_transitions", linear, second=second, fourth=fourth, least=_GOOD_FIT),
        claim("not_normal", rejected.above(50), share=rejected, cases=len(known)),
    ]


def speed_claims(zone: np.ndarray, mean_m_s: np.ndarray, sd_m_s: np.ndarray) -> list[Claim]:
    """Of the speed at the entry to the next position, from the paper on admissible modes."""
    if (zone == 3).sum() < 2:
        return [claim(key, None, figure=UNKNOWN) for key in ("s_shaped", "speed_sd_grows")]
    first, last = (_varies_percent(mean_m_s[:, zone == number]) for number in (1, 5))
    rise = Found.over(np.diff(mean_m_s[:, zone == 3]).min(axis=1))
    shaped = all_hold([first.below(_LEVEL_PERCENT), rise.above(0), last.below(_LEVEL_PERCENT)])
    slowest, *_, fastest = sd_m_s[:, zone == 3].T
    growth = Found.over(fastest - slowest)
    return [
        claim("s_shaped", shaped, first=first, last=last, rise=rise),
        claim("speed_sd_grows", growth.above(0), growth=growth),
    ]
