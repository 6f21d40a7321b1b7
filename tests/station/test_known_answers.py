import itertools
import math
from collections import defaultdict
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.model import example_hump
from hump.station.durations import FORMULAS, Work
from hump.station.estimates import estimate
from hump.station.outcomes import Runs
from hump.station.settings import POLICIES, Station, example_station
from hump.station.simulate import simulate_station
from hump.text import InputError
from tests.station.stations import changed, queue, schedule, timetabled


def once(station, **more):
    return simulate_station(station, **{"days": 1, "runs": 1} | more)


@pytest.mark.parametrize(("count", "per_hour"), [(1, 1.2), (3, 4.5)])
@pytest.mark.slow
def test_one_operation_with_exponential_times_gives_erlang_c(count, per_hour):
    load = per_hour / 2  # a mean of half an hour
    tail = load**count / math.factorial(count) * count / (count - load)
    p_wait = tail / (sum(load**k / math.factorial(k) for k in range(count)) + tail)
    wait_min = p_wait * 30 / (count - load)
    runs = simulate_station(queue(count, 24 * per_hour), days=120, runs=10).runs()
    for key, expected in {
        "signal": wait_min,
        "transit": wait_min + 30,
        ("use", "crew"): load / count,
        ("queue", "crew"): wait_min * per_hour / 60,
    }.items():
        mean, low, high = runs.estimate(key)
        assert abs(mean - expected) < 0.75 * (high - low) < 0.2 * expected, key  # 3.4 standard errors


def test_gamma_times_give_the_pollaczek_khinchine_wait():
    mean, low, high = simulate_station(queue(cv=0.2), days=150).runs().estimate("signal")
    assert abs(mean - 0.5 / (1 - 0.5) * 30 * (1 + 0.2**2) / 2) < 0.75 * (high - low) < 2


@pytest.mark.parametrize("policy", POLICIES)
def test_littles_law_holds(policy):
    found = simulate_station(policy=policy, days=30, runs=2).to_dict()
    flow_times_stay = found["wagons_per_h"] * found["mean_wagon_stay_h"]
    assert found["mean_wagons_on_station"] == pytest.approx(flow_times_stay, rel=0.01)


@settings(max_examples=20)
@given(st.sampled_from(POLICIES), st.integers(0, 999), st.integers(1, 3), st.integers(2, 4))
def test_wagons_are_kept_and_no_performer_serves_two_trains(policy, seed, receiving, departure):
    station = changed("performers.receiving_track.count", receiving)
    station = changed("performers.departure_track.count", departure + 1, station)
    result = once(station, policy=policy, seed=seed, days=2)
    wagons = result.to_dict()["wagons"]
    assert wagons["arrived"] == wagons["departed"] + wagons["on_station"]
    assert min(wagons.values()) > 0
    held = defaultdict(list)
    for bar in result.bars(2):
        assert bar.unit < station.performers[bar.performer].count
        held[bar.performer, bar.unit].append(bar)
    for bars in held.values():
        for one, other in itertools.combinations(bars, 2):
            overlap = min(one.end_min, other.end_min) > max(one.start_min, other.start_min)
            assert not overlap or (one.kind, one.number) == (other.kind, other.number)


def test_a_timetable_with_fixed_durations_matches_the_schedule_worked_out_by_hand():
    performers = {"track": {"count": 2, "kind": "track"}, "crew": {}, "signaller": {}}
    process = {
        "arrive": {"minutes": 5, "holds": {"track": "depart"}},
        "inspect": {"after": "arrive", "minutes": {"base": 10, "per_wagon": 0.4}, "needs": "crew"},
        "papers": {"after": "arrive", "minutes": 10, "needs": "signaller"},
        "depart": {"after": ["inspect", "papers"], "minutes": 3},
    }
    result = once(timetabled(performers, process, "01:00", "01:10", "01:20"))
    # The second train waits for the crew until 95, and the third for the first one's track until 98.
    assert [row[:4] for row in schedule(result) if row[4] == "track"] == [
        (1, 60, 65, "arrive"),
        (1, 65, 75, "papers"),
        (1, 65, 95, "inspect"),
        (1, 95, 98, "depart"),
        (2, 70, 75, "arrive"),
        (2, 75, 85, "papers"),
        (2, 95, 125, "inspect"),
        (2, 125, 128, "depart"),
        (3, 98, 103, "arrive"),
        (3, 103, 113, "papers"),
        (3, 125, 155, "inspect"),
        (3, 155, 158, "depart"),
    ]
    found, stays_h = result.to_dict(), (38 + 58 + 78) / 60
    assert found["dwell_min"]["transit"] == pytest.approx((38 + 58 + 60) / 3)
    assert found["signal_wait_min"] == pytest.approx(18 / 3)
    assert found["mean_wagon_stay_h"] == pytest.approx(stays_h / 3)
    assert found["cost_per_day"] == {"mean": pytest.approx(stays_h * (50 + 60)), "low": None, "high": None}
    assert found["performers"][1]["use"] == pytest.approx(90 / 1440)


def test_an_operation_keeps_its_performer_until_its_end_conditions_are_met():
    process = {"guard": {"minutes": 5, "needs": "crew", "until": "load"}, "load": {"minutes": 20}}
    result = once(timetabled({"crew": {}}, process, "00:00", "00:01"))
    assert schedule(result) == [(1, 0, 20, "guard", "crew"), (2, 20, 25, "guard", "crew")]


def test_a_held_performer_serves_the_next_operation_before_any_other_train():
    process = {
        "fetch": {"minutes": 10, "holds": {"engine": "pause"}},
        "pause": {"after": "fetch", "minutes": 5, "holds": {"engine": "push"}},
        "push": {"after": "pause", "minutes": 10, "needs": "engine"},
    }
    result = once(timetabled({"engine": {}}, process, "00:00", "00:01"))
    assert [row[1] for row in schedule(result)] == [0, 10, 15, 25, 35, 40]


def sorting_station(**more):
    return Station(
        cv=0,
        warm_up_days=0,
        performers={"in": {"kind": "track"}, "out": {"kind": "track"}},
        destinations={"a": {"train_wagons": 40}, "b": {"train_wagons": 40}},
        trains={"break_up": {"role": "break_up"}},
        processes={
            "break_up": {"hump": {"minutes": "humping", "needs": "in"}},
            "formation": {"leave": {"minutes": 30, "needs": "out"}},
        },
        timetable=[
            {"time": "01:00", "train": "break_up", "wagons": 50, "to": {"a": 30, "b": 20}},
            {"time": "03:00", "train": "break_up", "wagons": 50, "to": {"a": 35, "b": 15}},
        ],
        **more,
    )


def test_wagons_accumulate_by_destination_until_they_make_a_train():
    found, humping_min = once(sorting_station()).to_dict(), 9.98 + 0.163 * 50
    assert found["wagons"] == {"arrived": 100, "departed": 40, "on_station": 60}
    expected = {"receiving": humping_min, "accumulation": 120, "departure": 30, "transit": None}
    assert found["dwell_min"] == pytest.approx(expected)
    assert found["mean_wagon_stay_h"] * 60 == pytest.approx(humping_min + 30 + 120 * 30 / 40)


def test_humping_time_can_come_from_the_hump():
    found = once(sorting_station(), hump=example_hump().replace(humping_speed_m_s=2)).to_dict()
    assert found["dwell_min"]["receiving"] == pytest.approx(50 * 13.92 / 2 / 60)


def test_a_station_receives_what_the_one_before_it_sends_after_the_running_time():
    here = timetabled({"crew": {}}, {"inspect": {"minutes": 10, "needs": "crew"}})
    line = here.replace(previous={"running_min": 90, "sends": {"a": "transit"}, "station": sorting_station()})
    result, arrives_min = once(line), 180 + 9.98 + 0.163 * 50 + 30 + 90
    ((_, start_min, end_min, *_),) = schedule(result)
    assert (start_min, end_min) == pytest.approx((arrives_min, arrives_min + 10))
    assert result.to_dict()["wagons"] == {"arrived": 40, "departed": 40, "on_station": 0}


def test_a_line_of_example_stations_keeps_its_wagons():
    sends = {"east": "break_up", "two_group": "two_group"}
    here = changed("trains.two_group.per_day", 0)
    line = here.replace(previous={"running_min": 60, "sends": sends, "station": example_station()})
    found = simulate_station(line, days=4, runs=2).to_dict()
    assert len({policy["wagons"]["arrived"] for policy in found["policies"].values()}) == 1
    assert found["wagons"]["arrived"] == found["wagons"]["departed"] + found["wagons"]["on_station"]
    assert found["decisions"]


def test_a_timetable_repeats_and_its_first_day_follows_the_warm_up():
    station = timetabled({"crew": {}}, {"inspect": {"minutes": 10, "needs": "crew"}}, "06:00")
    result = once(station.replace(warm_up_days=2, timetable_days=3), days=40)
    assert [day for day in range(1, 41) if schedule(result, day)] == list(range(1, 41, 3))
    with pytest.raises(InputError, match=r"day: .*1 to 40"):
        result.bars(41)


@pytest.mark.parametrize(
    ("formula", "work", "minutes"),
    [  # the published formulas, worked by hand
        ("securing", Work(49), 8.135 - 16.198 + 11.319),
        ("inspection", Work(49), 1 / 0.0404),
        ("removing_shoes", Work(49), 3.045),
        ("humping", Work(50), 18.13),
        ("half_run_450", Work(50), 2.62),
        ("half_run_1950", Work(50), 6.74),
        ("sorting", Work(20, cuts=10), 14.1),
        ("finishing", Work(50), 6.6),
        ("joining", Work(50, core=30, pick_up=20), 16.3),
        ("trimming", Work(50), 3),
    ],
)
def test_published_durations(formula, work, minutes):
    assert FORMULAS[formula](work) == pytest.approx(minutes)


@pytest.mark.parametrize(
    ("wagons", "minutes", "said"),
    [(4, 15.26, ["down to 4"]), (57, 34.97, []), (114, 69.94, ["up to 114", "pole"])],
)
def test_inspection_outside_its_range_is_held_or_scaled_and_the_user_is_told(wagons, minutes, said):
    process = {"inspect": {"minutes": "inspection"}}
    found = once(timetabled({"crew": {}}, process, "01:00", wagons=wagons)).to_dict()
    assert found["dwell_min"]["transit"] == pytest.approx(minutes, abs=0.01)
    notes = [note for note in found["notes"] if "inspection" in note]
    assert all(words in note for words, note in zip(said, notes, strict=True))


def test_the_interval_is_students():
    half = 4.303 / math.sqrt(3)  # from a printed table, for 2 degrees of freedom
    assert estimate([1, 2, math.nan, 3]) == pytest.approx((2, 2 - half, 2 + half), abs=1e-3)


def test_the_u_test_counts_pairs_and_tells_a_wrong_model_from_a_right_one():
    station = timetabled({"crew": {}}, {"inspect": {"minutes": 30, "needs": "crew"}}, *["01:00"] * 3)
    result = once(station, observed={"transit": [100, 110, 120], "receiving": [5]})
    missing, test = result.adequacy
    assert (test.u, test.p_value) == pytest.approx((9, 2 / math.comb(6, 3)))  # all above 30, 60 and 90
    assert missing.agrees is None

    rate = 1 / 30 - 1 / 60  # the stay in an M/M/1 queue is exponential
    right = [-math.log(1 - (n + 0.5) / 100) / rate for n in range(100)]
    for observed, agrees in ((right, True), ([2 * stay for stay in right], False)):
        assert simulate_station(queue(), observed={"transit": observed}).adequacy[0].agrees is agrees


def test_confidence_limits_stay_within_what_is_possible():
    """Two runs at 0.1 and 0.9 have Student's limits of 0.5 ± 12.706 × 0.4."""
    keys = ("over_hump", ("use", "engine"), ("queue", "engine"))
    runs = Runs([SimpleNamespace(figures=dict.fromkeys(keys, value)) for value in (0.1, 0.9)])
    assert runs.estimate(keys[0]) == runs.estimate(keys[1]) == (0.5, 0, 1)
    assert runs.estimate(keys[2]) == pytest.approx((0.5, 0, 5.5825), abs=1e-3)


def test_the_example_stays_illustrative_until_its_traffic_is_replaced():
    renamed = example_station().replace(name="Mine")
    assert "illustrative" in str(once(renamed).notes()[-1])
    own = {name: traffic.replace(per_day=1) for name, traffic in renamed.trains.items()}
    assert not renamed.replace(trains=own).is_illustrative
