"""A roll's verdict says what is nearest, who stops short, and what to try."""

import numpy as np
import pytest
from pytest import approx

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.figures.description import Area, Line, Tags
from hump.figures.gallery import FIGURES
from hump.figures.render.style import in_legend

BRANCHED = hump.example_hump("branched")


@pytest.mark.parametrize(
    "failing",
    [
        Scenario(),
        Scenario(cut=Cut(category="L", wagons=4)),
        Scenario(mode=Mode(v1=5, v2=4, v3=3)),
        Scenario(hump=BRANCHED, track=22),
        Scenario(hump=BRANCHED, track=1),
    ],
)
def test_the_suggested_mode_keeps_the_limits_on_other_replicas(failing):
    result = hump.roll(failing)
    assert result.verdict == "not_admissible" and "Try" in str(result.notes()[0])
    again = hump.roll(failing.replace(mode=result.suggested_mode, replicas=5000, seed=8))
    assert again.verdict == "admissible" and again.suggested_mode is None


def test_with_no_admissible_mode_nothing_is_suggested():
    result = hump.roll(Scenario(cut=Cut(category="L"), weather=Weather(wind_m_s=12)))
    assert result.suggested_mode is None and "No mode was found" in str(result.notes()[0])


def test_the_verdict_names_the_nearest_limit_and_those_that_stop_short():
    result = hump.roll(Scenario(mode=Mode(v1=5, v2=4)))
    windows_m = result.table("replicas")["window_m"]
    short = windows_m[windows_m > 0]
    verdict, arrival = map(str, result.notes())
    assert "Nearest to its limit: coupling above 1.39 m/s" in verdict
    assert f"{len(short)} of 598, by {short.mean():.0f} m" in arrival


def polygon_layers(**settings):
    return FIGURES["domain"](Scenario(**settings)).panels[0].layers


def test_the_polygon_names_its_sides_in_place_and_shows_uncertainty_on_request():
    calm = polygon_layers()
    tags = {str(tag) for layer in calm if isinstance(layer, Tags) for tag in layer.tags}
    assert {"stall", "hard coupling", "too fast into position 2", "fast"} <= tags
    assert len([layer for layer in calm if in_legend(layer)]) <= 4
    areas = [
        sum(isinstance(one, Area) for one in layers)
        for layers in (calm, polygon_layers(overlay="uncertainty"))
    ]
    assert areas == [1, 2]


@pytest.mark.slow
def test_a_mode_on_a_contour_has_that_risk_or_window():
    def rolled_on(line):
        at = np.abs(np.subtract(line.x, 5)).argmin() if np.ptp(line.x) > 1 else len(line.x) // 2
        return hump.roll(Scenario(mode=Mode(v1=line.x[at], v2=line.y[at])))

    lines = [layer for layer in polygon_layers(overlay="risks") if isinstance(layer, Line)]
    entries = [rolled_on(line) for line in lines if "position 2" in str(line.name)]
    assert [one.probabilities["entry_2"].value for one in entries] == approx([0.1, 0.5], abs=0.03)
    lowest = min(
        (layer for layer in polygon_layers(overlay="window") if isinstance(layer, Line)),
        key=lambda line: max(line.y),
    )
    assert min(abs(rolled_on(lowest).window_m.mean - level) for level in (150, 200, 300)) < 3


def test_a_short_series_that_shows_a_limit_broken_does_not_also_say_no_verdict():
    broken, open_ = (hump.roll(Scenario(mode=mode, replicas=50)) for mode in (Mode(), Mode(v1=5, v2=4)))
    assert (broken.verdict, open_.verdict) == ("not_admissible", "undecided")
    assert [str(result.notes()).count("No verdict") for result in (broken, open_)] == [0, 1]


def test_a_slow_mode_that_creeps_out_of_a_position_is_not_called_full():
    yard = hump.example_hump()
    first, *others = yard.retarders
    scenario = Scenario(hump=yard.replace(retarders=(first.replace(power_m=4), *others)))
    result = hump.domain(scenario)
    assert hump.roll(scenario.replace(mode=result.slow.replace(v1="full"))).counts["stalled"] == 598
    assert hump.roll(scenario.replace(mode=result.slow)).admissible
    assert str(result.tables()[0].columns[1].shown[1]) == "0.001"
    assert "V1 must be above 0" in str(result.notes()[1])
    assert (result.sides[-1].points_m_s[-1, 0], result.sides[-1].limit) == (0.001, "stalled")
