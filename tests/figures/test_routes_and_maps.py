"""What the figures of a cut put in sight."""

import numpy as np
import pytest

import hump
from hump.figures.description import Heatmap, Line, Tags
from hump.figures.gallery import FIGURES
from hump.model import Mode, Scenario
from hump.text import say
from tests.reference.routes import ROUTES

SCENARIO = Scenario(mode=Mode(v1=5.5, v2=4.2))


@pytest.mark.parametrize("scenario", [SCENARIO, *ROUTES.values()], ids=["reference", *ROUTES])
def test_the_scatter_opens_on_the_descent_and_its_twin_shows_the_rest(scenario):
    route, descent = scenario.route, FIGURES["scatter"](scenario)
    to_m, to_s = descent.x.limits[1], descent.panels[-1].y.limits[1]
    assert (
        max(part.to_m for part in (*route.switches, *route.positions.values()))
        < to_m
        < 0.6 * route.aim_point_m
    )
    arrival_s = hump.roll(scenario, at=to_m).points[0].time_s.mean
    assert arrival_s < to_s < 2 * arrival_s
    assert FIGURES["scatter-route"](scenario).x.limits == (0, route.aim_point_m)


def test_the_scatters_data_cover_the_whole_route():
    (mean,) = [layer for layer in FIGURES["scatter"](SCENARIO).panels[1].layers if say(layer.name) == "mean"]
    assert mean.x[-1] == SCENARIO.route.aim_point_m


@pytest.mark.slow
def test_a_contour_of_the_interval_map_has_the_interval_that_it_names():
    layers = FIGURES["interval-map"](SCENARIO).panels[0].layers
    assert any(isinstance(layer, Heatmap) for layer in layers)
    (tags,) = [layer for layer in layers if isinstance(layer, Tags) and layer.backed]
    assert "−10 s" in map(say, tags.tags)
    v3 = hump.group(SCENARIO).best.v3
    for v1, v2, tag in zip(tags.x, tags.y, tags.tags, strict=True):
        group = hump.group(SCENARIO.replace(mode=Mode(v1=v1, v2=v2, v3=v3)))
        smallest_s = min(one.interval_s.nominal for one in group.intervals if one.controlled)
        assert smallest_s == pytest.approx(float(say(tag)[:-2].replace("−", "-")), abs=0.1)


def test_each_cut_of_the_group_is_named_where_its_line_ends():
    layers = FIGURES["time-distance"](ROUTES["no position 2"]).panels[0].layers
    ends = {layer.name: (layer.x[-1], layer.y[-1]) for layer in layers if isinstance(layer, Line)}
    tags = layers[-1]
    assert np.column_stack([tags.x, tags.y]) == pytest.approx(
        np.array([ends[tag] for tag in tags.tags]), abs=2
    )
