"""The kernel against separate solvers and closed forms."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling.series import FREE, FULL, Series
from tests.reference.generated import generated_case

DATA = Path(__file__).parent.parent / "data"
POINTS_M = (23.42, 174.15, 324.88)


def rows(name):
    return list(csv.DictReader((DATA / name).read_text().splitlines()))


def mode_in(row):
    return Mode(v1=row["v1"], v2=row["v2"], v3=row["v3"])


@pytest.mark.parametrize("row", rows("expected-rolls.csv"))
def test_nominal_rolls_match_a_step_converged_solver(row):
    cut = Cut(type=row["type"], wagons=row["wagons"], mass_t=row["mass"], resistance_n_kn=row["resistance"])
    weather = Weather(
        wind_m_s=row["wind"],
        wind_angle_deg=row["wind_angle"],
        temperature_c=row["temperature"],
        snow_n_kn=row["snow"],
    )
    result = hump.roll(Scenario(cut=cut, weather=weather, mode=mode_in(row)), at=POINTS_M)
    for number, position in enumerate(result.positions, 1):
        assert position.exit_m_s.nominal == approx(float(row[f"exit{number}_m_s"]), abs=0.01)
    for point in result.points:
        assert point.speed_m_s.nominal == approx(float(row[f"speed_at_{point.at_m}"]), abs=0.01)
        assert point.time_s.nominal == approx(float(row[f"time_at_{point.at_m}"]), rel=0.003)
    assert result.coupling_m_s.nominal == approx(float(row["coupling_m_s"]), abs=0.01)
    assert result.window_m.nominal == approx(float(row["window_m"]), abs=1)


@pytest.mark.parametrize("row", rows("expected-series.csv"))
def test_series_match_a_separate_solver_within_sampling_error(row):
    replicas = 20_000
    cut = Cut(type=row["type"], wagons=row["wagons"], category=row["category"])
    scenario = Scenario(cut=cut, weather=Weather(wind_m_s=row["wind"]), mode=mode_in(row), replicas=replicas)
    quantity, _, at = row["quantity"].partition("_at_")
    result = hump.roll(scenario.replace(at_m=at or 0))
    unit = {"speed": "_m_s", "time": "_s"}.get(quantity, "")
    ours, sample = (
        getattr(result.points[0] if at else result, quantity + unit),
        result.table("replicas")[quantity + unit],
    )
    # Four standard errors of a difference between two such series; that of an sd grows with the kurtosis.
    error = 4 * np.sqrt(2 / replicas) * float(row["sd"])
    assert ours.mean == approx(float(row["mean"]), abs=error + 0.0005)
    assert ours.sd == approx(float(row["sd"]), abs=error * np.sqrt(sample.kurt() + 2) / 2 + 0.0005)
    assert (ours.mean, ours.sd) == approx((sample.astype(float).mean(), sample.astype(float).std()), rel=1e-5)


@pytest.mark.parametrize("seed", range(60))
def test_plain_rk4_agrees_on_generated_humps_and_cuts(seed):
    route, consist, weather, random = generated_case(seed)
    route = route.route()
    series = Series(route, consist, weather, 3, seed)
    commands = [random.choice([FREE, FULL, *random.uniform(*span, 4)]) for span in ((3, 6), (2.5, 5), (1, 3))]
    at_m = np.r_[series.entry_m, series.exit_m, random.uniform(0, route.aim_point_m, 5), route.aim_point_m]
    solver, ours = Solver(route, consist, weather, tuple(at_m)), series.roll(commands, at_m)
    for r in range(3):
        expected = solver.roll(replica_of(series.draws(), r), commands)
        assert min(ours.stop_m[0, r], route.aim_point_m) == approx(
            min(expected.stop_m, route.aim_point_m), abs=1
        )
        for k, point_m in enumerate(at_m):
            if point_m < expected.stop_m - 10:  # at the stop itself, speed is infinitely sensitive
                assert ours.speed_m_s[0, k, r] == approx(expected.speed_at(point_m), abs=0.01)
                assert ours.time_s[0, k, r] == approx(expected.time_at(point_m), rel=0.003)
            elif point_m > expected.stop_m + 1:
                assert ours.speed_m_s[0, k, r] == 0
                assert np.isnan(ours.time_s[0, k, r])


def plain_hump(gradient, **changes):
    """One gradient without end, and no resistance in switches."""
    reference = hump.example_hump()
    smooth = reference.assumptions.replace(switch_resistance=0, curve_resistance=0)
    return reference.replace(profile=[{"from": 0, "gradient": gradient}], assumptions=smooth, **changes)


def nominal(route, cut, weather=None):
    return Series(route.route(), cut.consist, weather or Weather(), 1, 1).nominal


GRAVITY = 9.81 / (1 + 0.42 * 4 / 80) / 1000  # of one 80 t wagon, per N/kN
DRAG = GRAVITY * 17.8 * 1.36 * 8.5 / (288 * 80)


def test_speed_and_time_on_one_gradient_match_the_closed_form():
    at_m = np.array([10, 100, 333.3, 700])
    rolls = nominal(plain_hump(10), Cut(mass_t=80, resistance_n_kn=2)).roll([FREE] * 3, at_m)
    terminal = np.sqrt(GRAVITY * 8 / DRAG)
    speed = np.sqrt(terminal**2 + (1.7**2 - terminal**2) * np.exp(-2 * DRAG * at_m))
    time = (np.arctanh(speed / terminal) - np.arctanh(1.7 / terminal)) / (DRAG * terminal)
    assert rolls.speed_m_s.ravel() == approx(speed, abs=1e-3)
    assert rolls.time_s.ravel() == approx(time, rel=3e-4)


def test_the_stop_after_position_3_matches_the_closed_form():
    series = nominal(hump.example_hump(), Cut(mass_t=80, resistance_n_kn=3))
    # From 345.5 m on, every axle is on 0.6 ‰.
    rolls = series.roll([FREE, FREE, 2.0], [345.5])
    coasting_m = np.log1p(DRAG * rolls.speed_m_s.item() ** 2 / (GRAVITY * 2.4)) / (2 * DRAG)
    assert rolls.stop_m.item() == approx(345.5 + coasting_m, abs=0.05)


def test_a_cut_that_never_feels_a_forward_force_is_pushed_all_the_way():
    rolls = nominal(plain_hump(1), Cut(mass_t=80, resistance_n_kn=2)).roll([FULL] * 3, [700])
    assert (rolls.speed_m_s.item(), rolls.time_s.item()) == approx((1.7, 700 / 1.7), rel=1e-5)


@pytest.mark.parametrize("wagons", [1, 4, 12])
def test_energy_balances(wagons):
    """Height lost = energy gained + rolling + air + the shares of the positions' energy heights."""
    series, at_m = (
        nominal(plain_hump(14), Cut(wagons=wagons, mass_t=80, resistance_n_kn=2)),
        np.linspace(0, 700, 2801),
    )
    rolls = series.roll([3.0, 3.5, 6.0], at_m)
    speed = rolls.speed_m_s.ravel().astype(float)
    air_m = (
        17.8 * 8.5 * (1.36 + 0.5 * (wagons - 1)) / (288 * 80 * wagons) * np.trapezoid(speed**2, at_m) / 1000
    )
    gained_m, braked_m = (speed[-1] ** 2 - 1.7**2) / (2000 * GRAVITY), rolls.share.ravel() @ [1.8, 2.6, 1.35]
    assert braked_m > 1
    assert gained_m + 0.002 * 700 + air_m + braked_m == approx(0.014 * 700, abs=1e-3)


def test_a_strong_tail_wind_pushes():
    cut, route = Cut(mass_t=22, resistance_n_kn=2), hump.example_hump()
    calm, behind = (nominal(route, cut, Weather(wind_m_s=wind, wind_angle_deg=180)) for wind in (0, 20))
    # Without air at all, 3.7 m of height less rolling resistance could give no more than 7 m/s.
    assert calm.roll([FREE] * 3, [700]).speed_m_s.item() < 7 < behind.roll([FREE] * 3, [700]).speed_m_s.item()


def test_a_creeping_exit_is_not_rounded_to_a_stop():
    series = nominal(hump.example_hump(), Cut())
    assert series.roll([FREE, FREE, FREE], series.exit_m).speed_m_s.min() > 6
    assert series.roll([5, 0.001, FREE], series.exit_m).speed_m_s[0, 1, 0] == approx(0.001)
