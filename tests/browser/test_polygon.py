"""The polygon's hover and overlays, and the verdict's buttons."""

from playwright.sync_api import expect

import hump
from hump import Mode, Scenario


def test_pointing_tells_a_modes_window_and_risks_and_contours_come_on_request(dashboard):
    page = dashboard.open("modes").page
    canvas = dashboard.card("domain").locator(".canvas")
    canvas.scroll_into_view_if_needed()
    x, y = canvas.evaluate(
        "({ _fullLayout: { xaxis: x, yaxis: y } }) => [x._offset + x.d2p(6.9), y._offset + y.d2p(4)]"
    )
    canvas.hover(position={"x": x, "y": y})
    expect(page.locator(".mode-tip")).to_contain_text("entry to position 2 above 7 m/s")
    window_m = hump.roll(Scenario(mode=Mode(v1=6.9, v2=4))).window_m.mean
    expect(page.locator(".mode-tip")).to_contain_text(f"mean window {window_m:.0f} m")
    page.get_by_label("Show on the polygon").first.click()
    with dashboard.changing_scenario():
        page.get_by_role("option", name="risks").click()
    expect(page.locator(".mode-tip")).to_be_hidden()
    expect(canvas).to_contain_text("50 %")
    assert dashboard.scenario().overlay == "risks"


def test_the_verdicts_buttons_mend_a_failed_mode_and_settle_a_close_one(dashboard):
    notes = dashboard.open("rolling", scenario=Scenario()).card("notes")
    with dashboard.changing_scenario():
        notes.get_by_role("button", name="Use this mode").click()
    expect(notes).to_contain_text("Admissible")
    expect(notes).to_contain_class("mixed")  # most replicas stop short
    close = next(
        one
        for one in (Scenario(mode=hump.domain().fast, seed=seed) for seed in range(2, 20))
        if hump.roll(one).verdict == "undecided"
    )
    notes = dashboard.open("rolling", scenario=close).card("notes")
    with dashboard.changing_scenario():
        notes.get_by_role("button", name="Roll").click()
    assert dashboard.scenario().replicas == hump.roll(close).more_replicas
