"""What every study offers, through the API and the command."""

import json
import shlex
import subprocess
import sys
import zipfile
from functools import cache

import pytest

import hump
from hump import InputError, Scenario, Weather
from hump.cli import main
from hump.cli.printing import table_text
from hump.figures.render.screen import to_plotly
from hump.figures.studies.gallery import study_figures
from hump.studies.settings import STUDIES
from hump.work import Cancelled, Progress

REFERENCE, SMALL = hump.example_hump(), hump.example_hump("small")
FLOW = {"trains": 2, "cuts": 3}
QUICK = {name: {"runs": 2} for name in STUDIES}
QUICK |= {"retarder-intervals": FLOW, "humping-speed": FLOW | {"speeds": [1, 1.1]}}
SCENARIOS = {
    "short": Scenario(hump=SMALL.replace(aim_point_m=315)),
    "storm": Scenario(weather=Weather(wind_m_s=25, snow_n_kn=8)),  # most cuts stop short
}


@cache
def study(name, scenario):
    shares = []
    progress = Progress(lambda share, _: shares.append(share))
    return hump.run_study(name, SCENARIOS[scenario], progress=progress, **QUICK[name]), shares


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.parametrize("name", STUDIES)
def test_a_study_gives_strict_json_tables_figures_and_progress(name, scenario):
    result, shares = study(name, scenario)
    data = json.loads(json.dumps(result.to_dict("uk"), allow_nan=False))
    assert data["study"] == name and data["coefficients"]
    for one in data["coefficients"]:
        assert one.keys() >= {"term", "published", "ours", "low", "high"}
        assert None in (one["low"], one["ours"], one["high"]) or one["low"] <= one["ours"] <= one["high"]
    assert all(table_text(table, "uk") for table in (*result.shown, *result.stored))
    figures = study_figures(result)
    assert len({figure.name for figure in figures}) == len(figures) > 0
    assert json.dumps([to_plotly(figure, "uk") for figure in figures], allow_nan=False)
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("speed-scatter", "wagons are 1, 2, 3 and the distances 19.54, 145.27, 271 m"),
        ("five-zones", "taken by switch 4"),
        ("intervals", "run from 2 to 4"),
        ("retarder-intervals", "1.4 m/s, is used"),
        ("sensitivity", "taken by switch 4"),
    ],
)
def test_what_is_adapted_to_a_small_hump_is_said(name, said):
    assert said in " ".join(map(str, study(name, "short")[0].notes()))


@pytest.mark.parametrize("name", STUDIES)
def test_a_cancelled_study_gives_no_result(name):
    steps = []
    progress = Progress(lambda share, _: steps.append(share) or (len(steps) > 1 and progress.cancel()))
    with pytest.raises(Cancelled):
        hump.run_study(name, Scenario(replicas=20_000), progress=progress)
    assert steps[-1] < 1


def test_the_command_gives_the_numbers_of_the_api_on_any_threads(capsys):
    assert main(shlex.split("study speed-scatter --runs 3 --seed 7 --wind 1,5 --threads 3 --json")) == 0
    with hump.threads(1):
        result = hump.run_study("speed-scatter", Scenario(seed=7, weather=Weather(wind_m_s=1.5)), runs=3)
    assert json.loads(capsys.readouterr().out) == result.to_dict()


def test_a_bundles_command_makes_the_same_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = "study custom --factor type tank gondola --at 150 --category S --replicas 99 -o first.zip"
    assert main(words.split()) == 0
    with zipfile.ZipFile("first.zip") as bundle:
        bundle.extractall()
        tables = {name: bundle.read(name) for name in bundle.namelist() if name.endswith(".csv")}
    (readme,) = tmp_path.rglob("README*")
    monkeypatch.chdir(readme.parent)
    (command,) = (line for line in readme.read_text(encoding="utf-8").splitlines() if "hump study" in line)
    again = shlex.split(command)[1:]
    assert main(again) == 0
    with zipfile.ZipFile(again[-1]) as bundle:
        assert tables and tables == {name: bundle.read(name) for name in tables}


EIGHT = " ".join(
    f"--factor {name} 1 2 3" for name in ("wind", "snow", "wagons", "v1", "v2", "v3", "at", "power-1")
)
REFUSED = {
    "nonsense": "choose from: speed-scatter",
    "custom --factor colour 1 2": "--factor: “colour” is not known; choose from: category",
    "custom --factor category L X": "--factor category: “X” is not known",
    "custom --factor wind 0 99": "--factor wind: “99” is not allowed; give a number from 0 to 30 m/s",
    "custom --factor wind 0,3": "from 2 to 15 levels",
    "custom --factor wind 3 3,0": "“3” is given twice",
    "custom --factor wind 0 1 --factor wind 2 3": "“wind” is given twice",
    "custom --factor v1 4 aim": "--factor v1: “aim” is not allowed",
    "custom --factor wagons 1 50": "--factor wagons: a cut of 50 wagons is too long",
    "custom --factor switch-ahead 1 6": "--factor switch-ahead: “6” is not allowed",
    "custom --factor category L T --factor mass 20 80": "vary only one",
    "custom --response beauty": "--response: “beauty” is not known",
    "custom --fraction 1": "exactly two levels",
    "custom --factor wind 0 1 --factor snow 0 1 --fraction 1": "could not tell the factors apart",
    f"custom {EIGHT}": "it has 6,561 points, and the most allowed is 1,000",
    "custom --at 10 20": "give one distance",
    "humping-speed --trains 200 --cuts 100": "the study is too large",
    "humping-speed --speeds 1 9": "--speeds: “9” is not allowed",
    "sensitivity --samples 1000": "give 512 or 1024",
    "speed-scatter --replicas 5": "--replicas: “5” is too few",
    "intervals --runs 1": "--runs: “1” is not allowed",
    "intervals --category L": "--category: intervals sets its own cuts",
    "five-zones --trains 3": "--trains: five-zones does not take this",
}


@pytest.mark.parametrize("words", REFUSED)
def test_bad_input_gets_one_line_that_names_it(words, capsys):
    assert main(["study", *words.split()]) == 2
    out, err = capsys.readouterr()
    assert not out and len(err.splitlines()) == 1 and REFUSED[words] in err


def test_refusals_load_nothing_heavy():
    code = (
        "import sys, hump.cli\n"
        f"assert all(hump.cli.main(['study', *words.split()]) == 2 for words in {list(REFUSED)!r})\n"
        "print(*{'numba', 'scipy', 'pandas', 'matplotlib', 'dash'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


@pytest.mark.parametrize(
    ("name", "given", "said"),
    [
        (
            "intervals",
            {"scenario": Scenario(hump=REFERENCE.replace(switches=REFERENCE.switches[:1]))},
            "at least two",
        ),
        ("speed-scatter", {"scenario": Scenario(hump=SMALL.replace(aim_point_m=290))}, "too short"),
        ("custom", {"factors": ["wind"]}, "must be a table"),
        ("custom", {"factors": {"wind": 3}}, "from 2 to 15 levels"),
        ("custom", {"run": 3}, "unknown key"),
        (None, {}, "is not known"),
    ],
)
def test_the_api_refuses_clearly(name, given, said):
    with pytest.raises(InputError, match=said):
        hump.run_study(name, **given)
