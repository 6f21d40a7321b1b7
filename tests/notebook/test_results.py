"""Every exported result prints, shows itself and draws its figures."""

import doctest
import inspect
import io
from functools import cache

import matplotlib.figure
import numpy as np
import plotly.graph_objects as go
import pytest
from PIL import Image

import hump
from hump.figures.of_results import drawn_by
from hump.figures.render.for_matplotlib import matplotlib_figure
from hump.figures.render.for_plotly import plotly_figure
from hump.figures.render.look import Look
from tests.figures import samples

EXPORTS = [getattr(hump, name) for name in hump.__all__]
RESULTS = [one for one in EXPORTS if inspect.isclass(one) and hump.Result in one.__mro__[1:]]


def class_name(kind):
    return kind.__name__


@pytest.mark.parametrize("kind", RESULTS, ids=class_name)
def test_every_result_class_has_figures(kind):
    assert drawn_by(kind), "give it a line in hump/figures/of_results.py"


@cache
def example_of(kind):
    """The last one that the example in its docstring makes."""
    made, own = [], kind.__init__
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kind, "__init__", lambda self, *a, **k: made.append(self) or own(self, *a, **k))
        names = {"hump": hump}
        for example in doctest.DocTestParser().get_examples(kind.__doc__):
            exec(example.source, names)
    return made[-1]


@pytest.fixture(autouse=True)
def away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("kind", RESULTS, ids=class_name)
@pytest.mark.slow
def test_a_result_prints_and_shows_its_verdict(kind):
    result = example_of(kind)
    assert repr(result).startswith(f"<{kind.__name__}: ")
    assert "".join(str(result.notes()[0]).split()) in "".join(repr(result).split())
    assert "<table" in result._repr_html_() and result.to_html("uk") != result.to_html()


@pytest.mark.parametrize("kind", RESULTS, ids=class_name)
@pytest.mark.slow
def test_every_figure_that_a_wrong_name_lists_goes_to_both_libraries(kind):
    result = example_of(kind)
    with pytest.raises(hump.InputError, match=r"name: .*nothing") as refusal:
        result.figure("nothing")
    names = refusal.value.reason.values["allowed"]
    assert result.figure().name == names[0]
    for name in names if kind is hump.Roll else set(names) - {"profile", "plan", "energy"}:
        figure = result.figure(name)
        drawn, plotted = figure.to_matplotlib(), figure.to_plotly()
        assert type(drawn) is matplotlib.figure.Figure and drawn.get_suptitle()
        assert type(plotted) is go.Figure and plotted.layout.title.text


@pytest.mark.slow
def test_a_figure_shows_inline_and_saves_as_save_figure_does():
    scenario, look = hump.Scenario(seed=3), {"lang": "uk", "width_mm": 127, "style": "bw"}
    figure = hump.roll(scenario).figure("histogram", **look)
    picture, size = figure._repr_png_()
    assert Image.open(io.BytesIO(picture)).width == 2 * size["width"] == 5 * 216
    figure.save(saved := io.BytesIO(), "svg")
    hump.save_figure("histogram", expected := io.BytesIO(), scenario, format="svg", **look)
    assert saved.getvalue() == expected.getvalue()


@pytest.mark.slow
def test_both_libraries_hold_the_results_own_numbers():
    result = hump.sweep()
    means = result.table()["speed_mean_m_s"].to_numpy()

    def is_among(curves):
        return any(np.shape(y) == means.shape and np.allclose(y, means, rtol=1e-6) for y in curves)

    assert is_among(line.get_ydata() for line in result.figure().to_matplotlib().axes[0].lines)
    assert is_among(trace.y for trace in result.figure().to_plotly().data)


@pytest.mark.slow
def test_a_matplotlib_figure_follows_changes_to_its_axes():
    figure = hump.roll().figure("profile").to_matplotlib()
    axes = figure.axes[0]
    axes.set(xlim=(0, 40), xticks=[0, 20, 40])
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert [label.get_text() for label in axes.get_xticklabels()] == ["0", "20", "40"]
    assert axes.get_xlabel() == "Distance $s$, m"


@pytest.mark.parametrize("sample", samples.ALL, ids=lambda sample: sample.name)
@pytest.mark.slow
def test_every_kind_of_layer_is_drawn_and_users_text_is_no_formula(sample):
    """The samples hold `$\\frac$`, on which matplotlib would raise, and `<b>`."""
    matplotlib_figure(sample, "uk", Look(style="bw")).savefig(io.BytesIO(), format="svg")
    assert "<b>x" not in str(plotly_figure(sample, "uk", True).to_dict())


@pytest.mark.parametrize(
    ("choice", "words"),
    [({"lang": "de"}, "lang: "), ({"width_mm": 5}, "width_mm: "), ({"wide": 1}, "wide: ")],
)
def test_a_wrong_choice_is_refused_at_once(choice, words):
    with pytest.raises(hump.InputError, match=words):
        hump.roll().figure(**choice)


@pytest.mark.slow
def test_a_simulation_draws_its_table_of_cuts_and_no_risks_from_one_humping():
    result = example_of(hump.Simulation)
    drawn = result.figure("cut-risks").to_plotly().data[1]
    assert np.allclose(drawn.y, 100 * result.table("cuts")["p_hard_impact"]) and list(drawn.x) == [1, 2, 3]
    with pytest.raises(hump.InputError, match=r"choose from: yard, humping-diagram, cut-windows$"):
        result.only(1).figure("cut-risks")
