import math
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest

from hump.station import outcomes
from hump.station.record import KEPT_VALUES, Tally
from hump.station.settings import WAYS, Station
from hump.station.simulate import simulate_station
from hump.work import Cancelled, Progress, threads
from tests.station.stations import changed

SHUNTED, HUMPED = WAYS


def two_yards(*arrivals, forecast_h=2):
    """An exchange takes 60 min on the departure track with an engine, or 120 on the receiving track."""
    trains = {
        "transit": {"role": "transit"},
        "break_up": {"role": "break_up"},
        "two_group": {"role": "two_group", "drop": 20, "pick_up": "east"},
    }
    return Station(
        cv=0,
        warm_up_days=0,
        forecast_h=forecast_h,
        rates={"wagon_hour": 1, "engine_hour": 40, "locomotive_hour": 60},
        performers={"in": {"kind": "track"}, "out": {"kind": "track"}, "engine": {"kind": "engine"}},
        destinations={"east": {"train_wagons": 300}},
        trains=trains,
        processes={
            SHUNTED: {"exchange": {"minutes": 60, "needs": ["out", "engine"]}},
            HUMPED: {"exchange": {"minutes": 120, "needs": "in"}},
            "transit": {"stand": {"minutes": 30, "needs": "out"}},
            "break_up": {"hump": {"minutes": 20, "needs": "in"}},
            "formation": {"leave": {"minutes": 1}},
        },
        timetable=[
            {"time": time, "train": kind, "wagons": 50, "drop": 20 if kind == "two_group" else None}
            for time, kind in arrivals
        ],
    )


def decided(*arrivals, **more):
    result = simulate_station(two_yards(*arrivals, **more), days=1, runs=1)
    return result.decisions[0], result


def test_prices_are_wagon_engine_and_locomotive_hours():
    decision, _ = decided(("01:00", "two_group"))
    assert decision.prices == {SHUNTED: pytest.approx((50 + 40 + 60, 0)), HUMPED: pytest.approx((220, 0))}
    assert (decision.way, decision.reason) == (SHUNTED, "cheaper")


def test_the_new_group_comes_from_the_sorting_tracks_and_is_priced():
    decision, result = decided(("00:00", "break_up"), ("01:00", "two_group"))
    assert decision.train.sizes == (30, 20, 20)
    assert decision.prices[SHUNTED].own == pytest.approx(70 + 40 + 60)
    assert result.to_dict()["wagons"] == {"arrived": 100, "departed": 50, "on_station": 50}


def test_the_delay_to_a_forecast_train_turns_the_decision():
    arrivals = ("01:00", "two_group"), ("01:06", "transit")
    decision, result = decided(*arrivals)
    assert decision.prices[SHUNTED] == pytest.approx((150, 54 / 60 * (50 + 60)))
    assert decision.way == HUMPED
    assert result.difference("dispatcher", HUMPED).mean == 0
    assert decided(*arrivals, forecast_h=0)[0].way == SHUNTED


def test_the_only_free_yard_is_taken_even_if_it_is_dearer():
    decision, _ = decided(("00:55", "transit"), ("01:24", "two_group"))
    assert (decision.way, decision.reason) == (HUMPED, "only_free")
    assert decision.prices[SHUNTED].own == pytest.approx(150 + 110 / 60)  # a minute's wait


def test_with_neither_yard_free_the_train_waits_for_the_first_and_keeps_its_turn():
    busy = ("01:00", "transit"), ("01:00", "break_up")
    decision, _ = decided(*busy, ("01:05", "two_group"), ("01:10", "break_up"))
    assert (decision.at_min, decision.way, decision.reason) == (80, HUMPED, "waited")
    assert decision.prices[HUMPED].delay == pytest.approx(2 * 110)


def test_with_fixed_durations_a_price_is_what_the_exchange_then_costs():
    station = changed("cv", 0).with_timetable(
        [
            {"time": "00:00", "train": "break_up", "wagons": 57, "to": {"east": 20, "north": 37}},
            {"time": "01:50", "train": "break_up", "wagons": 57, "to": {"north": 57}},
            {"time": "01:55", "train": "transit_change", "wagons": 50},
            {"time": "02:00", "train": "two_group", "wagons": 50, "drop": 20, "to": {"west": 20}},
            {"time": "02:30", "train": "transit", "wagons": 50},
        ]
    )
    # Wagons that are humped later wait that much less on the sorting tracks, which prices leave out.
    station = station.replace(warm_up_days=0, rates={"wagon_hour": 0})
    result = simulate_station(station, days=1, runs=1)
    (prices,) = (decision.prices for decision in result.decisions)
    assert prices[SHUNTED].total - prices[HUMPED].total == pytest.approx(result.difference(*WAYS).mean)
    for way in WAYS:
        assert prices[way].own == pytest.approx(result.runs(way).estimate("exchange_cost").mean)


def test_a_crowded_station_gives_every_decision_two_finite_prices():
    station = changed("performers.departure_track.count", 2, changed("performers.receiving_track.count", 1))
    decisions = simulate_station(station, policy="dispatcher", days=20, runs=1).decisions
    assert {decision.reason for decision in decisions} == {"cheaper", "only_free", "waited"}
    assert all(math.isfinite(price.total) for made in decisions for price in made.prices.values())


@pytest.mark.slow
def test_on_the_example_the_dispatcher_costs_less_than_either_fixed_policy():
    result = simulate_station()
    for way in WAYS:
        difference, cost = result.difference("dispatcher", way), result.runs(way).estimate("cost_per_day")
        assert difference.high < 0
        assert difference.high - difference.low < (cost.high - cost.low) / 2  # common random numbers
    chosen = [decision for decision in result.decisions if decision.reason == "cheaper"]
    assert {decision.way for decision in chosen} == set(WAYS)
    assert all(made.prices[made.way].total == min(p.total for p in made.prices.values()) for made in chosen)


@pytest.mark.slow
def test_results_depend_on_the_seed_but_not_on_threads_processes_or_the_other_policies():
    def found(**more):
        return simulate_station(days=2, runs=3, **more).to_dict()["policies"]

    with threads(1):
        alone = found()
    with threads(3):
        assert found() == alone
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert found(executor=executor) == alone
    assert found(policy=HUMPED) == {HUMPED: alone[HUMPED]}
    assert found(seed=2) != alone


def test_a_day_played_again_is_the_day_that_was_kept(monkeypatch):
    result = simulate_station(policy="dispatcher", days=5, runs=1)
    kept = result.bars(3)
    monkeypatch.setattr(outcomes, "KEPT_DAYS", 2)
    assert sorted(result.bars(3), key=repr) == sorted(kept, key=repr)


def test_what_is_kept_does_not_grow_with_the_days():
    (outcome,) = simulate_station(policy=HUMPED, days=45, runs=1).runs().outcomes
    assert max(bar.start_min for bar in outcome.bars) < (2 + outcomes.KEPT_DAYS) * 1440
    tally = Tally()
    for value in range(10_000):
        tally.add(value)
    assert list(tally.sample) == list(range(0, 10_000, 16))
    assert len(tally.sample) <= KEPT_VALUES


def test_the_longest_run_stops_as_soon_as_it_is_cancelled():
    progress = Progress(lambda share, _: share and progress.cancel())
    with pytest.raises(Cancelled):
        simulate_station(days=3650, progress=progress)
    assert progress.share < 0.01
