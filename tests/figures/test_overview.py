"""The dots and the Overview as figures. Expected numbers come from a roll's own tables and counts."""

import numpy as np
import pytest

import hump
from hump import Cut, InputError, Mode, Scenario
from hump.figures.cut.overview import along_curve, s_curve
from hump.figures.cut.replicas import BREAKING, clouds_at, dots
from hump.figures.gallery import FIGURES
from hump.figures.render.data import figure_table
from hump.figures.render.look import Look
from hump.figures.render.printed.grid import Grid
from hump.figures.render.screen import to_plotly
from hump.files.scenario.link import decode_link, encode_link
from hump.files.scenario.scenario_file import read_scenario, write_scenario
from hump.text import say

USUAL = Scenario(mode=Mode(v1=6, v2=5.4), at_m=250)


def places(*layers):
    return sorted(pair for layer in layers for pair in zip(layer.x, layer.y, strict=True))


@pytest.mark.parametrize("mode", [USUAL.mode, Mode(v1=6.6, v2=5.7), Mode(v1=5, v2=1.7)])
def test_each_replica_is_a_dot_and_is_red_if_it_breaks_a_limit(mode):
    scenario = USUAL.replace(mode=mode)
    rows = hump.roll(scenario).table("replicas").dropna(subset="time_s")
    broken = (rows.entry_2_m_s > 7) | (rows.coupling_m_s > 1.39) | (rows.exit_3_m_s == 0)
    broken |= rows.entry_3_m_s > scenario.route.positions[3].max_entry_speed_m_s
    keeping, breaking = FIGURES["dots"](scenario).panels[0].layers
    assert breaking.colour == BREAKING and 0 < broken.sum() < len(rows)
    assert places(breaking) == sorted(zip(rows.time_s[broken], rows.speed_m_s[broken], strict=True))
    assert places(keeping) == sorted(zip(rows.time_s[~broken], rows.speed_m_s[~broken], strict=True))


def test_the_histogram_holds_every_dot_and_the_caption_those_that_stop_first():
    scenario = USUAL.replace(at_m=700)
    scatter, histogram, *_ = FIGURES["overview"](scenario).parts
    stopped = hump.roll(scenario).points[0].stopped
    assert [bars.counts.sum() for bars in histogram.panels[0].layers] == [
        len(layer.x) for layer in scatter.panels[0].layers
    ]
    assert len(places(*scatter.panels[0].layers)) == 598 - stopped
    assert f"{stopped} of 598 stop before" in say(scatter.caption)


def test_a_long_series_says_how_many_dots_are_drawn():
    figure = dots(clouds_at(USUAL.replace(compared=["L"]), 250), 250, most=200)
    assert len(places(*figure.panels[0].layers)) == 200
    assert "first 100 of 598" in say(figure.caption)


def test_a_category_laid_over_is_that_category_on_its_own():
    both = FIGURES["dots"](USUAL.replace(compared=["T", "L", "L"])).panels[0].layers
    light = FIGURES["dots"](USUAL.replace(cut=Cut(category="L"))).panels[0].layers
    assert [say(layer.name) for layer in both] == ["T, over 72 t", "L, to 28 t", "breaks a limit"]
    assert places(both[1]) == places(light[0])


@pytest.mark.parametrize(("at_m", "varied"), [(30, "v1"), (120, "v1"), (250, "v2"), (600, "v2")])
def test_the_s_curve_passes_through_the_present_roll(at_m, varied):
    scenario = USUAL.replace(at_m=at_m)
    curve = s_curve(along_curve(scenario, at_m))
    mean = curve.panels[0].layers[-1]
    assert curve.commands == (int(varied[1]),)
    expected = hump.roll(scenario).points[0].speed_m_s.mean
    assert np.interp(getattr(scenario.mode, varied), mean.x, mean.y) == pytest.approx(expected, abs=0.02)


def test_the_categories_are_stored_and_need_format_2():
    scenario = USUAL.replace(compared=["S", "L"])
    assert read_scenario(write_scenario(scenario)) == decode_link(encode_link(scenario)) == scenario
    with pytest.raises(InputError, match="compared"):
        read_scenario(write_scenario(scenario).replace("format = 2", "format = 1", 1))


@pytest.mark.slow
@pytest.mark.parametrize(("width_mm", "columns"), [(85, 1), (170, 2)])
def test_four_lettered_panels_fit_a_journal_page_without_touching(width_mm, columns):
    grid = Grid(FIGURES["overview"](USUAL), "en", Look(width_mm=width_mm, titles=False))
    boxes = [page.pen.sheet.get_position().padded(-1e-9) for page in grid.pages]
    assert [page.pen.sheet.texts[0].get_text() for page in grid.pages] == ["(a)", "(b)", "(c)", "(d)"]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 4
    assert len({round(box.x0, 6) for box in boxes}) == columns
    width, height = grid.canvas.get_size_inches() * 25.4
    assert width == pytest.approx(width_mm) and height < 240


def test_its_table_and_its_plotly_figure_hold_all_four_parts():
    figure = FIGURES["overview"](USUAL)
    frame, plot = figure_table(figure).frame(), to_plotly(figure)
    assert frame.groupby("panel").size().tolist() == [
        len(figure_table(part).frame()) for part in figure.parts
    ]
    assert frame[frame.panel == "a"].a_y1.mean() == pytest.approx(hump.roll(USUAL).points[0].speed_m_s.mean)
    pairs = {(trace["xaxis"], trace["yaxis"]) for trace in plot["data"]}
    assert len(pairs) == 4
    assert all(plot["layout"][f"yaxis{y[1:]}"]["anchor"] == x for x, y in pairs)
