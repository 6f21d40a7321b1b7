"""What a pinned train or station is compared on."""

import math
from functools import cache

import pytest
from scipy.stats import ttest_rel

import hump
from hump.figures.findings import Finding, findings_table
from hump.figures.render.screen import to_plotly
from hump.files.scenario.link import encode_link
from hump.files.train.train_file import read_train
from hump.station.observed import Observed
from hump.station.settings import example_station
from hump.station.simulate import simulate_station
from hump.text import Text, say
from layouts.shared import Visit
from layouts.station import comparison as stations
from layouts.train import comparison as trains
from layouts.train.inputs import reading_of
from layouts.train.reports import played
from layouts.train.runs import Planned, View

pytestmark = pytest.mark.slow
EXAMPLE = example_station()
LIST = "track,type,mass_t\n1,gondola,60\n2,gondola,60\n20,tank,80\n"


@cache
def run(station=EXAMPLE, **options):
    return simulate_station(station, **{"days": 4, "runs": 3, "policy": "receiving"} | options)


def said(rows, lang="en"):
    return [[say(cell, lang) if isinstance(cell, Text) else cell for cell in row] for row in rows]


def test_a_stations_change_has_the_paired_interval():
    pinned, present = run(), run(EXAMPLE.replace(cv=0.4))
    cost = stations.findings(pinned, present)[1]
    was, now = (one.runs().values("cost_per_day") for one in (pinned, present))
    assert cost.change == pytest.approx(now.mean() - was.mean())
    assert cost.interval == pytest.approx(tuple(ttest_rel(now, was).confidence_interval()))
    assert all(math.isnan(one.interval[0]) for one in stations.findings(pinned, run(runs=2)))


def test_every_kind_of_a_stations_input_is_listed():
    assert stations.changed_inputs(run(), run()) == []
    other = EXAMPLE.with_hump(hump.example_hump()).replace(name="<b>", timetable_days=3)
    present = run(other, runs=2, policy="dispatcher", observed=Observed(transit=(30, 40)))
    rows = said(stations.changed_inputs(run(), present))
    assert [row[2] for row in rows] == ["dispatcher", 2, "<b>", "1.7 m/s, wagons of 13.92 m", 3, 2]
    assert rows[4][:2] == ["timetable_days", "none"]
    again = run(observed=Observed(transit=(30, 41)))
    assert said(stations.changed_inputs(present, again))[-1][1:] == [2, "2, with other values"]


def test_simulated_humping_times_are_not_listed_as_the_papers_formula():
    simulated = EXAMPLE.replace(simulated={"humping_min_per_wagon": 0.2, "trimming_min_per_wagon": 0.03})
    rows = said(stations.changed_inputs(run(), run(simulated)))
    assert ["Humping time", "the paper's formula", "a simulation of the hump"] in rows


def test_runs_of_other_policies_are_drawn_together():
    for pinned, present in [(run(), run(policy=None)), (run(policy=None), run(runs=1))]:
        for figure in stations.overlaid(pinned, present):
            names = [trace.get("name", "") for trace in to_plotly(figure, "en")["data"]]
            assert any("(pinned)" in name for name in names) == (figure.name not in ("gantt", "decisions"))


def test_every_kind_of_a_trains_input_is_listed():
    scenario = hump.Scenario()
    pinned = hump.plan_train(read_train(LIST).train, scenario, method="exact")
    assert trains.changed_inputs(pinned, pinned) == []
    present = hump.plan_train(
        read_train(LIST.replace("2,gondola,60\n", "")).train,
        scenario.replace(seed=7, hump=scenario.hump.replace(humping_speed_m_s=1.5)),
        method="iterative",
        overrides={1: hump.Mode(v1=5.5, v2=5)},
    )
    rows = said(trains.changed_inputs(pinned, present))
    assert [(row[0], row[2]) for row in rows] == [
        ("Method", "Iterative"),
        ("Mode set for cut 1, m/s", "5.5, 5, aim"),
        ("Other cuts planned around those modes", True),
        ("Seed", 7),
        ("wagon 2", "none"),
        ("Hump: humping speed, m/s", 1.5),
    ]
    drawn = [trains.cut_polygon(pinned, present, number).panels[0].layers for number in (1, 2)]
    assert [any(layer.pinned for layer in layers) for layers in drawn] == [True, False]


def test_a_finding_is_shown_to_its_own_digits_with_the_sign_of_its_change():
    rows = [Finding("a", 2.5, 1.254, 1), Finding("b", 0.0, 0.0004, 3), Finding("c", 1, 3, 0)]
    shown = zip(*(column.as_shown for column in findings_table(rows).columns), strict=True)
    assert said(shown, "uk") == [
        ["a", "2,5", "1,3", "−1,2"],
        ["b", "0,000", "0,000", "0,000"],
        ["c", "1", "3", "+2"],
    ]


def test_a_plan_is_played_on_its_own_yard_after_the_tabs_has_changed():
    plan = hump.plan_train(read_train(LIST), humpings=0)
    view, other = View(Planned([plan]), plan, plan), hump.Scenario(hump=hump.example_hump("branched"))
    own, later = (played(Visit(encode_link(tabs)), view) for tabs in (plan.scenario, other))
    assert later.to_plotly_json() == own.to_plotly_json()


def test_a_bad_cell_of_the_list_is_named_as_its_table_names_it():
    with pytest.raises(hump.InputError) as refused:
        reading_of({"rows": [{"track": 99, "type": "tank", "mass_t": 60}]}, hump.Scenario(), 10)
    assert say(refused.value.text, "uk").startswith("рядок 1, стовпець «Колія»: на цій гірці немає")
    assert (refused.value.row, refused.value.column) == (1, "track")
