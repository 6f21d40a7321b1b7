"""The three methods on real rolls."""

from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

import hump
from hump import Cut, Mode, Scenario, plan_train, random_train
from hump.modes.limits import aimed
from hump.modes.region import find_region
from hump.rolling.separation import headway_s
from hump.trains.choices import TOLERANCE
from hump.trains.intervals import elements_between, interval_s, points_m
from hump.trains.open_modes import series_of
from hump.trains.tables import side_by_side
from tests.trains.trains import ALTERNATING, at_speed, train_of


def nominal_plan(train, scenario, method, **settings):
    return plan_train(train, scenario, method=method, judging_replicas=0, **settings)


def ranked_s(plan, kind=("switch", "retarder")):
    intervals = [one for pair in plan.pairs for one in pair.intervals if one.element.kind in kind]
    return sorted(one.interval_s.nominal for one in intervals)


def pair_tables(train, scenario, count, series_for):
    """For every pair of modes on a grid over each region: intervals [mode, mode, element, replica]."""
    cuts, route, rolled = train.cuts(), scenario.hump, []
    for place, cut in enumerate(cuts):
        chosen_on, rolled_on = series_for(series_of(scenario, cut), place)
        modes = find_region(chosen_on).modes(*np.meshgrid(*[np.linspace(0, 1, count)] * 2))
        rolled.append((cut.track, rolled_on, aimed(chosen_on, modes)))
    for (track, leader, ahead), (other, follower, behind) in pairwise(rolled):
        elements = elements_between(route.route(), route.parting_switch(track, other))
        cleared_m, entered_m = points_m(elements, leader.geometry)
        headway = headway_s(leader.geometry, follower.geometry, route.humping_speed_m_s)
        cleared_s, entered_s = leader.roll(ahead, cleared_m).time_s, follower.roll(behind, entered_m).time_s
        yield interval_s(headway, cleared_s[:, None], entered_s[None]), elements


@pytest.mark.parametrize("layout", ["reference", "small"])
@pytest.mark.parametrize(
    "train",
    [
        train_of((1, 24), (2, 88), (1, 25)),
        train_of((3, 90), (1, 23), (1, 23), (2, 70)),
        train_of((1, 22), (2, 50), (4, 85), (3, 30)),
    ],
)
def test_exact_is_no_worse_than_brute_force(layout, train):
    scenario, count = at_speed(2.0, layout), 12 if len(train.cuts()) == 3 else 5
    tables = [table[..., 0] for table, _ in pair_tables(train, scenario, count, lambda s, _: [s.nominal] * 2)]
    options = np.indices([count**2] * (len(tables) + 1), np.int16).reshape(len(tables) + 1, -1)
    smallest_s = np.min(
        [t.min(axis=-1)[a, b] for t, (a, b) in zip(tables, pairwise(options), strict=True)], 0
    )
    assert nominal_plan(train, scenario, "exact").smallest_interval_s >= smallest_s.max() - 0.005


def test_exact_goes_on_past_an_uncontrolled_interval():
    # The first pair parts at switch 1, before any retarder, and has the smallest interval whatever the modes.
    train, scenario = train_of((17, 22), (1, 90), (2, 88), (1, 88)), at_speed(1.7)
    tables = [table[..., 0] for table, _ in pair_tables(train, scenario, 4, lambda s, _: [s.nominal] * 2)]
    assert np.ptp(tables[0]) == 0
    best = max(
        sorted(round(v, 2) for t, pair in zip(tables[1:], pairwise(way), strict=True) for v in t[pair])
        for way in product(range(16), repeat=3)
    )
    ours = ranked_s(nominal_plan(train, scenario, "exact"))
    assert ours[0] == approx(tables[0].min()) and ours[0] < best[0]
    differences = [a - b for a, b in zip(ours[1:], best, strict=True) if abs(a - b) > 0.01]
    assert not differences or differences[0] > 0


@pytest.mark.parametrize(
    ("train", "scenario"),
    [
        (ALTERNATING, at_speed(2.0)),
        # Tracks of one half of the yard: no interval on switch 1 hides a difference between the methods.
        *((random_train(hump.example_hump("small"), seed, cuts=9), at_speed(2.2)) for seed in range(3)),
        (random_train(hump.example_hump("small"), 4, cuts=9), at_speed(1.4, "small")),
    ],
)
def test_iterative_comes_near_exact_and_does_not_beat_it(train, scenario):
    exact, iterative = (nominal_plan(train, scenario, m).smallest_interval_s for m in ("exact", "iterative"))
    assert exact - 0.5 <= iterative <= exact + 0.05


@pytest.mark.parametrize("method", ["exact", "iterative"])
def test_ignoring_retarders_lets_their_intervals_fall_short(method):
    train = train_of(*((1 + place % 2, mass_t) for place, mass_t in enumerate([88, 24, 90, 23, 85, 25, 90])))
    whole, partial = (nominal_plan(train, Scenario(), method, switches_only=only) for only in (False, True))
    assert ranked_s(partial, "retarder")[0] < 1.2 < ranked_s(whole, "retarder")[0]
    assert ranked_s(partial, "switch")[0] > ranked_s(whole, "switch")[0]


def test_methods_are_compared_on_the_intervals_that_braking_can_change():
    # The first pair parts at switch 1, before any retarder, so the second is planned as if it were alone.
    pair = (1, 24), (2, 88)
    trains = train_of((32, 30), *pair), train_of(*pair), train_of((32, 30), (1, 24))
    plans = [nominal_plan(train, Scenario(), "exact") for train in trains]
    whole, alone, uncontrolled = side_by_side(plans).frame()["smallest_controlled_s"]
    assert whole == approx(plans[1].smallest_interval_s, abs=0.01) and whole == approx(alone, abs=0.01)
    assert plans[0].smallest_interval_s < whole and np.isnan(uncontrolled)


def test_nominal_methods_keep_the_nominal_limits():
    for cut in nominal_plan(ALTERNATING, Scenario(), "exact").cuts:
        series = series_of(Scenario(), cut.cut).nominal
        speed_m_s = series.roll(cut.speeds_m_s, [135, 313, 341.5, 700]).speed_m_s[0, :, 0]
        assert (speed_m_s <= [7, 6, np.inf, 1.39]).all() and speed_m_s[2] > 0


def test_risk_is_no_worse_than_brute_force_on_counts():
    train, scenario = train_of((1, 24), (2, 88), (1, 25), (2, 90)), at_speed(2.6)
    failing = [
        (table < [[element.required_s] for element in elements]).any(axis=2).mean(axis=-1)
        for table, elements in pair_tables(train, scenario, 6, lambda s, at: (s, s.fresh(2000, (9, 9, at))))
    ]
    least = (failing[0][:, :, None, None] + failing[1][:, :, None] + failing[2]).min()
    plan = plan_train(train, scenario, judging_replicas=20_000, find_safe_speed=False)
    assert least > 0.02, "the train must be hard enough to tell plans apart"
    assert plan.expected_non_separations <= least + TOLERANCE + 3 * np.sqrt(least / 2000)


@pytest.mark.parametrize("layout", ["reference", "small"])
def test_risk_plans_a_random_train_safely(layout):
    route = hump.example_hump(layout)
    plan = plan_train(random_train(route, 3, cuts=12), Scenario(hump=route))
    assert plan.safe and plan.safe_speed_m_s is None
    assert plan.expected_non_separations + plan.expected_meetings <= 0.001 * len(plan.pairs)


def test_every_mode_of_risk_is_in_the_polygon_of_that_cut_alone():
    for planned in plan_train(ALTERNATING, at_speed(1.4)).cuts:
        alone = at_speed(1.4, cut=Cut(mass_t=planned.mass_t), mode=Mode(**dict(planned.mode)))
        assert hump.roll(alone).to_dict()["admissible"]
        assert hump.domain(alone).region.contains(planned.mode.v1, planned.mode.v2)


@pytest.mark.parametrize("seed", [4, 7])
def test_a_mode_stays_under_the_bend_where_position_2_runs_free(seed):
    scenario = Scenario(seed=seed)
    for cut in plan_train(train_of((1, 65.8), (20, 69.3), (3, 74), (30, 75.9)), scenario).cuts:
        assert find_region(series_of(scenario, cut.cut)).contains(cut.mode.v1, cut.mode.v2)


def test_a_cut_alone_gets_the_shortest_window():
    (planned,) = plan_train(train_of((1, 24))).cuts
    series = series_of(Scenario(), planned.cut)
    modes = find_region(series).modes(*np.meshgrid(*[np.linspace(0, 1, 9)] * 2))
    stop_m = series.roll(np.vstack([planned.speeds_m_s, aimed(series, modes)])).stop_m
    ours_m, *others_m = np.maximum(700 - stop_m, 0).mean(axis=1)
    assert ours_m <= min(others_m) + 2 < max(others_m) - 20


def test_a_nominal_optimum_is_riskier():
    risk, exact = (plan_train(ALTERNATING, method=m, find_safe_speed=False) for m in ("risk", "exact"))
    assert exact.smallest_interval_s >= risk.smallest_interval_s - 0.01
    assert exact.safe is False
    assert exact.expected_cuts("coupling_1_39") > 2 * risk.expected_cuts("coupling_1_39")
