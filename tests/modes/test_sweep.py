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
