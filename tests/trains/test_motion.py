import numpy as np
import pytest

import hump
from hump.model import Cut, Mode, Scenario, example_hump
from hump.rolling.series import FREE, Series
from hump.trains.motion import clashes, group_of_three, motions


def test_a_stop_falls_where_and_when_a_steady_force_puts_it():
    # Closed form: on a level track, past the last curve, only the basic resistance and a little air remain.
    level = example_hump().replace(profile=[{"from": -60, "gradient": 40}, {"from": 130, "gradient": 0}])
    series = Series.of(Scenario(hump=level, cut=Cut(mass_t=100, resistance_n_kn=6))).nominal
    (motion,) = motions(series, np.array([FREE, 7.0, FREE]))
    k = np.flatnonzero(motion.speed_m_s > 2)[-1]
    slowing_m_s2 = 9.81 / (1 + 4 * 0.42 / 100) * 6 / 1000
    assert motion.speed_m_s[-1] == 0
    assert motion.time_s[-1] - motion.time_s[k] == pytest.approx(motion.speed_m_s[k] / slowing_m_s2, rel=0.01)
    assert motion.at_m[-1] - motion.at_m[k] == pytest.approx(
        motion.speed_m_s[k] ** 2 / 2 / slowing_m_s2, rel=0.01
    )


@pytest.mark.parametrize("commands", [(FREE, FREE, FREE), (0, 0, 0), (6, 5.4, 1.7)])
@pytest.mark.parametrize("wagons", [1, 12])
def test_every_replica_runs_forward_from_the_crest_to_its_end(commands, wagons):
    series = Series.of(Scenario(cut=Cut(wagons=wagons, category="L"))).first(8)
    ends_m = np.minimum(series.roll(commands).stop_m[0], 700)
    for motion, end_m in zip(motions(series, np.array(commands, float)), ends_m, strict=True):
        assert (motion.time_s[0], motion.at_m[0], motion.at_m[-1]) == (0, 0, end_m)
        assert np.isfinite(motion).all() and (np.diff(motion.time_s) > 0).all()


@pytest.mark.parametrize("switches", [(1, 1), (1, 5), (3, 5), (5, 2), (5, 5)])
def test_the_group_parts_at_its_switches_and_clashes_where_its_intervals_fall_short(switches):
    scenario = Scenario(mode=Mode(v1=6, v2=4.5), switches=switches)
    ahead, own, behind = cuts = group_of_three(scenario)
    parting = scenario.hump.parting_switch
    assert (parting(ahead.track, own.track), parting(own.track, behind.track)) == switches
    short = {
        (one.pair, one.element): one.element.required_s - one.interval_s.nominal
        for one in hump.group(scenario).intervals
        if one.interval_s.nominal < one.element.required_s
    }
    assert bool(short) == (switches[1] == 5)
    assert {
        (c.follower, c.element): c.to_s - c.from_s for c in clashes(scenario.hump, cuts)
    } == pytest.approx(short, abs=1e-4)
