"""The track diagram."""

from itertools import pairwise

import numpy as np
import pytest

from hump.figures.yard.diagram import lay_out
from hump.figures.yard.plan import plan
from hump.model import Scenario, example_hump
from hump.model.generated_yards import QuickStart, quick_start
from tests.figures.test_printed import assert_legible

BRANCHED = example_hump("branched")
YARDS = [BRANCHED, example_hump("small"), quick_start(QuickStart(layout="ladder", tracks=21))]


def lanes_at(track, at_m):
    return np.interp(at_m, *np.transpose(track.points))


@pytest.mark.parametrize("yard", YARDS, ids=lambda yard: yard.tracks)
def test_routes_are_one_line_up_to_where_they_part_and_never_meet_again(yard):
    diagram = lay_out(yard)
    assert sorted(track.number for track in diagram.tracks) == sorted(yard.track_numbers)
    at_m = np.arange(0.25, diagram.throat_m, 0.5)
    for upper, lower in pairwise(diagram.tracks):
        switch = yard.route(upper.number).switches[yard.parting_switch(upper.number, lower.number) - 1]
        gap = lanes_at(lower, at_m) - lanes_at(upper, at_m)
        assert np.array_equal(gap > 1e-9, at_m > switch.from_m) and gap.min() > -1e-9


@pytest.mark.parametrize("yard", YARDS, ids=lambda yard: yard.tracks)
def test_each_element_of_a_route_lies_on_its_line(yard):
    diagram = lay_out(yard)
    for track in diagram.tracks:
        route = yard.route(track.number)
        switches = [mark for mark in diagram.switches if track.number in mark.tracks]
        retarders = {mark.position: mark for mark in diagram.retarders if track.number in mark.tracks}
        assert tuple(yard.switches[mark.place] for mark in switches) == route.switches
        assert {number: yard.retarders[mark.place] for number, mark in retarders.items()} == route.positions
        assert all(lanes_at(track, mark.at_m) == mark.lane for mark in switches)
        assert all(lanes_at(track, mark.to_m) == mark.lane for mark in retarders.values())


def test_the_branched_yard():
    diagram = lay_out(BRANCHED)
    assert [mark.name for mark in diagram.switches if mark.trailing] == ["221"]
    assert (len(diagram.switches), len(diagram.retarders)) == (14, 17)
    assert (diagram.tracks[2].number, diagram.tracks[2].points[-1], diagram.tracks[2].place) == (
        3,
        (760, 2),
        13,
    )


def test_the_most_tracks_of_format_1():
    reference = example_hump()
    more = [reference.switches[-1].replace(from_m=at_m, section_from_m=at_m - 6) for at_m in (244, 268, 292)]
    diagram = lay_out(reference.replace(switches=[*reference.switches, *more]))
    assert (len(diagram.tracks), len(diagram.switches), len(diagram.retarders)) == (256, 255, 2 + 4 + 256)


def test_the_chosen_route_ends_on_its_track_and_all_can_be_read():
    figure = plan(Scenario(hump=BRANCHED, track=22))
    (panel,) = figure.panels
    (route,) = (layer for layer in panel.layers if getattr(layer, "weight", "") == "bold")
    assert dict(panel.y.ticks)[route.y[-1]] == "22"
    assert_legible(figure, "uk", 85)
