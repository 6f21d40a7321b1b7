"""The Station page's reading of its fields and its limits, and what it needs of the library."""

import threading
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hump.files.station.station_file import write_station
from hump.station import humping_times
from hump.station.durations import FORMULAS, Work
from hump.station.settings import Arrival, Experiment, example_station
from hump.station.simulate import simulate_station
from hump.station.tables import operations_table
from hump.station.yard import Yard
from hump.text import InputError, Text, say
from hump.work import Progress, threads
from layouts.shared import Visit
from layouts.station import opening
from layouts.station import order as order_module
from layouts.station.draft import Draft
from layouts.station.form import Mistakes, key_of, run_fields, station_fields
from layouts.station.order import Order
from tests.station.stations import changed, queue, timetabled

KEYS = [field.key for field in (*run_fields(), *station_fields(example_station()))]


def order(typed, station=None):
    keyed = {key_of(*path): text for path, text in typed.items()}
    return Order.of(Visit(), Draft(write_station(station) if station else "", typed=keyed))


def test_a_typed_number_reaches_the_station_and_an_untouched_one_keeps_its_digits():
    station = changed("cv", 1 / 3)
    asked = order({("rates", "wagon_hour"): "1,5", ("cv",): "0,3333333333", ("days",): "7"}, station)
    assert asked.station == changed("rates.wagon_hour", 1.5, station)
    assert asked.experiment == Experiment(days=7)


@pytest.mark.parametrize(
    "typed",
    [
        {("days",): "0", ("performers", "hump", "count"): "1.5", ("rates", "engine_hour"): ""},
        {("trains", "transit", "wagons", 1): "44"},
        {("trains", "two_group", "drop", 1): "45"},
    ],
)
def test_every_field_at_fault_is_named(typed):
    with pytest.raises(Mistakes) as caught:
        order(typed)
    assert set(caught.value.reasons) == {key_of(*path) for path in typed}


@given(
    st.dictionaries(
        st.sampled_from([*KEYS, "policy", "humping"]), st.text(max_size=4) | st.integers(0, 99).map(str)
    ),
    st.none()
    | st.dictionaries(st.sampled_from(["station_text", "observed_text", "replaced"]), st.text(max_size=9)),
)
def test_anything_from_a_browser_gives_an_order_or_a_clear_error(typed, stored):
    try:
        Order.of(Visit(), Draft.of(stored, typed)).check()
    except InputError as error:
        assert say(error.text, "uk")


def test_trains_a_day_count_those_formed_here():
    assert example_station().trains_per_day == pytest.approx(32 + (12 * 51 + 6 * 20) / 55)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({("days",): "3650"}, "4,930,200 trains"),  # 3 policies × 10 runs × 3,652 days × 45 trains
        ({("trains", "transit", "per_day"): "1000"}, "the page allows 1,000"),
        ({("trains", name, "per_day"): "0" for name in example_station().trains}, "no train ever arrives"),
    ],
)
def test_too_much_or_nothing_is_refused_before_any_work(typed, said):
    with pytest.raises(InputError, match=said):
        order(typed).check()


def test_a_run_past_its_time_is_stopped(monkeypatch):
    monkeypatch.setattr(order_module, "MOST_PROCESSOR_S", -1)
    with pytest.raises(InputError, match="s of computing"):
        order({("days",): "2"}).run(Progress())


def test_removing_a_timetable_brings_back_the_traffic_as_it_was_typed():
    draft = Draft(typed={key_of("trains", "transit", "per_day"): "9,5"})
    for _ in range(2):
        draft, _ = opening.with_timetable(draft, b"time,train,wagons\n06:30,transit,50\n")
    row = Arrival(time="06:30", train="transit", wagons=50)
    assert Order.of(Visit(), draft).station == example_station().with_timetable([row])
    assert Order.of(Visit(), opening.without_timetable(draft)).station == changed(
        "trains.transit.per_day", 9.5
    )


def test_on_one_thread_the_work_is_where_its_progress_is_so_that_it_can_give_way(monkeypatch):
    working, stepping, finish = set(), set(), Yard.finish
    monkeypatch.setattr(Yard, "finish", lambda *given: working.add(threading.get_ident()) or finish(*given))
    with threads(1):
        simulate_station(
            queue(), days=2, runs=2, progress=Progress(lambda *_: stepping.add(threading.get_ident()))
        )
    assert working == stepping == {threading.get_ident()}


def test_a_crowded_station_can_be_stopped_at_every_arrival():
    steps = []
    with threads(1), suppress(InputError):
        crowded = queue(count=100, per_day=500, minutes=200, warm_up_days=0)
        simulate_station(crowded, days=1, runs=1, progress=Progress(lambda share, _: steps.append(share)))
    assert len(steps) > 400


@pytest.mark.parametrize("name", FORMULAS)
def test_the_formula_shown_is_the_formula_used(name):
    shown = say(Text(f"station.written_{name}")).replace("−", "-").replace(" √m", "*m**0.5")
    python = shown.replace(" m", "*m").replace(" g", "*g")
    value = eval(python, {"m": 36, "g": 18, "m1": 11, "m2": 25})
    assert value == pytest.approx(FORMULAS[name](Work(36, 18, core=25, pick_up=11)))


def test_published_durations_are_told_from_assumed_ones():
    origins = operations_table(example_station()).frame().groupby("operation")["origin"].first()
    assert list(origins[["humping", "trimming", "brake test"]]) == [
        "published: the paper",
        "published: shunting norms",
        "assumed",
    ]
    assert set(operations_table(queue()).frame()["origin"]) == {"the station file"}


def test_policies_are_not_compared_when_no_train_exchanges():
    assert list(simulate_station(changed("trains.two_group.per_day", 0), days=1, runs=1).policies) == [
        "dispatcher"
    ]


def test_equal_times_tie_in_the_u_test():
    station = timetabled({"crew": {}}, {"inspect": {"minutes": 40.1, "needs": "crew"}}, "01:00", "13:07")
    (test,) = simulate_station(station, days=5, runs=1, observed={"transit": [40.1] * 6}).adequacy
    assert test.u == 6 * 10 / 2  # every pair is a tie, which counts a half


@pytest.mark.parametrize("name", ["station", "hump"])
def test_a_path_in_place_of_a_value_says_how_to_read_it(name):
    with pytest.raises(InputError, match=f"load_{name}"):
        simulate_station(**{name: "mine.toml"})


def test_overload_found_in_a_short_run_comes_with_a_caution():
    with pytest.raises(InputError, match=r"overloaded.*passing peak"):
        simulate_station(queue(per_day=70), days=2, runs=2)


@pytest.mark.slow
def test_the_hump_is_simulated_once_and_its_times_can_then_be_saved(monkeypatch):
    monkeypatch.setattr(humping_times, "MADE_UP_TRAINS", 1)
    order_module._times_found.cache_clear()
    draft = Draft(typed={"humping": "simulation", key_of("days"): "1", key_of("runs"): "1"})
    asked, plain = Order.of(Visit(), draft), simulate_station(days=1, runs=1)
    with pytest.raises(InputError, match="run the station first"):
        order_module.station_of(Visit(), draft)
    assert not asked.gave(plain)
    result = asked.run(Progress())
    assert asked.gave(result) and not asked.gave(plain)
    assert result.station == order_module.station_of(Visit(), draft)
    assert result.station.simulated.humping_min_per_wagon == pytest.approx(14 / 1.7 / 60, rel=0.1)
    order_module._times_found.cache_clear()
