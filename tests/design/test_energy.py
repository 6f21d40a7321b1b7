"""Losses and height, against a closed form and against the plain solver."""

import math
from dataclasses import replace

import numpy as np
import pytest

import hump
from hump.design.energy import to_design_point
from hump.design.settings import DesignSettings
from hump.design.yard import Yard
from hump.model import design_runner
from hump.physics import forces
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling import draws
from tests.design.yards import with_gradients
from tests.reference.yards import grown_yard

FREE = [math.inf] * 3
GRAVITY = 9.81 / (1 + 0.42 * 4 / 22)
AIR = 17.8 * 1.36 * 8.5 / (258 * 22)  # N/kN for each (m/s)²: a 22 t gondola at −15 °C


def incline(gradient):
    """One gradient without end, and no switch or curve. The design point is at 300 m."""
    retarder = hump.example_hump().retarders[2].replace(position=3, from_m=232)
    rows = {"profile": [{"from": 0, "gradient": gradient}], "switches": [], "retarders": [retarder]}
    return hump.Hump(humping_speed=1.5, aim_point=500, snow_from=0, tracks=[{"number": 1}], **rows)


def test_losses_and_height_balance_the_energy_on_an_incline():
    """d(v²)/ds = 2g′(i − w − a v²)/1000, so v² nears (i − w)/a exponentially."""
    checked = hump.check_design(incline(12), wind_m_s=0, snow_n_kn=0)
    terminal, rate = (12 - 4.5) / AIR, 2 * GRAVITY * AIR / 1000
    squared = terminal + (1.5**2 - terminal) * math.exp(-rate * 300)
    air_m = AIR / 1000 * (terminal * 300 + (1.5**2 - terminal) * -math.expm1(-rate * 300) / rate)
    (losses,) = checked.to_dict()["losses"]
    expected = {"basic_m": 1.35, "air_m": air_m, "bends_m": 0, "snow_m": 0, "total_m": 1.35 + air_m}
    assert {key: losses[key] for key in expected} == pytest.approx(expected, abs=2e-4)
    assert checked.height_m == pytest.approx(3.6)
    assert checked.height_m + (1.5**2 - squared) / (2 * GRAVITY) == pytest.approx(losses["total_m"], abs=2e-4)


def test_the_textbook_height_is_that_of_a_runner_of_mean_resistance():
    checked, mean = hump.check_design(incline(12), wind_m_s=0, snow_n_kn=0), 6.76 / 3.86
    terminal, rate = (12 - mean) / AIR, 2 * GRAVITY * AIR / 1000
    air_m = AIR / 1000 * (terminal * 300 + (1.5**2 - terminal) * -math.expm1(-rate * 300) / rate)
    expected_m = 1.75 * (0.3 * mean + air_m) - 1.5**2 / (2 * GRAVITY)
    assert checked.to_dict()["textbook_height_m"] == pytest.approx(expected_m, abs=5e-4)


def test_a_runner_that_never_detaches_is_not_taken_to_arrive():
    assert not hump.check_design(incline(2)).worst["height"].holds


def plainly(route, weather, to_m):
    consist = design_runner(route.assumptions, "very_bad").consist
    solver = Solver(replace(route, aim_point_m=to_m), consist, weather)
    return solver, solver.roll(replica_of(draws.nominal(route, consist), 0), FREE)


@pytest.mark.slow
@pytest.mark.parametrize("wind_angle_deg", [0, 40])
def test_losses_agree_with_the_plain_solver_on_unlike_routes(wind_angle_deg):
    yard = hump.example_hump("branched")
    checked, totals_m = hump.check_design(yard, wind_angle_deg=wind_angle_deg), {}
    weather = hump.Weather(wind_m_s=3, wind_angle_deg=wind_angle_deg, temperature_c=-15, snow_n_kn=0.2)
    for found in checked.to_dict()["losses"]:
        route = yard.route(found["track"])
        to_m = route.retarders[2].to_m + 50
        solver, rolled = plainly(route, weather, to_m)
        speed_m_s, step_m = (rolled.speed_m_s[1:] + rolled.speed_m_s[:-1]) / 2, np.diff(rolled.at_m)
        loads = [
            forces.air_load_m4_s2(speed, forces.wind_m_s(weather), solver.areas_m2) for speed in speed_m_s
        ]
        expected = {
            "basic_m": 4.5 * to_m / 1000,
            "air_m": forces.air_n_kn(np.array(loads), -15, 22) @ step_m / 1000,
            "bends_m": (sum(solver.bends)[:, 0] * speed_m_s**2) @ step_m / 1000,
            "snow_m": 0.2 * (to_m - 140 - 5.25) / 1000,
        }
        assert {key: found[key] for key in expected} == pytest.approx(expected, abs=5e-4)
        left_m = checked.routes[found["track"]].energy.left_m[-1]
        assert left_m == pytest.approx(rolled.speed_m_s[-1] ** 2 / (2 * GRAVITY), abs=1e-3)
        totals_m[found["track"]] = sum(expected.values())
    assert checked.hard_track == max(totals_m, key=totals_m.get)
    assert checked.easy_track == min(totals_m, key=totals_m.get)


@pytest.mark.slow
@pytest.mark.parametrize("gradients", [{}, {8: 10, 38: 10}], ids=["high enough", "too low"])
def test_at_the_required_height_the_plain_solver_just_arrives(gradients):
    yard = with_gradients(hump.example_hump(), gradients)
    checked = hump.check_design(yard)
    assert checked.worst["height"].holds == (not gradients) == (checked.height_m > checked.required_height_m)
    for more_m, arrives in ((0.003, True), (-0.003, False)):
        scale = (checked.required_height_m + more_m) / checked.height_m
        scaled = with_gradients(yard, {row.from_m: scale * row.gradient_permille for row in yard.profile})
        assert math.isinf(plainly(scaled.route(), checked.settings.adverse, 381)[1].stop_m) == arrives


@pytest.mark.parametrize("seed", range(8))
def test_on_any_route_in_any_weather_what_the_losses_leave_is_the_speed(seed):
    wind_m_s, angle_deg, snow_n_kn = np.random.default_rng(seed).uniform(0, [10, 360, 1])
    settings = DesignSettings(wind_m_s=wind_m_s, wind_angle_deg=angle_deg, snow_n_kn=snow_n_kn)
    yard = Yard(grown_yard(seed)[0], settings)
    for track in yard.tracks:
        energy = to_design_point(yard, track)
        rolling = energy.at_m < energy.stop_m
        assert energy.left_m[rolling] == pytest.approx(
            energy.speed_m_s[rolling] ** 2 / (2 * GRAVITY), abs=1e-3
        )


def test_a_runner_that_stops_short_is_reported_so():
    checked = hump.check_design(with_gradients(hump.example_hump(), {8: 10, 38: 10}), wind_m_s=8)
    found = checked.to_dict()
    assert found["losses"][0]["stop_m"] < 214 + 11.4 + 10.5 and found["design_margin_s"] is None
    assert "stops short" in found["warnings"][0] and not checked.worst["margin"].holds
    assert found["falling_short"]["low"] > 0.5
