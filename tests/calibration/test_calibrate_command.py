"""`hump calibrate`, from the template to a hump file that other commands use."""

import json
import shlex
import zipfile
from pathlib import Path

import pytest

import hump
from hump.cli import main
from tests.reference.logs import as_csv

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, calm_rows):
    monkeypatch.chdir(tmp_path)
    Path("log.csv").write_text(as_csv(calm_rows[:200]), encoding="utf-8")


def test_the_command_gives_the_functions_figures_and_a_hump_that_has_them(capsys):
    assert main(shlex.split("calibrate log.csv --speed-error 0,06 -o fitted.toml --json")) == 0
    printed = capsys.readouterr()
    found = json.loads(printed.out)
    assert found == hump.calibrate("log.csv", speed_error_m_s=0.06).to_dict()
    assert list(found["laws"][0]) == ["category", "cuts", "mean_n_kn", "sd_n_kn"]
    assert all(
        list(one) == ["value", "low", "high"] for one in (found["bend_factor"], *found["exit_error_m_s"])
    )
    assert found["rows_set_aside"] == [] and "format 2" in printed.err
    yard = hump.load_hump("fitted.toml")
    assert yard.resistance_laws.L.mean == pytest.approx(found["laws"][0]["mean_n_kn"]["value"], abs=1e-3)
    assert yard.fitted.source == "log.csv, rows: 200"


def test_a_bundle_has_the_figures_and_makes_itself_again(monkeypatch, capsys):
    assert main(shlex.split("calibrate log.csv --lang uk --wind 1 --width 85 --dpi 300 -o all.zip")) == 0
    zipfile.ZipFile("all.zip").extractall("all")
    monkeypatch.chdir("all")
    assert {path.stem for path in Path("figures").glob("*.svg")} == {
        "fitted-figures",
        "fitted-laws",
        "predicted",
        "ranks",
    }
    lines = Path("README.txt").read_text(encoding="utf-8").splitlines()
    command = next(line for line in lines if "hump calibrate" in line)
    capsys.readouterr()
    assert main([*shlex.split(command)[1:-2], "--json"]) == 0
    assert [json.loads(capsys.readouterr().out)] == json.loads(
        Path("results.json").read_text(encoding="utf-8")
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "one of LOG"),
        ("log.csv --example", "one of LOG"),
        ("log.csv --speed-error 2", "0 to 0.5 m/s"),
        ("log.csv -o log.csv", "log.csv"),
        ("--template log.csv", "exists"),
        ("log.csv --hump wide.toml -o fitted.toml", "64 tracks at most"),
    ],
)
def test_bad_input_is_refused_and_writes_nothing(words, cause, capsys):
    usual = hump.example_hump()
    more = [usual.switches[-1].replace(from_m=at_m + 6, section_from_m=at_m) for at_m in (500, 550)]
    hump.save_hump(usual.replace(switches=[*usual.switches, *more]), "wide.toml")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["calibrate", *words.split()]) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
