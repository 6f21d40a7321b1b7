import html
import json
import re
from base64 import b64decode
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hump.figures.description import Layer
from hump.figures.render.screen import to_plotly
from hump.figures.render.screen_traces import markup
from hump.figures.render.style import lines_of
from hump.text import LANGUAGES, Text
from tests.figures.samples import ALL, HOSTILE, chart, decades, route

ROOT = Path(__file__).parents[2]
PLOTLY = (ROOT / "assets/plotly/plotly-cartesian.min.js").read_text(encoding="utf-8")


@pytest.mark.parametrize("figure", ALL, ids=lambda figure: figure.name)
@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_dict_is_strict_json_that_plotlys_own_schema_accepts(figure, lang):
    drawn = json.loads(json.dumps(to_plotly(figure, lang), allow_nan=False))
    assert len(go.Figure(drawn).data) == len(drawn["data"]) > 0


def test_the_pages_build_of_plotly_has_the_trace_of_every_kind_of_layer():
    kinds = {type(layer) for figure in ALL for panel in figure.panels for layer in panel.layers}
    assert kinds == set(Layer.__subclasses__())
    drawn = {trace["type"] for figure in ALL for trace in to_plotly(figure)["data"]}
    assert drawn <= set(re.findall(r'moduleType:"trace",name:"(\w+)"', PLOTLY))


def test_the_manual_names_the_release_of_that_build():
    release = re.search(r"plotly\.js \(cartesian - minified\) v([\d.]+)", PLOTLY)[1]
    assert f"plotly.js {release}," in (ROOT / "docs/architecture.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("typed", HOSTILE)
def test_users_text_holds_no_markup_and_reads_as_typed(typed):
    shown = markup(typed, "en")
    assert not set(shown) & set("<>$%")
    assert html.unescape(shown) == typed


def test_our_markup_is_kept():
    assert markup(Text("term.v1"), "uk") == "<i>V</i><sub>1</sub>"


def test_a_name_has_one_legend_entry_across_panels():
    names = [trace["name"] for trace in to_plotly(route())["data"] if trace["showlegend"]]
    assert names.count("aim") == 1
    assert len(names) == 8


def test_a_band_with_a_gap_is_two_outlines():
    (band,) = [trace for trace in to_plotly(route())["data"] if trace.get("fill")]
    assert np.isnan(np.frombuffer(b64decode(band["x"]["bdata"]), "<f4")).sum() == 1


def test_new_data_keeps_the_revision_that_holds_the_zoom():
    assert to_plotly(route())["layout"]["uirevision"] == to_plotly(route(1), "uk")["layout"]["uirevision"]


def test_limits_may_be_reversed_or_logarithmic():
    assert to_plotly(chart())["layout"]["yaxis"]["autorange"] == "reversed"
    assert to_plotly(decades())["layout"]["yaxis"]["autorangeoptions"] == {"minallowed": -5, "maxallowed": 0}


def test_ukrainian_has_decimal_commas_and_a_projector_larger_type():
    usual, large = to_plotly(route())["layout"], to_plotly(route(), "uk", large=True)["layout"]
    assert (usual["separators"][0], large["separators"][0]) == (".", ",")
    assert large["font"]["size"] >= 18 > usual["font"]["size"]


@given(st.text("ab <", max_size=80), st.integers(1, 30))
def test_breaking_lines_loses_only_spaces(text, most):
    lines = ["".join(run.text for run in line) for line in lines_of(text, "en", most)]
    assert max(map(len, lines)) <= most
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
