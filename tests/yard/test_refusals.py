"""A bad yard or scenario is refused with the row, the tracks and the cause."""

import pytest

import hump
from hump import Hump, InputError, Mode, Scenario
from hump.model.tracks import read_tracks, write_tracks
from hump.text import say

BRANCHED = hump.example_hump("branched")


def edited(key, place=None, **changes):
    """With one row changed, or with a row added if no place is given. No changes drop the row."""
    yard = BRANCHED.to_dict()
    if place is None:
        yard[key].append(changes)
    elif changes:
        yard[key][place] |= changes
    else:
        del yard[key][place]
    return yard


def switch_at(at_m, tracks):
    row = BRANCHED.to_dict()["switches"][0]
    return edited("switches", **row | {"name": "", "from": at_m, "section_from": at_m, "tracks": tracks})


@pytest.mark.parametrize(
    ("yard", "words"),
    [
        (
            edited("curves", 1, tracks=[21, 25]),
            r"curves\[2\].tracks: not in the yard: track 25; .* 1-3, 11-17",
        ),
        (
            edited("curves", 5, tracks=[12, 13]),
            r"curves\[6\].tracks: .*\(12, 13\).*switches\[\d\] “2\d+”.*rejoin",
        ),
        (switch_at(230, [11, 12, 13, 14]), r"switches\[15\].tracks: routes rejoin.*track 11.*“209”.*13, 14"),
        (edited("switches", 0), r"retarders\[1\].tracks: tracks 11 and 1 have no switch in common"),
        (edited("switches", 13), r"retarders\[3\].tracks: tracks 1 and 2 share this retarder.*“231”"),
        (
            edited("switches", 4, **{"from": 180, "section_from": 180}),
            r"switches\[5\].from: .*“207”.*tracks 11, 12",
        ),
        (
            edited("curves", **{"from": 220, "length": 5, "angle": 1}),
            r"curves\[12\].from: .*curves\[6\].*11, 12",
        ),
        (
            edited("profile", **{"from": 52, "gradient": 5, "tracks": [3]}),
            r"profile\[12\].*profile\[6\].*track 3",
        ),
        (edited("profile", 3, radius=2000), r"profile\[4\].radius: .*profile\[3\]"),
        (edited("retarders", 3), r"retarders: the route to track 11 has no position 3"),
        (
            edited("retarders", 1, position=1),
            r"retarders\[2\].position: retarders\[1\] “A” is position 1.*11-17",
        ),
        (
            edited("retarders", 0, position=3),
            r"retarders\[2\].position: position 2 lies after retarders\[1\]",
        ),
        (edited("retarders", 0, position=None), r"retarders\[1\].position: say which"),
        (edited("tracks", 0, aim_point=270), r"retarders\[4\].from: .*aim point of track 11"),
        (edited("tracks", 0, end=500), r"tracks\[1\].end: track 11 ends at 500"),
        (edited("tracks", number=12), r"tracks\[15\].number: track 12 is already listed, in tracks\[2\]"),
        (edited("tracks", number=40), r"track 40 has no position 3"),
        (edited("curves", 0, tracks=[]), r"curves\[1\].tracks: the list is empty"),
        (BRANCHED.to_dict() | {"tracks": [{"number": n + 1} for n in range(65)]}, "most allowed is 64"),
        (BRANCHED.to_dict() | {"curves": [{}] * 2000}, "most allowed is 2,000"),
        (BRANCHED.to_dict() | {"tracks": []}, "tracks: a yard of format 2 lists"),
        (BRANCHED.to_dict() | {"format": 1}, "tracks: this key belongs to format 2"),
        (
            BRANCHED.to_dict() | {"curves": [{"from": n, "length": 1, "angle": 1} for n in range(31)]},
            "curves: the route to track 11 has 31 of these; the most allowed is 30",
        ),
        (
            hump.example_hump().to_dict() | {"profile": [{"from": 0, "gradient": 9, "radius": 300}]},
            r"profile\[1\].radius: this key belongs to format 2",
        ),
    ],
)
def test_a_bad_yard(yard, words):
    with pytest.raises(InputError, match=words) as refusal:
        Hump(**yard)
    assert say(refusal.value.text, "uk") != str(refusal.value)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"track": 4}, "track: this hump has no track “4”; its tracks are 1-3, 11-17, 21-24"),
        ({"track": 1, "mode": Mode(v1=5)}, "mode.v1: the route to track 1 has no position 1"),
        ({"track": 22, "mode": Mode(v2="full")}, "mode.v2: the route to track 22 has no position 2"),
        ({"track": 22, "switches": (2, 3)}, r"switches\[2\]: nothing parts on switch 3 “221”.*1, 2, 4, 5"),
        ({"aim_point_m": 1200}, "aim_point_m: 1200 m is not on track 11; .* over 276 m and up to 1150 m"),
        ({"aim_point_m": 280}, "cut.wagons: .* too long"),
        ({"track": 3, "at_m": 500}, "at_m: .* from 0 to 480 m"),
    ],
)
def test_a_scenario_that_does_not_suit_its_route(fields, words):
    with pytest.raises(InputError, match=words):
        Scenario(hump=BRANCHED, **fields)


def test_defaults_are_the_first_track_and_the_parting_switches_nearest_to_the_papers():
    assert Scenario(hump=BRANCHED).track_number == 11
    assert [Scenario(hump=BRANCHED, track=track).parting for track in (11, 22, 3)] == [(3, 5), (4, 5), (2, 2)]


@pytest.mark.parametrize("written", ["1, 5, 6, 11-14", "1;5;6;11–14", " 14 1 5-6 11 - 13,", "1,5,6,11..14"])
def test_tracks_as_people_write_them(written):
    assert read_tracks(written) == (1, 5, 6, 11, 12, 13, 14)
    assert write_tracks(read_tracks(written)) == "1, 5, 6, 11-14"


@pytest.mark.parametrize("written", ["5.6", "18-11", "0", "a", "1-", "1-999999999"])
def test_what_is_no_list_of_tracks(written):
    with pytest.raises(InputError):
        read_tracks(written)
