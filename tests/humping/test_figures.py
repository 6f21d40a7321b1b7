"""A simulation's figures and its trade."""

import numpy as np
import pytest

import hump
from hump.figures.description import Boxes, Points
from hump.figures.of_results import figure_of
from hump.figures.render.export import figure_file
from hump.figures.render.look import Look
from hump.text import say
from tests.humping.trains import careless, commanded

YARD = hump.example_hump("branched")
THREE = commanded((1, 1, 24, 3.0, 6, 5.4, 1.5), (17, 3, 60, 1.5, 6, 5, 1.7), (1, 2, 85, 1.0, 5.5, 4.6, 1.0))


@pytest.fixture(scope="module")
def result():
    trains = [careless(YARD, seed, 12, tracks=5, known=False) for seed in (1, 2)]
    return hump.simulate_humping(
        trains, hump.Scenario(hump=YARD), humpings=40, humping_speed_m_s=3, compare=True
    ).with_trade([1.2, 2.5])


def layers(figure):
    return {say(layer.name): layer for panel in figure.panels for layer in panel.layers}


def test_the_yard_shows_every_cut_where_it_rests_and_the_windows_between(result):
    replay, drawn = result.replay("worst"), layers(figure_of(result, "yard-worst"))
    for name, is_astray in (("humped wagons", False), ("misrouted wagons", True)):
        cuts = [
            cut
            for cut in replay.cuts
            if cut.fate == "on_track" and (cut.reached_track != cut.track) == is_astray
        ]
        assert cuts and isinstance(drawn[name], Boxes)
        assert list(drawn[name].right) == [cut.rest_m for cut in cuts]
        assert np.subtract(drawn[name].right, drawn[name].left) == pytest.approx(
            [cut.length_m for cut in cuts]
        )
    windows_m = np.nansum(np.diff(drawn["window"].x))
    assert windows_m == pytest.approx(result.table("humpings")["windows_m"][replay.number - 1])


def test_the_diagram_marks_as_many_mishaps_as_the_humping_counts(result):
    row = result.table("humpings").iloc[result.number_of("worst") - 1]
    drawn = layers(figure_of(result, "humping-diagram-worst"))
    counts = {name: len(layer.x) for name, layer in drawn.items() if isinstance(layer, Points)}
    assert counts.get("hard impact", 0) + counts.get("damaging impact", 0) == row["hard_impacts"] > 0
    assert (counts.get("non-separation", 0), counts.get("stall", 0)) == (
        row["non_separations"],
        row["stalls"],
    )


def test_a_trade_has_the_closed_forms_wagons_an_hour_and_each_speeds_own_figures():
    found = hump.simulate_humping(THREE, humpings=20).with_trade([2, 1, 2])
    length_m, table = sum(cut.length_m for cut in found.replay(1).cuts), found.table("trade")
    assert list(table["wagons_per_h"]) == pytest.approx([6 * 3600 * speed / length_m for speed in (1, 2)])
    alone = hump.simulate_humping(THREE, humpings=20, humping_speed_m_s=2)
    assert found.trade[1].per_humping == alone.per_humping
    assert found.to_dict()["inputs"]["trade"] == [1, 2]
    assert not found.again(control="measured").trade and not found.only(1).trade


@pytest.mark.parametrize("speeds", [[], [9], "1.5", 2, [1.0] * 21])
def test_bad_speeds_are_refused(speeds):
    with pytest.raises(hump.InputError, match="speeds_m_s"):
        hump.simulate_humping(THREE, humpings=2).with_trade(speeds)


@pytest.mark.slow
def test_a_kept_plan_is_the_one_that_again_humps_under():
    train = hump.random_train(cuts=4)
    kept = hump.simulate_humping(train, humpings=20, humping_speed_m_s=2.6, keep_plan=True)
    assert kept == hump.simulate_humping(train, humpings=20).again(humping_speed_m_s=2.6)
    assert "as planned for 1.7 m/s" in str(kept.warnings[-1])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["yard", "humping-diagram", "controls", "trade"])
def test_each_figure_prints_in_ukrainian_without_colour(result, name):
    assert b"<svg" in figure_file(figure_of(result, name), "svg", "uk", Look(width_mm=85, style="bw"))
