"""Each lesson's claims, in the order of its text. They are meant to hold for the model, so on three seeds."""

from dataclasses import replace

import numpy as np
import pytest

import hump
from hump.lessons import lessons
from hump.model import Mode, design_runner
from hump.modes.limits import COUPLING_M_S
from hump.text import LANGUAGES, say
from hump.trains.motion import clashes, group_of_three


@pytest.fixture(params=[1, 2, 3])
def taught(request):
    def lesson(name):
        own = lessons()[name]
        parts = {part: getattr(own, part) for part in ("scenario", "tried", "pinned")}
        return replace(own, **{part: one and one.replace(seed=request.param) for part, one in parts.items()})

    return lesson


def is_inside(scenario):
    return bool(hump.domain(scenario).region.contains(scenario.mode.v1, scenario.mode.v2))


def counted_area(scenario):
    """Apart from the lesson's own integral."""
    return hump.domain(scenario).region.contains(*np.mgrid[0:9:0.005, 0:9:0.005]).sum()


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_lessons_have_all_their_words_and_figures(lang):
    assert len(lessons()) == 8
    for lesson in lessons().values():
        assert np.isfinite(list(lesson.quoted.values())).all()
        assert all(say(lesson.text(part), lang).endswith(".") for part in ("story", "try", "look"))


def test_a_good_runner_needs_the_brakes_that_a_bad_one_does_not(taught):
    lesson = taught("runners")
    good, bad, braked = map(hump.roll, (lesson.scenario, lesson.pinned, lesson.tried))
    assert lesson.pinned.cut == design_runner(lesson.pinned.hump.assumptions, "very_bad")
    assert lesson.pinned.cut.mass_t == lesson.pinned.hump.assumptions.gondola.tare_t  # "empty"
    assert good.points[-1].time_s.mean < bad.points[-1].time_s.mean
    assert good.counts["coupling_2_78"] == lesson.scenario.replicas
    assert (good.arriving.share.value, bad.arriving.share.value) == (1, 0)
    assert all(position.exit_m_s.mean < position.entry_m_s.mean for position in braked.positions)
    assert (good.verdict, braked.verdict) == ("not_admissible", "admissible")


def test_the_curve_follows_the_command_in_the_middle_and_is_flat_at_both_ends(taught):
    lesson = taught("s-curve")
    rows = hump.sweep(lesson.scenario).rows

    def slope(zone):
        first, *_, last = (row for row in rows if row.zone == zone)
        return (last.speed_m_s.mean - first.speed_m_s.mean) / (last.command_m_s - first.command_m_s)

    assert slope(1) == slope(5) == 0
    assert 0 < slope(2) < slope(3) > slope(4) > 0 and slope(3) > 0.8
    assert lesson.quoted["low"] < lesson.scenario.mode.v1 < lesson.quoted["high"]
    assert lesson.tried.mode.v1 < hump.sweep(lesson.tried).zones[0].to_m_s
    assert hump.roll(lesson.tried).positions[0].controlled_share == 0
    assert lesson.quoted["sd_after"] > 2 * lesson.quoted["sd_before"]


def test_winter_takes_the_slow_modes_and_a_gale_takes_them_all(taught):
    lesson = taught("winter")
    winter, summer = lesson.scenario, lesson.pinned
    assert winter.weather.wind_angle_deg == 0 and winter.weather.snow_n_kn > 0
    assert lesson.quoted["share"] == pytest.approx(100 * counted_area(winter) / counted_area(summer), abs=0.5)
    assert lesson.quoted["share"] < 70
    assert hump.roll(summer).admissible and hump.roll(winter).broken_limits == ["stalled"]
    assert hump.roll(winter).verdict == "not_admissible" and not is_inside(winter)
    assert hump.domain(lesson.tried).findings()["conflict"] == ("stalled",)
    assert lesson.quoted["unbraked"] > 0


def test_a_mode_that_suits_the_nominal_roll_fails_the_series(taught):
    lesson = taught("nominal")
    before, after = hump.roll(lesson.scenario), hump.roll(lesson.tried)
    limit_m_s = COUPLING_M_S["coupling_1_39"]
    assert f"limit of {limit_m_s}." in say(lesson.text("story"))
    assert 0 < before.coupling_m_s.nominal < limit_m_s
    for position, retarder in zip(before.positions, lesson.scenario.hump.retarders, strict=True):
        assert position.entry_m_s.nominal < retarder.max_entry_speed_m_s
    assert before.probabilities["coupling_1_39"].low > 2 * lesson.quoted["allowed"] / 100  # "far over"
    assert (before.verdict, after.verdict) == ("not_admissible", "admissible")
    assert after.mode.v3 < before.mode.v3 and after.arriving.share.high < before.arriving.share.low
    assert after.window_m.mean > 2 * before.window_m.mean


def test_the_later_switch_fails_until_the_cut_is_let_go_faster(taught):
    lesson = taught("switches")
    assert (lesson.pinned.parting, lesson.scenario.parting) == ((3, 3), (3, 5))
    behind_s = [
        hump.group(lesson.scenario.replace(switches=(3, switch))).intervals[-1].interval_s.mean
        for switch in (3, 4, 5)
    ]
    assert behind_s == sorted(behind_s, reverse=True)
    quoted = lesson.quoted
    assert (quoted["early"], quoted["late"]) == (behind_s[0], behind_s[2])
    assert quoted["late"] < quoted["required"] < min(quoted["early"], quoted["behind"])
    assert quoted["share"] > 50 and quoted["ahead"] < quoted["ahead_before"]
    assert [
        clash.element.key for clash in clashes(lesson.scenario.hump, group_of_three(lesson.scenario))
    ] == ["switch 5"]
    for separating in (lesson.pinned, lesson.tried):
        assert [share.value for share in hump.group(separating).non_separation] == [0, 0]
    assert hump.roll(lesson.tried).admissible


def test_position_2_can_take_over_from_a_failed_retarder(taught):
    lesson = taught("failure")
    failed, sound = lesson.scenario, lesson.pinned
    assert sound.hump.retarders[2].units == 3 and failed.hump.name.endswith("(edited)")
    assert failed.hump.retarders[2].power_m == pytest.approx(sound.hump.retarders[2].power_m * 2 / 3)
    assert hump.domain(failed).fast.v2 < hump.domain(sound).fast.v2 - 0.5
    assert lesson.quoted["share"] == pytest.approx(100 * counted_area(failed) / counted_area(sound), abs=0.5)
    at_full_power = hump.roll(failed.replace(mode=Mode(v1=failed.mode.v1, v2=failed.mode.v2, v3="full")))
    assert at_full_power.counts["coupling_1_39"] == lesson.quoted["hard"]
    assert hump.roll(sound).admissible and hump.roll(failed).holds["coupling_1_39"] is False
    assert is_inside(lesson.tried) and hump.roll(lesson.tried).admissible
    assert lesson.quoted["delay"] > 0


def test_the_same_height_with_its_fall_first_gains_the_margin():
    lesson = lessons()["design"]
    even, shaped = hump.check_design(lesson.scenario), hump.check_design(lesson.tried)
    assert even.height_m == pytest.approx(shaped.height_m, abs=0.01) and even.worst["height"].holds
    assert even.design_margin_s < 0 < shaped.design_margin_s
    assert (even.margin.margins_s[0, :2] < 0).all()  # on switch 1 and on retarder 1
    assert even.highest_speed_m_s < lesson.scenario.hump.humping_speed_m_s < shaped.highest_speed_m_s
    changed = set(lesson.tried.hump.profile) - set(lesson.scenario.hump.profile)
    assert len(changed) == 6 and min(row.from_m for row in changed) == 0


@pytest.mark.slow
def test_measuring_fills_the_tracks_and_does_not_spare_hard_impacts(taught):
    quoted = taught("control").quoted
    assert quoted["windows_after"] < quoted["windows_before"] / 4
    assert quoted["impacts_before"] < 25 / 2 < quoted["impacts_after"]  # "most" of the 25 cuts stop short
    assert quoted["hard_after"] == pytest.approx(quoted["hard_before"], rel=0.3)
