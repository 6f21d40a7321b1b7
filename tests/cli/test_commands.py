import re
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pypdf import PdfReader

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.figures.gallery import FIGURES

KEYS = {
    "roll": {"points", "positions", "coupling_m_s", "window_m", "counts", "admissible"},
    "sweep": {"rows"},
    "domain": {"exists", "fast", "slow", "slow_rational", "vertices", "boundary", "warnings"},
    "group": {"intervals", "best"},
}


@pytest.mark.parametrize("name", KEYS)
def test_json_has_its_keys_and_equals_the_python_api(command, name):
    flags = "--category ls --type tank --wagons 2 --v1 5,5 --v2 FULL --temperature -15 --wind 3 --seed 7"
    scenario = Scenario(
        cut=Cut(category="LS", type="tank", wagons=2),
        mode=Mode(v1=5.5, v2="full"),
        weather=Weather(temperature_c=-15, wind_m_s=3),
        seed=7,
    )
    printed = command(f"{name} {flags} --threads 1 --json").json
    assert KEYS[name] | {"inputs", "seed", "version"} <= set(printed)
    assert printed == getattr(hump, name)(scenario).to_dict()


@pytest.mark.parametrize("name", KEYS)
def test_a_cut_that_always_stalls_is_a_result(command, name):
    stalling = f"{name} --mass 22 --resistance 20 --snow 10 --wind 30"
    assert command(f"{stalling} --json").json["seed"] == 1
    code, out, _ = command(f"{stalling} -o first.pdf")
    assert code == 0
    assert not re.search(r"\bnan\b", out)


def test_tables_have_units_and_the_languages_decimal_mark(command):
    english, ukrainian = command("roll --at 23,42").out, command("roll --at 23.42 --lang uk").out
    assert re.search(r"m/s(.*\n)+ +23\.42 ", english)
    assert re.search(r"м/с(.*\n)+ +23,42 ", ukrainian)


def test_flags_override_the_scenario_file_and_leave_the_rest(command):
    hump.save_scenario(Scenario(cut=Cut(mass_t=80, wagons=3), mode=Mode(v1=5, v2=4), seed=9), "s.toml")
    hump.save_hump(hump.example_hump("small"), "h.toml")
    inputs = command("roll --scenario s.toml --hump h.toml --v2 free --category Л --json").json["inputs"]
    expected = Scenario(
        hump=hump.example_hump("small"), cut=Cut(category="L", wagons=3), mode=Mode(v1=5), seed=9
    )
    assert inputs == expected.to_dict()


def test_a_mass_that_overrules_the_category_is_reported(command):
    outcome = command("roll --category T --mass 25 --json")
    assert outcome.json["inputs"]["cut"]["category"] == "L"
    assert "category L" in outcome.err


def test_the_replicas_written_have_the_mean_printed(command):
    printed = command("roll --at 100 --replicas 50 --table replicas -o r.csv --json").json
    speeds = pd.read_csv("r.csv").filter(regex="^Speed.*100").iloc[:, 0]
    assert len(speeds) == 50
    assert speeds.mean() == pytest.approx(printed["points"][0]["speed_m_s"]["mean"], rel=1e-6)


def test_a_workbook_has_every_table(command):
    command("roll -o r.XLSX")
    assert openpyxl.load_workbook("r.XLSX").sheetnames == [table.name for table in hump.roll().tables()]


def test_a_figure_takes_its_look_from_the_flags(command):
    hump.save_hump(hump.example_hump().replace(name="<b>x</b> $\\frac$"), "h.toml")
    assert command("figure profile --hump h.toml --width 85 --lang uk -o p.pdf").code == 0
    page = PdfReader("p.pdf").pages[0]
    assert round(page.mediabox.width * 25.4 / 72) == 85
    assert "Профіль: <b>x</b> $\\frac$" in page.extract_text()


def test_a_figures_data_can_hold_a_pinned_scenario(command):
    hump.save_scenario(Scenario(seed=2), "p.toml")
    command("figure histogram --pinned p.toml -o h.csv")
    assert {"normal fit", "normal fit (pinned)"} <= set(pd.read_csv("h.csv")["Series"])


@pytest.mark.parametrize(
    "line",
    [
        "roll --hump ../h.toml --v1 5,5 --at 50 100 --seed 3 --lang uk --width 85 --style bw --no-titles",
        "figure intervals --pinned ../pinned.toml --v1 5 --switches 2 4 --width 82,5 --font dejavusans",
    ],
)
@pytest.mark.slow
def test_a_bundles_own_command_makes_it_again_byte_for_byte(command, monkeypatch, line):
    hump.save_hump(hump.example_hump().replace(name="../x"), "h.toml")
    hump.save_scenario(Scenario(cut=Cut(category="L")), "pinned.toml")
    Path("first").mkdir()
    monkeypatch.chdir("first")
    assert command(f"{line} -o b.zip").code == 0
    with zipfile.ZipFile("b.zip") as archive:
        names = archive.namelist()
        archive.extractall()
    Path("../h.toml").unlink()
    Path("../pinned.toml").unlink()
    readme = Path("README.txt").read_text(encoding="utf-8")
    assert command(re.search("^hump (.*again.zip)$", readme, re.MULTILINE)[1]).code == 0
    assert Path("again.zip").read_bytes() == Path("b.zip").read_bytes()
    assert hump.__version__ in readme
    assert "scenario.toml" in names
    assert all(re.fullmatch(r"(\w+/)?[\w-]+\.\w+", name) for name in names)


@pytest.mark.slow
def test_a_bundle_of_all_has_every_figure_and_table(command):
    hump.save_scenario(Scenario(cut=Cut(resistance_n_kn=20)), "p.toml")  # it always stalls
    assert command("figure all --pinned p.toml --width 85 -o all.zip").code == 0
    with zipfile.ZipFile("all.zip") as archive:
        names = set(archive.namelist())
    assert {f"figures/{name}.{end}" for name in FIGURES for end in ("pdf", "eps", "tiff", "csv")} <= names
    assert {f"tables/{name}.csv" for name in ("replicas", "input-differences", "result-differences")} <= names
    assert "results.json" in names


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize("name", KEYS)
def test_tables_fit_a_narrow_terminal_and_lose_no_number(command, monkeypatch, name, lang):
    def printed(columns):
        monkeypatch.setenv("COLUMNS", str(columns))
        return command(f"{name} --lang {lang}").out

    narrow, wide = printed(80), printed(200)
    assert max(map(len, narrow.splitlines())) <= 80
    assert set(re.findall(r"\d[\d.,]*\d", narrow)) == set(re.findall(r"\d[\d.,]*\d", wide))


def test_a_sweep_says_which_of_several_points_it_took(command):
    outcome = command("sweep --at 135 200 --json")
    assert outcome.json["at_m"] == 135
    assert "135 m is used, and not 200" in outcome.err


def test_the_verdict_names_both_pairs_if_both_fail(command):
    slow_switches = [switch.replace(throw_time_s=30) for switch in hump.example_hump().switches]
    hump.save_hump(hump.example_hump().replace(switches=slow_switches), "h.toml")
    notes = command("group --hump h.toml --json").json["notes"]
    assert [note[:33] for note in notes] == [f"Pair {pair} fails to separate in 100.0" for pair in (1, 2)]
