"""A scenario follows its hump and track, and says what had to give."""

import pytest

from hump.model import Cut, Mode, Scenario, example_hump
from hump.model.carrying import carried_over
from hump.text import InputError

YARD = example_hump("branched")


def keys(notes):
    return [note.key.removeprefix("carrying.") for note in notes]


def test_what_fits_is_left_alone():
    scenario = Scenario(hump=YARD, track=11, mode=Mode(v1=5, v2=4), aim_point_m=600)
    assert carried_over(scenario) == (scenario, [])
    assert carried_over(Scenario(), hump=YARD) == (Scenario(hump=YARD), [])


def test_absent_positions_lose_their_commands():
    scenario, notes = carried_over(Scenario(hump=YARD, track=11, mode=Mode(v1=5, v2="full", v3=1.4)), track=3)
    assert (scenario.track, scenario.mode) == (3, Mode(v3=1.4))
    assert keys(notes) == ["position_absent"] * 2


def test_a_track_that_is_gone_gives_way_but_one_asked_for_is_refused():
    scenario, notes = carried_over(Scenario(track=32), hump=example_hump("small"))
    assert (scenario.track, keys(notes)) == (None, ["track_gone"])
    with pytest.raises(InputError, match="no track “32”"):
        carried_over(scenario, track=32)


def test_points_switches_and_length_give_way():
    small = example_hump("small")
    short = small.replace(aim_point_m=small.retarders[2].to_m + 30)  # two gondolas' axles span 24.42 m
    scenario, notes = carried_over(Scenario(cut=Cut(wagons=5), switches=(2, 5), at_m=500), hump=short)
    assert (scenario.switches, scenario.at_m, scenario.cut.wagons) == ((2, 4), None, 2)
    assert keys(notes) == ["other_switches", "point_dropped", "fewer_wagons"]
    assert keys(carried_over(Scenario(aim_point_m=2900), hump=YARD, track=11)[1]) == ["aim_dropped"]
    with pytest.raises(InputError, match=r"axles span 10\.5 m"):
        carried_over(Scenario(), hump=small.replace(aim_point_m=small.retarders[2].to_m + 5))


def test_a_wagon_type_that_is_gone_becomes_a_gondola():
    yard = YARD.replace(assumptions={"wagon_types": [{"name": "ore"}]})
    scenario, notes = carried_over(Scenario(hump=yard, cut=Cut(type="ore", mass_t=80)), hump=example_hump())
    assert (scenario.cut, keys(notes)) == (Cut(mass_t=80), ["type_gone"])


def test_any_choice_of_switches_fits_every_track():
    for track in YARD.track_numbers:
        for switch in range(1, 6):
            scenario, _ = carried_over(Scenario(switches=(switch, 5)), hump=YARD, track=track)
            assert set(scenario.switches) <= set(YARD.route(track).parting_switches)
