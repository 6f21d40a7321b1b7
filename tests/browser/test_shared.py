"""What every page gets from the shell, tried on a sample page."""

import io
import zipfile

import pytest
from playwright.sync_api import expect

from hump.files.reading import MAX_FILE_MB, MB
from tests.browser.driver import Dashboard, serving


@pytest.fixture(scope="module")
def server_url():
    with serving("-m", "tests.browser.sample_page") as url:
        yield url


def run(dashboard, wind="0"):
    dashboard.page.get_by_label("Wind, m/s").fill(wind)
    dashboard.page.locator("#sample-run").click()


def start_endless(dashboard):
    with dashboard.page.expect_request("**/api/job") as asked:
        dashboard.page.locator("#sample-endless").click()
    expect(dashboard.page.locator(".job progress")).to_have_attribute("value", "0.5")
    return asked.value.post_data_json["id"]


def test_a_job_gives_plots_tables_and_downloads_and_the_address_follows_the_scenario(dashboard):
    with dashboard.open("sample").changing_scenario():
        run(dashboard, "1,5")
    assert dashboard.scenario().weather.wind_m_s == 1.5
    assert dashboard.export("scatter", "svg")[1].count(b"<text") > 10
    _, content = dashboard.download(dashboard.page.get_by_role("button", name="ZIP"))
    assert {"figures/scatter.pdf", "scenario.toml"} <= set(zipfile.ZipFile(io.BytesIO(content)).namelist())
    dashboard.click_plot("scatter", 200, 2)
    expect(dashboard.page.locator("#sample-said")).not_to_be_empty()
    assert float(dashboard.page.locator("#sample-said").inner_text()) == pytest.approx(200, abs=3)


def test_bad_input_marks_its_field_and_keeps_the_results(dashboard):
    run(dashboard.open("sample"))
    before = dashboard.plotted("scatter")
    run(dashboard, "99")
    expect(dashboard.page.get_by_label("Wind, m/s")).to_have_attribute("aria-invalid", "true")
    expect(dashboard.page.get_by_text("give a number from 0 to 30 m/s")).to_be_visible()
    assert str(dashboard.plotted("scatter")) == str(before)
    run(dashboard, "9")
    expect(dashboard.page.get_by_label("Wind, m/s")).not_to_have_attribute("aria-invalid", "true")


def test_fields_and_results_outlast_a_change_of_language_or_page(dashboard):
    run(dashboard.open("sample"), "2,5")
    dashboard.plotted("scatter")
    dashboard.go("uk").go("rolling").go("sample")
    expect(dashboard.card("notes")).to_contain_text("Режим")
    expect(dashboard.page.locator("#sample-wind")).to_have_value("2,5")


def test_a_cancelled_run_does_not_look_finished(dashboard):
    run(dashboard.open("sample"))
    dashboard.plotted("scatter")
    start_endless(dashboard)
    dashboard.page.get_by_role("button", name="Cancel").click()
    expect(dashboard.page.locator(".job")).to_contain_text("Cancelled")
    expect(dashboard.page.locator("#sample-out")).to_be_empty()


def test_a_reload_finds_its_running_job_and_then_its_result(dashboard):
    page, job = dashboard.open("sample").page, start_endless(dashboard)
    page.reload()
    with dashboard.settle().page.expect_request("**/api/job") as asked:
        expect(page.locator(".job")).to_have_attribute("data-state", "running")
    assert asked.value.post_data_json["id"] == job
    run(dashboard)
    before = dashboard.plotted("scatter")
    page.reload()
    assert str(dashboard.plotted("scatter")) == str(before)


def test_the_job_of_a_closed_tab_ends(dashboard):
    other = Dashboard(dashboard.page.context.new_page(), dashboard.url).open("sample")
    job = start_endless(other)
    other.page.goto("about:blank")
    dashboard.open().page.evaluate(
        """async id => {
            const end = Date.now() + 60000;
            while ((await hump.post("job", {id})).state !== "cancelled") {
                if (Date.now() > end) throw "it runs on";
                await new Promise((wake) => setTimeout(wake, 250));
            }
        }""",
        job,
    )


def test_a_result_that_is_gone_says_so(dashboard):
    dashboard.open("sample").page.evaluate("hump.set('sample-job-done', {data: 'forgotten'})")
    expect(dashboard.notice).to_contain_text("no longer kept")


def test_uploads_are_checked_and_can_be_repeated(dashboard):
    dashboard.open("sample").upload("sample-file", "wind.txt", b"3")
    expect(dashboard.page.locator("#sample-said")).to_have_text("3.0")
    for _ in range(2):
        dashboard.upload("sample-file", "wind.txt", b"gale")
        expect(dashboard.notice).to_contain_text("gale")
        dashboard.notice.get_by_role("button").click()
    dashboard.upload("sample-file", "wind.txt", b"1" * (MAX_FILE_MB * MB + 1))
    expect(dashboard.notice).to_contain_text("5 MB")
    expect(dashboard.page.locator("#sample-said")).to_have_text("3.0")


def test_a_page_can_open_another_with_a_comparison_and_back_returns(dashboard):
    dashboard.open("sample").page.locator("#sample-leave").click()
    expect(dashboard.card("table-input-differences")).to_contain_text("Seed")
    assert dashboard.scenario().seed == 7
    dashboard.page.go_back()
    expect(dashboard.page.locator("#sample-leave")).to_be_visible()
    assert dashboard.scenario().seed == 1
