"""A whole D_st, with D_det, its sides' uncertainty, the design checks and its JSON."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

import hump
from benchmarks.measure import Figure, best_s
from hump.model import Cut, Scenario, Weather
from hump.modes.bounds import RANGE_ENDS
from hump.modes.limits import aimed, keeps_limits, tally
from hump.rolling.series import Series
from tests.reference import brent

_runs = count()


def _domain_s(**changes: Any) -> float:
    """The median over seeds, because the edge's shape, and so the work, differs with them."""
    return float(np.median([_once_s(Scenario(seed=seed, **changes)) for seed in range(1, 8)]))


def _once_s(scenario: Scenario) -> float:
    def unseen() -> Scenario:
        """The snow starts a nanometre later in every run, so that nothing is remembered."""
        return scenario.replace(hump=scenario.hump.replace(snow_from_m=164 + 1e-9 * next(_runs)))

    return best_s(lambda: hump.domain(unseen()).to_dict(), 2)


def measure(series_s: float) -> Iterator[Figure]:
    unit = "baseline series"
    yield Figure("D_st, one heavy wagon", _domain_s() / series_s, unit, "at most", 1.5)
    winter = Weather(wind_m_s=3, wind_angle_deg=20, temperature_c=-15, snow_n_kn=0.3)
    winter_s = _domain_s(cut=Cut(category="L"), weather=winter)
    yield Figure("D_st, one light wagon in winter", winter_s / series_s, unit, "at most", 4)
    for wagons, target in ((5, 5), (10, 6), (20, 15)):
        long_s = _domain_s(cut=Cut(wagons=wagons))
        yield Figure(f"D_st, {wagons} heavy wagons", long_s / series_s, unit, "at most", target)
    ours_s = _once_s(Scenario())
    yield Figure(
        "D_st, against Brent's method on the scalar RK4",
        _brent_s(series_s) / ours_s,
        "× as fast",
        "at least",
        100,
    )


def _brent_s(series_s: float) -> float:
    """Brent's method for the boundary points that limits set, at one baseline series for each trial.

    The kernel gives the trials' counts, off the clock. A real scalar series, with its retarders, costs more.
    """
    result, series, trials = hump.domain(), Series.of(Scenario()), count()
    at_m = [*series.entry_m[1:], series.exit_m[2], series.route.aim_point_m]

    def roller(commands: tuple[float, ...]) -> np.ndarray:
        next(trials)
        return series.roll(commands, at_m).speed_m_s[0]

    centre = result.region.modes(np.array(0.5), np.array(0.5))
    points = np.vstack([side.corners_m_s[:-1] for side in result.sides if side.limit not in RANGE_ENDS])
    outside = centre + 1.3 * (points - centre)
    for mode in outside[~keeps_limits(series, tally(series, aimed(series, outside)))]:
        brent.edge(series.route, roller, centre, mode)
    return next(trials) * series_s
