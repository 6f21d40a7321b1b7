import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.station.simulate import simulate_station
from hump.text import InputError
from tests.station.stations import changed, queue, timetabled

ARRIVE, INSPECT = "processes.transit.arrive", "processes.transit.inspect"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (f"{ARRIVE}.after", "depart", "processes.transit: .*cycle.*arrive → inspect → depart → arrive"),
        (f"{INSPECT}.until", "depart", "cycle"),
        (f"{INSPECT}.after", "arive", "inspect.after: “arive” is not known; choose from: arrive"),
        (f"{INSPECT}.needs", "crane", "inspect.needs: “crane” is not known; choose from: receiving_track"),
        (f"{INSPECT}.needs", ["hump", "hump"], "named twice"),
        (f"{INSPECT}.holds", {"hump": "arrive"}, "“arrive” does not come after “inspect”"),
        (f"{INSPECT}.then", "depart", "only one operation"),
        (f"{INSPECT}.minutes", -5, "inspect.minutes: “-5” is not allowed; give a number from 0"),
        (f"{INSPECT}.minutes", {"per_wagon": -1}, "minutes.per_wagon: “-1” is not allowed"),
        (f"{INSPECT}.minutes", "__import__('os').getcwd()", "is not a duration"),
        (f"{INSPECT}.minutes", "5 + 0.1 * m", "is not a duration"),
        (f"{INSPECT}.minutes", float("nan"), "is not a duration"),
        (f"{INSPECT}.need", "hump", "inspect.need: unknown key"),
        ("processes.receiving.run_round.after", [], "exactly one operation"),
        ("trains.two_group.drop", [10, 45], "leaves no core"),
        ("trains.two_group.pick_up", "up", "“up” is not known"),
        ("trains.transit.wagons", [50, 40], r"\[fewest, most\]"),
        ("trains.transit.drop", 5, "does not apply"),
        ("performers.hump.count", 0, "from 1 to 100"),
        ("destinations", {}, "a destination"),
        ("timetable", [{"time": "25:00", "train": "transit", "wagons": 5}], r"timetable\[1\].time"),
        ("format", 3, "newer release"),
    ],
)
def test_a_faulty_station_is_refused_with_the_place_and_the_cause(path, value, message):
    with pytest.raises(InputError, match=message):
        changed(path, value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"days": 3651}, "days: .*3,650"),
        ({"runs": 0}, "runs: "),
        ({"policy": "best"}, "receiving-departure"),
        ({"observed": {"transit": [-1]}}, r"transit\[1\]"),
        ({"station": queue(per_day=0)}, "no train ever arrives"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        simulate_station(**arguments)


@pytest.mark.parametrize(("load", "days"), [(1.05, 30), (1.3, 1), (20, 3650)])
def test_a_queue_that_cannot_keep_up_is_overloaded(load, days):
    with pytest.raises(InputError, match=r"overloaded.*“crew”"):
        simulate_station(queue(per_day=48 * load, cv=0.2), days=days)


def test_a_busy_queue_that_keeps_up_is_a_result_with_a_warning():
    notes = simulate_station(queue(per_day=48 * 0.93, cv=0.2)).to_dict()["notes"]
    assert any("near the limit" in note for note in notes)


def test_a_performer_that_never_rests_but_has_no_queue_is_not_overloaded():
    station = timetabled({"crew": {}}, {"work": {"minutes": 720, "needs": "crew"}}, "00:00", "12:00")
    assert simulate_station(station, days=5, runs=1).runs().estimate(("use", "crew")).mean == 1


@pytest.mark.parametrize(
    ("path", "value", "bottleneck"),
    [
        ("trains.break_up.per_day", 60, "hump engine”.*also near the limit: receiving crew"),
        ("processes.break_up.inspect.minutes", 150, "receiving crew"),
        ("processes.formation.finish.minutes", 130, "shunting engine"),
        ("performers.departure_track.count", 1, "departure track"),
    ],
)
def test_the_bottleneck_is_the_cause_and_not_the_tracks_that_fill_behind_it(path, value, bottleneck):
    with pytest.raises(InputError, match=f"bottleneck is “{bottleneck}"):
        simulate_station(changed(path, value), days=10, runs=2)


def test_a_fixed_policy_that_overloads_gets_no_mean_but_the_others_do():
    found = simulate_station(changed("processes.receiving.join.minutes", 300), days=10, runs=3).to_dict()
    assert list(found["policies"]) == ["dispatcher", "receiving-departure"]
    assert "hump engine" in found["faults"]["receiving"]


def test_an_overloaded_station_earlier_on_the_line_is_named():
    previous = {"running_min": 5, "sends": {"transit": "transit"}, "station": queue(per_day=60, name="West")}
    with pytest.raises(InputError, match=r"“West”.*overloaded"):
        simulate_station(queue(count=3, previous=previous), days=10, runs=2)


CROSSED = {
    "enter": {"minutes": 5, "holds": {"track": "fetch"}},
    "fetch": {"after": "enter", "minutes": 5, "holds": {"engine": "return"}},
    "away": {"after": "fetch", "minutes": 30},
    "return": {"after": "away", "minutes": 5, "needs": "track"},
}


@pytest.mark.parametrize("days", [1, 3650])
def test_a_deadlock_names_the_operations_at_fault(days):
    with pytest.raises(InputError, match="deadlock") as caught:
        simulate_station(
            timetabled({"track": {}, "engine": {}}, CROSSED, "01:00", "01:20", "02:00"), days=days
        )
    message = str(caught.value)
    assert "“return” of “transit” waits for track while its train holds engine" in message
    assert "“fetch” of “transit” waits for engine while its train holds track" in message
    assert "“enter”" not in message


def test_a_train_can_deadlock_on_its_own():
    process = {"a": {"minutes": 1, "needs": "crew", "until": "b"}, "b": {"minutes": 1, "needs": "crew"}}
    with pytest.raises(InputError, match=r"deadlock: “b”"):
        simulate_station(timetabled({"crew": {}}, process, "01:00"), days=1)


def test_trains_that_only_wait_are_not_a_deadlock():
    station = timetabled({"track": {"count": 2}, "engine": {}}, CROSSED, "23:30", "23:45")
    assert simulate_station(station, days=1, runs=1).to_dict()["wagons"]["on_station"] == 100


@st.composite
def processes(draw):
    """Operations with random links to earlier ones, and a last one after them all."""
    names, process = list("abcde"), {}
    performers = st.sampled_from(["track", "crew", "engine"])
    for index, name in enumerate(names):
        links = st.lists(st.sampled_from(names[:index]), max_size=2) if index else st.just([])
        process[name] = {
            "minutes": draw(st.integers(0, 20)),
            "after": draw(links),
            "until": draw(links),
            "needs": draw(st.lists(performers, max_size=2, unique=True)),
            "holds": draw(st.dictionaries(performers, st.sampled_from([name, "last"]), max_size=1)),
        }
    return process | {"last": {"minutes": 1, "after": names}}


@settings(max_examples=150)
@given(processes(), st.integers(1, 3))
def test_any_process_either_clears_all_its_trains_or_is_reported_as_deadlocked(process, count):
    performers = {name: {"count": count} for name in ("track", "crew", "engine")}
    try:
        result = simulate_station(timetabled(performers, process, "00:00", "00:05", "00:10"), days=1, runs=1)
    except InputError as error:
        assert "deadlock" in str(error)
    else:
        assert result.to_dict()["wagons"] == {"arrived": 150, "departed": 150, "on_station": 0}
