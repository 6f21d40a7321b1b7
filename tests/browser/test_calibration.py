"""The Calibration page, from a log to the hump and back."""

from playwright.sync_api import expect

from hump.files.speed_log.log_file import example_log
from hump.model import Scenario, example_hump
from tests.browser.test_editor import Editor
from tests.reference.logs import as_csv, generated_rows


def opened(dashboard, **keys):
    dashboard.open("calibration", **keys).plotted("predicted")
    return dashboard.rest().page


def test_one_click_puts_the_laws_into_the_hump_and_the_editor_takes_them_back(dashboard):
    page = opened(dashboard)
    expect(page.locator("#calibration-verdict")).to_contain_text("generated, not measured")
    drawn = next(trace for trace in dashboard.plotted("fitted-figures") if trace["name"] == "fitted")
    with dashboard.changing_scenario():
        page.locator("#calibration-apply").click()
    fitted = dashboard.scenario().hump
    assert abs(fitted.resistance_laws.L.mean - drawn["y"][0]) < 0.005
    page.locator("#calibration-applied a").click()
    editor = Editor(dashboard).settle().tab("published")
    expect(dashboard.card("laws").locator("tbody tr").first).to_contain_text("fitted")
    expect(page.locator("th .origin")).to_have_text("F")
    editor.click("Back to the published laws")
    expect(dashboard.card("laws").locator("tbody tr").first).to_contain_text("published")
    assert dashboard.scenario().hump.resistance_laws == example_hump().resistance_laws
    editor.click("Undo")
    assert dashboard.scenario().hump == fitted
    editor.click("Undo")
    assert dashboard.scenario().hump == example_hump()


def test_a_log_of_ones_own_yard_is_opened_or_pasted_and_outlasts_a_reload(dashboard):
    yard = example_hump("branched")
    rows = list(generated_rows(yard, 150, seed=1))
    page = opened(dashboard, scenario=Scenario(hump=yard))
    assert dashboard.download(page.locator("#calibration-template")) == ("generated-log.csv", example_log())
    page.locator("#calibration-pasted").fill(as_csv(rows[:5]))
    page.locator("#calibration-read").click()
    expect(page.locator(".job")).to_contain_text("too few rows")
    dashboard.upload("calibration-file", "<b>March.csv", as_csv([*rows, rows[0] | {"track": 99}]).encode())
    expect(dashboard.card("table-set_aside")).to_contain_text("row 152")
    page.reload()
    expect(dashboard.card("heading")).to_contain_text("Branched yard, 14 tracks · <b>March.csv")
    page.locator("#calibration-error").fill("2")
    page.locator("#calibration-again").click()
    expect(page.locator("#calibration-error")).to_have_attribute("aria-invalid", "true")
    page.locator("#calibration-error").fill("0,15")
    page.locator("#calibration-again").click()
    expect(page.locator("#calibration-verdict")).to_contain_text("probably under 0.15 m/s")
