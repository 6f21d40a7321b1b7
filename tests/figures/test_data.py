"""The exported numbers, read back from the files, against what each renderer was given to draw."""

import io
from base64 import b64decode

import numpy as np
import pandas as pd
import pytest

import hump
from hump.figures.cut.group import distributions
from hump.figures.render.data import figure_table
from hump.figures.render.export import figure_file
from hump.figures.render.look import Look
from hump.figures.render.printed.page import Page
from hump.figures.render.screen import to_plotly
from hump.text import say
from tests.figures.samples import HOSTILE, chart, plane, route

S, V, T = "Distance s, m", "Speed v, m/s", "Time t, s"


def number(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


@pytest.fixture(params=["csv", "xlsx"])
def exported(request):
    def rows(figure, series):
        file = io.BytesIO(figure_file(figure, request.param))
        table = pd.read_excel(file) if request.param == "xlsx" else pd.read_csv(file, dtype=str).map(number)
        return table[table["Series"] == series]

    return rows


def on_screen(figure, name):
    def unpacked(value):
        return np.frombuffer(b64decode(value["bdata"]), "<f4") if "bdata" in value else value

    (trace,) = [trace for trace in to_plotly(figure)["data"] if trace.get("name") == name]
    trace |= trace.get("error_y", {})
    return {key: unpacked(value) if isinstance(value, dict) else value for key, value in trace.items()}


def same(exported, drawn):
    """To the 15 digits of a spreadsheet."""
    return np.asarray(exported, dtype=float) == pytest.approx(drawn, rel=1e-15, abs=0)


def in_print(figure):
    return Page(figure, "en", Look()).panels


def test_a_line(exported):
    rows, trace = exported(route(), "V1"), on_screen(route(), "<i>V</i><sub>1</sub>")
    assert same(rows[[S, V]], in_print(route())[0].lines[1].get_xydata())
    assert np.array_equal(rows[[S, V]].astype("f4"), np.c_[trace["x"], trace["y"]])


def test_a_band_with_a_gap(exported):
    rows, trace = exported(route(), "good runner"), on_screen(route(), "good runner")
    corners = np.vstack([rows[[S, f"{V} (lower)"]], rows[[S, f"{V} (upper)"]]])
    printed = np.vstack([path.vertices for path in in_print(route())[0].collections[0].get_paths()])
    shown = np.c_[trace["x"], trace["y"]][np.isfinite(trace["x"])]
    assert same(np.unique(corners, axis=0), np.unique(printed, axis=0))
    assert set(map(tuple, corners.astype("f4"))) == set(map(tuple, shown))
    assert set(rows["Line number"]) == {1, 2}


def test_points_with_error_bars_in_a_second_panel(exported):
    rows, trace = exported(route(), "very bad runner"), on_screen(route(), "very bad runner")
    lows, highs, points, _ = (line.get_ydata() for line in in_print(route())[1].lines)
    columns = rows[[T, f"{T} (lower)", f"{T} (upper)"]]
    assert same(columns, np.c_[points, lows, highs])
    assert np.allclose(
        columns, np.c_[trace["y"], trace["y"] - trace["arrayminus"], trace["y"] + trace["array"]]
    )
    assert rows[V].isna().all()


def test_rules_and_spans(exported):
    assert exported(route(), "full")[V].tolist() == [7.5] == [in_print(route())[0].lines[-1].get_ydata()[0]]
    assert exported(route(), "aim")[[S, f"{S} (end)", "Label"]].iloc[0].tolist() == [60, 85, "position 1"]
    span, rule, *_ = to_plotly(route())["layout"]["shapes"]
    assert span["path"].startswith("M60.000000,0V1H85.000000")
    assert rule["path"] == "M0,7.500000H1"


def test_a_map(exported):
    rows, trace = exported(plane(), T), on_screen(plane(), "Time <i>t</i>, s")
    assert same(rows[T], in_print(plane())[0].collections[0].get_array().compressed())
    assert np.array_equal(rows[T].astype("f4"), trace["z"][np.isfinite(trace["z"])])
    assert np.allclose(rows[T], rows["V1"] + rows["V2"])  # the sample's own formula


def test_boxes_carry_the_name_of_their_row(exported):
    rows, trace = exported(chart(), "../x"), on_screen(chart(), "../x")
    x, y = HOSTILE[:2]
    edges = rows[[x, f"{y} (lower)", f"{x} (end)", f"{y} (upper)"]]
    assert np.array_equal(
        edges, [box.get_extents().extents for box in in_print(chart())[0].collections[3].get_paths()]
    )
    half = trace["width"] / 2
    assert np.allclose(
        edges, np.c_[trace["x"] - half, trace["base"], trace["x"] + half, trace["base"] + trace["y"]]
    )
    assert set(rows[f"{y} (name)"]) == {"../x"}


def test_columns_that_no_layer_fills_are_left_out():
    assert [column.key for column in figure_table(plane()).columns] == ["series", "x", "y1", "z", "label"]


def test_the_intervals_figure_exports_counts_and_no_drawing_coordinates():
    result = hump.group(hump.Scenario(mode=hump.Mode(v1=5.5, v2=4.5)))
    figure = distributions(result)
    table = figure_table(figure).frame()
    assert list(table) == ["series", "piece", "x", "x_end", "y1_name", "count"]
    names = [say(name) for _, name in figure.panels[0].y.ticks]
    for name, interval, samples_s in zip(names, result.intervals, result.samples_s, strict=True):
        rows = table[table["y1_name"] == name]
        bars = rows.dropna(subset="count")
        edges_s = [-np.inf, *bars["x"][1:], np.inf]
        assert list(bars["count"]) == list(np.histogram(samples_s[np.isfinite(samples_s)], edges_s)[0])
        assert set(rows.dropna(subset="piece")["x"]) == {interval.element.required_s}
