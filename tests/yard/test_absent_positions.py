"""Routes without position 1, without position 2, or without both."""

import json

import numpy as np
import pytest

import hump
from hump import Cut, Mode, Scenario
from hump.modes.limits import aimed, keeps_limits, tally
from hump.rolling.series import Series

BRANCHED = hump.example_hump("branched")
ABSENT = {1: [1], 22: [2], 3: [1, 2]}  # by track


@pytest.mark.parametrize("track", ABSENT)
def test_an_absent_position_is_null_in_json(track):
    scenario = Scenario(hump=BRANCHED, track=track)
    rolled, found, group = (
        json.loads(json.dumps(f(scenario).to_dict())) for f in (hump.roll, hump.domain, hump.group)
    )
    assert [number for number, one in enumerate(rolled["positions"], 1) if one is None] == ABSENT[track]
    assert (rolled["counts"]["entry_2"] is None) == (2 in ABSENT[track])
    for mode in (rolled["mode"], found["fast"], found["slow"], *found["boundary"], group["best"]):
        assert [int(key[1]) for key, speed in mode.items() if speed is None] == ABSENT[track]
    assert not {f"retarder {number}" for number in ABSENT[track]} & {
        one["element"] for one in group["intervals"]
    }


@pytest.mark.parametrize("wagons", [1, 12])  # twelve are in position 3 before they have left the other
@pytest.mark.parametrize(("track", "command"), [(1, "v2"), (22, "v1")])
def test_the_interval_is_where_direct_counts_hold(track, command, wagons):
    scenario = Scenario(hump=BRANCHED, track=track, cut=Cut(wagons=wagons, category="S"))
    result, series = hump.domain(scenario), Series.of(scenario)
    low, high = result.ends
    assert (low.command_m_s, high.command_m_s) == tuple(getattr(mode, command) for mode in result.boundary)
    tried = np.r_[
        np.linspace(low.command_m_s, high.command_m_s, 9), low.command_m_s - 0.03, high.command_m_s + 0.03
    ]
    commands = aimed(series, np.column_stack([tried, tried]))
    creeps = (series.roll(commands, series.exit_m[:2]).speed_m_s < 0.04).any(axis=(1, 2))  # nearly a stall
    kept = keeps_limits(series, tally(series, commands)) & ~creeps
    past_a_range_end = [end.limit.startswith(("full", "free")) for end in result.ends]
    assert kept.tolist() == [True] * 9 + past_a_range_end
    assert hump.roll(scenario.replace(mode=result.fast)).admissible


def test_the_window_and_the_risks_along_the_interval_are_those_of_a_roll():
    scenario = Scenario(hump=BRANCHED, track=1)
    for outcome in hump.domain(scenario).along[::6]:
        rolled = hump.roll(scenario.replace(mode=Mode(v2=outcome.mode.v2)))
        assert (outcome.probabilities, outcome.window_m) == (
            rolled.probabilities,
            pytest.approx(rolled.window_m),
        )


@pytest.mark.parametrize(("power_m", "exists"), [(2.8, True), (0.3, False)])
def test_with_position_3_alone_it_is_a_verdict(power_m, exists):
    *others, own = BRANCHED.retarders
    scenario = Scenario(hump=BRANCHED.replace(retarders=[*others, own.replace(power_m=power_m)]), track=3)
    assert hump.domain(scenario).exists == hump.roll(scenario).admissible == exists


@pytest.mark.parametrize(("track", "varied"), [(1, "v2"), (22, "v1"), (3, "v3")])
def test_s_curves_vary_the_first_position_that_there_is(track, varied):
    found = hump.sweep(Scenario(hump=BRANCHED, track=track)).to_dict()
    assert (found["vary"], bool(found["warnings"])) == (varied, varied != "v1")
    assert found["rows"][0]["speed_m_s"]["mean"] < found["rows"][-1]["speed_m_s"]["mean"] - 1
