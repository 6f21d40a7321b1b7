"""Every cut of a train, and every runner of a group, goes down its own route."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import hump
from hump import InputError, Mode, Scenario, Weather
from hump.model import geometry
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling.separation import route_elements
from hump.rolling.series import Series
from hump.trains.links import links_of
from hump.trains.settings import METHODS
from tests.reference.yards import grown_yard
from tests.trains.trains import train_of

BRANCHED = hump.example_hump("branched")
GONDOLA_M, WHEELBASE_M = 13.92, 10.5


def plain_time_s(route, consist, commands_m_s, at_m):
    nominal = replica_of(Series(route, consist, Weather(), 1, 1).nominal.draws(), 0)
    return Solver(route, consist, Weather(), [at_m]).roll(nominal, commands_m_s).time_at(at_m)


@pytest.mark.parametrize("seed", range(25))
def test_links_join_the_cuts_that_follow_each_other_on_each_physical_element(seed):
    yard, passed, parts_on = grown_yard(seed)
    tracks = np.random.default_rng(seed).choice(yard.track_numbers, 9).tolist()
    cuts, expected = train_of(*((track, 60) for track in tracks)).cuts(1), set()
    for (a, leader), (b, follower) in combinations(enumerate(tracks), 2):
        needed = [row for row in passed[leader]["retarders"] if row["position"] < 3]
        needed += [passed[leader]["switches"][parts_on[leader, follower] - 1]] if leader != follower else []
        for row in needed:
            if [k for k in range(a, b + 1) if tracks[k] in row["tracks"]] == [a, b]:
                expected.add((a, b, row.get("section_from", row["from"])))
    links = links_of(yard, cuts, {at: geometry(cut.consist, yard.assumptions) for at, cut in enumerate(cuts)})
    for side in ("leader", "follower"):
        found = {
            (link.leader, link.follower, route_elements(yard.route(tracks[getattr(link, side)]))[at].from_m)
            for link in links
            for at in link.elements
        }
        assert found == expected


@pytest.mark.parametrize("method", METHODS)
def test_a_plans_intervals_and_windows_are_those_of_each_cuts_own_route(method):
    train = train_of((11, 80), (22, 30), (24, 85), (1, 25), (2, 70), (3, 60), (17, 40))
    plan = hump.plan_train(train, Scenario(hump=BRANCHED), method=method, find_safe_speed=False)
    assert [pair.intervals[-1].element.number for pair in plan.pairs] == [2, 5, 1, 3, 2, 1]
    for pair in plan.pairs:
        leader, follower = plan.cuts[pair.leader - 1], plan.cuts[pair.follower - 1]
        for element, interval_s, *_ in pair.intervals:
            cleared_s, entered_s = (
                plain_time_s(BRANCHED.route(cut.cut.track), cut.consist, cut.speeds_m_s, at_m)
                for cut, at_m in ((leader, element.to_m + WHEELBASE_M), (follower, element.from_m))
            )
            assert interval_s.nominal == approx(GONDOLA_M / 1.2 + entered_s - cleared_s, abs=0.1)
    for cut in plan.cuts:
        alone = Scenario(hump=BRANCHED, track=cut.cut.track, cut=hump.Cut(mass_t=cut.mass_t), mode=cut.mode)
        assert cut.arrival.window_m.nominal == approx(hump.roll(alone).window_m.nominal, abs=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_any_yard_can_be_planned(seed):
    yard = grown_yard(seed, 3).hump
    train = hump.random_train(yard, seed, cuts=3)
    for method in METHODS:
        found = hump.plan_train(train, Scenario(hump=yard), method=method, find_safe_speed=False).to_dict()
        for cut in found["cuts"]:
            assert [int(key[1]) for key, v in cut["mode"].items() if v is not None] == [
                *yard.route(cut["track"]).positions
            ]


def test_an_override_of_an_absent_position_is_refused():
    with pytest.raises(InputError, match="track 1 has no position 1"):
        hump.plan_train(train_of((1, 60)), Scenario(hump=BRANCHED), overrides={1: Mode(v1=5)})


def test_each_runner_of_a_group_takes_the_fast_mode_of_its_own_route():
    scenario = Scenario(hump=BRANCHED, track=11, switches=(2, 2), mode=Mode(v1=5, v2=4, v3=1.5))
    result = hump.group(scenario)
    assert result.to_dict()["runner_tracks"] == [21, 21]
    runner = hump.Cut(mass_t=22, resistance_n_kn=4.5)
    fast = hump.domain(scenario.replace(track=21, cut=runner, mode=Mode())).nominal_region.fast
    cleared_s = plain_time_s(BRANCHED.route(21), runner.consist, [*fast, np.inf], 91.4 + WHEELBASE_M)
    entered_s = plain_time_s(BRANCHED.route(11), scenario.cut.consist, [5, 4, 1.5], 80)
    assert result.intervals[1].interval_s.nominal == approx(GONDOLA_M / 1.2 + entered_s - cleared_s, abs=0.03)
