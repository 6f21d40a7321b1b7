"""The working adds up by hand, and the command hands it over."""

import io
import json
import math
import re
import shlex
from zipfile import ZipFile

import openpyxl
import pytest

import hump
from hump.cli import main
from hump.figures.design.check import check_figures
from hump.figures.render.screen import to_plotly
from hump.text import LANGUAGES, say
from tests.design.yards import forked, with_gradients

SIGNS = str.maketrans({"×": "*", "−": "-", "²": "**2", "√": "sqrt", ",": "."})
ROUNDING = {"m": 0.003, "m/s": 0.015, "s": 0.021, "min": 0.006, "m/s²": 0.001, "wagons a day": 0.7}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("yard", "settings"),
    [
        (hump.example_hump(), {}),
        (forked(), {"wind_angle_deg": 50, "design_point_m": 0}),
        (forked(), {"wind_angle_deg": 180, "wind_m_s": 9, "track": 3}),
        *((hump.example_hump("branched"), {"track": track}) for track in (22, 1, 3)),
        (with_gradients(hump.example_hump(), {8: 10, 38: 10}), {}),
    ],
)
def test_every_line_of_the_working_comes_out_on_a_calculator(yard, settings):
    tables = {table.name: table for table in hump.check_design(yard, **settings).tables()}
    for name in ("height", "power", "margin", "capacity"):
        english, ukrainian = (tables[name].frame(lang) for lang in LANGUAGES)
        assert len(english) >= 3
        for row, numbers in zip(english.itertuples(), ukrainian["numbers"], strict=True):
            assert "." not in numbers and numbers.replace(",", ".") == row.numbers
            worked_out = eval(row.numbers.translate(SIGNS), {"sqrt": math.sqrt})
            assert worked_out == pytest.approx(row.result, abs=ROUNDING[row.unit]), row


def test_the_times_come_from_the_speeds_by_hand():
    rolls = hump.check_design().table("rolls")
    for runner in ("very_bad", "very_good"):
        steps_s = rolls["at_m"].diff() / rolls[f"{runner}_m_s"].rolling(2).mean()
        assert list(steps_s.cumsum()[1:]) == pytest.approx(list(rolls[f"{runner}_s"][1:]), abs=0.15)


def test_a_limit_shows_where_it_comes_from():
    checks = hump.check_design(crest_permille=30).table().set_index("check")
    assert checks["origin"]["steepest gradient, ‰"] == "norms, as textbooks quote them"
    assert list(checks.loc["break at the crest, ‰"][["holds", "limit", "origin"]]) == [
        False,
        "≤ 30",
        "set by you",
    ]


def lone_track():
    yard = forked()
    rows = {"profile": [row for row in yard.profile if not row.tracks], "switches": [], "curves": []}
    return yard.replace(tracks=[{"number": 1}], retarders=[yard.retarders[3]], **rows)


@pytest.mark.slow
@pytest.mark.parametrize(
    "yard",
    [
        forked(),
        lone_track(),
        with_gradients(hump.example_hump(), dict.fromkeys([8, 38, 56, 88, 132], 0)),
        with_gradients(hump.example_hump(), dict.fromkeys([0, 8, 38, 56, 88, 132], -5)),
        with_gradients(hump.example_hump(), dict.fromkeys([8, 38, 56, 88, 132, 164, 335], 100)),
    ],
    ids=["forked", "nothing to separate", "level", "uphill", "cliff"],
)
def test_any_yard_gets_its_report_in_both_languages(yard):
    checked = hump.check_design(yard)
    for lang in LANGUAGES:
        json.dumps(checked.to_dict(lang), allow_nan=False)
        words = [say(note, lang) for note in checked.notes()]
        words += [
            cell
            for table in checked.tables()
            for cell in table.frame(lang).to_numpy().ravel()
            if isinstance(cell, str)
        ]
        for figure in check_figures(checked):
            assert to_plotly(figure, lang)["data"]
            words.append(say(figure.caption, lang))
        assert [said for said in words if re.search(r"\b(nan|inf)\b", said)] == []


def test_the_command_gives_the_json_of_the_function(tmp_path, capsys):
    hump.save_hump(forked(), tmp_path / "yard.toml")
    assert main(["check", "--hump", str(tmp_path / "yard.toml"), "--temperature", "-20,5", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found == hump.check_design(forked(), temperature_c=-20.5).to_dict()
    assert {"name", "track", "holds", "value", "limit"} < set(found["checks"][0])
    assert [one["track"] for one in found["losses"]] == [1, 2, 3]
    assert set(found["non_separation"]) == {"value", "low", "high"}


@pytest.mark.parametrize(
    ("words", "said"),
    [(["--track", "99"], "--track"), (["--steepest", "500"], "-100 to 100"), (["-o", "a.toml"], ".xlsx")],
)
def test_bad_input_is_refused_with_its_cause(words, said, capsys):
    assert main(["check", *words]) == 2
    assert said in capsys.readouterr().err


@pytest.mark.slow
def test_the_report_is_a_workbook_or_a_bundle_that_makes_itself_again(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    hump.save_hump(forked(), "yard.toml")
    for name in ("report.xlsx", "report.zip"):
        assert main(["check", "--hump", "yard.toml", "--crest", "45", "-o", name]) == 0
    assert "h_basic = w0 L / 1000 = 4.5 × " in capsys.readouterr().out
    assert {"checks", "height", "power", "margin", "settings"} < set(
        openpyxl.load_workbook("report.xlsx").sheetnames
    )
    with ZipFile(io.BytesIO((tmp_path / "report.zip").read_bytes())) as bundle:
        bundle.extractall("unpacked")
    monkeypatch.chdir("unpacked")
    assert (tmp_path / "unpacked/figures/time-curves.pdf").exists()
    command = re.search(
        r"hump (check .*) -o again.zip", (tmp_path / "unpacked/README.txt").read_text("utf-8")
    )[1]
    assert main([*shlex.split(command), "--json"]) == 0
    assert [json.loads(capsys.readouterr().out)] == json.loads(
        (tmp_path / "unpacked/results.json").read_text("utf-8")
    )
