"""The four views, as a user meets them. Expected numbers come from the Python API."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import hump
from hump import Cut, Mode, Scenario
from layouts.views.contents import VIEWS

HALF_A_STEP_M_S = 0.0251  # a slider rests on its nearest step


def field(dashboard, label):
    return dashboard.page.get_by_role("textbox", name=label, exact=True)


def speed_field(dashboard, position):
    return field(dashboard, f"Exit speed from position {position}, m/s")


def slider(dashboard, name):
    return dashboard.page.get_by_role("slider", name=name, exact=True)


def press(dashboard, name, group=None):
    within = dashboard.page.get_by_role("group", name=group, exact=True) if group else dashboard.page
    with dashboard.changing_scenario():
        within.get_by_role("button", name=name, exact=True).click()


def type_in(dashboard, box, text):
    with dashboard.changing_scenario():
        box.fill(text)


def drawn(dashboard, name="scatter"):
    return str(dashboard.plotted(name))


def assert_shows_its_scenario(dashboard):
    """The mean speed on screen ends at the mean coupling speed of the scenario in the address bar."""
    expected = hump.roll(dashboard.scenario()).coupling_m_s.mean
    mean = next(trace for trace in dashboard.plotted("scatter") if trace["name"] == "mean")
    assert mean["y"][-1] == pytest.approx(expected, abs=1e-4)


def test_it_opens_on_an_admissible_mode_where_each_slider_changes_the_plots(dashboard):
    expect(dashboard.open().card("notes")).to_contain_text("Admissible")
    expect(dashboard.page.get_by_text("illustrative", exact=True)).to_be_in_viewport()
    expect(dashboard.page.get_by_text("not certified")).to_be_in_viewport()
    for name in ("V1", "V2", "V3"):
        before = drawn(dashboard)
        with dashboard.changing_scenario():
            slider(dashboard, name).press("ArrowLeft")
        assert drawn(dashboard) != before
        assert_shows_its_scenario(dashboard)
    assert (dashboard.scenario().mode.v1, dashboard.scenario().mode.v2) == (5.95, 5.35)
    expect(speed_field(dashboard, 1)).to_have_value("5.95")


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_has_its_plots_and_follows_a_slider(dashboard, view):
    dashboard.open(view)
    moving = [name for name in VIEWS[view].figures if name != "profile" and not name.startswith("s-curves")]
    before = {name: drawn(dashboard, name) for name in moving}
    verdict = dashboard.card("notes").inner_text()
    with dashboard.changing_scenario():
        slider(dashboard, "V2").press("End")
    assert [name for name in moving if drawn(dashboard, name) == before[name]] == []
    assert dashboard.card("notes").inner_text() != verdict
    assert dashboard.page.locator(".canvas").count() == len(VIEWS[view].figures)


def test_the_present_command_moves_over_s_curves_that_are_not_drawn_again(dashboard):
    canvas = dashboard.open("s-curves").card("s-curves").locator(".canvas")
    rule = canvas.locator(".loose-rule")
    reading = """plot => plot._fullLayout.xaxis.p2d(
        parseFloat(plot.querySelector(".loose-rule").style.left) - plot._fullLayout.xaxis._offset)"""
    canvas.evaluate("plot => { plot.addEventListener('plotted', () => { plot.redrawn = true }) }")
    with dashboard.changing_scenario():
        slider(dashboard, "V1").press("ArrowLeft")
    assert canvas.evaluate(reading) == pytest.approx(5.95, abs=0.01)
    assert not canvas.evaluate("plot => plot.redrawn")
    canvas.evaluate("plot => Plotly.relayout(plot, {'xaxis.range': [5, 6]}).then(() => {})")
    assert canvas.evaluate(reading) == pytest.approx(5.95, abs=0.01)
    dashboard.card("s-curves").get_by_role("button", name="present command").click()
    expect(rule).to_have_count(0)


def test_a_drag_redraws_on_its_way_and_ends_on_its_last_value(dashboard):
    page, box = dashboard.page, slider(dashboard.open(), "V2").bounding_box()
    x, y = box["x"] + box["width"] * 5.4 / 9, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    with dashboard.changing_scenario():
        page.mouse.down()
        page.mouse.move(x - 20, y)
    page.mouse.move(x + 400, y, steps=40)
    page.mouse.up()
    expect(speed_field(dashboard, 2)).to_have_value("9")
    expect(slider(dashboard, "V2")).to_have_value("9")
    assert dashboard.scenario().mode == Mode(v1=6, v2=9)
    assert_shows_its_scenario(dashboard)


def test_a_late_answer_never_replaces_a_newer_one(dashboard):
    held = []
    dashboard.open().page.route("**/api/view", lambda route: held.append(route), times=1)
    with dashboard.page.expect_request("**/api/view"):
        slider(dashboard, "V1").press("ArrowLeft")
    for _ in range(3):
        slider(dashboard, "V1").press("ArrowLeft")
    held[0].continue_()
    expect(speed_field(dashboard, 1)).to_have_value("5.8")
    assert dashboard.scenario().mode.v1 == 5.8
    assert_shows_its_scenario(dashboard)


@pytest.mark.parametrize("scrolled", [True, False])
def test_a_table_out_of_sight_follows_when_it_comes_into_sight_or_after_a_pause(dashboard, scrolled):
    page, table = dashboard.page, dashboard.card("table-arrival")
    if scrolled:  # no pause ever ends
        page.add_init_script(
            "{const set = setTimeout; setTimeout = (f, ms) => set(f, ms >= 2000 ? 1e9 : ms)}"
        )
    dashboard.open()
    with page.expect_response("**/api/view") as first:
        slider(dashboard, "V2").press("Home")
    assert {"name": "table-arrival", "later": True} in first.value.json()["blocks"]
    if scrolled:
        expect(table).to_have_attribute("aria-busy", "true")
        table.scroll_into_view_if_needed()
    expect(table).to_contain_text(f"{hump.roll(Scenario(mode=Mode(v1=6, v2=0))).window_m.nominal:.2f}")
    expect(page.locator("[data-view] > [aria-busy]")).to_have_count(0)


def test_a_decimal_comma_is_a_decimal_point(dashboard):
    with dashboard.open().changing_scenario():
        speed_field(dashboard, 3).press_sequentially("1,5")
    expect(slider(dashboard, "V3")).to_have_value("1.5")
    expect(speed_field(dashboard, 3)).to_have_value("1,5")
    assert dashboard.scenario().mode.v3 == 1.5


def test_every_control_reaches_the_scenario_and_the_plots(dashboard):
    dashboard.open()
    typed = {"Wagons": "2", "Wind, m/s": "4,5", "Angle, degrees": "30", "Temperature, °C": "-10"}
    typed |= {"Snow, N/kN": "0,2", "Replicas": "700", "Seed": "5", "Band, ± σ": "2"}
    for label, text in typed.items():
        before = drawn(dashboard)
        type_in(dashboard, field(dashboard, label), text)
        assert drawn(dashboard) != before, label
    for label, option in {"Category": "S, 44–60 t", "Type": "tank", "Pair 1": "2", "Pair 2": "4"}.items():
        with dashboard.changing_scenario():
            field(dashboard, label).click()
            dashboard.page.get_by_role("option", name=option, exact=True).click()
    type_in(dashboard, field(dashboard, "Look at, m"), "200")
    press(dashboard, "free", "position 1")
    assert dashboard.scenario() == Scenario(
        cut=Cut(category="S", type="tank", wagons=2),
        weather=hump.Weather(wind_m_s=4.5, wind_angle_deg=30, temperature_c=-10, snow_n_kn=0.2),
        mode=Mode(v2=5.4),
        switches=(2, 4),
        replicas=700,
        seed=5,
        at_m=200,
        band_sigmas=2,
    )
    assert_shows_its_scenario(dashboard)


def test_a_design_runner_shows_its_resistance_which_can_be_cleared(dashboard):
    press(dashboard.open(), "very bad")
    expect(field(dashboard, "Resistance, N/kN")).to_have_value("4.5")
    expect(field(dashboard, "Category")).to_have_value(re.compile("^L,"))
    type_in(dashboard, field(dashboard, "Resistance, N/kN"), "")
    assert dashboard.scenario().cut == Cut(mass_t=22)


@pytest.mark.parametrize(
    ("label", "text", "said"),
    [("Replicas", "100001", "100,000"), ("Wagons", "60", "too long"), ("Wind, m/s", "gale", "0 to 30")],
)
def test_bad_input_marks_its_field_and_loses_nothing(dashboard, label, text, said):
    before, scenario = drawn(dashboard.open()), dashboard.scenario()
    field(dashboard, label).fill(text)
    expect(dashboard.page.locator(".mantine-InputWrapper-error")).to_contain_text(said)
    assert (drawn(dashboard), dashboard.scenario()) == (before, scenario)
    with dashboard.changing_scenario():
        slider(dashboard, "V1").press("ArrowLeft")
    expect(field(dashboard, label)).to_have_value(text)
    expect(field(dashboard, label)).to_have_attribute("aria-invalid", "true")
    type_in(dashboard, field(dashboard, label), "3")
    expect(dashboard.page.locator(".mantine-InputWrapper-error")).to_have_count(0)


@pytest.mark.parametrize(("view", "plot"), [("modes", "domain"), ("intervals", "interval-map")])
def test_a_click_anywhere_sets_both_speeds(dashboard, view, plot):
    dashboard.open(view)
    for v1, v2 in [(4.0, 3.5), (6.2, 6.0)]:  # inside the polygon, and outside it
        with dashboard.changing_scenario():
            dashboard.click_plot(plot, v1, v2)
        mode = dashboard.scenario().mode
        assert (mode.v1, mode.v2) == pytest.approx((v1, v2), abs=0.05)
        assert float(slider(dashboard, "V1").input_value()) == pytest.approx(mode.v1, abs=HALF_A_STEP_M_S)
    expect(dashboard.card("notes")).to_contain_text("Not admissible")


def test_one_click_picks_a_named_mode(dashboard):
    scenario = dashboard.open("modes").scenario()
    polygon = hump.domain(scenario)
    named = {"slow": polygon.slow, "fast": polygon.fast, "slow-rational": polygon.slow_rational}
    for name, mode in (named | {"best": hump.group(scenario).best}).items():
        press(dashboard, name)
        assert dashboard.scenario().mode == Mode(v1=mode.v1, v2=mode.v2)
        expect(dashboard.card("notes")).to_contain_text("Admissible")


@pytest.mark.parametrize("view", VIEWS)
def test_a_series_that_stalls_is_a_result(dashboard, view):
    dashboard.open(view, scenario=Scenario(cut=Cut(mass_t=22, resistance_n_kn=20)))
    expect(dashboard.card("notes")).to_contain_text("598 of 598")
    dashboard.page.get_by_role("button", name="fast", exact=True).click()
    expect(dashboard.notice).to_contain_text("no admissible mode")


def test_zoom_outlasts_a_redraw(dashboard):
    canvas = dashboard.open().card("scatter").locator(".canvas")
    box, mouse = canvas.locator(".nsewdrag").nth(1).bounding_box(), dashboard.page.mouse
    mouse.move(box["x"] + 100, box["y"] + 20)
    mouse.down()
    mouse.move(box["x"] + 300, box["y"] + 90, steps=5)
    mouse.up()
    dashboard.page.wait_for_function(
        "plot => plot._fullLayout.xaxis.range[1] < 250", arg=canvas.element_handle()
    )
    zoomed = canvas.evaluate("plot => plot._fullLayout.xaxis.range")
    with dashboard.changing_scenario():
        slider(dashboard, "V1").press("ArrowLeft")
    assert np.allclose(canvas.evaluate("plot => plot._fullLayout.xaxis.range"), zoomed)


def test_a_pinned_scenario_is_on_every_plot_and_in_the_link(dashboard):
    dashboard.open().page.get_by_role("button", name="Pin to compare").click()
    type_in(dashboard, field(dashboard, "Wind, m/s"), "7")
    expect(dashboard.card("table-input-differences").locator("tbody tr")).to_have_text(
        [re.compile("wind.*07$")]
    )
    dashboard.page.reload()
    for view in reversed(VIEWS):
        dashboard.settle().go(view)
        for name in VIEWS[view].figures:
            assert any("(pinned)" in trace["name"] for trace in dashboard.plotted(name)), name
        expect(dashboard.card("table-result-differences")).to_be_visible()
    press(dashboard, "Swap")
    expect(field(dashboard, "Wind, m/s")).to_have_value("0")
    dashboard.page.get_by_role("button", name="Unpin").click()
    expect(dashboard.card("table-input-differences")).to_have_count(0)
    assert "pinned" not in drawn(dashboard)


def test_the_language_is_in_the_link(dashboard):
    dashboard.open().go("uk").page.reload()
    dashboard.settle()
    assert dashboard.page.locator("html").get_attribute("lang") == "uk"
    expect(dashboard.page.get_by_label("Швидкість виходу з ГП2, м/с")).to_have_value("5,4")


def test_projector_mode_enlarges_the_page_and_the_plots(dashboard):
    def sizes():
        return [
            part.first.evaluate("text => parseFloat(getComputedStyle(text).fontSize)")
            for part in (dashboard.card("notes"), dashboard.page.locator(".xtick text"))
        ]

    dashboard.open()
    usual = sizes()
    dashboard.go("projector")
    assert min(np.divide(sizes(), usual)) > 1.25


def test_the_legend_hides_a_series_until_it_is_pressed_again(dashboard):
    entry = dashboard.open().card("scatter").get_by_role("button", name="nominal roll")
    lines = dashboard.card("scatter").locator(".scatterlayer .trace")
    count = lines.count()
    entry.press("Enter")
    with dashboard.changing_scenario():
        slider(dashboard, "V1").press("ArrowLeft")
    expect(lines).to_have_count(count - 2)  # of speed, and of time
    entry.press("Enter")
    expect(lines).to_have_count(count)


def test_a_track_without_position_1_has_an_interval_to_click_and_the_control_comes_back(dashboard):
    def choose(track):
        with dashboard.changing_scenario():
            field(dashboard, "Track").click()
            dashboard.page.get_by_role("option", name=track, exact=True).click()

    dashboard.open("modes", scenario=Scenario(hump=hump.example_hump("branched"), mode=Mode(v1=6, v2=5)))
    choose("1")
    expect(speed_field(dashboard, 1)).to_be_disabled()
    expect(dashboard.notice).to_contain_text("no position 1")
    with dashboard.changing_scenario():
        dashboard.click_plot("domain", 3, 0.5)
    assert dict(dashboard.scenario().mode) == {"v1": "free", "v2": pytest.approx(3, abs=0.03), "v3": "aim"}
    choose("11")
    expect(speed_field(dashboard, 1)).to_be_enabled()
    expect(field(dashboard, "Pair 2")).to_have_value("5 “209”")


def test_an_old_value_that_a_field_hands_back_late_is_no_edit(dashboard):
    with dashboard.open().changing_scenario():
        slider(dashboard, "V1").press("ArrowLeft")
    expect(speed_field(dashboard, 1)).to_have_value("5.95")
    dashboard.rest().page.evaluate("hump.set({control: 'v1'}, {value: '6'})")
    with dashboard.changing_scenario():
        slider(dashboard, "V2").press("ArrowLeft")
    expect(speed_field(dashboard, 1)).to_have_value("5.95")
    assert dashboard.scenario().mode == Mode(v1=5.95, v2=5.35)


def test_an_old_value_does_not_stay_in_a_field_that_hands_it_back_before_dash_tells_of_either(dashboard):
    dashboard.open().page.evaluate(
        """() => {
            const [set, instead] = [hump.set, [null, {value: "5.95"}]];
            hump.set = (id, props) => {
                const told = id.control === "v1" && props.value && instead.length ? instead.shift() : props;
                if (told) set(id, told);
            };
        }"""
    )
    for _ in range(2):
        with dashboard.changing_scenario():
            slider(dashboard, "V1").press("ArrowLeft")
    expect(speed_field(dashboard, 1)).to_have_value("5.9")
