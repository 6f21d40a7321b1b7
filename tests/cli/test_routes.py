"""Every command and figure on every kind of route."""

import shlex
import zipfile

import numpy as np
import pytest

import hump
from hump import Mode, Scenario
from hump.figures import train as train_figures
from hump.figures.compare import overlay
from hump.figures.differences import input_differences
from hump.figures.gallery import FIGURES, figures_for
from hump.figures.render.data import figure_table
from hump.figures.render.screen import to_plotly
from hump.files.train.train_file import read_train
from hump.text import say
from tests.reference.routes import BRANCHED, ROUTES


def drawn(figure):
    """Its rows of data, once it has been put into words in both languages."""
    for lang in ("en", "uk"):
        assert to_plotly(figure, lang)["data"]
        say(figure.caption, lang)
    return figure_table(figure).frame()


@pytest.fixture
def yard(command):
    hump.save_hump(BRANCHED, "yard.toml")
    return lambda line: command(f"{line} --hump yard.toml")


@pytest.mark.parametrize("kind", ROUTES)
def test_every_command_and_figure_works(command, kind):
    scenario = ROUTES[kind]
    hump.save_hump(scenario.hump, "h.toml")
    for name in ("roll", "sweep", "domain", "group"):
        done = command(f"{name} --hump h.toml --track {scenario.track} --aim-point 470")
        if name == "group" and kind == "one track":
            assert done.code == 2 and "one track" in done.err
        else:
            assert done.out.startswith(f"Track {scenario.track}, aim point at 470 m\n"), done.err
    assert len(figures_for(scenario)) == len(FIGURES) - 3 * (kind == "one track")
    for name in figures_for(scenario):
        figure = FIGURES[name](scenario)
        assert say(figure.title).endswith(f"track {scenario.track}")
        assert len(drawn(figure)) > 2
        assert len(drawn(overlay(FIGURES[name](ROUTES["no position 1"]), figure))) > 2


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("roll --track 4", ["--track", "1-3, 11-17, 21-24"]),
        ("roll --track 22 --v2 4", ["--v2", "no position 2"]),
        ("sweep --track 1 --vary v1", ["--vary", "no position 1"]),
        ("roll --aim-point 100", ["--aim-point", "not on track 11"]),
        ("group --track 22 --switches 3 4", ["--switches", "“221”", "1, 2, 4, 5"]),
        ("group --track 3 --switches 1 3", ["--switches", "1 to 2"]),
        ("roll --type boat", ["--type", "refrigerated"]),
        ("roll --type refrigerated --category L", ["--category", "39"]),
        ("roll --axles 5", ["--axles", "2, 4, 6, 8"]),
    ],
)
def test_a_refusal_names_the_flag(yard, line, words):
    done = yard(line)
    assert done.code == 2
    assert [word for word in words if word not in done.err] == [], done.err


def test_a_stored_scenario_gives_way_to_another_route_and_says_so(yard):
    hump.save_scenario(Scenario(mode=Mode(v1=6, v2=5)), "s.toml")
    done = yard("roll --scenario s.toml --track 22 --axles 8 --type Other --json")
    assert done.json["inputs"]["mode"] == {"v1": 6, "v2": "free", "v3": "aim"}
    assert (done.json["inputs"]["cut"]["axles"], done.json["inputs"]["cut"]["type"]) == (8, "other")
    assert "2" in done.err
    assert yard("roll --scenario s.toml --track 22 --v2 free").err == ""


@pytest.mark.slow
def test_a_bundle_repeats_the_track_and_the_aim_point(yard):
    assert yard("domain --track 22 --aim-point 500 -o out.zip").code == 0
    readme = zipfile.ZipFile("out.zip").read("README.txt").decode()
    line = next(line for line in readme.splitlines() if "again.zip" in line)
    assert shlex.split(line)[:6] == ["hump", "domain", "--track", "22", "--aim-point", "500"]


def test_the_interval_is_drawn_between_its_ends():
    scenario = ROUTES["no position 1"]
    found, figure = hump.domain(scenario), FIGURES["domain"](scenario)
    span = figure.panels[1].layers[0]
    assert figure.commands == (2,)
    assert (span.start, span.end) == pytest.approx((found.slow.v2, found.fast.v2), abs=1e-3)


def test_the_profile_names_switches_and_tells_a_trailing_one_apart():
    layers = FIGURES["profile"](ROUTES["no position 2"]).panels[0].layers
    assert layers[-1].tags == ["201", "203", "221", "223", "225"]
    assert [list(layer.x) for layer in layers if say(layer.name) == "trailing switches"] == [[112]]


def test_differences_name_tracks_switches_and_absent_positions():
    table = input_differences(ROUTES["three positions"], ROUTES["no position 1"]).frame()
    rows = {name: (pinned, present) for name, pinned, present in table.itertuples(index=False)}
    assert rows["Track"] == (11, 1) and rows["Aim point, m"] == (600, 540)
    assert rows["Parting switches"] == ("switch 3 “205”, switch 5 “209”", "switch 3 “233”, switch 3 “233”")
    assert ("free", "absent") in rows.values()


def test_a_train_is_drawn_on_each_cuts_own_route():
    train = read_train(b"track,mass\n11,80\n22,80\n1,80\n3,80\n", BRANCHED).train
    plan = hump.plan_train(train, Scenario(hump=BRANCHED), judging_replicas=2000)
    figures = [train_figures.cut_polygon(plan, number) for number in (1, 2, 3, 4)]
    assert [figure.commands for figure in figures] == [(1, 2), (1,), (2,), ()]
    diagram, intervals = train_figures.plan_figures(plan)
    assert all(len(drawn(figure)) for figure in (*figures, diagram, intervals))
    assert np.array_equal(diagram.panels[0].layers[2].bottom, [52, 111, 52, 89])  # A and B, A, C, and none
