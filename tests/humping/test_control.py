"""The three levels of control, and the intervals of what they give."""

import numpy as np
import pytest
from pytest import approx

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.humping.estimates import difference, estimate
from hump.rolling.series import Series
from tests.humping.trains import commanded
from tests.trains.trains import train_of

THREE = [(16, 24), (3, 60), (16, 85)]


@pytest.mark.slow
def test_a_cut_hits_harder_where_the_one_before_has_stopped():
    """Aimed at the aim point, the third cut's risk is about 0.06. Where the first stops, it is about 0.23."""
    plan = hump.plan_train(train_of(*THREE))
    assert plan.cuts[2].arrival.broken["coupling_1_39"].value == approx(0.058, abs=0.015)
    wagons = plan.commanded_train.wagons
    apart = [hump.Train(wagons=wagons[:2]), hump.Train(wagons=wagons[2:])]  # the first has time to stop
    result = hump.simulate_humping(apart, humpings=4000)
    assert result.chances("hard_impact")[2].value == approx(0.23, abs=0.035)
    assert result.verdict == "over_limits"
    assert result.again(control="track").chances("hard_impact")[2].value < 0.1

    # The same from the two cuts rolled alone, each replica of one against a replica of the other.
    light, heavy = (
        Series(plan.scenario.hump.route(16), cut.consist, Weather(), 4000, cut.number)
        for cut in plan.cuts[::2]
    )
    face_m = np.minimum(light.roll(plan.cuts[0].speeds_m_s).stop_m[0], 700) - 13.92
    at_m = np.arange(331, 701)
    speed_m_s = heavy.roll(plan.cuts[2].speeds_m_s, at_m).speed_m_s[0]
    hard = speed_m_s[np.searchsorted(at_m, face_m), np.arange(4000)] > 1.39
    assert result.chances("hard_impact")[2].value == approx(hard.mean(), abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("yard", "weather"),
    [("reference", Weather()), ("branched", Weather(wind_m_s=3, wind_angle_deg=20, temperature_c=-10))],
)
def test_about_a_tenth_at_most_hit_hard_when_the_track_is_known(yard, weather):
    scenario = Scenario(hump=hump.example_hump(yard), weather=weather)
    tracks = scenario.hump.track_numbers[:7:2]
    wagons = hump.random_train(scenario.hump, 3, cuts=10).wagons
    train = hump.Train(wagons=tuple(wagon.replace(track=tracks[wagon.track % 4]) for wagon in wagons))
    result = hump.simulate_humping(train, scenario, compare=True)
    _, track, measured = result.levels.values()
    for level in (track, measured):
        assert level.per_humping["hard_impacts"].mean < 0.1 * len(train.cuts())
        assert max(chance.low for chance in level.chances("hard_impact")) < 0.11
    assert measured.change_from(track)["windows_m"].high < 0


@pytest.mark.slow
@pytest.mark.parametrize(("mass_t", "v2"), [(24, 5.4), (85, 4.9)])
def test_on_an_empty_track_the_control_takes_the_risk_of_an_aimed_v3(mass_t, v2):
    """46 in 598; and measuring keeps that risk, with a much shorter window."""
    train = commanded((1, 1, mass_t, None, 6.3, v2, "aim"))
    levels = hump.simulate_humping(train, humpings=10_000, compare=True).levels
    for level in ("track", "measured"):
        assert levels[level].chances("hard_impact")[0].value == approx(46 / 598, abs=0.015)
    alone = hump.roll(Scenario(cut=Cut(mass_t=mass_t), mode=Mode(v1=6.3, v2=v2), replicas=20_000))
    assert levels["track"].per_humping["windows_m"].mean == approx(alone.window_m.mean, rel=0.2)
    assert levels["measured"].per_humping["windows_m"].mean < alone.window_m.mean / 4


def test_a_reading_with_a_huge_error_adds_nothing():
    train = commanded((1, 2, 60, None, 6, 5, "aim"))
    levels = hump.simulate_humping(train, humpings=500, compare=True, rules={"reading_sd_n_kn": 5}).levels
    track, measured = (levels[level].per_humping["windows_m"].mean for level in ("track", "measured"))
    assert measured == approx(track, rel=0.05)


def test_a_given_v3_stands_unless_a_level_is_asked_for():
    train = commanded((1, 1, 85, 1.0, 6, 5, 3.0))

    def v3(**settings):
        replay = hump.simulate_humping(train, nominal=True, **settings).replay()
        return replay.of_kind("braking")[-1].command_m_s

    def aimed(**where):
        return hump.roll(
            Scenario(cut=Cut(mass_t=85, resistance_n_kn=1), mode=Mode(v1=6, v2=5), **where)
        ).mode.v3

    assert v3() == 3.0
    assert v3(control="fixed") == aimed()
    assert v3(control="fixed", occupation={1: 450}) == aimed(aim_point_m=450)
    assert v3(control="track", occupation={1: 450}) == approx(aimed(aim_point_m=450), abs=0.03)


def test_the_levels_meet_the_same_luck():
    train = commanded((1, 1, 24, None, 5.5, 4.6, "aim"), (2, 1, 85, None, 6, 5.1, "aim"))
    result = hump.simulate_humping(train, humpings=300, compare=True)
    counts = [level.tally.of("non_separations") for level in result.levels.values()]
    assert 0 < counts[0].mean() < 1 and (counts[0] == counts[1]).all() and (counts[0] == counts[2]).all()
    assert result.levels["measured"].per_humping == result.again(control="measured").per_humping


@pytest.mark.parametrize("rate", [0.002, 0.05, 3])
def test_intervals_cover_the_true_mean(rate):
    random = np.random.default_rng(1)
    covered = np.zeros(2)
    for counts, more in zip(
        random.poisson(rate, (400, 300)), random.poisson(rate / 2, (400, 300)), strict=True
    ):
        own, change = estimate(300, counts.sum(), (counts**2).sum(), 1), difference(counts, counts + more, 1)
        covered += [own.low <= rate <= own.high, change.low <= rate / 2 <= change.high]
    assert (covered / 400 > 0.93).all() and (rate < 1 or (covered / 400 < 0.98).all())


def test_what_was_never_seen_is_not_called_impossible():
    assert estimate(1000, 0, 0, 1) == approx((0, 0, 3.689 / 1000), rel=1e-3)
