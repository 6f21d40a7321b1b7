"""Yards whose routes differ, against the trees that they were grown from and against the plain solver."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.model import Wagon, geometry
from hump.model.tables import SHAPES
from hump.physics import forces
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling.series import FREE, FULL, Series
from tests.reference.generated import generated_weather
from tests.reference.yards import grown_yard

BRANCHED = hump.example_hump("branched")


@pytest.mark.parametrize("seed", range(30))
def test_a_route_is_the_rows_that_name_its_track(seed):
    yard, passed, parts_on = grown_yard(seed, 12)
    for track, rows in passed.items():
        route = yard.route(track)
        for key in ("profile", "switches", "curves"):
            assert [row.from_m for row in getattr(route, key)] == [row["from"] for row in rows[key]]
        positions = {row["position"]: row["from"] for row in rows["retarders"]}
        assert {number: one.from_m for number, one in route.positions.items()} == positions
        partings = {other: parts_on[track, other] for other in passed if other != track}
        assert {other: yard.parting_switch(track, other) for other in partings} == partings
        assert set(route.parting_switches) == set(partings.values())
        assert all(partings[yard.track_beyond(track, switch)] == switch for switch in route.parting_switches)


@pytest.mark.parametrize("seed", range(16))
def test_every_route_agrees_with_the_plain_solver(seed):
    yard, random = grown_yard(seed, 4).hump, np.random.default_rng(seed)
    for track in yard.track_numbers:
        route, weather = yard.route(track), generated_weather(random)
        consist = [
            Wagon(type=str(random.choice(list(SHAPES))), axles=axles, mass_t=axles * random.uniform(6, 22))
            for axles in random.choice([2, 4, 4, 4, 6, 8], random.choice([1, 1, 2, 5, 9])).tolist()
        ]
        series = Series(route, tuple(consist), weather, 2, seed)
        commands = [
            random.choice([FREE, FULL, *random.uniform(*span, 5)]) for span in ((3, 6), (3, 5), (1, 3))
        ]
        at_m = np.r_[series.entry_m, series.exit_m, 10, 30, random.uniform(0, 600, 4), route.aim_point_m]
        solver, ours = Solver(route, series.consist, weather, at_m), series.roll(commands, at_m)
        expected = solver.roll(replica_of(series.draws(), 1), commands)
        if expected.speed_m_s[expected.at_m < min(expected.stop_m, 400) - 10].min() < 0.02 < min(commands):
            # No steady share lets this long cut out so slowly without stopping it first. That is a stall.
            assert ours.stop_m[0, 1] < series.exit_m[2]
            continue
        assert min(ours.stop_m[0, 1], 900) == approx(min(expected.stop_m, 900), abs=1)
        for k in np.flatnonzero(at_m < expected.stop_m - 10):  # at a stop, speed is infinitely sensitive
            assert ours.speed_m_s[0, k, 1] == approx(expected.speed_at(at_m[k]), abs=0.01)
            assert ours.time_s[0, k, 1] == approx(expected.time_at(at_m[k]), rel=0.003)


def test_a_vertical_curve_changes_the_gradient_linearly_about_its_break():
    route = BRANCHED.route()  # from −10 to 42 ‰ at 5 m, with a radius of 350 m: over 18.2 m
    at_m = np.array([-4.2, -4.1, 0, 5, 14.1, 20])
    assert forces.gradient_permille(route, at_m) == approx([-10, -10, -10 + 4.1 / 0.35, 16, 42, 42])
    fine_m = np.linspace(0, 120, 120_001)
    fallen_m = (
        integrate.cumulative_trapezoid(forces.gradient_permille(route, fine_m), fine_m, initial=0) / 1000
    )
    assert forces.height_m(route, fine_m) == approx(-fallen_m, abs=1e-5)


@pytest.mark.parametrize(
    ("axles", "behind_m"),
    [
        (2, [0, 16.58]),
        (4, [0, 1.85, 14.73, 16.58]),
        (6, [0, 1.85, 3.7, 12.88, 14.73, 16.58]),
        (8, [0, 1.85, 3.7, 5.55, 11.03, 12.88, 14.73, 16.58]),
    ],
)
def test_axles_stand_in_two_groups_inside_the_types_overhang(axles, behind_m):
    shape = geometry((Wagon(axles=axles, length_m=20),), BRANCHED.assumptions)  # a gondola's is 1.71 m
    assert shape.axles_behind_m == approx(behind_m)


def test_category_and_limits_go_by_the_mass_on_four_axles():
    assert [Cut(mass_t=56, axles=axles).category for axles in (4, 6, 8)] == ["S", "LS", "L"]
    assert Cut(mass_t=176, axles=8).category == Cut(mass_t=40, axles=2).category == "T"
    with pytest.raises(hump.InputError, match=r"from 7\.5 to 55 t"):
        Cut(mass_t=56, axles=2)
    masses_t = hump.roll(Scenario(cut=Cut(category="S", axles=8))).table("replicas")["mass_t"]
    assert stats.kstest(masses_t, stats.uniform(88, 32).cdf).pvalue > 0.01


def test_more_axles_spin_up_more_wheels():
    """On one gradient with no resistance but the air's, which 1 m of rolling hardly feels."""
    slope = hump.example_hump().replace(profile=[{"from": 0, "gradient": 40}], humping_speed=0.2)
    for axles in (2, 8):
        rolled = hump.roll(Scenario(hump=slope, cut=Cut(mass_t=40, resistance_n_kn=0, axles=axles)), at=1)
        expected = np.sqrt(0.2**2 + 2 * 9.81 / (1 + 0.42 * axles / 40) * 0.04)
        assert rolled.points[0].speed_m_s.nominal == approx(expected, abs=1e-3)


def test_a_type_of_the_files_own_rolls_like_the_type_that_it_copies():
    own = BRANCHED.replace(assumptions={"wagon_types": [{"name": "зерновоз", "like": "hopper"}]})
    ours, theirs = (
        hump.roll(Scenario(hump=own, cut=Cut(type=kind, wagons=2))) for kind in ("зерновоз", "hopper")
    )
    assert ours.points == theirs.points
    with pytest.raises(hump.InputError, match=r"cut.type: “зерновоз” is not known"):
        Scenario(hump=BRANCHED, cut=Cut(type="зерновоз"))
    with pytest.raises(hump.InputError, match=r"cut.category: .* from 39 to 88 t"):
        Scenario(cut=Cut(type="refrigerated", category="L"))


@pytest.mark.parametrize("example", ["reference", "small"])
def test_a_symmetric_yard_in_format_2_has_the_rolls_and_the_distributions_of_format_1(example):
    old = hump.example_hump(example)
    new, cut, mode = old.in_format_2(), Cut(category="LS", wagons=2), Mode(v1=5, v2=4.5, v3=2)
    pairs = list(combinations(old.track_numbers, 2))
    assert [new.parting_switch(*pair) for pair in pairs] == [old.parting_switch(*pair) for pair in pairs]
    before = hump.roll(Scenario(hump=old, cut=cut, mode=mode, replicas=8000, at_m=240))
    for track in (1, 11, old.tracks):
        after = hump.roll(before.scenario.replace(hump=new, track=track, seed=track + 1))
        assert after.points[0].time_s.nominal == before.points[0].time_s.nominal
        assert after.window_m.nominal == before.window_m.nominal
        for column in ("speed_m_s", "time_s", "window_m"):
            samples = (result.table("replicas")[column] for result in (before, after))
            assert stats.ks_2samp(*samples).pvalue > 0.001


def luck(yard, track, wagons=2):
    """Each element's factors, by where it starts."""
    series = Series(yard.route(track), Cut(wagons=wagons).consist, Weather(), 200, 5)
    drawn, bends = series.draws(), (*series.route.switches, *series.route.curves)
    factors = {(type(one).__name__, one.from_m): drawn.bend[:, at].tolist() for at, one in enumerate(bends)}
    return factors | {
        name: getattr(drawn, name).tolist() for name in ("mass_t", "resistance_n_kn", "air", "braking")
    }


def test_a_replica_meets_the_same_luck_when_the_track_changes_or_a_row_is_added():
    first, other = luck(BRANCHED, 11), luck(BRANCHED, 24)
    common = first.keys() & other.keys()
    assert len(common) == 6 and all(first[key] == other[key] for key in common)
    added = BRANCHED.replace(
        switches=[
            *BRANCHED.switches[::-1],
            BRANCHED.switches[0].replace(name="new", from_m=2, section_from_m=2),
        ],
        curves=[{"from": 1, "length": 9, "angle": 2}, *BRANCHED.curves],
    )
    after = luck(added, 11)
    assert len(after) == len(first) + 2 and all(after[key] == first[key] for key in first)


def test_every_factor_of_a_route_is_independent_of_the_others():
    drawn = Series(BRANCHED.route(22), Cut(wagons=3).consist, Weather(), 8000, 1).draws()
    rows = np.vstack([part.reshape(-1, 8000) for part in drawn])
    rows = rows[rows.std(axis=1) > 0]  # an absent position has no error
    assert np.abs(np.corrcoef(rows) - np.eye(len(rows))).max() < 4.5 / np.sqrt(8000)


def test_an_aim_point_belongs_to_the_track_unless_the_scenario_moves_it():
    scenario = Scenario(hump=BRANCHED, track=17, mode=Mode(v1=4, v2=4, v3=0.5))
    own, moved = hump.roll(scenario), hump.roll(scenario.replace(aim_point_m=820))
    assert (own.to_dict()["aim_point_m"], moved.to_dict()["aim_point_m"]) == (520, 820)
    assert moved.window_m.nominal - own.window_m.nominal == approx(300, abs=0.01)
