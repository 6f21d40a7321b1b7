"""What the optimiser promises, with the check and plain geometry as its judges."""

import json
from dataclasses import replace

import numpy as np
import pytest

import hump
from hump.cli import main
from hump.design.optimiser.trial import Compared, trial
from hump.design.settings import DesignSettings, SearchSettings
from hump.figures.design.optimised import optimised_figures
from hump.physics.forces import height_m
from hump.text import LANGUAGES, say
from tests.design.yards import forked, with_gradients

REFERENCE = hump.example_hump()
BREAKS_M = [0, 8, 38, 56, 88, 132, 164, 275, 310]
LOW = with_gradients(REFERENCE, {8: 10, 38: 10})
pytestmark = pytest.mark.slow


def optimised(yard, **options):
    return hump.optimise_profile(yard, trains=0, **options)


def failures(checked):
    return {check.name for check in checked.checks if not check.holds and "one_out" not in check.name}


def rises_m(found, track=None):
    """From the approach to the aim point, with the crest of the old profile as the datum for both."""
    at_m = np.arange(-30, 560, 0.25)
    change_m = height_m(found.hump.route(track), at_m) - height_m(found.before.hump.route(track), at_m)
    return change_m - change_m[-1]


def test_poor_profiles_on_one_plan_reach_one_margin():
    """The best is as steep as the rules allow down to position 1, where the tightest interval is."""
    expected_s = hump.check_design(with_gradients(REFERENCE, {0: 55 - 12, 38: 50})).design_margin_s
    for gradients in (
        [10, 15, 12, 8, 7, 7, 2, 2, 2],
        [-2, 0, 0, 0, 0, 0, 0, 0, 5],
        [40, 60, 50, 40, 30, 20, 9, 9, 2],
    ):
        found = optimised(with_gradients(REFERENCE, dict(zip(BREAKS_M, gradients, strict=True))))
        assert failures(found.before) and not failures(found.after)
        assert found.after.design_margin_s == pytest.approx(expected_s, abs=0.02)


def test_so_they_do_where_a_far_switch_decides_and_no_profile_nearby_is_better():
    far = REFERENCE.switches[4].replace(section_length_m=50)
    yard = REFERENCE.replace(switches=[*REFERENCE.switches[:4], far])
    starts = ([5, 5, 50, 7, 0, 30, 0, 0, 0], [30, 20, 10, 7, 7, 7, 2, 2, 2])
    one, other = (optimised(with_gradients(yard, dict(zip(BREAKS_M, own, strict=True)))) for own in starts)
    assert one.after.design_margin_s == pytest.approx(other.after.design_margin_s, abs=0.1)
    assert one.after.margin.margins_s[:, 6].min() < one.after.design_margin_s + 0.02  # switch 5
    best = np.array([row.gradient_permille for row in one.hump.profile[3:12]])
    nearby = np.clip(
        best + np.random.default_rng(1).normal(0, [2] * 6 + [0.1] * 3, (12, 9)),
        [0, 0, 0, 7, 0, 7, 0, 0, 0],
        [43] + [50] * 5 + [2] * 3,
    )
    checked = [
        hump.check_design(with_gradients(yard, dict(zip(BREAKS_M, own, strict=True)))) for own in nearby
    ]
    passing = [
        own for own in checked if failures(own) <= {"margin"} and own.routes[1].brakings[0].spare_m >= 0
    ]
    assert max(own.design_margin_s for own in passing) < one.after.design_margin_s + 0.01


def test_the_best_profile_comes_back_as_it_was():
    best = optimised(REFERENCE).hump
    again = optimised(best)
    assert again.hump == best and not again.is_changed and again.earthwork_m == 0
    assert best.format == 1 and best.name.endswith("(edited)")


def test_on_branches_with_a_rounded_crest_the_plan_and_the_tracks_stay():
    found = optimised(forked(), max_earthwork_m=0.4)
    assert found.after.design_margin_s > found.before.design_margin_s + 0.3 and not failures(found.after)
    assert found.hump.replace(profile=forked().profile) == forked()
    assert [row.replace(gradient_permille=0) for row in found.hump.profile] == [
        row.replace(gradient_permille=0) for row in forked().profile
    ]
    rises = np.array([rises_m(found, track) for track in (1, 2, 3)])
    assert np.ptp(rises[:, 0]) <= 0.002 and np.abs(rises[:, -1000:]).max() < 1e-9
    assert 0.39 < np.abs(rises).max() <= 0.4
    assert found.earthwork_m == pytest.approx(np.abs(rises).max(), abs=0.001)


def test_vertical_curves_keep_their_room():
    rows = [row.replace(radius_m=750) if row.radius_m else row for row in forked().profile]
    found = optimised(forked().replace(profile=rows))
    (_, crest_ends_m), (next_starts_m, _) = found.hump.route().vertical_curves_m[:2]
    assert found.is_changed and crest_ends_m <= next_starts_m


def test_pinned_rows_and_no_earthwork_are_honoured():
    pinned = optimised(REFERENCE, pinned_rows=[4])
    assert pinned.is_changed and pinned.hump.profile[3] == REFERENCE.profile[3]
    assert optimised(REFERENCE, max_earthwork_m=0).hump == REFERENCE


def test_a_retarder_out_binds_only_on_request():
    assert not optimised(REFERENCE).after.holds
    assert optimised(REFERENCE, one_out=True).after.holds


@pytest.mark.parametrize(
    ("yard", "options", "conflict"),
    [
        (LOW, {"max_earthwork_m": 0.1}, {"height", "earthwork"}),
        (REFERENCE, {"pinned_rows": [5], "steepest_permille": 45}, {"pins", "steepest"}),
        (with_gradients(REFERENCE, {335: -1}), {}, {"fixed", "counter_slope"}),
        (hump.example_hump("branched"), {}, {"under_positions", "switching_area"}),
    ],
)
def test_where_nothing_passes_the_conflict_is_named(yard, options, conflict):
    found = optimised(yard, **options)
    assert (found.hump, found.to_dict()["after"], set(found.conflict)) == (None, None, conflict)
    for lang in LANGUAGES:
        assert all(say(note, lang) for note in found.notes()) and found.tables() and optimised_figures(found)


def test_a_hump_too_high_for_its_retarders_and_too_low_for_the_wind_has_both_named():
    assert {"height", "stop_one_out"} < set(optimised(REFERENCE, wind_m_s=10, one_out=True).conflict)


def test_a_waived_check_ends_its_conflict():
    found = optimised(with_gradients(REFERENCE, {335: -1}), waive=["counter_slope"])
    assert failures(found.after) == {"counter_slope"}


def test_both_profiles_meet_the_same_luck():
    same = trial(REFERENCE, REFERENCE, DesignSettings(), SearchSettings(trains=5, cuts=2), hump.Progress())
    assert same["hard_couplings"].before.std() > 0
    assert all((one.before == one.after).all() and one.verdict == "cannot_tell" for one in same.values())


def test_where_trains_cannot_tell_a_speed_is_named_that_only_the_new_profile_bears():
    none = {"non_separations": Compared(np.zeros(5), np.zeros(5))}
    found = replace(optimised(REFERENCE), trial=none)
    (speed_m_s,) = (note.values["speed"] for note in found.notes() if note.key == "optimise.try_faster")
    old, new = (
        hump.check_design(one.replace(humping_speed_m_s=speed_m_s)) for one in (REFERENCE, found.hump)
    )
    assert old.design_margin_s < 0 <= new.design_margin_s


def test_a_verdict_needs_a_change_that_the_trains_agree_on():
    old = np.array([1.0, 2.0, 3.0, 4.0, 5.0])
    gains = {
        "better": [0.5, 0.4, 0.6, 0.5, 0.5],
        "cannot_tell": [0, 0, 0, 0, 4],
        "worse": [-1, -1.1, -1, -0.9, -1],
    }
    assert [Compared(old, old - gain).verdict for gain in gains.values()] == list(gains)
    reach = 4.604 * np.std(gains["better"], ddof=1) / 5**0.5  # Student's table, 99 % with four degrees
    assert Compared(old, old - gains["better"]).change == pytest.approx(
        (-0.5, -0.5 - reach, -0.5 + reach), abs=1e-4
    )


def test_the_command_mends_a_poor_hump_and_shows_that_the_gain_is_real(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    hump.save_hump(with_gradients(LOW, {0: 10}), "poor.toml")
    trains = ["--trains", "6", "--cuts", "6", "--trial-speed", "2"]
    assert main(["optimise", "--hump", "poor.toml", "-o", "better.toml", *trains, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["verdict"] == "better" and found["trial"]["non_separations"]["change"]["high"] < 0
    assert main(["check", "--hump", "better.toml", "--json"]) == 0
    assert found["after"] == json.loads(capsys.readouterr().out)
    assert hump.load_hump("better.toml").format == 1


def test_the_command_writes_no_hump_that_fails(tmp_path, capsys):
    assert main(["optimise", "--pin", "5", "--steepest", "45", "-o", str(tmp_path / "none.toml")]) == 0
    printed = capsys.readouterr()
    assert "Row 5, from 8 m" in printed.out and "not written" in printed.err and not any(tmp_path.iterdir())
    assert main(["optimise", "--pin", "14"]) == 2
    assert "--pin" in capsys.readouterr().err


@pytest.mark.parametrize("cancel_at", [0.05, 0.35])
def test_the_search_and_the_trial_can_be_cancelled(cancel_at):
    shares = []
    progress = hump.Progress(
        lambda share, _: shares.append(share) or (share >= cancel_at and progress.cancel())
    )
    with pytest.raises(hump.Cancelled):
        hump.optimise_profile(progress=progress)
    assert shares == sorted(shares) and shares[-1] < cancel_at + 0.05


def test_too_few_trains_are_refused_with_the_way_to_have_none():
    with pytest.raises(hump.InputError, match=r"trains: .* from 5 to 200, or 0 for no trial"):
        hump.optimise_profile(trains=3)
