"""Studies on a yard whose routes differ."""

import json
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

import hump
from hump import Cut, InputError, Mode, Scenario
from hump.cli import main
from hump.figures.render.screen import to_plotly
from hump.figures.studies.gallery import study_figures
from hump.rolling.series import Series
from hump.studies.factors import scenario_at
from hump.studies.flow import trains_of
from hump.studies.interval_trial import steered
from hump.studies.retarder_intervals import _element
from hump.studies.settings import STUDIES
from layouts.studies.order import Order

YARD = hump.example_hump("branched")
# Three positions; no position 2 and a trailing switch; no position 1; neither.
TRACKS = (11, 22, 1, 3)
TINY = {
    "speed-scatter": {"runs": 2},
    "five-zones": {"runs": 2},
    "intervals": {"runs": 2, "replicas": 30},
    "sensitivity": {"runs": 2, "samples": 64},
    "custom": {"runs": 2, "response": "interval"},
}


def on(track, **more):
    return Scenario(hump=YARD, track=track, replicas=100, **more)


@cache
def study(name, track):
    return hump.run_study(name, on(track), **TINY[name])


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("track", TRACKS)
@pytest.mark.parametrize("name", TINY)
def test_a_study_runs_on_every_kind_of_route(name, track):
    result = study(name, track)
    data = json.loads(json.dumps(result.to_dict("uk"), allow_nan=False))
    assert data["track"] == track and f"track {track}," in " ".join(map(str, result.notes()))
    assert np.isfinite(result.coefficients[0].ours)
    assert json.dumps([to_plotly(figure, "uk") for figure in study_figures(result)], allow_nan=False)
    assert track == 11 or result.coefficients != study(name, 11).coefficients


@pytest.mark.parametrize(
    ("track", "position", "switch", "at_m"),
    [(11, 1, 5, 188), (22, 1, 5, 156), (1, 2, 3, 118), (3, 3, None, 210.5)],
)
def test_five_zones_varies_the_first_position_and_is_timed_past_it(track, position, switch, at_m):
    result = study("five-zones", track)
    assert [result.summary[key] for key in ("position", "switch", "at_m")] == [position, switch, at_m]
    command = result.column("points", "command_m_s")[-1]
    mode = Mode(**{"v3": "free", f"v{position}": command})
    # Unbraked, the sd of time from the crest differs from ours only by the scatter of the detachment.
    (point,) = hump.roll(on(track, mode=mode), [at_m]).points
    assert result.column("points", "time_sd_s")[-1] == pytest.approx(point.time_s.sd, rel=0.3)


def test_intervals_varies_only_parting_switches_and_commands_only_present_positions():
    result = study("intervals", 22)
    assert set(result.column("by_switches", "switch_ahead")) == {1, 2, 4, 5}
    assert set(result.column("points", "switch_behind")) == {2, 5}
    assert np.isnan(result.column("points", "v2_m_s")).all()
    assert np.isfinite(result.column("points", "v1_m_s")).any()


def test_replicas_are_steered_on_the_position_that_there_is():
    series = Series.of(on(1, cut=Cut(category="L")))
    own, commands = steered(series, np.array([np.inf, 4.5, 2.0]))
    marks_m = [series.entry_m[1], series.exit_m[1]]
    off_m_s = own.roll(commands, marks_m).speed_m_s[0] - series.nominal.roll(commands, marks_m).speed_m_s[0]
    assert off_m_s[1] == pytest.approx(-off_m_s[0], abs=2e-3) and off_m_s.std() > 0.01


def test_an_absent_position_has_no_sobol_index():
    terms = {one.term.split(".")[1] for one in study("sensitivity", 1).coefficients}
    assert {term for term in terms if term.startswith("exit")} == {"exit_error_2", "exit_error_3"}


def test_a_power_is_that_of_the_routes_own_retarder():
    changed = scenario_at(on(1), {"power-2": 0.7})
    assert changed.route.positions[2].power_m == 0.7
    assert changed.hump.route(11) == YARD.route(11)


def test_a_plan_takes_the_new_types_and_the_yards_own():
    yard = YARD.replace(
        assumptions={"wagon_types": [{"name": "<i>Long", "length_m": 20, "bogie_base_m": 14}]}
    )
    factors = {"type": "Refrigerated other <i>Long"}
    result = hump.run_study("custom", Scenario(hump=yard, replicas=30), factors=factors, runs=2)
    assert list(result.table("points").type)[1:] == ["other", "<i>Long"]
    assert len(set(result.column("points", "response"))) == 3 and study_figures(result)


@pytest.mark.parametrize(
    ("track", "options", "said"),
    [
        (22, {"factors": {"v2": [4, 5]}}, "track 22 has no position 2"),
        (1, {"factors": {"power-1": [1, 2]}}, "track 1 has no position 1"),
        (22, {"factors": {"switch-ahead": [2, 3]}}, "switch 3"),
        (3, {"response": "region-area"}, "have no area"),
        (11, {"factors": {"type": "tank barge"}}, "“barge” is not known"),
    ],
)
def test_what_the_route_lacks_is_refused(track, options, said):
    with pytest.raises(InputError, match=said):
        hump.run_study("custom", on(track), **options)


def test_the_command_takes_a_track_and_an_aim_point(tmp_path, capsys):
    hump.save_hump(YARD, tmp_path / "yard.toml")
    words = ["study", "speed-scatter", "--runs", "2", "--track", "3", "--aim-point", "300", "--json"]
    assert main([*words, "--hump", str(tmp_path / "yard.toml")]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["track"], data["aim_point_m"]) == (3, 300)
    assert data["tables"]["points"][-1]["at"] == 200  # the paper's 325 m is too far: the end of position 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"), [("retarder-intervals", {}), ("humping-speed", {"speeds": [1, 1.01]})]
)
def test_a_flow_takes_each_cut_down_its_own_route(name, options):
    usual, chosen = (
        hump.run_study(name, scenario, trains=2, cuts=4, **options)
        for scenario in (Scenario(hump=YARD), Scenario(hump=YARD, track=3, aim_point_m=300))
    )
    trains = trains_of(usual.scenario, usual.options).values()
    assert len({YARD.route(wagon.track).upper_positions for train in trains for wagon in train.wagons}) > 1
    assert usual.to_dict()["tables"] == chosen.to_dict()["tables"] and chosen.to_dict()["track"] is None
    assert ["play no part" in " ".join(map(str, one.notes())) for one in (usual, chosen)] == [False, True]


def test_a_switch_past_the_ninth_keeps_its_number():
    assert str(_element("switch 12")) == "switch 12"


@pytest.mark.parametrize(("name", "taken"), [("five-zones", (22, 500)), ("retarder-intervals", (None, None))])
def test_the_page_hands_its_track_to_a_study_of_one_cut_alone(name, taken):
    visit = SimpleNamespace(topic=name, scenario=on(22, aim_point_m=500))
    order = Order.of(visit, STUDIES[name]().to_dict())
    assert (order.scenario.track, order.scenario.aim_point_m) == taken
