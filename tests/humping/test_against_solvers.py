"""One humping against solvers that step through time, and many against a cut rolled alone."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest

import hump
from hump import Cut, Mode, Scenario, Train, TrainWagon, Weather
from tests.humping.trains import careless, commanded, nominal
from tests.reference.humping import PlainHumping

DATA = Path(__file__).parent.parent / "data"
AIM_M = 480


def test_seven_cuts_meet_as_in_a_separate_solver():
    found = hump.simulate_humping(hump.load_train(DATA / "humping-cuts.csv"), nominal=True).to_dict()
    with (DATA / "expected-humping.csv").open() as file:
        rows = list(csv.DictReader(file))
    impacts = [row for row in rows if row["what"] == "impact"]
    for ours, row in zip(sorted(found["impacts"], key=lambda one: one["cut"]), impacts, strict=True):
        assert ours["cut"] == int(row["cut"])
        assert ours["at_m"] == pytest.approx(float(row["at_m"]), abs=2)
        assert ours["speed_m_s"] == pytest.approx(float(row["speed_m_s"]), abs=0.03)
    rests_m = [float(row["at_m"]) for row in rows if row["what"] == "rest"]
    assert [cut["rest_m"] for cut in found["cuts"]] == pytest.approx(rests_m, abs=2)


def compared(train, scenario):
    """Our replay, once it is seen to agree with the plain solver."""
    yard = scenario.hump
    ours = nominal(train, scenario, occupation=dict.fromkeys(yard.track_numbers, AIM_M))
    words = {"free": math.inf, "full": 0}
    commands = [[words.get(v, v) for _, v in train.wagons[cut.first].mode] for cut in train.cuts()]
    plain = PlainHumping(yard, scenario.weather, train.cuts(), commands, AIM_M + 1.71)
    for kind in ("impact", "catch_up", "stall"):
        theirs = sorted(event[1:] for event in plain.events if event[0] == kind)
        own = sorted(ours.of_kind(kind), key=lambda event: (event.cut, event.at_m))
        assert [event.cut for event in own] == [cut for cut, *_ in theirs], kind
        assert [event.at_m for event in own] == pytest.approx([at_m for _, at_m, _ in theirs], abs=2), kind
        if kind == "impact":
            assert [event.speed_m_s for event in own] == pytest.approx([one[2] for one in theirs], abs=0.03)
    assert {(event.other, event.cut) for event in ours.of_kind("non_separation")} == plain.too_close
    assert {cut.number: cut.reached_track for cut in ours.cuts} == plain.reached
    assert {cut.number: cut.rest_m for cut in ours.cuts} == pytest.approx(plain.rest_m, abs=2)
    assert 60 * ours.tally.of("minutes")[0] == pytest.approx(plain.crest_s)
    return ours


CASES = {
    "catch_up": [(5, 1, 24, 3.0, 6, 3.6, 2), (30, 1, 60, 1.2, 6, 5, 1.5), (5, 1, 88, 0.7, 6, 5.4, 1.8)],
    "misroute": [(1, 1, 24, 3.0, 5, 3.6, 2), (2, 1, 85, 0.8, 6, 5, 1.6), (17, 2, 60, 1.2, 6, 5, 1.5)],
    "stall": [
        (9, 1, 24, 3.5, 6, 2, 2),
        (20, 2, 80, 1, 6, 5, 1.6),
        *[(k, 3, 70, 1, 6, 5, 1.4) for k in (25, 30, 21, 26, 9)],
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", CASES)
def test_each_mishap_goes_as_in_the_plain_solver(kind):
    assert compared(commanded(*CASES[kind]), Scenario()).of_kind(kind)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("yard", "seed", "weather"),
    [
        ("reference", 8, Weather()),
        ("reference", 2, Weather(wind_m_s=5, wind_angle_deg=30, temperature_c=-10, snow_n_kn=0.3)),
        ("branched", 3, Weather()),
        ("branched", 4, Weather(wind_m_s=4, wind_angle_deg=180)),
    ],
)
def test_careless_commands_go_as_in_the_plain_solver(yard, seed, weather):
    yard = hump.example_hump(yard).replace(humping_speed_m_s=1.9)
    ours = compared(careless(yard, seed, 5, longest=2), Scenario(hump=yard, weather=weather))
    assert ours.of_kind("non_separation")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("yard", "track", "cut", "mode", "weather"),
    [
        ("reference", 7, Cut(category="L"), Mode(v1=6, v2=5, v3=2.4), Weather()),
        ("reference", 7, Cut(wagons=6), Mode(v1=6, v2=5.2, v3=2.8), Weather(wind_m_s=5, wind_angle_deg=40)),
        ("branched", 22, Cut(category="S", wagons=2), Mode(v1=5, v3=2.4), Weather(snow_n_kn=0.2)),
    ],
)
def test_a_cut_far_from_others_has_the_statistics_of_a_roll(yard, track, cut, mode, weather):
    count = 8000
    scenario = Scenario(
        hump=hump.example_hump(yard), track=track, cut=cut, mode=mode, weather=weather, replicas=count
    )
    own = Train(wagons=(TrainWagon(track=track, category=cut.category, mode=mode),) * cut.wagons)
    other = commanded((11, 1, 80, None, 6, 5, 1.5))
    together, alone = hump.simulate_humping([other, own], scenario, humpings=count), hump.roll(scenario)
    hard = alone.counts["coupling_1_39"] / count
    assert 0.05 < hard < 0.95
    assert together.chances("hard_impact")[1].value == pytest.approx(
        hard, abs=4 * np.sqrt(2 * hard * (1 - hard) / count)
    )
    window = alone.window_m
    assert together.of_cut(1, "windows_m").mean == pytest.approx(
        window.mean, abs=4 * window.sd * np.sqrt(2 / count)
    )
