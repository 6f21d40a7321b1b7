import json
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pytest

from hump.cli import main
from hump.figures.render.screen import to_plotly
from hump.figures.station import costs, decisions, dwell, gantt, station_figures
from hump.files.station.station_file import load_station, write_station
from hump.files.yard.hump_file import save_hump, write_hump
from hump.model import example_hump
from hump.station.settings import WAYS, example_station
from hump.station.simulate import simulate_station
from hump.text import LANGUAGES
from tests.station.stations import queue, timetabled

QUICK = ["station", "--days", "2", "--runs", "2"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_json_has_the_promised_keys_and_the_numbers_of_the_api(capsys):
    assert main([*QUICK, "--policy", "receiving", "--seed", "7", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found == simulate_station(policy="receiving", days=2, runs=2, seed=7).to_dict()
    assert set(found["wagons"]) == {"arrived", "departed", "on_station"}
    assert set(found["dwell_min"]) == {"receiving", "accumulation", "departure", "transit"}
    assert found["cost_per_day"]["low"] < found["cost_per_day"]["mean"] < found["cost_per_day"]["high"]
    for key in ("mean_wagons_on_station", "mean_wagon_stay_h", "wagons_per_h"):
        assert found[f"{key}_ci"]["low"] < found[key] < found[f"{key}_ci"]["high"]


def test_a_timetable_observed_times_and_a_hump_are_taken(folder, capsys):
    (folder / "t.csv").write_text("time,train,wagons\n06:30,transit,50\n")
    (folder / "o.csv").write_text("transit\n500\n600\n")
    (folder / "h.toml").write_text(write_hump(example_hump()))
    assert main([*QUICK, "--timetable", "t.csv", "--observed", "o.csv", "--hump", "h.toml", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["wagons"]["arrived"] == 50 * 4 * 2
    assert found["adequacy"][0]["u"] == 2 * 4
    assert found["inputs"]["station"]["humping"]["speed_m_s"] == 1.7


def test_what_was_passed_over_in_the_humps_workbook_is_told(capsys):
    save_hump(example_hump(), "yard.xlsx")
    book = openpyxl.load_workbook("yard.xlsx")
    book.create_sheet("Jottings").append(["ask the surveyor"])
    book.save("yard.xlsx")
    assert main(["station", "--hump", "yard.xlsx", "--save", "mine.toml"]) == 0
    assert capsys.readouterr().err.count("Jottings") == 1


def test_the_example_is_saved_but_never_over_a_file(capsys):
    assert main(["station", "--save", "mine.toml"]) == 0
    assert load_station("mine.toml") == example_station()
    assert main(["station", "--save", "mine.toml"]) == 2
    assert "already exists" in capsys.readouterr().err


@pytest.mark.parametrize("lang", LANGUAGES)
def test_an_overloaded_station_exits_2_with_one_line(folder, capsys, lang):
    (folder / "busy.toml").write_text(write_station(queue(per_day=200)))
    assert main([*QUICK, "busy.toml", "--json", "--lang", lang]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert "crew" in err.splitlines()[-1]


def test_a_refusal_loads_nothing_heavy():
    code = (
        "import sys, hump.cli; assert hump.cli.main(['station', '--days', '3651']) == 2\n"
        "assert not {'numpy', 'scipy', 'simpy'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, "3,650" in done.stderr) == (0, True)


def test_a_bundle_holds_the_whole_station(folder):
    (folder / "t.csv").write_text("time,train,wagons\n06:30,transit,50\n")
    (folder / "s.toml").write_text('timetable = "t.csv"\n' + write_station(queue(per_day=0)))
    assert main([*QUICK, "s.toml", "-o", "all.zip"]) == 0
    zipfile.ZipFile("all.zip").extractall("out")
    (copy,) = (folder / "out").rglob("station.toml")
    assert load_station(copy) == load_station("s.toml")


def test_the_gantt_chart_cuts_work_at_midnight():
    station = timetabled({"crew": {}}, {"inspect": {"minutes": 120, "needs": "crew"}}, "23:00")
    (bars,) = gantt(simulate_station(station, days=2, runs=1), 2).panels[0].layers
    assert set(zip(bars.left, bars.right, strict=True)) == {(0, 1), (23, 24)}


def test_the_gantt_chart_shows_a_wait_on_a_track_as_a_thin_bar():
    process = {
        "arrive": {"minutes": 6, "holds": {"track": "inspect"}},
        "inspect": {"after": "arrive", "minutes": 60, "needs": "crew"},
    }
    station = timetabled({"track": {"count": 2}, "crew": {}}, process, "01:00", "01:30")
    (bars,) = gantt(simulate_station(station, days=1, runs=1)).panels[0].layers
    thin = bars.top - bars.bottom < 0.5
    assert np.c_[bars.left, bars.right][thin].tolist() == [[1.6, 2.1]]


def test_figures_show_the_results_numbers_in_both_languages():
    result = simulate_station(days=3, runs=2, observed={"transit": [40, 45, 500]})
    model, observed, _ = dwell(result, "transit").panels[0].layers
    assert np.sum((model.right - model.left) * model.top) == pytest.approx(1)
    assert np.trapezoid(observed.y, observed.x) == pytest.approx(1)
    assert list(costs(result).panels[1].layers[1].y) == [
        -result.difference("dispatcher", w).mean for w in WAYS
    ]
    drawn = [x for layer in decisions(result).panels[0].layers[1:] for x in layer.x]
    assert sorted(drawn) == sorted(result.table("decisions")["receiving_departure_price"])
    figures = station_figures(result)
    assert len({figure.name for figure in figures}) == 8
    assert all(to_plotly(figure, lang)["data"] for figure in figures for lang in LANGUAGES)
