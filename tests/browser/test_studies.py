import io
import shlex
import zipfile

import pytest
from playwright.sync_api import expect

import hump
from hump import Mode, Scenario
from hump.cli import main
from hump.studies.settings import STUDIES
from layouts.studies.order import command_of


def field(dashboard, label):
    return dashboard.page.locator(".side").get_by_label(label, exact=True).locator("visible=true").first


def run(dashboard):
    dashboard.page.locator("#studies-run").click()


def state(dashboard):
    return dashboard.page.locator("#studies-state")


def ours(dashboard, figure):
    return next(one for one in dashboard.plotted(figure) if one["name"].startswith("ours"))


def test_it_opens_on_a_finished_study_of_the_users_own_hump(dashboard):
    scenario = Scenario(hump=hump.example_hump("small").replace(name="<b>x</b>"), seed=5)
    dashboard.open("studies", scenario=scenario)
    expected = hump.run_study("speed-scatter", scenario)
    values = [one.ours for one in expected.coefficients[1:]]
    assert ours(dashboard, "coefficients")["y"] == pytest.approx(values, rel=1e-3)
    expect(dashboard.card("notes")).to_have_text(str(expected.verdict))
    expect(dashboard.page.locator("#studies-heading")).to_contain_text("<b>x</b>")
    expect(dashboard.page.locator(".side nav a")).to_have_count(len(STUDIES))
    assert dashboard.export("published", "pdf")[1].startswith(b"%PDF")
    dashboard.go("uk")
    expect(dashboard.card("table-claims")).to_contain_text("головним фактором є довжина шляху")


def test_a_result_that_comes_before_the_word_on_it_is_not_faded(dashboard):
    page, polls, checks = dashboard.page, [], []
    page.route("**/api/job", lambda route: polls.append(route), times=1)
    with page.expect_request("**/api/job"):
        dashboard.open("studies", topic="sensitivity")
    expect(state(dashboard)).to_contain_text("Choose the options")
    page.route(
        "**/_dash-update-component*",
        lambda route: (
            checks.append(route) if "studies-state" in route.request.post_data else route.continue_()
        ),
    )
    polls[0].continue_()
    expect(dashboard.card("table-coupling")).to_be_visible()
    expect(page.locator("#studies-out")).to_have_class("cards live")
    expect(state(dashboard)).to_contain_text("Choose the options")  # the word has not come yet
    page.unroute_all()


def test_a_changed_setting_outdates_the_result_until_it_is_run_again(dashboard):
    dashboard.open("studies", topic="five-zones")
    before = ours(dashboard, "five-zones")
    field(dashboard, "Wind, m/s").fill("7,5")
    expect(state(dashboard)).to_contain_text("settings have changed")
    expect(dashboard.card("five-zones").locator(".canvas")).to_have_css("opacity", "0.4")
    with dashboard.redrawing("five-zones"):
        run(dashboard)
    expect(state(dashboard)).to_be_hidden()
    assert ours(dashboard, "five-zones")["y"] != before["y"]
    assert dashboard.scenario().weather.wind_m_s == 7.5


def test_a_plan_of_ones_own_with_its_aliases_and_bundle(dashboard):
    page, scenario = dashboard.page, Scenario(mode=Mode(v1=6, v2=5.4))
    dashboard.open("studies", topic="custom", scenario=scenario)
    page.locator(".mantine-MultiSelect-section").click(force=True)
    page.get_by_role("option", name="Wagons in the cut").click()
    page.keyboard.press("Escape")
    field(dashboard, "Fraction p").fill("1")
    expect(state(dashboard)).to_contain_text("exactly two levels")
    field(dashboard, "Weight category").fill("L T")
    field(dashboard, "Wagons in the cut").fill("1; 2")
    field(dashboard, "Wind, m/s").fill("0 45")
    expect(field(dashboard, "Wind, m/s")).to_have_attribute("aria-invalid", "true")
    field(dashboard, "Wind, m/s").fill("0 4,5")
    expect(state(dashboard)).to_contain_text("x1 = x2x3")
    run(dashboard)
    factors = {"category": ["L", "T"], "wind": [0, 4.5], "wagons": [1, 2]}
    expected = hump.run_study("custom", scenario, factors=factors, fraction=1)
    expect(dashboard.card("table-points").locator("tbody tr")).to_have_count(4)
    expect(dashboard.card("table-coefficients")).to_contain_text(f"{expected.coefficients[0].shown[0]:.4f}")
    _, content = dashboard.download(dashboard.card("downloads").get_by_text("ZIP", exact=True))
    with zipfile.ZipFile(io.BytesIO(content)) as bundle:
        (readme,) = (name for name in bundle.namelist() if "README" in name)
        assert shlex.join(command_of(expected)) in bundle.read(readme).decode()


def test_a_bundles_command_runs_the_same_study(capsys):
    study = hump.run_study("custom", factors={"temperature": [-10, 20.5], "v1": ["full", 5]}, runs=2)
    assert main(command_of(study)) == 0
    assert f"{study.coefficients[0].shown[0]:.4f}" in capsys.readouterr().out


def test_a_long_study_shows_progress_and_a_cancelled_one_no_result(dashboard):
    dashboard.open("studies", topic="humping-speed")
    field(dashboard, "Trains").fill("200")
    expect(state(dashboard)).to_contain_text("too large")
    field(dashboard, "Trains").fill("8")
    expect(state(dashboard)).to_contain_text("Choose the options")
    run(dashboard)
    job = dashboard.page.locator(".job")
    dashboard.page.wait_for_function("() => document.querySelector('.job progress').value > 0")
    job.get_by_role("button").click()
    expect(job).to_have_attribute("data-state", "cancelled")
    expect(dashboard.page.locator("#studies-out > *")).to_have_count(0)


def test_typed_speeds_outlast_a_change_of_language(dashboard):
    speeds = dashboard.open("studies", topic="humping-speed").page.locator("input[id*=speeds]")
    speeds.fill("1,1; 1,9")
    dashboard.go("uk")
    expect(speeds).to_have_value("1,1; 1,9")


def test_each_study_keeps_its_own_result(dashboard):
    dashboard.open("studies", topic="retarder-intervals")
    field(dashboard, "Trains").fill("2")
    field(dashboard, "Cuts").fill("4")
    run(dashboard)
    before = dashboard.plotted("extremes")
    dashboard.page.locator("#studies-to-sensitivity").click()
    expect(dashboard.card("table-coupling")).to_contain_text("basic resistance")
    dashboard.page.locator("#studies-to-retarder-intervals").click()
    assert dashboard.plotted("extremes") == before
    expect(state(dashboard)).to_be_hidden()
