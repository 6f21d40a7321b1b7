from dataclasses import dataclass

import numpy as np

from hump.figures.compare import overlay
from hump.figures.description import Heatmap, Span
from hump.figures.differences import input_differences, result_differences
from hump.figures.render.data import figure_table
from hump.figures.render.screen import to_plotly
from hump.model import Assumptions, Cut, Hump, Mode, Scenario, Weather
from hump.model.assumptions import WagonBuild
from hump.model.hump import Retarder, Slope, Switch
from hump.results import Column, Table
from hump.text import catalogue
from tests.figures.samples import chart, plane, route


def rows(table, lang="en"):
    frame = table.frame(lang).astype(object)
    return frame.where(frame.notna(), None).to_numpy().tolist()


def test_both_scenarios_are_plotted_and_exported():
    both = overlay(route(1.0), route())
    data = figure_table(both).frame().groupby("series")["y1"]
    assert np.allclose(data.get_group("V1 (pinned)").to_numpy() - data.get_group("V1").to_numpy(), 1)
    opacity = {trace.get("name"): trace.get("opacity") for trace in to_plotly(both)["data"]}
    assert opacity["good runner (pinned)"] < opacity["good runner"]
    assert "pinned scenario (pale)" in opacity


def test_track_that_both_share_is_shaded_once():
    assert sum(isinstance(layer, Span) for layer in overlay(route(1.0), route()).panels[0].layers) == 3


def test_a_pinned_map_gets_its_own_panel():
    panels = overlay(plane(1.0), plane()).panels
    assert [[layer.pinned for layer in p.layers if isinstance(layer, Heatmap)] for p in panels] == [
        [False],
        [True],
    ]


def test_axes_cover_both_and_keep_their_direction():
    assert overlay(chart(), chart()).panels[0].y.limits == (4.6, -0.6)


def test_equal_scenarios_have_no_differences():
    assert rows(input_differences(Scenario(), Scenario(switches=(3, 5)))) == []


def test_inputs_that_differ_have_readable_names():
    changed = Scenario(cut=Cut(mass_t=25), weather=Weather(wind_m_s=5), mode=Mode(v1=4.5), switches=(2, 5))
    assert rows(input_differences(Scenario(), changed)) == [
        ["Cut: category", "T", "L"],
        ["Cut: mass, t", "random", 25],
        ["Weather: wind, m/s", 0, 5],
        ["Mode: V1", "free", 4.5],
        ["Parting switches", "3, 5", "2, 5"],
    ]


def test_an_inserted_element_is_one_difference():
    hump = Scenario().hump
    first, second, *rest = hump.profile
    slope = Slope(from_m=(first.from_m + second.from_m) / 2, gradient_permille=7)
    retarders = (hump.retarders[0].replace(power_m=0), *hump.retarders[1:])
    changed = hump.replace(name="=1+1", profile=(first, slope, second, *rest), retarders=retarders)
    assert rows(input_differences(Scenario(), Scenario(hump=changed)), "uk") == [
        ["Гірка: назва", hump.name, "=1+1"],
        [
            "Гірка: елемент профілю 2",
            "немає",
            f"початок, м = {slope.from_m:g}, ухил, ‰ = 7".replace(".", ","),
        ],
        ["Гірка: ГП1: потужність, м енергетичної висоти", hump.retarders[0].power_m, 0],
    ]


def test_every_field_has_a_name():
    models = (Scenario, Cut, Weather, Mode, Hump, Slope, Switch, Retarder, Assumptions, WagonBuild)
    names = {name for model in models for name in model.model_fields}
    known = catalogue().keys()
    assert [
        name for name in names if not known & {f"field.{name}", f"term.{name}", f"field.one_of_{name}"}
    ] == []


@dataclass
class Intervals:
    rows: list

    def tables(self):
        columns = zip(["pair", "element", "interval"], zip(*self.rows, strict=True), strict=True)
        return [Table("intervals", "Intervals", [Column(key, key, values) for key, values in columns])]


def test_results_are_matched_by_the_names_of_their_rows():
    pinned = Intervals([(1, "switch 3", 4.0), (1, "retarder 1", 2.0), (2, "switch 5", 6.0)])
    present = Intervals([(1, "retarder 1", 2.5), (1, "switch 3", 4.0), (2, "switch 4", 5.0)])
    assert [row[1:] for row in rows(result_differences(pinned, present))] == [
        ["pair = 1, retarder 1", "interval", 2.0, 2.5, 0.5],
        ["pair = 2, switch 4", "interval", None, 5.0, None],
        ["pair = 2, switch 5", "interval", 6.0, None, None],
    ]


def test_a_table_of_one_row_is_compared_in_every_column():
    changes = rows(result_differences(Intervals([(1.0, "a", 4.0)]), Intervals([(1.5, "a", 4.0)])))
    assert changes == [["Intervals", "", "pair", 1.0, 1.5, 0.5]]
