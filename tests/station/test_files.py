import io
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from hump.files.station.observed import read_observed, write_observed
from hump.files.station.station_file import load_station, read_station, write_station
from hump.files.station.timetable import read_timetable
from hump.station.observed import Observed
from hump.station.settings import Arrival, example_station
from hump.station.simulate import simulate_station
from hump.text import InputError, say
from tests.station.stations import changed, queue

SAMPLE = Path(__file__).parents[1] / "data" / "station-format-1.toml"
TIMETABLE = (
    Arrival(time="06:30", train="transit", wagons=50),
    Arrival(day=2, time="18:05", train="two_group", wagons=55, drop=20),
)


def workbook(*rows):
    book, data = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def test_format_1_still_reads_and_runs():
    station = read_station(SAMPLE.read_bytes())
    assert station.previous.station.timetable[0].minute == 6 * 60 + 30
    assert simulate_station(station, days=1, runs=1).to_dict()["wagons"]["departed"] == 50


@given(st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=20), st.floats(0, 100))
def test_what_is_written_reads_back_the_same(name, minutes):
    station = changed("processes.transit.inspect.minutes", minutes).with_timetable(TIMETABLE)
    station = station.replace(
        name=name,
        performers=station.performers | {name: {}},
        processes=station.processes | {f"+{name}": {name: {"minutes": {}, "holds": {name: name}}}},
        humping={"speed_m_s": 1.5, "wagon_length_m": 14},
        previous={"running_min": minutes, "sends": {"transit": "transit"}, "station": queue(name=name)},
    )
    again = read_station(write_station(station).encode())
    assert again == station
    assert hash(again) == hash(station)


def paths(table, above=()):
    for key, value in table.items():
        yield ".".join((*above, key))
        if isinstance(value, dict):
            yield from paths(value, (*above, key))


ANYTHING = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 60)
    | st.floats()
    | st.sampled_from(["", "hump", "arrive", "core"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["hump", "base"]), inner),
    max_leaves=3,
)


@given(st.lists(st.tuples(st.sampled_from(list(paths(example_station().to_dict()))), ANYTHING), min_size=5))
def test_any_change_gives_a_result_or_a_clear_error(changes):
    for path, value in changes[:8]:
        try:
            wagons = simulate_station(changed(path, value), days=1, runs=1).to_dict()["wagons"]
            assert wagons["arrived"] == wagons["departed"] + wagons["on_station"]
        except InputError as error:
            assert say(error.text, "uk") != str(error)


def naming(text):
    return write_station(example_station()).replace("\n\n[rates]", f"\n{text}\n[rates]")


def test_a_file_may_name_others_but_an_upload_may_not(tmp_path):
    (tmp_path / "times.csv").write_text("time,train,wagons,remark\n06:30,transit,50,late\n")
    (tmp_path / "west.toml").write_text(naming('timetable = "times.csv"'))
    line = naming('[previous]\nrunning_min = 60\nsends = { east = "break_up" }\nstation = "west.toml"')
    (tmp_path / "here.toml").write_text(line)
    notes = []
    assert load_station(tmp_path / "here.toml", notes).previous.station.timetable == TIMETABLE[:1]
    assert "remark" in str(*notes)
    for name in ("here.toml", "west.toml"):
        with pytest.raises(InputError, match="a file cannot be named here"):
            read_station((tmp_path / name).read_bytes())
    (tmp_path / "west.toml").write_text(line)
    with pytest.raises(InputError, match=r"^a line may have at most 10"):
        load_station(tmp_path / "here.toml")


HEADER = ["time", "train", "wagons", "drop"]


@pytest.mark.parametrize(
    "data",
    [
        "day,time,train,wagons,drop\n2,18:05,two_group,55,20\n1,6:30,transit,50,\n",
        "Розклад\n\nДата;Час;№ поїзда;Категорія;Вагонів;Відчіпна група\n31.12.2025;06:30:00;21;Транзит;50;\n"
        "01.01.2026;18.05;2103;двогрупний;55;20\nРазом;;;;105;20\n".encode("cp1251"),
        "Time\tKind\tWagons\tDrop\n"
        "12/31/2025 6:30 AM\ttransit\t50\n1/1/2026 6:05 PM\tTwo-group\t55\t20".encode("utf-16"),
        "time,train,wagons,drop\n"
        "2025-12-31T06:30:00,transit,50,0\n2026-01-01 18:05,two group,55,20\n,,105,20",
        "time;train;wagons;drop\n0,270833333;transit;50,0;-\n42:05;two_group;55;20\n",
        workbook(HEADER, [time(6, 30), "transit", 50], [timedelta(hours=42, minutes=5), "two_group", 55, 20]),
        workbook(
            HEADER, [datetime(2025, 3, 1, 6, 30), "transit", 50], [45718.753472222, "two_group", 55, 20]
        ),
        workbook(
            ["date", *HEADER],
            [date(2025, 2, 28), time(6, 30), "transit", 50],
            [date(2025, 3, 1), "18:05", "two_group", 55, 20],
        ),
    ],
    ids=range(8),
)
def test_a_timetable_reads_the_same_however_it_was_saved(data):
    assert read_timetable(data).timetable == TIMETABLE


def test_a_timetable_may_give_wagons_by_destination():
    (arrival,) = read_timetable("time,train,wagons,North,схід\n1:00,break_up,50,20,30").timetable
    assert arrival.to == {"north": 20, "east": 30}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("6:70,transit,50,", "ow 2.*“6:70” is not a time"),
        ("0.25,transit,50,", "is not a time"),
        (",transit,50,\n7:00,transit,50,", "ow 2.*a value is needed"),
        ("01/02/2026 6:30,transit,50,", "day or the month first"),
        ("31.02.2026 6:30,transit,50,", "is not a date"),
        ("01.02.2026 6:30,transit,50,\n7:00,transit,50,", "ow 3.*every row"),
        ("6:30,express,50,", "“express” is not known"),
        ("6:30,transit,50.5,", "whole number"),
        ("6:30,two_group,50,", "drop.*a value is needed"),
        ("6:30,two_group,50,50", "no core"),
        ("", "no rows"),
    ],
)
def test_a_doubtful_timetable_is_refused_with_its_row(rows, message):
    with pytest.raises(InputError, match=message):
        read_timetable(f"time,train,wagons,drop\n{rows}")


@pytest.mark.parametrize(
    "data",
    [
        "receiving,transit\n90,45\n1500,\n",
        "Простої\nПарк прийому, год;Транзит, хв\n1,5;45\n25;\nСереднє;45\n".encode("cp1251"),
        "no.\treceiving\ttransit\n1\t1:30\t0:45:00\n2\t25:00\t\nMean\t795\t45",
        "dwell,minutes\nreceiving,90\ntransit,45\nприем,1500\n",
        workbook(["receiving", "transit"], [time(1, 30), 45], [timedelta(hours=25)]),
    ],
    ids=range(5),
)
def test_observed_times_read_the_same_however_they_were_saved(data):
    observed = read_observed(data).observed
    assert (observed.receiving, observed.transit, observed.departure) == ((90, 1500), (45,), ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("50\n60\n", "name the columns"),
        ("transit\n50\n-3\n", "ow 3.*not allowed"),
        ("transit\n50\nlate\n", "ow 3.*not a number"),
        ("transit (min)\n35:20\n", "minutes and seconds"),
        ("receiving;transit\n1,266;40.5\n", "ow 2.*thousands"),
        ("transit (kg)\n35\n", "another unit"),
    ],
)
def test_doubtful_observed_times_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_observed(text)


CELLS = st.sampled_from(["transit", "6:30", "50", "1/2/26", "1e308", "79999", "999:00"]) | st.text(max_size=8)


@given(st.lists(st.lists(CELLS, min_size=4, max_size=4), max_size=3))
def test_any_table_gives_a_value_or_a_clear_error(rows):
    body = "\n".join(";".join(row) for row in rows)
    with suppress(InputError):
        assert read_timetable(f"day;time;train;wagons\n{body}").timetable
    with suppress(InputError):
        assert any(read_observed(f"receiving;transit, h;departure;x\n{body}").observed.to_dict().values())


def test_a_station_with_the_longest_timetable_reads_back():
    to = {"north": 10, "south": 10, "east": 20, "west": 10}
    rows = [Arrival(day=n // 30 + 1, time="06:30", train="break_up", wagons=50, to=to) for n in range(10_000)]
    station = example_station().with_timetable(rows)
    assert read_station(write_station(station)) == station


@given(st.lists(st.floats(0, 100_000) | st.sampled_from([1.266, 10, 20, 30, 60]), min_size=1, max_size=6))
def test_observed_times_that_are_written_read_back_the_same(minutes):
    observed = Observed(transit=minutes)
    assert read_observed(write_observed(observed)).observed == observed


def test_a_labelled_last_row_is_no_total_even_if_it_equals_the_sum():
    text = "dwell,minutes\ntransit,10\ntransit,20\ntransit,30\ntransit,60\n"
    assert read_observed(text).observed.transit == (10, 20, 30, 60)
