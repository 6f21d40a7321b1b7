"""A station whose humping and trimming times come from a simulation of its hump."""

import json
from pathlib import Path

import pytest
from pytest import approx

import hump
from hump.cli import main
from hump.files.station.station_file import read_station, write_station
from hump.station.plan import Sizes, mean_min
from hump.station.tables import operations_table
from tests.humping.trains import commanded

DATA = Path(__file__).parents[1] / "data"
GONDOLA_MIN = 13.92 / 1.7 / 60
# The first cut stops just past position 3, so the second waits for a trim; the third stalls.
TRAINS = [
    commanded((1, 2, 85, 3, 6, 5.5, 1.0)),
    commanded((1, 7, 85, 0.7, 5.5, 5, 1.6)),
    commanded((9, 1, 24, 3.5, 6, 1.5, 2)),
]


@pytest.fixture(scope="module")
def humped():
    return hump.simulate_humping(TRAINS, humpings=20)


def test_the_times_are_the_waits_and_the_length_shared_among_the_wagons(humped):
    station = hump.example_station().with_simulation(humped)
    process = station.processes["break_up"]
    assert mean_min(station, process["humping"], Sizes(0, 50)) == approx(
        50 * (GONDOLA_MIN + 5 / 10), abs=0.01
    )
    assert mean_min(station, process["trim"], Sizes(0, 50)) == approx(50 * 4 / 10)
    origins = operations_table(station).frame().groupby("operation").origin.first()
    assert set(origins[["humping", "trimming"]]) == {"a simulation of the hump"}


def test_the_operations_show_a_humping_speed_in_place_of_the_papers_formula():
    station = hump.example_station().replace(humping={"speed_m_s": 1.25, "wagon_length_m": 15})
    row = operations_table(station).frame().set_index(["operation"]).loc["humping"].iloc[0]
    assert (row["minutes"], row["origin"]) == ("0.2 m", "assumed")  # 15 m at 1.25 m/s take 12 s


def test_only_a_station_with_such_times_needs_format_2(humped):
    plain = hump.example_station()
    timed = plain.with_hump(hump.example_hump()).with_simulation(humped)
    assert write_station(plain).startswith("format = 1") and "simulated" not in plain.to_dict()
    assert write_station(timed).startswith("format = 2") and read_station(write_station(timed)) == timed
    assert timed.replace(simulated=None) == plain
    with pytest.raises(hump.InputError, match="either"):
        timed.replace(humping={"speed_m_s": 1, "wagon_length_m": 14})


def test_a_file_that_holds_such_times_anywhere_says_format_2():
    timed = hump.load_station(DATA / "station-format-2.toml")
    before = timed.previous.station.with_times(timed.simulated)
    line = timed.replace(simulated=None, previous=timed.previous.replace(station=before))
    assert write_station(line).startswith("format = 2") and read_station(write_station(line)) == line
    with pytest.raises(hump.InputError, match=r"simulated: .*format = 2"):
        read_station(write_station(timed).replace("format = 2", "format = 1"))


def test_format_2_still_reads_and_runs():
    station = hump.load_station(DATA / "station-format-2.toml")
    assert station.simulated.min_per_wagon == {"humping": 0.15, "trimming": 0.04}
    assert any(
        "0.150 min a wagon" in str(note) for note in hump.simulate_station(station, days=1, runs=1).notes()
    )


def test_the_flag_and_the_argument_give_the_same_station(tmp_path, capsys):
    train = DATA / "humping-cuts.csv"
    words = ["station", "--days", "1", "--runs", "1", "--json", "--simulate-humping", train, train]
    assert main(words) == 0
    humped = hump.simulate_humping([hump.load_train(train)] * 2, humpings=200)
    assert (
        json.loads(capsys.readouterr().out) == hump.simulate_station(days=1, runs=1, humping=humped).to_dict()
    )
    assert main([*words, "--control", "measured", "--save", tmp_path / "own.toml"]) == 0
    assert hump.load_station(tmp_path / "own.toml").simulated.control == "measured"
    assert main(["station", "--control", "fixed"]) == 2
    with pytest.raises(hump.InputError, match=r"humping: .*Hump.*Simulation"):
        hump.simulate_station(humping=hump.example_hump())
