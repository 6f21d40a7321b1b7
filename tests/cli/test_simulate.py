"""`hump simulate`, and the files that it reads."""

import re
import shlex
import zipfile
from pathlib import Path

import pytest

import hump
from hump.files.train.occupation import read_occupation
from hump.files.train.train_file import read_train, write_train

GIVEN = "track,wagons,mass_t,v1,v2,v3\n1,1,24,6,5.4,2\n17,3,60,6,5,1.7\n1,2,85,5.5,4.6,1.5\n"
FIGURES = {"impacts", "hard_impacts", "damaging_impacts", "non_separations", "misrouted_wagons"}
FIGURES |= {"catch_ups", "stalls", "trims", "windows_m", "minutes"}


@pytest.fixture
def command(command):
    Path("given.csv").write_text(GIVEN)
    Path("plain.csv").write_text("track,mass_t\n16,24\n3,60\n16,85\n")
    return command


def test_json_has_the_keys_that_scripts_rely_on(command):
    found = command("simulate given.csv --humpings 300 --json").json
    assert all(set(found["per_humping"][figure]) == {"mean", "low", "high"} for figure in FIGURES)
    assert [(cut["track"], cut["wagons"]) for cut in found["cuts"]] == [(1, 1), (17, 3), (1, 2)]
    assert all(0 <= cut["p_hard_impact"] <= 1 and cut["p_misrouted"] == 0 for cut in found["cuts"])
    assert found == hump.simulate_humping(hump.load_train("given.csv"), humpings=300).to_dict()
    worst = command("simulate given.csv --humpings 300 --replay worst --json").json
    assert worst == command(f"simulate given.csv --replay {found['worst_humping']} --json").json
    assert len(worst["impacts"]) == worst["per_humping"]["impacts"]["mean"] > 0
    assert {"cut", "at_m", "speed_m_s"} <= set(worst["impacts"][0])
    assert [cut["reached_track"] for cut in worst["cuts"]] == [1, 17, 1]


def test_threads_change_no_number_and_the_seed_does(command):
    one, three, other = (
        command(f"simulate given.csv given.csv --humpings 700 --control measured --json {flag}").json
        for flag in ("--threads 1", "--threads 3", "--seed 2")
    )
    assert one == three and one["per_humping"] != other["per_humping"]


@pytest.mark.slow
def test_a_saved_train_is_humped_as_its_plan_is(command):
    modes = [cut["mode"] for cut in command("train plain.csv --save-train saved.csv --json").json["cuts"]]
    assert [wagon.mode.to_dict() for wagon in hump.load_train("saved.csv").train.wagons] == modes
    for saved, plain in (("", "--control fixed"), ("--control track", "")):
        one = command(f"simulate saved.csv {saved} --humpings 200 --json").json
        other = command(f"simulate plain.csv {plain} --humpings 200 --json").json
        assert (one["control"], one["per_humping"]) == (other["control"], other["per_humping"])


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize(
    "flags", ["--humpings 40 --compare", "--nominal --compare", "--humpings 1", "--replay 3"]
)
def test_it_prints_tables_and_a_verdict(command, flags, lang):
    Path("full.csv").write_text("track,aim_point_m\n17,350\n")
    printed = command(f"simulate given.csv given.csv --occupation full.csv {flags} --lang {lang}")
    assert printed.code == 0 and "nan" not in printed.out
    assert ("do not fit" if lang == "en" else "не вміщуються") in printed.out.replace("\n", " ")


def test_rules_and_speed_are_flags(command):
    found = command("simulate given.csv given.csv --nominal --pause 2 --humping-speed 1,2 --json").json
    assert found["per_humping"]["minutes"]["mean"] == pytest.approx(12 * 13.92 / 1.2 / 60 + 2)
    assert found["inputs"]["rules"]["pause_min"] == 2


@pytest.mark.slow
def test_a_bundle_repeats_the_run(command, monkeypatch):
    Path("other.csv").write_text(GIVEN.replace("17,", "9,"))
    first = command("simulate given.csv other.csv --humpings 20 --trim-wait 3 --json -o all.zip").json
    zipfile.ZipFile("all.zip").extractall("unpacked")
    monkeypatch.chdir("unpacked")
    line = next(line for line in Path("README.txt").read_text().splitlines() if "hump simulate" in line)
    assert command(shlex.join(shlex.split(line)[1:]) + " --json").json == first


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("simulate", "TRAIN"),
        ("simulate given.csv --humpings 100001", "--humpings.*100,000"),
        ("simulate " + "given.csv " * 101, "101 trains.*100"),
        ("simulate " + "long.csv " * 51, "15,300 wagons.*15,000"),
        ("simulate " + "long.csv " * 10 + "--humpings 50000", "--humpings.*33,333 at most"),
        ("simulate given.csv --replay 11 --humpings 10", "--replay.*1 to 10"),
        ("simulate given.csv --replay best", "--replay.*median, worst"),
        ("simulate given.csv --replay 1 --nominal", "not for both"),
        ("simulate given.csv --control auto", "fixed, track, measured"),
        ("simulate given.csv --pull-out-share 2", "--pull-out-share.*0 to 1"),
        ("simulate given.csv --occupation plain.csv", "plain.csv.*aim_point_m"),
        ("simulate given.csv --override 4 5 5 2", "--override.*1 to 3"),
        ("train plain.csv --save-train plain.csv", "--save-train"),
    ],
)
def test_bad_input_is_refused_in_one_line(command, line, words):
    Path("long.csv").write_text("track,wagons,category\n1,300,T\n")
    refused = command(line)
    assert (refused.code, refused.out) == (2, "")
    assert len(refused.err.splitlines()) == 1 and re.search(words, refused.err)


def test_commands_are_read_as_people_write_them():
    text = "Колія;Маса;V1, м/с;V2;V3\n1;60;5,5;без гальмування;\n1;60;5,5;FULL;1,5\n2;60;;;\n"
    train = read_train(text.encode("cp1251")).train
    assert [wagon.mode for wagon in train.wagons] == [
        hump.Mode(v1=5.5),
        hump.Mode(v1=5.5, v2="full", v3=1.5),
        None,
    ]
    assert len(train.cuts()) == 3
    assert read_train(write_train(train)).train == train


@pytest.mark.parametrize(
    ("row", "words"),
    [("11,60,fast,4,2", "2.*v1.*fast"), ("11,60,5,4,25", "v3.*20"), ("22,60,5,4,2", "v2.*position 2")],
)
def test_a_bad_command_names_its_cell(row, words):
    with pytest.raises(hump.InputError, match=words):
        read_train(f"track,mass_t,v1,v2,v3\n{row}", hump.example_hump("branched"))


def test_an_occupation_is_read_as_people_write_it():
    text = "Стан парку\n\nТочка прицілювання, м;Колія\n412,5;3\n;4\n600 м;17\n;Разом\n"
    read = read_occupation(text.encode("cp1251"), hump.example_hump())
    assert (read.aim_points_m, len(read.notes)) == ({3: 412.5, 17: 600}, 2)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("33,500", "33"),
        ("1,300", "331 to 3000 m"),
        ("1,500\n1,600", "already given in row 2"),
        (",500", "track"),
        ("", "no track"),
        ("1,\n2,", "aim_point_m.*blank for every track"),
        ('1,"1,200"', "“1,200” may part thousands"),
    ],
)
def test_a_bad_occupation_names_its_row(rows, words):
    with pytest.raises(hump.InputError, match=words):
        read_occupation(f"track,aim_point_m\n{rows}", hump.example_hump())


def test_a_trade_gives_each_level_at_each_speed(command):
    found = command("simulate given.csv --humpings 20 --compare --trade 2 1.2 --json").json["trade"]
    levels = ("fixed", "track", "measured")
    assert [(one["control"], one["humping_speed_m_s"]) for one in found] == [
        (level, speed) for level in levels for speed in (1.2, 2)
    ]
    assert len(command("simulate given.csv --humpings 20 --trade --json").json["trade"]) == 6
