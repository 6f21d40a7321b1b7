"""A log reads as people save it, and what is ambiguous is refused with its cause."""

import math
from datetime import time
from itertools import accumulate

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hump.files.speed_log.log_file import example_log, read_log
from hump.files.tables.sources import read_source
from hump.model import Weather, example_hump
from hump.text import InputError, say
from tests.files.books import workbook

HEADER = ["track", "type", "wagons", "mass_t", "v2", "entry_2", "exit_2", "entry_3", "speed_at_412.5", "wind"]
ROWS = [
    [1 + at, "tank", 2, 30.5 + at, 4.5, 5.5, 4.4, 3.5 if at % 5 else "", 1.25 * (at % 4 > 0), 2]
    for at in range(24)
]
SPEEDS = slice(4, 9)


def text(header=HEADER, rows=ROWS, mark=","):
    return "\n".join(mark.join(map(str, row)) for row in (header, *rows))


def read(content, yard=None):
    return read_log(content, yard or example_hump(), Weather(temperature_c=-3))


def with_speeds(change):
    return [[*row[:4], *change(row[SPEEDS]), *row[9:]] for row in ROWS]


def in_km_h(speeds):
    return [speed and round(3.6 * speed, 3) for speed in speeds]


def test_a_row_becomes_a_cut_with_its_readings_in_their_places():
    log = read(text())
    cut = log.cuts[1]
    assert (cut.row, cut.track, cut.wagons, cut.wagon.type, cut.wagon.category) == (3, 2, 2, "tank", "LS")
    # The last axle of two tanks is 12.02 + 7.8 + 1.85 m behind the first.
    assert [one.at_m for one in cut.readings] == approx([135, 161 + 21.67, 313, 412.5])
    assert [one.speed_m_s for one in cut.readings] == [5.5, 4.4, 3.5, 1.25]
    assert cut.commands_m_s == approx([math.nan, 4.5, math.nan], nan_ok=True)
    assert cut.weather == Weather(wind_m_s=2, temperature_c=-3)
    assert [one.speed_m_s for one in log.cuts[0].readings] == [5.5, 4.4, 0]


@pytest.mark.parametrize(
    ("word", "command_m_s"),
    [("повна потужність", 0), ("полная мощность", 0), ("full", 0), ("без гальмування", math.inf)],
)
def test_a_command_is_worded_as_in_a_trains_list(word, command_m_s):
    log = read(text(rows=with_speeds(lambda speeds: [word, *speeds[1:]])))
    assert [cut.commands_m_s[1] for cut in log.cuts] == [command_m_s] * len(ROWS)


UKRAINIAN = "Колія;Рід;Вагонів;Маса, т;Задана швидкість ГП2;Вхід на ГП2, м/с;"
UKRAINIAN += "Вихід з ГП2;Вхід ГП3;Швидкість на 412,5 м;Вітер, м/с"
RUSSIAN = "Путь;Род;Вагонов;Вес;V2;Скорость входа ТП 2;Выход из ТП2;Vвх3;Скорость на 412,5 м, м/с;Ветер"
ENGLISH = "Track;Type;Wagons;Mass;Command 2;Entry speed 2;EXIT2;Entry 3 (m/s);speed_at_412.5_m_s;Wind speed"
COMMAS = text(mark=";").partition("\n")[2].replace(".", ",")


@pytest.mark.parametrize(
    "content",
    [
        f"Журнал за березень\r\n\r\n{UKRAINIAN}\r\n{COMMAS}\r\nРазом;;48;1008".replace("tank", "цс").encode(
            "cp1251"
        ),
        f"{RUSSIAN}\n{COMMAS}".replace(";", "\t").encode("utf-16"),
        f"sep=;\n{ENGLISH}\n{COMMAS}".replace(";;", ";–;").encode("utf-8-sig"),
        workbook([HEADER, *ROWS]),
        read_source(pd.DataFrame(ROWS, columns=HEADER).replace("", None)),
        text(HEADER[::-1], [row[::-1] for row in ROWS]),
        text(rows=[range(1, len(HEADER) + 1), *ROWS]),
    ],
    ids=["ukrainian", "russian", "english", "workbook", "pandas", "reversed", "numbered columns"],
)
def test_a_log_reads_as_people_save_it(content):
    summary = read(content).summary
    assert (summary.digest, summary.set_aside) == (read(text()).summary.digest, ())


@pytest.mark.parametrize("unit", ["_km_h", " (км/год)", " kmh"])
def test_km_h_are_read_where_the_header_says_so(unit):
    header = [*HEADER[:4], *(name + unit for name in HEADER[SPEEDS]), "wind"]
    cut = read(text(header, with_speeds(in_km_h))).cuts[1]
    assert [cut.commands_m_s[1], *(one.speed_m_s for one in cut.readings)] == approx(ROWS[1][SPEEDS])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text(rows=with_speeds(in_km_h)), "look like km/h.*entry_2, exit_2, entry_3"),
        (text(rows=with_speeds(lambda speeds: [16.2, *speeds[1:]])), "look like km/h.*: v2\\."),
        (text(rows=with_speeds(lambda _: [4.5, *accumulate([26, 9, 33, 50])])), "times, not speeds"),
        (text(rows=with_speeds(lambda _: [4.5, *["08:15:02"] * 4])), "times, not speeds"),
        (workbook([HEADER, *with_speeds(lambda _: [4.5, *[time(8, 15)] * 4])]), "times, not speeds"),
        (text().replace("exit_2", "exit_2 (s)"), r"times, not speeds: exit_2 \(s\)"),
        (text().replace("exit_2", "exit_2 (km)"), "another unit"),
        (text(rows=ROWS[:19]), "too few rows.*19.*20"),
        (text(rows=[]), "too few rows"),
        (text(rows=[ROWS[0]] * 25_001), "25,001 rows.*25,000"),
        (text(HEADER[:4], [row[:4] for row in ROWS]), "no column holds speeds"),
        (text().replace("mass_t", "weather"), "gross mass is needed"),
        (text().replace("entry_3", "speed at 412.50"), "speed at 412.50.*speed_at_412.5"),
        (text().replace("412.5", "5000"), "0 to 3000"),
        (text(rows=[[*row[:3], 1000 * row[3], *row[4:]] for row in ROWS]), "24 of 24.*row 2.*kg"),
        (text(rows=[[row[0] + 20, *row[1:]] for row in ROWS]), "12 of 24.*row 14.*33"),
    ],
    ids=lambda value: value[:20] if len(value) < 70 else "",
)
def test_a_refusal_names_the_cause(content, words):
    with pytest.raises(InputError, match=words) as refusal:
        read(content)
    assert say(refusal.value.text, "uk") != str(refusal.value)


def test_a_reading_at_a_position_that_the_route_lacks_sets_its_row_aside():
    rows = [[22 if at == 3 else 11, *row[1:]] for at, row in enumerate(ROWS)]
    (aside,) = read(text(rows=rows), example_hump("branched")).summary.set_aside
    assert aside.row == 5 and "track 22 has no position 2" in say(aside.reason)


def test_the_shipped_log_says_that_it_is_generated():
    assert read(example_log()).summary.is_generated and not read(text()).summary.is_generated


@settings(max_examples=40)
@given(st.integers(0, 23), st.integers(0, 9), st.text(max_size=6) | st.floats() | st.integers())
def test_one_odd_cell_costs_its_row_at_most(row, column, cell):
    rows = [list(one) for one in ROWS]
    rows[row][column] = cell
    try:
        log = read(read_source(pd.DataFrame(rows, columns=HEADER)))
    except InputError as error:
        assert error.reason.key == "files.huge_number"
    else:
        assert len(log.cuts) >= 23
