import numpy as np
import pytest
from pytest import approx

import hump
from hump import Cut, Mode, Scenario


def test_plateaus_and_the_controlled_zone_match_a_separate_solver():
    result = hump.sweep()
    assert (result.rows[0].speed_m_s.mean, result.rows[-1].speed_m_s.mean) == approx((4.47, 7.26), abs=0.03)
    assert result.zones[2] == approx((3, 4.5, 6.5), abs=0.15)


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(cut=Cut(wagons=6), mode=Mode(v2=4)),
        Scenario(vary="v2"),
        Scenario(vary="v2", mode=Mode(v1=5)),
    ],
)
def test_rows_ascend_from_zone_1_to_zone_5(scenario):
    rows = hump.sweep(scenario).rows
    zones = [row.zone for row in rows]
    assert (np.diff([row.command_m_s for row in rows]) > 0).all()
    assert (zones[0], zones[-1], sorted(zones)) == (1, 5, zones)
    assert all(row.controlled_share == 0 for row in rows if row.zone in (1, 5))
    assert {row.controlled_share for row in rows if row.zone == 3} == {1}


def test_each_row_lies_in_the_zone_that_the_thresholds_give():
    result = hump.sweep()
    assert [zone.zone for zone in result.zones] == [1, 2, 3, 4, 5]
    for row in result.rows:
        zone = result.zones[row.zone - 1]
        assert zone.from_m_s <= row.command_m_s <= zone.to_m_s


@pytest.mark.parametrize("at_m", [135, 500])
def test_a_row_is_the_roll_at_its_command(at_m):
    scenario = Scenario(at_m=at_m, vary="v2", mode=Mode(v1=6))
    for row in hump.sweep(scenario).rows[::9]:
        point = hump.roll(scenario.replace(mode=Mode(v1=6, v2=row.command_m_s))).points[0]
        assert row.speed_m_s == approx(point.speed_m_s, abs=1e-4)


@pytest.mark.parametrize(("wagons", "at_m"), [(1, 100), (1, 135), (1, 200), (1, 500), (10, 100)])
def test_a_row_follows_the_later_commands_that_matter(wagons, at_m):
    for v2, v3 in (3, 2), (5, 2), (5, "aim"):
        scenario = Scenario(cut=Cut(wagons=wagons), replicas=64, at_m=at_m, mode=Mode(v2=v2, v3=v3))
        row = hump.sweep(scenario).rows[25]
        point = hump.roll(scenario.replace(mode=scenario.mode.replace(v1=row.command_m_s))).points[0]
        assert row.speed_m_s == approx(point.speed_m_s, abs=1e-4)


def test_the_verdict_says_so_where_replicas_stop_before_the_position():
    scenario = Scenario(cut=Cut(mass_t=28), mode=Mode(v1="full"), vary="v2")
    entry_m = scenario.hump.retarders[1].from_m
    stormy = scenario.replace(weather=hump.Weather(wind_m_s=12))
    stopped = hump.roll(stormy, entry_m).points[0].stopped
    verdict, count = map(str, hump.sweep(stormy).notes())
    assert 0 < stopped < 598
    assert "Every replica" not in verdict
    assert f"position 2: {598 - stopped} of 598" in count
    stalling = scenario.replace(cut=Cut(resistance_n_kn=20))
    assert str(*hump.sweep(stalling).notes()) == "No replica reaches position 2, so V2 changes nothing."
