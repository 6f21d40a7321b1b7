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
