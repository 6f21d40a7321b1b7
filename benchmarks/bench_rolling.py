"""A whole `roll`: sampling, control, statistics and its JSON."""

import time
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import numpy as np
from numba import njit
from scipy.integrate import solve_ivp

import hump
from benchmarks.baseline import DRAG, GRADIENT, REPLICAS, W0, roll
from benchmarks.measure import Figure, best_s, peak_mb
from hump.model import Cut, Mode, Scenario, Weather
from hump.physics.plain_solver import Solver, acceleration_m_s2, replica_of
from hump.rolling.series import FREE, Series
from hump.work import in_threads

_MANY = 100_000
_BRAKED = Mode(v1=5, v2=3, v3=1.4)
_seeds = count(1000)  # a new seed for every run, so that nothing is remembered
_unlocked = njit(nogil=True, error_model="numpy")(roll.py_func)


def _roll(replicas: int, **changes: Any) -> object:
    return hump.roll(Scenario(replicas=replicas, seed=next(_seeds), **changes)).to_dict()


def _roll_s(**changes: Any) -> float:
    return best_s(lambda: _roll(_MANY, **changes))


def _share_nothing() -> object:
    """Baseline series that need neither the interpreter nor memory. A virtual machine may still not scale."""
    return list(in_threads(lambda _: _unlocked(W0, GRADIENT, DRAG), range(20)))


def _gain_of_two(work: Callable[[], object]) -> float:
    times_s = []
    for number in (1, 2):
        with hump.threads(number):
            times_s.append(best_s(work, 20))
    return times_s[0] / times_s[1]


def measure(series_s: float) -> Iterator[Figure]:
    baseline_s, unit = series_s / REPLICAS * _MANY, "× the baseline"
    braked_s = _roll_s(mode=_BRAKED)
    yield Figure("roll, 100,000 replicas, three commands", baseline_s / braked_s, unit, "at least", 80)
    yield Figure("roll, 100,000 replicas, V3 aimed", baseline_s / _roll_s(), unit, "at least", 15)
    windy = Weather(wind_m_s=5, wind_angle_deg=40)
    windy_s, long_s = _roll_s(mode=_BRAKED, weather=windy), _roll_s(mode=_BRAKED, cut=Cut(wagons=10))
    yield Figure("roll, three commands, in a cross wind", baseline_s / windy_s, unit, "at least", 50)
    yield Figure("roll, three commands, ten wagons", baseline_s / long_s, unit, "at least", 20)
    ours = _gain_of_two(lambda: _roll(10 * _MANY, mode=_BRAKED))
    yield Figure("roll, 1,000,000 replicas, two threads", ours, "× one thread", "at least", 1.6)
    yield Figure(
        "  the most that this machine gives two threads", _gain_of_two(_share_nothing), "× one thread"
    )
    for wagons in (1, 10):
        code = f"import hump; hump.roll(hump.Scenario(replicas=10**6, cut=hump.Cut(wagons={wagons})))"
        yield Figure(f"roll, 1,000,000 replicas, wagons: {wagons}", peak_mb(code), "MB", "at most", 1000)
    yield from _against_solve_ivp(_roll_s(mode=Mode(v3="free")) / _MANY)


def _against_solve_ivp(ours_s: float) -> Iterator[Figure]:
    """Unbraked rolls by RK45, at the loosest tolerance that keeps 0.01 m/s and 0.3 % of time."""
    series, replicas, at_m = Series.of(Scenario()), 10, np.array([23.42, 174.15, 324.88, 700])
    solver = Solver(series.route, series.consist, series.weather, tuple(at_m))
    drawn = [replica_of(series.draws(), index) for index in range(replicas)]
    exact = [solver.roll(replica, (FREE, FREE, FREE)) for replica in drawn]
    forces = [solver.forces(replica) for replica in drawn]

    def solved(push: np.ndarray, bend: np.ndarray, air: tuple, tolerance: float) -> np.ndarray:
        def change(s_m: float, state: np.ndarray) -> tuple[float, float]:
            j = min(int(np.searchsorted(solver.at_m, s_m, "right")), len(push)) - 1
            gain = acceleration_m_s2(state[0], push[j], bend[j], air)
            return (gain if state[0] > 1.7**2 / 2 else max(gain, 0)), (2 * max(state[0], 1e-3)) ** -0.5

        return solve_ivp(change, (0, 700), [1.7**2 / 2, 0], t_eval=at_m, rtol=tolerance, atol=tolerance).y

    for tolerance in 10.0 ** -np.arange(3, 10):
        start = time.perf_counter()
        answers = [solved(push, bend, air, tolerance) for push, bend, _, air in forces]
        theirs_s = (time.perf_counter() - start) / replicas
        if all(
            np.allclose(np.sqrt(2 * energy), [rolled.speed_at(m) for m in at_m], rtol=0, atol=0.01)
            and np.allclose(times, [rolled.time_at(m) for m in at_m], rtol=0.003)
            for (energy, times), rolled in zip(answers, exact, strict=True)
        ):
            yield Figure(
                f"roll, unbraked, against solve_ivp at rtol {tolerance:g}", theirs_s / ours_s, "× as fast"
            )
            return
    raise RuntimeError("solve_ivp did not reach the accuracy")
