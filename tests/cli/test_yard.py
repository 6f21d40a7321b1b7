"""`hump yard`."""

import json
from pathlib import Path

import pytest

from hump import example_hump, load_hump
from hump.cli import main

SAMPLE = Path(__file__).parent.parent / "data" / "hump-2.toml"


def printed(capsys, *words):
    assert main(words) == 0
    return capsys.readouterr().out


def test_the_routes_are_the_rows_that_name_each_track(capsys):
    routes = json.loads(printed(capsys, "yard", SAMPLE, "--json"))["routes"]
    assert [[route[key] for key in ("track", "switches", "angle_deg", "positions")] for route in routes] == [
        [7, 1, 4.73, [3]],
        [5, 3, 11.07, [1, 2, 3]],
        [6, 3, 19.57, [1, 2, 3]],
    ]
    assert (routes[1]["switch_names"], routes[1]["parting_switches"]) == (["=1+1", "1/3", None], [1, 3])
    assert [route["aim_point_m"] for route in routes] == [420, 450, 450]
    text = printed(capsys, "yard", SAMPLE, "--track", "6")
    assert "=1+1, (1/3), 3" in text and "switch 2 “1/3”, trailing" in text


def test_a_yard_is_converted_drawn_and_rolled_on(capsys, tmp_path):
    book, again, picture = (tmp_path / name for name in ("yard.xlsx", "yard.toml", "plan.svg"))
    printed(capsys, "yard", "--example", "branched", "-o", book, "--lang", "uk")
    printed(capsys, "yard", book, "-o", again)
    assert load_hump(again) == example_hump("branched")
    printed(capsys, "yard", book, "--track", "22", "-o", picture)
    assert "route to track 22" in picture.read_text(encoding="utf-8")
    rolls = [printed(capsys, "roll", "--hump", file, "--json") for file in (book, again)]
    assert rolls[0] == rolls[1]


def test_the_quick_start_is_saved(capsys, tmp_path):
    printed(
        capsys, "yard", "--generate", "ladder", "--tracks", "5", "--no-position-2", "-o", tmp_path / "y.toml"
    )
    yard = load_hump(tmp_path / "y.toml")
    assert [len(yard.route(track).switches) for track in yard.track_numbers] == [1, 2, 3, 4, 4]
    assert list(yard.route().positions) == [1, 3]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([], "give one of FILE"),
        ([SAMPLE, "--example", "small"], "give one of FILE"),
        ([SAMPLE, "--tracks", "6"], "--tracks: this goes with --generate"),
        ([SAMPLE, "--track", "8"], "its tracks are 5-7"),
        ([SAMPLE, "-o", "yard.zip"], ".toml, .xlsx"),
        (["--generate", "ladder", "--tracks", "65"], "2 to 64"),
    ],
)
def test_refusals(capsys, words, said):
    assert main(["yard", *words]) == 2
    assert said in capsys.readouterr().err
