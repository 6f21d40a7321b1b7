"""The engine's work and the clock, in cases that can be worked out on paper."""

import pytest
from pytest import approx

import hump
from hump import Scenario, Train, TrainWagon
from tests.humping.trains import commanded, nominal

GONDOLA_M, FACE_M, CLEAR_M = 13.92, 701.71, 331
GONDOLA_MIN = GONDOLA_M / 1.7 / 60
BRANCHED = Scenario(hump=hump.example_hump("branched"))


def runs(track, wagons=1):
    return (track, wagons, 85, 0.7, 5.5, 5, 1.6)


def stops_short(track, wagons=1):
    return (track, wagons, 85, 3, 6, 5.5, 1.3)


def figure(replay, name):
    return replay.tally.of(name)[0]


def test_time_is_the_trains_length_and_the_pauses():
    trains = [commanded(runs(1, 3), runs(20, 2)), commanded(runs(9, 4))]
    found = hump.simulate_humping(trains, nominal=True, rules={"pause_min": 5}).per_humping
    assert found["minutes"].mean == approx(9 * GONDOLA_MIN + 5)
    assert found["wagons_per_h"].mean == approx(9 / (9 * GONDOLA_MIN + 5) * 60)


def test_a_cut_that_would_not_fit_waits_for_a_trim():
    replay = nominal([commanded(stops_short(1, 2)), commanded(runs(1, 4))])
    (trim,) = replay.of_kind("trim")
    assert (trim.cut, trim.track, trim.until_s - trim.time_s) == (2, 1, approx(240))
    assert [cut.rest_m for cut in replay.cuts] == approx([FACE_M, FACE_M - 2 * GONDOLA_M])
    assert figure(replay, "minutes") == approx(6 * GONDOLA_MIN + 8 + 4)
    assert replay.cuts[1].crest_s == approx(trim.until_s)
    towed = replay.cuts[0].motion.place_m([trim.time_s, trim.until_s - 30, trim.until_s])
    assert towed[0] + 100 < towed[1] < towed[2] - 100


def test_a_train_that_cannot_fit_is_a_result():
    train = commanded(runs(1, 2), runs(9), runs(1, 2), runs(20), runs(1, 2), runs(25), runs(1))
    result = hump.simulate_humping(train, humpings=50, occupation={1: CLEAR_M + 3.5 * GONDOLA_M})
    assert not result.fits
    assert result.per_humping["set_aside_wagons"].mean == 4
    assert result.per_humping["trims"].mean == 1  # the second would gain nothing
    assert [chance.value for chance in result.chances("set_aside")] == [0, 0, 1, 0, 1, 0, 0]
    assert "do not fit" in str(result.notes()[1]) and "tracks: 1." in str(result.notes()[1])


def test_a_cut_too_long_for_the_hump_is_set_aside():
    train = Train(wagons=(TrainWagon(track=1),) * 40)
    result = hump.simulate_humping(train, humpings=5, max_cut_wagons=40)
    assert result.per_humping["set_aside_wagons"].mean == 40
    assert "too long" in str(result.warnings[0])
    assert result.to_dict()["fits"] is False
    assert result.replay().cuts[0].fate == "set_aside"


def test_a_stalled_cut_is_pushed_up_to_the_last_wagon():
    replay = nominal([commanded(stops_short(1)), commanded((1, 1, 24, 3.5, 6, 2, 2))])
    (stall,) = replay.of_kind("stall")
    assert stall.cut == 2 and stall.at_m < CLEAR_M
    assert replay.cuts[1].rest_m == approx(replay.cuts[0].rest_m - GONDOLA_M)
    assert replay.cuts[0].window_m > 200
    assert figure(replay, "minutes") == approx(2 * GONDOLA_MIN + 8 + 5)
    assert figure(replay, "impacts") == 0


@pytest.mark.parametrize(("share", "pulled"), [(0.75, True), (0.9, False)])
def test_a_track_over_three_quarters_full_is_pulled_out_between_trains(share, pulled):
    """Track 11 runs to 1150 m. With a face at 450 m and two wagons more, it is between 80 and 90 % full."""
    train = commanded((11, 2, 85, 0.3, 5.5, 5, 1.6))
    replay = nominal([train, train], BRANCHED, occupation={11: 450}, rules={"pull_out_share": share})
    assert [cut.fate for cut in replay.cuts] == ["pulled_out" if pulled else "on_track", "on_track"]
    assert replay.cuts[1].rest_m == approx(1150 if pulled else 451.71 - 2 * GONDOLA_M)
    assert replay.tracks[0].face_m == approx(1150 if pulled else 451.71)


def test_a_track_without_an_end_starts_again_where_it_began():
    train = commanded(runs(1, 4))
    replay = nominal([train, train], occupation={1: 400})
    assert [(cut.fate, cut.rest_m) for cut in replay.cuts] == [
        ("pulled_out", approx(401.71)),
        ("on_track", approx(401.71)),
    ]


def test_wagons_not_to_be_humped_make_a_break():
    first, last = commanded(runs(1), runs(2)).wagons
    train = Train(wagons=(first, TrainWagon(track=5, do_not_hump=True), last))
    result = hump.simulate_humping(train, nominal=True, rules={"break_min": 2})
    assert result.per_humping["minutes"].mean == approx(2 * GONDOLA_MIN + 2)
    assert "not to be humped: 1" in str(result.warnings[0])


def test_a_retarder_without_time_to_release_gives_the_leaders_command():
    train = commanded((1, 1, 24, 3, 3.2, 5, 2), (9, 1, 85, 0.8, 6, 4, 1.5))
    replay = nominal(train, humping_speed_m_s=2.6)
    first = replay.of_kind("non_separation")
    assert [(event.cut, event.other, str(event.element)) for event in first] == [(2, 1, "retarder 1")]
    braked = next(event for event in replay.of_kind("braking") if (event.cut, event.position) == (2, 1))
    assert braked.command_m_s == 3.2


def test_braking_is_listed_with_its_exit_speed():
    brakings = nominal(commanded(runs(1, 2))).of_kind("braking")
    assert [event.speed_m_s for event in brakings] == approx([5.5, 5, 1.6], abs=0.03)
    assert all(0 < event.share < 1 and event.time_s < event.until_s for event in brakings)


def test_a_long_run_reports_progress_and_can_be_cancelled():
    shares = []

    def follow(share, _):
        shares.append(share)
        if len(shares) == 8:
            progress.cancel()

    progress = hump.Progress(follow)
    with hump.threads(1), pytest.raises(hump.Cancelled):
        hump.simulate_humping(commanded(runs(1), runs(9)), humpings=100_000, progress=progress)
    assert shares == sorted(shares) and shares[0] < shares[-1] < 0.1
