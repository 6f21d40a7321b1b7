"""The Overview, its terms and its tour, as a user meets them. Expected numbers come from the Python API."""

import numpy as np
import pytest
from playwright.sync_api import expect

import hump
from hump import Cut, Mode, Scenario
from hump.files.scenario.link import encode_link
from hump.text import LANGUAGES, Text, say
from layouts.shared.visit import opening_scenario
from tests.browser.driver import Dashboard
from tests.browser.test_every_page import PHONE, check, tab_to

PLOTS = ("dots", "dots-histogram", "s-curve", "domain")
LAPTOP = {"width": 1366, "height": 650}  # what a browser's own bars leave of 1366 × 768
CUT_SHORT = """parts => parts
    .filter((one) => one.scrollWidth > one.clientWidth + 1 || one.scrollHeight > one.clientHeight + 3)
    .map((one) => one.textContent)"""
# The opacity that is painted at each of some places of a plot, and the share of it that has any.
INKS = """(plot, places) => {
    const sheet = plot.querySelector(".dots"), {xaxis, yaxis} = plot._fullLayout;
    const {data} = sheet.getContext("2d").getImageData(0, 0, sheet.width, sheet.height);
    const opacity = data.filter((_, index) => index % 4 === 3);
    const pixel = (axis, value) => Math.floor(axis._offset + axis.d2p(value));
    const at = places.map(([x, y]) => opacity[pixel(yaxis, y) * sheet.width + pixel(xaxis, x)]);
    return {at, share: opacity.filter(Boolean).length / opacity.length};
}"""


def handle(dashboard, card):
    return dashboard.card(card).get_by_role("slider")


def middle(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def on_polygon(dashboard, v1, v2):
    """Where a mode lies in the window, by the plot's own tick labels and grid lines."""
    card = dashboard.card("domain")
    pixels = []
    for index, (axis, value) in enumerate((("x", v1), ("y", v2))):
        ticks = card.locator(f".{axis}grid").evaluate_all(
            "lines => lines.map((one) => [one.__data__.x, one.getBoundingClientRect().toJSON()])"
        )
        line = np.polyfit([at for at, _ in ticks], [box["xy"[index]] for _, box in ticks], 1)
        pixels.append(np.polyval(line, value))
    return np.array(pixels)


def assert_dots_are_the_replicas(dashboard):
    rows = hump.roll(dashboard.scenario()).table("replicas").dropna(subset="time_s")
    speeds = [speed for trace in dashboard.plotted("dots") for speed in trace["y"]]
    assert sorted(speeds) == pytest.approx(sorted(rows.speed_m_s))
    inks = (
        dashboard.card("dots")
        .locator(".canvas")
        .evaluate(INKS, rows[["time_s", "speed_m_s"]].values.tolist())
    )
    assert min(inks["at"]) > 100 and inks["share"] < 0.2


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize(("size", "large"), [(LAPTOP, ""), ({"width": 1280, "height": 720}, "1")])
def test_it_opens_first_with_everything_in_sight(dashboard, size, large, lang):
    page = dashboard.page
    page.set_viewport_size(size)
    page.goto(f"{dashboard.url}?lang={lang}&large={large}")
    assert dashboard.settle().address()["page"] == "overview"
    for part in page.locator(".few, .live > *, .handle, .side > details > summary").all():
        expect(part).to_be_in_viewport(ratio=0.99)
    assert all(dashboard.card(name).locator(".nsewdrag").bounding_box()["height"] > 90 for name in PLOTS)
    whole = "html, nav, .side, .notes, .callouts p > *, .live h2, .live bdi, .few .pair, .few .chips"
    assert page.locator(whole).evaluate_all(CUT_SHORT) == []
    assert sum(len(trace["x"]) for trace in dashboard.plotted("dots")) == 598
    expect(dashboard.card("dots").locator('.caption [data-term="replica"]')).to_be_in_viewport()
    expect(page.locator("#tour-offer")).to_be_visible(visible=not large)


def test_a_stored_link_that_names_no_page_opens_the_rolling_view(dashboard):
    dashboard.page.goto(f"{dashboard.url}?s={encode_link(Scenario(seed=5))}")
    assert (dashboard.settle().address()["page"], dashboard.scenario().seed) == ("rolling", 5)


def test_the_mode_and_the_point_are_dragged_and_all_the_rest_follows(dashboard):
    page, mouse = dashboard.open("overview").page, dashboard.page.mouse
    assert middle(handle(dashboard, "domain")) == pytest.approx(on_polygon(dashboard, 6, 5.4), abs=2)
    frame = dashboard.card("domain").bounding_box()
    mouse.move(*middle(handle(dashboard, "domain")))
    mouse.down()
    for mode in [(6.9, 4), (5, 4.5)]:
        with dashboard.changing_scenario():
            mouse.move(*on_polygon(dashboard, *mode))
        found = dashboard.scenario().mode
        assert (found.v1, found.v2) == pytest.approx(mode, abs=0.04)
        assert ("breaks" in handle(dashboard, "domain").get_attribute("class")) == (mode[0] > 6.5)
        assert dashboard.card("domain").bounding_box() == frame
    mouse.up()
    on_slider = float(page.get_by_role("slider", name="V2").input_value())
    assert on_slider == pytest.approx(found.v2, abs=0.0251)  # it rests on its nearest step
    expect(handle(dashboard, "s-curve")).to_have_text(f"{found.v2:.2f}")

    mouse.move(*middle(handle(dashboard, "overview")))
    mouse.down()
    with dashboard.changing_scenario():
        mouse.move(*middle(page.locator(".drawing .switch").nth(1)))
    mouse.up()
    scenario = dashboard.scenario()
    assert scenario.at_m == pytest.approx(scenario.route.switches[1].from_m, abs=1)
    expect(handle(dashboard, "s-curve")).to_have_text(f"{found.v1:.2f}")
    for name in PLOTS[:3]:
        expect(dashboard.card(name).locator("h2")).to_contain_text(f"at {scenario.at_m:g} m")
    assert_dots_are_the_replicas(dashboard)


def test_the_keyboard_does_what_dragging_does_and_leads_to_the_full_page(dashboard):
    page = dashboard.open("overview", scenario=opening_scenario().replace(at_m=200)).page
    for card, keys in [
        ("overview", ["ArrowRight", "ArrowRight", "Shift+ArrowRight"]),
        ("s-curve", ["ArrowLeft"]),
        ("domain", ["ArrowLeft", "ArrowDown", "ArrowDown"]),
    ]:
        tab_to(page, handle(dashboard, card))
        with dashboard.changing_scenario():
            for key in keys:
                page.keyboard.press(key)
    assert dashboard.scenario() == Scenario(mode=Mode(v1=5.95, v2=5.25), at_m=212)
    assert_dots_are_the_replicas(dashboard)
    dashboard.card("s-curve").get_by_role("link").press("Enter")
    expect(dashboard.card("s-curves").locator("h2")).to_have_text("Speed at 212 m against V2")


def test_a_category_is_laid_over_every_plot_kept_in_the_link_and_exported(dashboard):
    light = dashboard.open("overview").page.get_by_role("button", name="L", exact=True)
    with dashboard.changing_scenario():
        light.click()
    dashboard.page.reload()
    dashboard.settle()
    expect(light).to_have_attribute("aria-pressed", "true")
    for name in PLOTS:
        assert {"T, over 72 t", "L, to 28 t"} <= {trace["name"] for trace in dashboard.plotted(name)}
    name, content = dashboard.export("overview", "svg")
    assert name == "hump-overview.svg" and b"(d)" in content and b"L, to 28 t" in content
    with dashboard.changing_scenario():
        light.click()
    assert dashboard.scenario() == opening_scenario()


def test_a_route_without_position_2_has_one_command_to_move(dashboard):
    dashboard.open(
        "overview", scenario=Scenario(hump=hump.example_hump("branched"), track=22, mode=Mode(v1=4))
    )
    with dashboard.changing_scenario():
        handle(dashboard, "domain").press("ArrowUp")
    assert dashboard.scenario().mode == Mode(v1=4.05)


@pytest.mark.parametrize("lang", LANGUAGES)
def test_on_a_phone_a_tap_moves_the_mode_and_explains_a_term(browser, server_url, lang):
    with browser.new_context(viewport=PHONE, has_touch=True, is_mobile=True) as phone:
        dashboard = Dashboard(phone.new_page(), server_url).open("overview", lang=lang)
        page = dashboard.page
        expect(dashboard.card("overview")).to_be_in_viewport(ratio=0.99)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert page.locator(".callouts p > *, .live h2").evaluate_all(CUT_SHORT) == []
        dashboard.card("domain").scroll_into_view_if_needed()
        with dashboard.changing_scenario():
            page.touchscreen.tap(*on_polygon(dashboard, 5, 4))
        mode = dashboard.scenario().mode
        assert (mode.v1, mode.v2) == pytest.approx((5, 4), abs=0.06)
        dashboard.card("domain").locator("h2 [data-term]").tap()
        expect(page.get_by_role("tooltip")).to_contain_text(say(Text("glossary.admissible_means"), lang))
        assert dashboard.faults == []


def test_a_term_is_explained_on_hover_and_on_focus_on_any_page(dashboard):
    page = dashboard.open("overview").page
    explanation = page.get_by_role("tooltip")
    dashboard.card("dots").locator('[data-term="replica"]').hover()
    expect(explanation).to_contain_text(say(Text("glossary.replica_means")))
    page.keyboard.press("Escape")
    expect(explanation).to_be_hidden()
    dashboard.go("modes")
    for target, term in [
        (page.get_by_label("Seed", exact=True), "seed"),
        (page.locator("h2 span[data-term]").last, None),
    ]:
        target.focus()
        page.keyboard.press("Shift+Tab")
        page.keyboard.press("Tab")
        key = term or target.get_attribute("data-term")
        expect(explanation).to_contain_text(say(Text(f"glossary.{key}_means")))


def test_the_tour_is_only_offered_stays_dismissed_and_can_be_reopened(dashboard):
    page = dashboard.open("overview", lang="uk").page
    tour, offer = page.locator("#tour"), page.locator("#tour-offer")
    expect(tour).to_be_hidden()
    offer.get_by_role("button", name="Ні, дякую").click()
    page.reload()
    dashboard.settle()
    expect(offer).to_be_hidden()
    dashboard.go("lessons").page.locator("#to-tour").press("Enter")
    for step in range(1, 6):
        expect(tour.get_by_role("heading")).to_contain_text(f"{step} з 5")
        expect(page.locator("[data-toured]")).to_be_in_viewport()
        if step == 2:
            check(page, "uk")
        page.keyboard.press("Enter")
    expect(tour).to_be_hidden()
    expect(page.locator("[data-toured]")).to_have_count(0)


def test_plots_without_a_replica_have_no_speeds_below_zero(dashboard):
    dashboard.open("overview", scenario=Scenario(cut=Cut(resistance_n_kn=12), at_m=690))
    for name in ("dots", "dots-histogram"):
        canvas = dashboard.card(name).locator(".canvas")
        assert not any(canvas.evaluate("plot => plot.data.map(trace => trace.x.bdata)"))
        assert canvas.evaluate("({_fullLayout: drawn}) => [drawn.xaxis.range[0], drawn.yaxis.range[0]]") == [
            0,
            0,
        ]


def test_a_finger_moves_a_slider_by_a_tap_or_a_drag_but_not_by_scrolling(browser, server_url):
    with browser.new_context(viewport=PHONE, has_touch=True, is_mobile=True) as phone:
        dashboard = Dashboard(phone.new_page(), server_url).open("overview")
        slider = dashboard.page.get_by_role("slider", name="V2", exact=True)
        screen = phone.new_cdp_session(dashboard.page)

        def swipe(right_px, up_px):
            """From a quarter of the way along, which is 2.25 of 9 m/s."""
            slider.evaluate("one => one.scrollIntoView({block: 'center'})")
            box = slider.bounding_box()
            x, y = box["x"] + box["width"] / 4, box["y"] + box["height"] / 2
            for step in range(6):
                point = {"x": x + right_px * step / 5, "y": y - up_px * step / 5}
                touch = {"type": "touchMove" if step else "touchStart", "touchPoints": [point]}
                screen.send("Input.dispatchTouchEvent", touch)
            dashboard.page.wait_for_timeout(200)  # or the page would glide on
            screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

        swipe(0, 100)
        expect(slider).to_have_value("5.4")
        assert dashboard.scenario().mode.v2 == 5.4
        with dashboard.changing_scenario():
            swipe(0, 0)
        assert dashboard.scenario().mode.v2 == pytest.approx(2.25, abs=0.3)
        with dashboard.changing_scenario():
            swipe(300, 0)
        expect(dashboard.page.get_by_label("Exit speed from position 2, m/s")).to_have_value("9")
