"""Each replica's own threshold, against whole rolls on either side of it."""

import numpy as np
import pytest

from hump import Cut, Scenario, Weather, example_hump
from hump.kernels.thresholds import STOPPED, TOO_FAST
from hump.modes.limits import aimed
from hump.rolling.series import FREE, Event, Series

WEATHERS = {"calm": Weather(), "head": Weather(wind_m_s=3, wind_angle_deg=20)}
WEATHERS["tail"] = Weather(wind_m_s=4, wind_angle_deg=150)
ASIDE_M_S = 0.03


def assert_turns_at(series, others, position, thresholds_m_s, at_m, happens, above):
    """Some replicas are each rolled a little under and a little over their own threshold."""
    chosen = np.flatnonzero(np.isfinite(thresholds_m_s) & (thresholds_m_s > 0.3))[:40]
    assert len(chosen) > 10
    for side in (-1, 1):
        commands = np.tile(np.array(others, float), (len(chosen), 1))
        commands[:, position] = thresholds_m_s[chosen] + side * ASIDE_M_S
        speeds_m_s = series.roll(commands, [at_m]).speed_m_s[np.arange(len(chosen)), 0, chosen]
        assert (happens(speeds_m_s) == ((side > 0) == above)).all()


@pytest.mark.parametrize("weather", WEATHERS)
@pytest.mark.parametrize("wagons", [1, 10, 20])
@pytest.mark.parametrize("share_of_the_way", [0.0, 0.1, 0.6, 1.0])
def test_a_speed_is_judged_at_the_node_asked_for(weather, wagons, share_of_the_way):
    """From the end of the last retarder on. A long cut is still being braked there."""
    series = Series.of(Scenario(cut=Cut(wagons=wagons, category="L"), weather=WEATHERS[weather]))
    node_m = series.course.node_m
    at_m = np.interp(share_of_the_way, [0, 1], [series.route.retarders[2].to_m, node_m[-1]])
    node = int(np.searchsorted(node_m, at_m))
    speed_m_s = np.median(series.roll([FREE, 5, FREE], [node_m[node]]).speed_m_s) or 0.5
    event = Event(TOO_FAST, node, speed_m_s**2 / 2)
    highest = series.safe_commands([[FREE, 0, FREE]], 1, [event])[0, 0, 1]
    assert_turns_at(series, [FREE, 0, FREE], 1, highest, node_m[node], lambda v: v > speed_m_s, above=True)


@pytest.mark.parametrize("weather", ["calm", "head"])
@pytest.mark.parametrize("wagons", [1, 5])
def test_a_stall_is_found_beside_other_events(weather, wagons):
    series = Series.of(Scenario(cut=Cut(wagons=wagons, category="L"), weather=WEATHERS[weather]))
    events = [Event(TOO_FAST, series.course.entry[2], 8), Event(STOPPED, series.course.exit[2])]
    lowest = series.safe_commands([[5, 0, FREE]], 1, events)[0, 1, 0]
    assert_turns_at(series, [5, 0, FREE], 1, lowest, series.exit_m[2], lambda v: v == 0, above=False)


def on_a_rise_and_fall(**given):
    """A cut that just clears the rise arrives at over 5 m/s."""
    yard = example_hump()
    profile = [*yard.profile, {"from": 400, "gradient": -3}, {"from": 500, "gradient": 10}]
    return Series.of(Scenario(hump=yard.replace(profile=profile), **given))


@pytest.mark.parametrize("weather", WEATHERS)
@pytest.mark.parametrize("wagons", [1, 5])
def test_a_cut_that_stalls_on_a_rise_is_not_too_fast_below_it(weather, wagons):
    """The energy runs on below zero past a stop, and the fall would bring it back up."""
    series = on_a_rise_and_fall(cut=Cut(wagons=wagons), weather=WEATHERS[weather])
    node_m = series.course.node_m
    highest = series.safe_commands([[6, 5, 0]], 2, [Event(TOO_FAST, len(node_m) - 1, 0.5)])[0, 0, 1]
    assert_turns_at(series, [6, 5, 0], 2, highest, node_m[-1], lambda v: v > 1, above=True)


def test_the_aimed_v3_is_the_highest_that_lets_no_cut_run_away():
    for seed in range(60):
        series = on_a_rise_and_fall(seed=seed)
        v3_m_s = aimed(series, np.array([6.0, 5.0]))[0, 2]
        rolls = series.roll([[6, 5, v3_m_s], [6, 5, v3_m_s + 0.002]], [series.course.node_m[-1]])
        assert (rolls.speed_m_s.max(axis=(1, 2)) > 0).tolist() == [False, True], seed


@pytest.mark.parametrize("wagons", [1, 3])
def test_a_cut_that_stalls_inside_a_retarder_is_not_too_fast_after_it(wagons):
    """Position 2 is level and then steep, so braking for a slow exit stops the cut before the steep part."""
    yard = example_hump()
    before = [slope for slope in yard.profile if slope.from_m < 132]
    after = [slope for slope in yard.profile if slope.from_m > 152]
    yard = yard.replace(
        profile=[*before, {"from": 132, "gradient": 0}, {"from": 152, "gradient": 50}, *after]
    )
    series = Series.of(Scenario(hump=yard, cut=Cut(wagons=wagons, category="L")))
    node = series.course.exit[1]
    highest = series.safe_commands([[3, 0, FREE]], 1, [Event(TOO_FAST, node, 0.005)])[0, 0, 1]
    assert_turns_at(series, [3, 0, FREE], 1, highest, series.exit_m[1], lambda v: v > 0.1, above=True)
