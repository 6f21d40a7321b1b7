"""What must hold in every humping, on random yards under careless commands."""

from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from pytest import approx

import hump
from hump import Scenario, Weather
from hump.humping.settings import CONTROLS
from tests.humping.trains import careless
from tests.reference.yards import grown_yard

SEEDS = range(12)


def simulated(seed, humpings=6):
    """Three trains on short tracks, so that the engine has every kind of work."""
    yard = (
        grown_yard(seed).hump
        if seed % 4
        else hump.example_hump(("reference", "branched", "small")[seed // 4 % 3])
    )
    random = np.random.default_rng(seed)
    weather = Weather(wind_m_s=random.choice([0, 6]), wind_angle_deg=random.uniform(0, 180))
    occupation = {
        track: yard.route(track).last_element_m + random.uniform(10, 250) for track in yard.track_numbers
    }
    trains = [careless(yard, seed, 10, known=False)] * 2 + [careless(yard, seed + 100, 8, longest=5)]
    rules = dict.fromkeys(("pause_min", "stall_min", "trim_min"), 0) if seed % 5 == 4 else {}
    scenario = Scenario(hump=yard, weather=weather, seed=seed)
    settings = {"control": CONTROLS[seed % 3], "occupation": occupation, "rules": rules}
    return hump.simulate_humping(trains, scenario, humpings=humpings, **settings)


@pytest.fixture(scope="module", params=SEEDS)
def replays(request):
    result = simulated(request.param)
    return result, [result.replay(number) for number in range(1, result.humpings + 1)]


def test_every_wagon_is_on_a_track_or_pulled_out_or_set_aside(replays):
    result, each = replays
    wagons = sum(len(train.wagons) for train in result.order.trains)
    for replay in each:
        gone = replay.tally.of("pulled_out_wagons") + replay.tally.of("set_aside_wagons")
        assert sum(track.wagons for track in replay.tracks) + gone == wagons
        standing = [number for track in replay.tracks for body in track.bodies for number in body.cuts]
        assert sorted(standing) == [cut.number for cut in replay.cuts if cut.fate == "on_track"]


def test_in_the_end_all_stand_clear_and_the_gaps_are_the_windows(replays):
    for replay in replays[1]:
        for track in replay.tracks:
            rears_m = [track.face_m, *(body.rear_m for body in track.bodies)]
            gaps_m = [rear_m - body.front_m for rear_m, body in zip(rears_m, track.bodies, strict=False)]
            assert gaps_m == approx([body.window_m for body in track.bodies], abs=1e-6)
            assert min(gaps_m, default=0) > -1e-5
            assert rears_m[-1] > track.clear_m - 2  # but for an overhang
        assert sum(track.windows_m for track in replay.tracks) == approx(replay.tally.of("windows_m")[0])


def test_cuts_never_overlap_and_never_roll_back(replays):
    result, (replay, *_) = replays
    yard, rolled = result.order.hump, [cut for cut in replay.cuts if len(cut.motion.time_s)]
    time_s = np.linspace(0, replay.end_s, 4000)
    at_m = {}
    for cut in rolled:
        assert np.diff(cut.motion.time_s).min() >= 0 and np.diff(cut.motion.at_m).min() > -1e-4
        towed_s = min(cut.motion.time_s[:-1][np.diff(cut.motion.at_m) > 30], default=np.inf)
        there = (cut.crest_s <= time_s) & (
            time_s < min(cut.left_s, towed_s if cut.fate == "set_aside" else np.inf)
        )
        at_m[cut.number] = np.where(there, cut.motion.place_m(time_s), np.nan)
    for leader, follower in combinations(rolled, 2):
        switch = yard.parting_switch(leader.route_track, follower.route_track)
        shared_m = yard.route(leader.route_track).switches[switch - 1].section_from_m if switch else np.inf
        overlap_m = at_m[follower.number] - (at_m[leader.number] - leader.length_m)
        assert not (overlap_m[at_m[follower.number] < shared_m] > 0.01).any(), (
            leader.number,
            follower.number,
        )


def test_an_impact_keeps_momentum_and_loses_energy():
    yard, seen = hump.example_hump(), 0
    for seed in SEEDS:
        train = careless(yard, seed, 12, tracks=2)
        replay = hump.simulate_humping(train, Scenario(seed=seed), replay=1).replay()
        inertia_t = np.array([sum(wagon.mass_t + 4 * 0.42 for wagon in cut.consist) for cut in train.cuts()])
        for impact in replay.of_kind("impact"):
            speeds = [cut.motion.speed_m_s[cut.motion.time_s == impact.time_s] for cut in replay.cuts]
            before, after = np.array([(own[0], own[-1]) if len(own) else (0, 0) for own in speeds]).T
            assert inertia_t @ (before**2 - after**2) / 2 == approx(impact.energy_kj, abs=1e-3)
            assert impact.energy_kj >= 0
            if after.any():  # and so it did not meet held wagons
                assert inertia_t @ after == approx(inertia_t @ before)
                seen += 1
    assert seen > 20


def test_a_replay_is_the_humping_that_was_counted(replays):
    result, each = replays
    assert np.array_equal(np.concatenate([replay.tally.humpings for replay in each]), result.tally.humpings)
    for replay in each:
        kinds = Counter(event.kind for event in replay.events)
        counted = {
            kind: replay.tally.of(f"{kind}s")[0]
            for kind in ("impact", "catch_up", "stall", "trim", "pull_out")
        }
        assert {kind: kinds[kind] for kind in counted} == counted
        assert all(one.time_s <= other.time_s for one, other in pairwise(replay.events))
        pairs = [(event.other, event.cut) for event in replay.of_kind("non_separation")]
        assert len(set(pairs)) == len(pairs)


def test_cuts_and_tracks_add_up_to_the_whole(replays):
    found = replays[0].to_dict()
    for figure in ("impacts", "windows_m"):
        for parts in (found["cuts"], found["tracks"]):
            assert sum(part[figure]["mean"] for part in parts) == approx(found["per_humping"][figure]["mean"])
    assert all(0 <= one["low"] <= one["mean"] <= one["high"] for one in found["per_humping"].values())


def test_these_yards_meet_every_kind_of_event():
    kinds = {event.kind for seed in SEEDS[:4] for event in simulated(seed, 2).replay(1).events}
    assert len(kinds) == 10


def test_the_median_humping_has_the_middle_windows_of_those_with_its_counts():
    result = simulated(0, humpings=201)
    each = result.table("humpings").set_index("humping")
    each["mishaps"] = each.hard_impacts + each.non_separations + each.stalls
    counts = ["damaging_impacts", "mishaps"]
    alike = each[(each[counts] == each.sort_values(counts)[counts].iloc[100]).all(axis=1)]
    assert len(alike) > 2
    assert alike.windows_m[result.number_of("median")] == alike.windows_m.quantile(0.5, "lower")
