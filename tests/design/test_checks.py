"""Retarder power, gradients, the margin and the random answers, each against another way to find them."""

import math

import numpy as np
import pytest

import hump
from hump.model import design_runner
from hump.model.generated_yards import QuickStart, quick_start
from hump.modes.limits import aimed
from hump.modes.region import find_region
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling import draws
from hump.rolling.series import Series
from hump.trains.intervals import route_elements
from tests.design.yards import forked, with_gradients

ADVERSE = hump.Weather(wind_m_s=3, temperature_c=-15, snow_n_kn=0.2)
FAVOURABLE = hump.Weather(wind_m_s=3, wind_angle_deg=180, temperature_c=25)


def plainly(route, runner, weather, commands, at_m=()):
    consist = design_runner(route.assumptions, runner).consist
    return Solver(route, consist, weather, at_m).roll(replica_of(draws.nominal(route, consist), 0), commands)


def with_powers(yard, *powers_m):
    rows = [row.replace(power_m=power_m) for row, power_m in zip(yard.retarders, powers_m, strict=False)]
    return yard.replace(retarders=[*rows, *yard.retarders[len(rows) :]])


@pytest.mark.slow
def test_entries_and_the_power_needed_agree_with_the_plain_solver():
    yard, full = hump.example_hump(), [0, 0, math.inf]
    worst = hump.check_design(yard).worst
    sound, weak = (
        plainly(one.route(), "very_good", FAVOURABLE, full) for one in (yard, with_powers(yard, 0.9))
    )
    expected = [sound.speed_at(59), sound.speed_at(135), weak.speed_at(135)]
    assert [worst[name].value for name in ("entry_1", "entry_2", "entry_2_one_out")] == pytest.approx(
        expected, abs=2e-3
    )
    assert (worst["stop"].value, worst["stop_one_out"].value) == pytest.approx((4.4, 1.8 + 1.3))
    for more_m, stops in ((0.003, True), (-0.003, False)):
        just = with_powers(yard, 1.8, worst["stop"].limit - 1.8 + more_m)
        assert (plainly(just.route(), "very_good", FAVOURABLE, full).stop_m < 161 + 10.5) == stops


@pytest.mark.parametrize(
    ("gradients", "name", "value"),
    [
        ({8: 50.5}, "steepest", 50.5),
        ({132: 6.9}, "under_positions", 6.9),
        ({310: 2.1}, "switching_area", 2.1),
        ({0: 44}, "crest", 56),
        ({0: 0}, "crest", 62),
        ({335: -0.1}, "counter_slope", -0.1),
    ],
)
def test_a_gradient_just_past_its_limit_fails_that_rule_alone(gradients, name, value):
    worst = hump.check_design(with_gradients(hump.example_hump(), gradients)).worst
    failed = {
        check.name: check.value for check in worst.values() if check.unit == "permille" and not check.holds
    }
    assert failed == {name: value}


def test_a_route_is_checked_only_for_the_positions_that_it_has():
    checked = hump.check_design(hump.example_hump("branched"))
    names = {
        track: {check.name for check in checked.checks if check.track == track} for track in (11, 22, 1, 3)
    }
    assert names[3] == {"height", "entry_3", "steepest", "crest", "counter_slope", "margin"}
    assert names[11] - names[22] == {"entry_2", "entry_2_one_out"}
    assert names[11] - names[1] == {"entry_1", "entry_2_one_out"}
    assert checked.failing("under_positions") == [1, 2]  # 2 ‰ from 112 m, and position 2 ends at 114 m
    assert checked.failing("switching_area") == [21, 22, 23, 24]


def margins_s(yard, track, good_s):
    """[pair, element, mode], from the good runner's times and the plain solver's for the bad ones."""
    rows = []
    for place, one in enumerate(route_elements(yard.route(track))):
        other = yard.track_beyond(track, one.number) if one.kind == "switch" else track
        marks_m = [one.from_m, one.to_m + 10.5]
        enters_s, clears_s = map(
            plainly(yard.route(other), "very_bad", ADVERSE, [math.inf] * 3, marks_m).time_at, marks_m
        )
        spare_s = 13.92 / yard.humping_speed_m_s - one.required_s
        rows.append([spare_s + good_s[0, place] - clears_s, spare_s + enters_s - good_s[1, place]])
    return np.swapaxes(rows, 0, 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("yard", "track"),
    [
        (with_gradients(hump.example_hump(), {8: 28, 88: 2}), 1),
        (forked().replace(humping_speed_m_s=1.1), 2),
        (hump.example_hump("branched"), 22),
        (hump.example_hump("branched"), 1),
    ],
)
def test_the_margin_is_that_of_the_best_mode_of_d_det(yard, track):
    route, margin = yard.route(track), hump.check_design(yard).routes[track].margin
    series = Series(route, design_runner(route.assumptions, "very_good").consist, ADVERSE, 1, 0).nominal
    marks_m = np.array([(one.from_m, one.to_m + 10.5) for one in route_elements(route)]).T
    region = find_region(series)
    count = (60, 60) if len(route.upper_positions) == 2 else (1, 1000)
    modes = region.modes(*np.meshgrid(*(np.linspace(0, 1, n) for n in count))).reshape(-1, 2)
    good_s = series.roll(aimed(series, modes), marks_m).time_s[..., 0].T.reshape(*marks_m.shape, -1)
    each_s, controlled = margins_s(yard, track, good_s), marks_m > route.first_braking_m
    assert margin.smallest_s == pytest.approx(each_s.min(axis=(0, 1)).max(), abs=0.05)
    assert -0.01 < margin.margins_s[controlled].min() - each_s[controlled].min(axis=0).max() < 0.08
    rolled = plainly(route, "very_good", ADVERSE, [*margin.exits_m_s[:2], math.inf], marks_m.ravel())
    assert margin.margins_s == pytest.approx(
        margins_s(yard, track, np.vectorize(rolled.time_at)(marks_m)), abs=0.02
    )


def test_without_an_admissible_mode_there_is_no_margin():
    checked = hump.check_design(with_powers(hump.example_hump(), 0.2, 0.2, 0.2))
    assert math.isnan(checked.design_margin_s) and not checked.worst["margin"].holds
    assert math.isnan(checked.highest_speed_m_s) and "no admissible mode" in checked.to_dict()["warnings"][0]


@pytest.mark.slow
@pytest.mark.parametrize("least_s", [0, 2])
def test_the_margin_runs_out_at_the_highest_humping_speed(least_s):
    speed_m_s = hump.check_design(forked(), least_margin_s=least_s).highest_speed_m_s
    at, over = (
        hump.check_design(forked().replace(humping_speed_m_s=speed_m_s + more)) for more in (0, 0.012)
    )
    assert at.design_margin_s + 0.005 > least_s > over.design_margin_s


def test_capacity_is_that_of_a_hand_calculation():
    cycle = {"train_wagons": 60, "breaks_min": 120, "approach_min": 5, "pushing_min": 2, "trimming_min": 4}
    found = hump.check_design(**cycle).to_dict()
    assert found["wagons_per_day"] == pytest.approx(1320 * 60 / (11 + 60 * 13.92 / 1.7 / 60))


@pytest.mark.slow
def test_the_random_answers_are_those_of_other_series():
    yard = hump.example_hump()
    worst = hump.check_design(yard, wind_m_s=11, replicas=20_000).worst
    windy = {"weather": ADVERSE.replace(wind_m_s=11), "aim_point_m": 381, "mode": hump.Mode(v3="free")}
    light = Series.of(hump.Scenario(cut=hump.Cut(category="L"), replicas=20_000, seed=5, **windy))
    assert worst["height"].risk.value == pytest.approx(
        np.isfinite(light.roll([math.inf] * 3).stop_m).mean(), abs=0.02
    )
    weak = hump.Scenario(hump=with_powers(yard, 1.8, 1.3), weather=FAVOURABLE, replicas=20_000, seed=5)
    passing = Series.of(weak).roll([0, 0, math.inf]).stop_m > 171.5
    assert worst["stop_one_out"].risk.value == pytest.approx(passing.mean(), abs=0.02)
    assert all(0.05 < worst[name].risk.value < 0.95 for name in ("height", "stop_one_out"))


def test_the_risk_of_non_separation_rises_with_the_humping_speed():
    slow, fast = (hump.check_design(hump.example_hump().replace(humping_speed_m_s=v)) for v in (1.7, 3))
    assert slow.worst["margin"].risk.high < 0.01 and fast.worst["margin"].risk.low > 0.9


def test_like_routes_are_rolled_once_and_unlike_ones_are_not():
    assert hump.check_design(quick_start(QuickStart(tracks=64))).yard.tracks == [1]
    assert hump.check_design(forked()).yard.tracks == [1, 2, 3]


def test_a_check_can_be_cancelled():
    progress = hump.Progress(lambda share, stage: share > 0.2 and progress.cancel())
    with pytest.raises(hump.Cancelled):
        hump.check_design(forked(), progress=progress)
