"""The bar of groups and pages."""

import pytest
from playwright.sync_api import expect


def test_a_page_of_another_group_is_reached_by_pointer_and_by_keyboard(dashboard):
    page = dashboard.open("lessons").page
    expect(page.locator("#to-modes")).to_be_hidden()
    page.evaluate("hump.notify('A long notice lies under the list that drops down. '.repeat(9))")
    assert dashboard.go("modes").address()["page"] == "modes"
    expect(page.locator("nav [aria-current]")).to_have_text("Admissible modes")
    dashboard.go("lessons")
    page.locator("#to-group-cut").focus()
    page.keyboard.press("Tab")
    expect(page.locator("nav .shut .pages a").first).to_be_focused()


@pytest.mark.parametrize("large", ["", "1"])
def test_the_widest_group_fits_one_line_in_ukrainian(dashboard, large):
    nav = dashboard.open("s-curves", lang="uk", large=large).page.locator("nav")
    assert nav.evaluate("nav => nav.scrollWidth <= nav.clientWidth")


def test_a_grid_that_could_not_be_fetched_is_tried_again_on_the_next_visit(dashboard):
    page = dashboard.open("overview").page
    page.route("**/dash_ag_grid.*", lambda route: route.abort(), times=1)
    dashboard.go("train").page.locator("#train-editor > summary").click()
    expect(page.locator("#train-editor")).to_contain_text("does not answer")
    expect(page.locator("#train-add")).to_be_hidden()
    dashboard.faults.remove("Failed to load resource: net::ERR_FAILED")
    dashboard.go("rolling").go("train").page.locator("#train-editor > summary").click()
    expect(page.locator("#train-add")).to_be_visible()


def test_the_grid_is_fetched_once_and_only_by_a_page_that_has_one(dashboard):
    fetched = []
    dashboard.page.on("request", lambda request: "/dash_ag_grid." in request.url and fetched.append(request))
    dashboard.open("overview")
    assert fetched == []
    for page in ("train", "rolling", "train"):
        dashboard.go(page)
    dashboard.page.locator("#train-grid .ag-row").first.wait_for(state="attached")
    assert len(fetched) == 1
