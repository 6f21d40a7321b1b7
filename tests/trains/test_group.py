from itertools import product

import numpy as np
import pytest
from pytest import approx

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.model import design_runner
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling.series import Series
from hump.trains.intervals import interval_s

# Dorosh, tables 1 and 2: the elements of a pair that parts at the first switch, the second, or a later one.
# A star marks an uncontrolled interval.
TABLES = {
    "reference": {
        1: ["switch*", "retarder 1*, switch", "retarder 1*, retarder 2, switch"],
        2: ["switch*", "retarder 1, switch", "retarder 1, retarder 2, switch"],
    },
    "small": {
        1: ["retarder 1*, switch", "retarder 1*, switch", "retarder 1*, retarder 2, switch"],
        2: ["retarder 1, switch", "retarder 1, switch", "retarder 1, retarder 2, switch"],
    },
}


@pytest.mark.parametrize(("layout", "first", "second"), list(product(TABLES, (1, 2, 3), (1, 2, 3))))
def test_intervals_are_those_of_the_papers_tables(layout, first, second):
    found = hump.group(Scenario(hump=hump.example_hump(layout), switches=(first, second))).to_dict()
    for pair, switch in ((1, first), (2, second)):
        ours = [
            one["element"] + "*" * (not one["controlled"])
            for one in found["intervals"]
            if one["pair"] == pair
        ]
        assert ", ".join(ours) == TABLES[layout][pair][switch - 1].replace("switch", f"switch {switch}")


def test_nominal_intervals_match_the_reference_solver():
    cut = Cut(type="tank", wagons=2, mass_t=70, resistance_n_kn=1.2)
    scenario = Scenario(cut=cut, mode=Mode(v1=5.5, v2=5, v3=2), switches=(3, 5))
    route, runner = scenario.hump, design_runner(scenario.hump.assumptions, "very_bad")
    # The runner enters position 2 under 7 m/s and stops short unbraked, so its fast mode is free.
    tanks_m, gondola_m = 2 * 12.02 - 2 * 1.185, 10.5
    marks_m = (
        59,
        135,
        166,
        214,
        *(end + behind for end in (72, 148, 177.4, 225.4) for behind in (tanks_m, gondola_m)),
    )
    ours, theirs = (
        Solver(route.route(), one.consist, Weather(), marks_m).roll(
            replica_of(Series.of(Scenario(cut=one)).nominal.draws(), 0), commands
        )
        for one, commands in ((cut, (5.5, 5, 2)), (runner, (np.inf,) * 3))
    )
    ahead_s, behind_s = (13.92 - 1.71 + 1.185) / 1.7, (24.04 - 1.185 + 1.71) / 1.7
    expected = [
        ahead_s + ours.time_at(a) - theirs.time_at(b + gondola_m)
        for a, b in ((59, 72), (135, 148), (166, 177.4))
    ]
    expected += [
        behind_s + theirs.time_at(a) - ours.time_at(b + tanks_m)
        for a, b in ((59, 72), (135, 148), (214, 225.4))
    ]
    assert [one.interval_s.nominal for one in hump.group(scenario).intervals] == approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(switches=(5, 2)),
        Scenario(cut=Cut(category="L"), switches=(2, 4)),
        Scenario(cut=Cut(wagons=9), switches=(5, 5)),
        Scenario(hump=hump.example_hump("small"), switches=(1, 4)),
    ],
)
def test_no_admissible_mode_beats_the_best(scenario):
    def smallest_s(v1, v2):
        intervals = hump.group(scenario.replace(mode=Mode(v1=v1, v2=v2))).intervals
        return min(np.nan_to_num(one.interval_s.nominal, nan=-99) for one in intervals if one.controlled)

    result, region = hump.group(scenario), hump.domain(scenario).region
    assert hump.roll(scenario.replace(mode=result.best)).admissible
    assert smallest_s(result.best.v1, result.best.v2) == approx(result.best_interval_s, abs=1e-3)
    grid = region.modes(np.linspace(0, 1, 12)[:, None], np.linspace(0, 1, 9)).reshape(-1, 2)
    assert max(smallest_s(*mode) for mode in grid) <= result.best_interval_s + 0.01


def test_a_leader_that_stops_short_is_a_non_separation_and_a_follower_that_does_is_not():
    cleared_s, entered_s = np.array([10, np.nan, 10, np.nan]), np.array([5, 5, np.nan, np.nan])
    assert interval_s(8, cleared_s, entered_s).tolist() == [3, -np.inf, np.inf, -np.inf]
    stalled = hump.group(Scenario(cut=Cut(category="L"), mode=Mode(v1="full", v2="full")))
    assert [share.value for share in stalled.non_separation] == [0, 1]


def test_without_a_region_there_is_no_best_mode():
    result = hump.group(Scenario(cut=Cut(category="L"), weather=Weather(wind_m_s=12, snow_n_kn=1)))
    assert result.to_dict()["best"] is None
    assert "group.no_best" in {warning.key for warning in result.warnings}


def test_tracks_part_as_a_binary_tree():
    route = hump.example_hump()
    pairs = [(1, 2), (2, 3), (16, 17), (1, 32), (8, 9), (7, 7)]
    assert [route.parting_switch(*pair) for pair in pairs] == [5, 4, 1, 1, 2, None]
