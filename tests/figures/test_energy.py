import numpy as np
import pytest

from hump.figures.yard.energy import energy
from hump.model import Scenario, Weather, example_hump
from hump.model.generated_yards import QuickStart, quick_start
from hump.model.hump import EXAMPLES
from hump.model.naming import honestly_named, hump_title, is_illustrative
from hump.text import Text, say

RUNNERS = ("very_good", "good", "bad", "very_bad")


def lines(figure):
    named = {layer.name: layer for layer in figure.panels[0].layers}
    return [named[Text(f"term.{runner}")] for runner in RUNNERS], named[Text("figure.rail")]


def test_a_line_starts_at_the_humping_energy_and_falls_by_the_resistances():
    # Closed form: on one gradient without bends, the fall per metre is w0 + 17.8 Cx S v² / ((273 + °C) Q).
    plain = example_hump().replace(
        profile=[{"from": 0, "gradient": 6}], assumptions={"switch_resistance": 0, "curve_resistance": 0}
    )
    for runner, line in zip(RUNNERS, lines(energy(Scenario(hump=plain)))[0], strict=True):
        mass_t, resistance = getattr(plain.assumptions, runner).to_dict().values()
        squared = 2 * 9.81 / (1 + 4 * 0.42 / mass_t) * (line.y - 0.006 * (700 - line.x))
        assert squared[0] == pytest.approx(1.7**2, rel=1e-5)
        lost_m = np.trapezoid(resistance + 17.8 * 1.36 * 8.5 * squared / (288 * mass_t), line.x) / 1000
        assert line.y[0] - line.y[-1] == pytest.approx(lost_m, rel=1e-3)


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_line_meets_the_rail_where_its_runner_stops(example):
    figure = energy(Scenario(hump=example_hump(example), weather=Weather(snow_n_kn=2)))
    (best, *_, worst), rail = lines(figure)
    assert worst.y[-1] == pytest.approx(np.interp(worst.x[-1], rail.x, rail.y), abs=2e-3)
    assert f"very bad runner stops at {worst.x[-1] + (8.65 + 1.85) / 2:.0f} m" in say(figure.caption)
    assert "very good runner arrives" in say(figure.caption) and best.y.max() < figure.panels[0].y.limits[1]


@pytest.mark.parametrize("gradient", [-100, 0, 100])
def test_any_profile_can_be_drawn(gradient):
    figure = energy(Scenario(hump=example_hump().replace(profile=[{"from": 0, "gradient": gradient}])))
    assert all(np.isfinite(line.y).all() for line in lines(figure)[0])


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_is_called_illustrative_and_edited_while_it_is(example):
    own = example_hump(example)
    edited = own.replace(humping_speed_m_s=2)
    assert say(energy(Scenario(hump=own)).title) == f"Energy heights: {own.name}, illustrative"
    assert say(hump_title(edited)) == honestly_named(edited).name == f"{own.name} (edited)"
    assert honestly_named(own.replace(name=say(hump_title(edited), "uk"))) == own
    assert honestly_named(edited.replace(name="<i>Mine</i>")).name == "<i>Mine</i>"


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_renamed_example_is_illustrative_until_most_of_its_rows_are_the_users(example):
    own = example_hump(example).replace(name="Mine", humping_speed_m_s=2)
    assert say(energy(Scenario(hump=own)).title).startswith("Energy heights: Mine, illustrative")
    assert is_illustrative(own.in_format_2()) and is_illustrative(own.replace(curves=[]))
    surveyed = own.replace(
        profile=[row.replace(gradient_permille=row.gradient_permille + 0.1) for row in own.profile],
        switches=[row.replace(length_m=row.length_m - 0.1) for row in own.switches],
    )
    assert not is_illustrative(surveyed)
    assert not is_illustrative(quick_start(QuickStart(tracks=20)).replace(name="Mine"))
