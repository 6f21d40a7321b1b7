"""What a plan reports, and how it copes with hard trains."""

import json
import pickle
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import binomtest

import hump
from hump import InputError, Mode, Scenario, Weather, plan_train, random_train
from hump.model import geometry
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling.separation import route_elements
from hump.text import LANGUAGES
from hump.trains.links import links_of
from hump.trains.memory import forget
from hump.trains.open_modes import series_of
from hump.trains.plan import overridden
from hump.trains.settings import METHODS
from hump.work import Cancelled, Progress
from tests.trains.trains import ALTERNATING, at_speed, train_of

FAST, SLOW = Mode(v1=6, v2=5.2), Mode(v1=4, v2=4)
BREAK = (5, 60, {"do_not_hump": True, "number": "=007"})


def keys_of(plan):
    for lang in LANGUAGES:
        json.dumps(plan.to_dict(lang), allow_nan=False)
        assert all(len(table.frame(lang)) for table in plan.tables())
    lead, *others = plan.notes()  # the verdict on cuts alone ends the lead
    return [note.key.removeprefix("train.") for note in (lead.values.get("alone", lead), *others)]


@given(st.lists(st.integers(1, 8), min_size=2, max_size=9), st.sampled_from(["reference", "small"]))
def test_links_join_the_cuts_that_follow_each_other_on_each_element(tracks, layout):
    route = hump.example_hump(layout)
    tracks = [1 + (track - 1) * route.tracks // 8 for track in tracks]
    cuts, depth = train_of(*((track, 60) for track in tracks)).cuts(1), len(route.switches)
    shapes = {place: geometry(cut.consist, route.assumptions) for place, cut in enumerate(cuts)}
    expected = set()
    for index, element in enumerate(route_elements(route.route())):
        is_switch = element.kind == "switch"
        before = element.number - 1 if is_switch else sum(s.from_m < element.from_m for s in route.switches)
        routes = [format(track - 1, f"0{depth}b") for track in tracks]
        for a, b in combinations(range(len(tracks)), 2):
            users = [k for k in range(a, b + 1) if routes[k][:before] == routes[a][:before]]
            if users == [a, b] and not (is_switch and routes[a][before] == routes[b][before]):
                expected.add((a, b, index))
    links = links_of(route, cuts, shapes)
    assert {(link.leader, link.follower, at) for link in links for at in link.elements} == expected
    for link in links:
        assert link.headway_s == approx((link.follower - link.leader) * 13.92 / route.humping_speed_m_s)


def test_nominal_intervals_of_mixed_cuts_match_the_reference_solver():
    train = train_of((1, 80, {"type": "tank"}), (1, 25, {"type": "flat", "length_m": 19.62}), (2, 60))
    plan = plan_train(train, overrides={1: Mode(v1=5.5, v2=5, v3=2), 2: Mode(v1=5, v2=4.5, v3=2)})
    # A tank's overhang is 1.185 m, a flat's 1.525 m and a gondola's 1.71 m.
    cleared_m, entered_m = np.array([72, 148, 225.4]) + 31.64 - 1.185 - 1.525, (59, 135, 214)
    leader, follower = (
        Solver(plan.scenario.route, cut.consist, Weather(), (*cleared_m, *entered_m)).roll(
            replica_of(series_of(plan.scenario, cut.cut).nominal.draws(), 0), tuple(cut.speeds_m_s)
        )
        for cut in plan.cuts
    )
    expected = [
        (31.64 - 1.185 + 1.71) / 1.7 + follower.time_at(entered) - leader.time_at(cleared)
        for entered, cleared in zip(entered_m, cleared_m, strict=True)
    ]
    (pair,) = plan.to_dict()["pairs"]
    assert [one["interval_s"]["nominal"] for one in pair["intervals"]] == approx(expected, abs=0.02)
    assert (pair["interval_s"], pair["element"]) == (approx(min(expected), abs=0.02), "retarder 1")


def test_the_judged_risk_agrees_with_a_count_on_other_replicas():
    modes = {1: Mode(v1=5.6, v2=5, v3=2), 2: Mode(v1=6, v2=5.3, v3=2)}
    plan = plan_train(train_of((1, 30), (2, 30)), overrides=modes, judging_replicas=10_000)
    leader, follower = (
        series_of(Scenario(seed=seed, replicas=40_000), cut.cut).roll(cut.speeds_m_s, at_m).time_s[0]
        for cut, seed, at_m in zip(plan.cuts, (7, 8), ([82.5, 158.5, 235.9], [59, 135, 214]), strict=True)
    )
    expected = (13.92 / 1.7 + follower - leader < [[1.2], [1.2], [1]]).any(axis=0).mean()
    share = plan.pairs[0].non_separation
    assert 0.02 < expected < 0.98 and share.value == approx(expected, abs=0.02)
    assert share[1:] == approx(tuple(binomtest(round(share.value * 10_000), 10_000).proportion_ci()))


def test_judging_uses_other_replicas_than_choosing():
    (cut,) = plan_train(train_of((1, 80)), Scenario(replicas=2000)).cuts
    chosen_on = hump.roll(Scenario(cut=hump.Cut(mass_t=80), mode=Mode(**dict(cut.mode)), replicas=2000))
    window_m = chosen_on.to_dict()["window_m"]
    assert 1e-3 < abs(cut.arrival.window_m.mean - window_m["mean"]) < 4 * window_m["sd"] / np.sqrt(1000)
    assert cut.arrival.window_m.nominal == approx(window_m["nominal"], abs=0.01)


def test_cuts_that_are_not_neighbours_are_reported_and_avoided():
    train = train_of((1, 24), (32, 60), (2, 88))
    forced = plan_train(train, overrides={1: SLOW, 3: FAST})
    (meeting,) = forced.meetings
    assert (meeting.leader, meeting.follower, meeting.riskiest.element.key) == (1, 3, "switch 5")
    assert forced.expected_non_separations == 0 and forced.expected_meetings > 0.1
    assert keys_of(forced) == ["unsafe", "meetings_broken"]
    assert plan_train(train, overrides={1: SLOW}).expected_meetings < 0.005


def test_without_a_safe_plan_the_pairs_and_the_highest_safe_speed_are_named():
    train = train_of((1, 23), (32, 90), (5, 60))
    plan = plan_train(train, at_speed(3.0))
    assert keys_of(plan) == ["unsafe", "safe_speed", "pairs_broken"]
    assert "does not prove" in str(plan.notes()[0])
    assert "1–2 (switch 1" in str(plan.notes()[-1])
    assert plan_train(train, at_speed(plan.safe_speed_m_s)).safe
    assert not plan_train(train, at_speed(plan.safe_speed_m_s + 0.05), find_safe_speed=False).safe


@pytest.mark.parametrize("method", METHODS)
def test_a_cut_with_an_empty_polygon_is_named_and_the_rest_is_planned(method):
    train = train_of((1, 80), (9, 22, {"resistance_n_kn": 15}), (20, 70), (21, 75))
    plan = plan_train(train, method=method)
    assert [cut.conflict for cut in plan.cuts] == [(), ("stalled",), (), ()]
    assert plan.safe is False and "empty" in keys_of(plan)
    assert plan.cuts[1].arrival.broken["stalled"].value == 1
    if method == "risk":
        assert [cut.number for cut in plan.cuts_at_fault] == [2] and "no_safe_speed" in keys_of(plan)


@pytest.mark.parametrize("method", METHODS)
def test_a_cut_too_long_for_the_hump_is_named_and_the_rest_is_planned(method):
    train = train_of((1, 80), *[(9, 60)] * 30, (20, 70), (21, 75))
    plan = plan_train(train, method=method, max_cut_wagons=30)
    assert [cut["mode"] is None for cut in plan.to_dict()["cuts"]] == [False, True, False, False]
    assert [(pair.leader, pair.follower) for pair in plan.pairs] == [(3, 4)]
    assert plan.safe is False and "too_long" in keys_of(plan)


@pytest.mark.parametrize("method", METHODS)
def test_do_not_hump_wagons_break_the_train_in_two(method):
    plan = plan_train(train_of(BREAK, (1, 24), (2, 88), BREAK, (2, 30), (1, 80)), method=method)
    assert [(pair.leader, pair.follower) for pair in plan.pairs + plan.distant] == [(1, 2), (3, 4)]
    assert plan.to_dict()["not_humped"] == [1, 4] and "breaks" in keys_of(plan)
    assert plan.table("not_humped")["number"].tolist() == ["=007"] * 2


@pytest.mark.parametrize("method", METHODS)
def test_one_cut(method):
    plan = plan_train(train_of((7, 80), (7, 30)), method=method)
    found = plan.to_dict()
    assert keys_of(plan) and (found["pairs"], found["expected_non_separations"]) == ([], 0)
    assert [(cut["track"], cut["wagons"], cut["mass_t"]) for cut in found["cuts"]] == [(7, 2, 110)]


def test_parts_of_a_long_run_need_intervals_on_retarders_only():
    plan = plan_train(train_of(*[(4, 70)] * 5), max_cut_wagons=3)
    assert [cut.cut.wagons for cut in plan.cuts] == [3, 2]
    assert [one.element.key for one in plan.pairs[0].intervals] == ["retarder 1", "retarder 2"]


@pytest.mark.parametrize("method", METHODS)
def test_threads_change_no_number(method):
    train, found = random_train(hump.example_hump(), 5, cuts=5), []
    for count in (1, 3):
        forget()
        with hump.threads(count):
            found.append(plan_train(train, method=method, judging_replicas=5000))
    assert pickle.loads(pickle.dumps(found[0])).to_dict() == found[1].to_dict()


def test_an_override_keeps_the_others_or_has_them_planned_around_it():
    train, change = train_of((1, 60), (2, 60), (20, 80)), {1: Mode(v1=5, v2=4.3)}
    plan, around = plan_train(train), plan_train(train, overrides=change)
    kept = plan_train(train, overrides=change, keep_others=True)
    assert kept.to_dict() == overridden(plan, change).to_dict()
    assert [cut.mode for cut in kept.cuts[1:]] == [cut.mode for cut in plan.cuts[1:]]
    assert (kept.cuts[0].mode.v1, kept.cuts[0].mode.v2) == (5, 4.3) and kept.cuts[0].mode == around.cuts[
        0
    ].mode
    assert kept.expected_non_separations > 0.1 > 0.005 > around.expected_non_separations


def test_an_inadmissible_override_is_named():
    plan = plan_train(train_of((1, 85)), overrides={1: Mode(v1="free", v2="free", v3="free")})
    assert keys_of(plan) == ["unsafe", "cuts_broken"] and np.isfinite(plan.cuts[0].speeds_m_s).all()


@pytest.mark.parametrize(
    ("replicas", "judging", "verdict", "notes"),
    [
        (598, 0, "undecided", ["not_judged"]),
        (500, 2000, "undecided", ["modes.too_short"]),
        (1, 2000, "unsafe", ["unsafe", "chosen_on_few"]),
    ],
)
def test_too_few_replicas_never_show_a_plan_safe(replicas, judging, verdict, notes):
    plan = plan_train(train_of((1, 60), (20, 60)), Scenario(replicas=replicas), judging_replicas=judging)
    assert (plan.safe, plan.verdict, keys_of(plan)[: len(notes)]) == (None, verdict, notes)


@pytest.mark.parametrize("method", METHODS)
def test_progress_only_rises_and_a_cancelled_run_has_no_result(method):
    shares = []
    plan_train(ALTERNATING, at_speed(2.4), method=method, progress=Progress(lambda s, _: shares.append(s)))
    assert shares[-1] == 1 and min(np.diff(shares)) > -1e-9 and len(set(shares)) > 10
    progress = Progress(lambda share, _: share > 0.5 and progress.cancel())
    with pytest.raises(Cancelled):
        plan_train(ALTERNATING, method=method, progress=progress)


@pytest.mark.parametrize(
    ("train", "settings", "words"),
    [
        (ALTERNATING, {"method": "best"}, "method"),
        (ALTERNATING, {"judging_replicas": 100}, "2,000"),
        (ALTERNATING, {"overrides": {6: FAST}}, "no cut 6"),
        (ALTERNATING, {"overrides": {1: {"v1": -1}}}, "v1"),
        (train_of((33, 60)), {}, "33"),
        (train_of(BREAK), {}, "hump"),
        (train_of(*[(1, 60)] * 30), {"max_cut_wagons": 30}, "too long"),
    ],
)
def test_bad_input_is_refused_with_its_cause(train, settings, words):
    with pytest.raises(InputError, match=words):
        plan_train(train, **settings)
