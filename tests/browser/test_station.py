"""The Station page, as a user meets it."""

import io
import json
import re
import zipfile

import pytest
from playwright.sync_api import expect

import hump
from hump.cli import main
from hump.figures.station import gantt
from hump.files.station.station_file import read_station, write_station
from hump.station.settings import example_station
from hump.station.simulate import simulate_station
from tests.station.stations import changed, queue

OUTDATED = re.compile("outdated")
DEADLOCK = b"""format = 1
performers = { crane = {}, crew = {} }
trains = { one = { role = "transit", per_day = 20 }, other = { role = "transit", per_day = 20 } }
[processes.one]
lift = { minutes = 30, holds = { crane = "check" } }
check = { after = "lift", minutes = 5, needs = "crew" }
[processes.other]
check = { minutes = 30, holds = { crew = "lift" } }
lift = { after = "check", minutes = 5, needs = "crane" }
"""


@pytest.fixture
def station(dashboard):
    """A tab on the page, once the example that it opens on has been drawn."""
    dashboard.open("station").plotted("gantt")
    return dashboard


def field(tab, name):
    return tab.page.get_by_role("textbox", name=name, exact=True)


def choose(tab, name, option):
    tab.page.locator(".mantine-Select-root", has_text=name).locator("input").first.click()
    tab.page.get_by_role("option", name=option).click()


def start(tab, **settings):
    for name, value in settings.items():
        field(tab, name).fill(str(value))
    tab.page.locator("#station-run").click()


def run(tab, days=5, runs=2):
    """Short, and so always different from the example's own run."""
    field(tab, "days").fill(str(days))
    field(tab, "runs").fill(str(runs))
    expect(tab.page.locator("#station-out")).to_have_class(OUTDATED)
    start(tab)
    expect(tab.page.get_by_label(f"Day, 1 to {days}", exact=True)).to_be_visible()
    expect(tab.page.locator("#station-out")).not_to_have_class(OUTDATED)


def verdict(tab):
    return tab.page.locator('#station-out [data-name="notes"]')


def saved(tab):
    name, content = tab.download(tab.page.locator("#station-save"))
    assert name == "hump-station.toml"
    return read_station(content)


def test_it_opens_on_the_finished_example_with_its_origins(station):
    expect(station.page.locator(".badge")).to_have_text("illustrative")
    expect(verdict(station)).to_contain_text("The dispatcher costs")
    expect(station.page.locator("#station-state")).to_be_empty()
    for name in ("costs", "decisions", "performers", "dwell-receiving", "dwell-accumulation"):
        assert station.plotted(name)
    expect(station.card("table-differences").locator("tbody tr")).to_have_count(3)
    expect(station.card("table-decisions")).to_contain_text("Price: receiving yard")
    station.page.locator("#station-operations summary").click()
    for origin in ("published: the paper", "published: shunting norms", "assumed"):
        expect(station.card("table-operations")).to_contain_text(origin)
    scroller = station.card("table-operations").locator(".scroller")
    assert scroller.evaluate("one => one.scrollWidth <= one.clientWidth")


def test_edits_give_the_numbers_of_the_api_and_any_day_under_any_policy(station):
    field(station, "wagon-hour").fill("1,5")
    choose(station, "Humping time", "the scenario's hump")
    run(station)
    expected = simulate_station(changed("rates.wagon_hour", 1.5), hump=hump.example_hump(), days=5, runs=2)
    expect(verdict(station)).to_contain_text(str(expected.notes()[0]))
    assert saved(station) == expected.station
    choose(station, "Policy of the chart", re.compile("always receiving$"))
    for day in (2, 5):  # one that is kept, and one that is played again
        station.page.locator("#station-day").fill(str(day))
        expect(station.card("gantt")).to_contain_text(
            f"Day {day} of the first run (policy: always receiving)"
        )
        tip = str(gantt(expected, day, "receiving").panels[0].layers[0].tips[-1])
        station.page.wait_for_function(
            "t => JSON.stringify(document.querySelector('#station-gantt .canvas').data ?? '').includes(t)",
            arg=tip.rpartition(", ")[2],
        )
        assert f"Day {day} of".encode() in station.export("gantt", "svg", width_mm=175)[1]
    station.page.locator("#station-day").fill("6")
    expect(station.page.locator(".station-chooser")).to_contain_text("from 1 to 5")


def test_the_table_of_operations_follows_the_humping_time(station):
    """A gondola of 13.92 m at 1.7 m/s takes 0.1365 min."""
    table = station.card("table-operations")
    expect(table).to_contain_text("9.98 + 0.163")
    choose(station, "Humping time", "the scenario's hump")
    expect(table).to_contain_text("0.1365")
    expect(table).not_to_contain_text("9.98 + 0.163")
    station.page.reload()
    expect(table).to_contain_text("0.1365")
    station.page.locator("#station-reset").click()
    expect(table).to_contain_text("9.98 + 0.163")


def test_humping_times_come_from_a_simulation_and_go_into_the_file(station):
    operations = station.page.locator("#station-operations")
    choose(station, "Humping time", "a simulation of the hump")
    expect(operations).to_contain_text("The next run puts simulated times")
    run(station, days=2, runs=1)
    expect(operations.locator("td", has_text="a simulation of the hump")).not_to_have_count(0)
    expect(operations).not_to_contain_text("The next run")
    expect(verdict(station)).to_contain_text("from a simulation of the hump")
    assert saved(station).simulated.trains == 10


def test_bad_input_is_marked_and_old_results_never_pass_for_new(station):
    out, state = station.page.locator("#station-out"), station.page.locator("#station-state")
    field(station, "hump, count").fill("two")
    start(station, runs=0)
    for name in ("hump, count", "runs"):
        expect(field(station, name)).to_have_attribute("aria-invalid", "true")
    expect(station.notice).to_contain_text("from 1 to 200")
    expect(out).to_have_class(OUTDATED)
    expect(verdict(station)).to_contain_text("The dispatcher costs")
    field(station, "hump, count").fill("1")
    start(station, runs=10, days=3650)
    expect(station.notice).to_contain_text("the page allows 400,000")
    field(station, "days").fill("31")
    expect(state).to_have_text(re.compile("^The faded results"))
    field(station, "days").fill("30")
    expect(out).not_to_have_class(OUTDATED)
    expect(state).to_be_empty()


def test_the_example_runs_again_after_a_reload_that_cut_it_short(station):
    station.page.evaluate("sessionStorage.removeItem('station-job-done')")
    station.page.reload()
    assert station.plotted("gantt")


def test_a_station_outlasts_a_reload_a_language_and_another_page(station):
    name = "<b>x</b> =1+1"
    own = queue(name=name)
    station.upload("station-open-file", "mine.toml", write_station(own).encode())
    expect(station.page.locator("#station-heading")).to_have_text(name)
    field(station, "transit, trains a day").fill("20,5")
    run(station)
    field(station, "seed").fill("oops")
    station.go("uk").go("rolling").go("station")
    expect(field(station, "зерно")).to_have_value("oops")
    station.page.reload()
    expect(field(station, "зерно")).to_have_attribute("aria-invalid", "true")
    expect(verdict(station)).to_contain_text("Перевантаження не виявлено")
    expect(station.page.locator("#station-out")).to_have_class(OUTDATED)
    assert saved(station) == changed("trains.transit.per_day", 20.5, own)
    for _ in range(2):  # the second time, only the fields differ from the example
        station.page.locator("#station-reset").click()
        expect(field(station, "зерно")).to_have_value("1")
        assert saved(station) == example_station()
        field(station, "зерно").fill("2")


def test_on_a_phone_the_form_is_folded_and_the_verdict_is_near(dashboard):
    dashboard.page.set_viewport_size({"width": 360, "height": 740})
    verdict = dashboard.open("station").page.locator("#station-out .notes")
    assert verdict.bounding_box()["y"] < 1000


def test_a_bad_file_says_why_and_changes_nothing(station):
    field(station, "signaller, count").fill("3")
    text = write_station(example_station())
    for target, content, said in (
        ("file", text.replace('needs = ["hump"]', 'needs = ["crane"]'), "“crane” is not known"),
        ("file", 'timetable = "arrivals.csv"\n' + text, "a file cannot be named here"),
        ("timetable", "time,train,wagons\n6:30,ghost,50\n", "“ghost” is not known"),
        ("observed", "transit\n-4\n", "from 0 to"),
    ):
        station.upload(f"station-open-{target}", "bad", content.encode())
        expect(station.notice).to_contain_text(said)
    assert saved(station) == changed("performers.signaller.count", 3)


def test_a_timetable_and_observed_times_reach_the_u_test_and_the_bundle(
    station, tmp_path, monkeypatch, capsys
):
    timetable = "час;поїзд;вагонів\n06:30;транзитний;50\n18:00;транзитний;45\n".encode("cp1251")
    station.upload("station-open-timetable", "розклад.csv", timetable)
    expect(field(station, "transit, trains a day")).to_have_value("0")
    station.upload("station-open-observed", "seen.csv", b"transit\n500\n600\n700\n800\n")
    expect(station.page.locator("#station-read")).to_contain_text("read as minutes")
    expect(station.page.locator("#station-has-observed")).not_to_be_empty()  # the form has been drawn anew
    run(station)
    expect(verdict(station)).to_contain_text("the model differs from the observed times")
    expect(station.card("table-adequacy")).to_contain_text("80.0")  # U: each of 4 is above each of 20
    assert "observed" in [trace["name"] for trace in station.plotted("dwell-transit")]

    _, content = station.download(station.page.get_by_role("button", name="ZIP"))
    zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    words = re.search(r"hump (station .*) --lang", (tmp_path / "README.txt").read_text(encoding="utf-8"))[1]
    assert main([*words.split(), "--json"]) == 0
    assert [json.loads(capsys.readouterr().out)] == json.loads((tmp_path / "results.json").read_bytes())

    station.page.locator("#station-remove-timetable").click()
    expect(field(station, "transit, trains a day")).to_have_value("8")
    station.page.locator("#station-remove-observed").click()
    expect(station.page.locator("#station-has-observed")).to_be_empty()


def test_overload_deadlock_and_cancelling_each_say_so(station):
    job = station.page.locator('[data-job="station"]')
    start(station, days=280)
    expect(job).to_contain_text("Policy: dispatcher")
    job.get_by_role("button", name="Cancel").click()
    expect(job).to_contain_text("Cancelled")
    expect(station.page.locator("#station-out")).to_have_class(OUTDATED)
    field(station, "departure track, count").fill("1")
    start(station, days=5, runs=2)
    expect(job).to_contain_text("the bottleneck is “departure track”")
    station.upload("station-open-file", "stuck.toml", DEADLOCK)
    expect(field(station, "crane, count")).to_be_visible()
    start(station)
    expect(job).to_contain_text("deadlock")
    expect(station.page.locator("#station-out")).to_have_class(OUTDATED)


def test_results_that_the_server_has_forgotten_leave_the_station(station):
    field(station, "seed").fill("7")
    station.page.evaluate("hump.set('station-job-done', {data: 'forgotten'})")
    expect(station.page.locator("#station-state")).to_contain_text("no longer keeps")
    expect(station.card("gantt")).to_have_count(0)
    expect(field(station, "seed")).to_have_value("7")


def test_a_kept_station_that_cannot_be_read_gives_way_to_the_example(station):
    station.page.evaluate("hump.set('station-draft', {data: {station_text: 'format = 99'}})")
    expect(station.notice).to_contain_text("newer release")
    station.page.wait_for_function("() => !sessionStorage['station-draft'].includes('99')")
    expect(station.rest().notice).to_contain_text("so the example is shown")
    assert saved(station) == example_station()


def test_a_pinned_run_is_compared_with_the_next_also_after_a_reload(station):
    page = station.page
    run(station, days=5)
    page.get_by_role("button", name="Pin to compare").click()
    expect(verdict(station).last).to_contain_text("This result is pinned")
    field(station, "wagon-hour").fill("2")
    start(station)
    station.card("table-input-differences").wait_for()
    expect(station.card("costs")).to_have_count(1)  # the cards have moved down, and left nothing behind
    page.reload()
    expect(station.card("table-input-differences").locator("td")).to_have_text(["wagon-hour", "1", "2"])
    dearer = example_station().replace(rates={"wagon_hour": 2})
    costs = [simulate_station(one, days=5, runs=2).runs().estimate("cost_per_day") for one in (None, dearer)]
    cost = station.card("table-finding-differences").locator("tbody tr", has_text="cost per day")
    assert cost.locator("td").all_inner_texts()[1:3] == [f"{one.mean:.0f}" for one in costs]
    for name in ("costs", "decisions", "performers", "dwell-receiving"):
        assert any("(pinned)" in trace["name"] for trace in station.plotted(name))
    assert station.export("costs", "pdf")[1].startswith(b"%PDF")
    page.get_by_role("button", name="Pin this one").click()
    expect(station.card("table-input-differences")).to_have_count(0)
    page.evaluate("sessionStorage.setItem('station-pinned', JSON.stringify(['forgotten']))")
    page.reload()
    expect(verdict(station).last).to_contain_text("no longer keeps the pinned result")
    page.get_by_role("button", name="Unpin").click()
    expect(verdict(station)).to_have_count(1)
