"""Generated yards."""

import pytest

import hump
from hump.model.generated_yards import QuickStart, quick_start
from hump.physics.forces import height_m

POSITIONS = [(True, True), (True, False), (False, True), (False, False)]


@pytest.mark.parametrize("layout", ["symmetric", "ladder"])
def test_any_count_of_tracks_makes_a_yard(layout):
    for count in (*range(2, 20), 31, 33, 47, 63, 64):
        first, second = POSITIONS[count % 4]
        yard = quick_start(QuickStart(layout=layout, tracks=count, position_1=first, position_2=second))
        assert yard.track_numbers == tuple(range(1, count + 1))
        assert len({switch.name for switch in yard.switches}) == count - 1
        assert {tuple(yard.route(track).positions) for track in yard.track_numbers} == {
            (1,) * first + (2,) * second + (3,)
        }
        assert "Generated" in yard.name


def test_the_numbers_given_are_those_of_the_yard():
    yard = quick_start(QuickStart(height_m=4, humping_speed_m_s=1.1, track_length_m=600))
    route = yard.route()
    crest_m, fans_m = height_m(route, [0, 164])
    assert crest_m - fans_m == pytest.approx(4, abs=0.01)  # gradients are rounded to 0.1 per mille
    assert (route.humping_speed_m_s, yard.track_end_m(1) - route.positions[3].to_m) == (1.1, 600)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("layout", "count"), [("symmetric", 3), ("symmetric", 24), ("ladder", 8), ("ladder", 12)]
)
def test_the_default_cut_has_admissible_modes_on_every_track(layout, count):
    for first, second in POSITIONS:
        yard = quick_start(QuickStart(layout=layout, tracks=count, position_1=first, position_2=second))
        assert all(hump.domain(hump.Scenario(hump=yard, track=track)).exists for track in yard.track_numbers)
