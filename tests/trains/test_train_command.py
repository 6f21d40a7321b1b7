"""`hump train`, and a plan's figures."""

import csv
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest
from pytest import approx

import hump
from hump.figures import train as figures
from hump.figures.description import Boxes
from hump.figures.render.export import figure_file
from hump.figures.render.screen import to_plotly
from hump.trains.settings import METHODS
from hump.trains.timeline import BREAK_S, passages
from tests.cli.conftest import command  # noqa: F401
from tests.files.books import workbook
from tests.files.telegrams import TELEGRAM
from tests.trains.trains import ALTERNATING, at_speed, train_of

# ruff: noqa: F811

CLEAN = "track,type,mass_t\n16,gondola,23.5\n16,tank,80\n3,covered,61.5\n4,flat,30\n"
ROWS = [["Колія", "Рід", "Маса, т"], [16, "пв", 23.5], [16, "цс", 80], [3, "кр", 61.5], [4, "пл", 30]]
AS_SAVED = "Листок\r\n" + "".join(";".join(map(str, row)).replace(".", ",") + "\r\n" for row in ROWS)


@pytest.fixture(autouse=True)
def clean_file(command):
    Path("train.csv").write_text(CLEAN)


def test_what_was_read_comes_before_the_plan(command):
    code, out, _ = command("train train.csv")
    assert code == 0 and out.startswith("Wagons: 4; cuts: 3; total mass: 195.0 t.")
    assert "The plan is safe" in " ".join(out.split())
    assert "План безпечний" in " ".join(command("train train.csv --lang uk").out.split())


@pytest.mark.parametrize("method", METHODS)
def test_the_command_equals_the_api(command, method):
    outcome = command(f"train train.csv --method {method} --seed 4 --wind 2 --json")
    scenario = hump.Scenario(seed=4, weather=hump.Weather(wind_m_s=2))
    assert outcome.json == hump.plan_train(hump.load_train("train.csv"), scenario, method=method).to_dict()
    assert {"track", "wagons", "mass_t", "mode"} <= set(outcome.json["cuts"][0])
    assert {"interval_s", "element", "p_non_separation"} <= set(outcome.json["pairs"][0])
    assert "Wagons: 4" in outcome.err


@pytest.mark.parametrize("content", [AS_SAVED.encode("cp1251"), AS_SAVED.encode("utf-16"), workbook(ROWS)])
def test_a_file_from_excel_gives_the_same_plan(command, content):
    Path("saved").write_bytes(content)
    assert command("train saved --json").json == command("train train.csv --json").json


def test_the_plan_is_saved_as_printed(command):
    cuts = command("train train.csv -o plan.csv --json").json["cuts"]
    assert command("train train.csv -o plan.xlsx").code == 0
    written = list(csv.reader(Path("plan.csv").read_text("utf-8-sig").splitlines()))
    for header, *rows in (written, list(openpyxl.load_workbook("plan.xlsx").worksheets[0].values)):
        first = header.index("V1, m/s")
        assert [list(map(float, row[first : first + 3])) for row in rows] == [
            pytest.approx(list(cut["mode"].values()), rel=1e-15) for cut in cuts
        ]


def test_a_bundle_holds_the_train_and_its_figures(command):
    assert command("train train.csv --override 2 5,5 free aim --keep-others -o all.zip").code == 0
    names = " ".join(ZipFile("all.zip").namelist())
    assert all(name in names for name in ("train.csv", "train-diagram", "train-intervals"))


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("missing.csv", "missing.csv"),
        ("kg.csv", "row 3"),
        ("train.csv --method best", "--method"),
        ("train.csv --override 4 5 5 aim", "from 1 to 3"),
        ("train.csv --override 1 5 fast aim", "v2"),
        ("train.csv --override 1 5 5 aim --override 1 4 4 aim", "twice"),
        ("train.csv --keep-others", "--override"),
        ("train.csv --judging-replicas 10", "2,000"),
        ("train.csv -o train.csv", "--output"),
    ],
)
def test_bad_input_gets_one_line(command, words, named):
    Path("kg.csv").write_text(CLEAN.replace("80", "80000"))
    code, out, err = command(f"train {words}")
    assert (code, out, err.count("\n")) == (2, "", 1) and named in err


def test_a_refusal_loads_no_kernels():
    code = "import sys, hump.cli; hump.cli.main(['train', 'train.csv', '--override', *'9555']); "
    code += "sys.exit(any(name in sys.modules for name in ('numba', 'scipy', 'pandas')))"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path.cwd(), capture_output=True).returncode == 0


def test_the_gaps_of_the_diagram_are_the_intervals():
    plan = hump.plan_train(train_of((1, 24), (1, 30), (2, 88), (9, 50, {"do_not_hump": True}), (1, 25)))
    layers = [layer for layer in figures.diagram(plan).panels[0].layers if isinstance(layer, Boxes)]
    boxes = {
        (tip.values["cut"], tip.values["element"]): (left, right)
        for layer in layers
        for tip, left, right in zip(layer.tips, layer.left, layer.right, strict=True)
    }
    for one in plan.pairs[0].intervals:
        gap_s = boxes[2, one.element.name][0] - boxes[1, one.element.name][1]
        assert gap_s == approx(one.interval_s.mean, abs=0.01)
    along = passages(plan, 240)
    assert along[2].crest_s - along[1].crest_s == approx(13.92 / 1.7 + BREAK_S)
    for (cut, element), times_s in boxes.items():
        if element.key == "term.retarder" and element.values["number"] == 1:
            assert figures.cut_near(along, np.mean(times_s), 65) == cut


@pytest.mark.parametrize(
    ("train", "scenario"),
    [
        (ALTERNATING, at_speed(2.4)),
        (train_of((1, 60)), at_speed(1.4, "small")),
        (train_of((1, 22, {"resistance_n_kn": 15}), (2, 80)), at_speed(1.7, weather={"snow_n_kn": 10})),
    ],
)
def test_figures_draw_for_hard_trains(train, scenario):
    plans = [hump.plan_train(train, scenario, method=method, find_safe_speed=False) for method in METHODS]
    for figure in (*figures.plan_figures(plans[0]), figures.methods(plans), figures.cut_polygon(plans[0], 1)):
        assert to_plotly(figure, "uk")["data"] and figure_file(figure, "svg").startswith(b"<?xml")


def test_a_telegram_and_its_table_go_into_a_bundle(command):
    Path("list.txt").write_bytes(TELEGRAM.encode("cp866"))
    line = "train list.txt --method exact"
    assert "destination,track\n40010,1\n04520,2\n41100,3\n" in command(line).out
    assert command(f"{line} --save-destinations table.csv").code == 0
    Path("table.csv").write_text(Path("table.csv").read_text("utf-8").replace(",2\n", ",20\n"), "utf-8")
    line += " --destinations table.csv --reverse"
    assert "--save-destinations" in command(f"{line} --save-destinations table.csv").err
    outcome = command(f"{line} --save-destinations copy.csv --json -o all.zip")
    assert [cut["track"] for cut in outcome.json["cuts"]] == [1, 3, 20, 1]
    with ZipFile("all.zip") as bundle:
        held = {Path(name).stem: bundle.read(name) for name in bundle.namelist()}
    assert b"--destinations destinations.csv --reverse" in held["README"] and b"--save" not in held["README"]
    assert held["destinations"] == Path("table.csv").read_bytes()


def test_an_absent_position_is_overridden_with_free(command):
    Path("train.csv").write_text("track,mass_t\n22,80\n11,30\n")
    line = f"train train.csv --method exact --hump {Path(hump.__file__).parent}/data/branched-hump.toml"
    mode = command(f"{line} --override 1 5 free aim --json").json["cuts"][0]["mode"]
    assert (mode["v1"], mode["v2"]) == (5, None)
    assert "no position 2" in command(f"{line} --override 1 5 4 aim").err
