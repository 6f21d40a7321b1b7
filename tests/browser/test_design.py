"""The Design check and the Optimiser, as a student uses them."""

import io

import openpyxl
from playwright.sync_api import expect

import hump
from hump.files.yard.hump_file import read_hump
from hump.lessons import lessons
from tests.design.yards import forked


def test_the_check_follows_its_settings_and_its_report_is_handed_in(dashboard):
    page = dashboard.open("check", scenario=hump.Scenario(hump=forked())).page
    expect(dashboard.card("notes")).to_contain_text(str(hump.check_design(forked()).notes()[1]))
    steepest = page.get_by_label("Steepest gradient, ‰")
    steepest.fill("steep")
    expect(steepest).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#check-state")).to_contain_text("Steepest gradient")
    expect(page.locator("#check-out.outdated")).to_be_visible()
    steepest.fill("39,5")
    expect(dashboard.card("table-checks").get_by_role("row", name="≤ 39.5")).to_contain_text("set by you")
    page.locator("#check-track").click()
    page.get_by_role("option", name="1", exact=True).click()
    expect(dashboard.card("table-height")).to_contain_text("track 1")
    page.reload()
    expect(dashboard.card("table-checks")).to_contain_text("Checks on track 1")
    expect(dashboard.card("table-checks")).to_contain_text("≤ 39.5")
    name, content = dashboard.rest().download(page.get_by_role("button", name="XLSX: Report"))
    sheet = openpyxl.load_workbook(io.BytesIO(content))["height"]
    assert (name, sheet["D2"].value, sheet["E2"].value) == ("hump-check.xlsx", "270 + 50", 320)


def test_a_better_profile_goes_into_the_editor_and_undo_takes_it_back(dashboard):
    page = dashboard.open("optimise").page
    page.get_by_label("Most earthwork, m").fill("0,3")
    page.get_by_label("Random trains").fill("0")
    page.get_by_placeholder("choose").first.click()
    page.get_by_role("option", name="4: from 0 m, 22 ‰").click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Optimise", exact=True).click()
    better = hump.optimise_profile(max_earthwork_m=0.3, pinned_rows=[4], trains=0).hump
    assert {"fill", "excavation", "old profile", "new profile"} < {
        trace["name"] for trace in dashboard.plotted("profiles")
    }
    assert read_hump(dashboard.download(page.get_by_role("button", name="Save the hump file"))[1]) == better
    with dashboard.changing_scenario():
        page.get_by_role("button", name="Open in the editor").click()
    page.locator('hump-editor[aria-busy="false"]').wait_for()
    assert dashboard.scenario().hump == better != hump.example_hump()
    with dashboard.changing_scenario():
        page.get_by_role("button", name="Undo").click()
    assert dashboard.scenario().hump == hump.example_hump()
    dashboard.go("optimise")
    expect(page.locator("#optimise-out:not(.outdated)")).to_contain_text("no, pinned")


def test_a_long_run_is_cancelled_and_a_conflict_is_named(dashboard):
    page = dashboard.open("optimise").page
    page.get_by_label("Random trains").fill("200")
    page.get_by_role("button", name="Optimise", exact=True).click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator('[data-job="optimise"]')).to_have_attribute("data-state", "cancelled")
    dashboard.open("optimise", scenario=hump.Scenario(hump=hump.example_hump("branched")))
    page.get_by_role("button", name="Optimise", exact=True).click()
    expect(page.locator("#optimise-out")).to_contain_text("No profile with these break points can pass")
    expect(page.get_by_role("button", name="Open in the editor")).to_have_count(0)


def test_a_phone_shows_the_checks_verdict_and_the_optimisers_progress_without_scrolling(dashboard):
    dashboard.page.set_viewport_size({"width": 360, "height": 740})
    page = dashboard.open("check").page
    expect(dashboard.card("notes").locator("p").first).to_be_in_viewport(ratio=1)
    dashboard.open("optimise")
    page.get_by_label("Random trains").fill("200")
    page.get_by_role("button", name="Optimise", exact=True).click()
    expect(page.get_by_role("button", name="Cancel")).to_be_in_viewport(ratio=1)


def test_the_lesson_opens_on_the_check_and_shows_its_task(dashboard):
    lesson, page = lessons()["design"], dashboard.open("lessons").page
    page.locator("#lesson-design").get_by_role("link").click()
    expect(dashboard.card("notes")).to_contain_text(f"margin is {lesson.quoted['before']:.2f} s")
    page.get_by_role("link", name="Show me").click()
    expect(dashboard.card("notes")).to_contain_text(f"margin is {lesson.quoted['after']:.2f} s")
