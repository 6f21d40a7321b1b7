"""Lessons and playback, as a lecturer uses them."""

import re

import pytest
from playwright.sync_api import expect

import hump
from hump.lessons import lessons
from hump.model import Cut, Mode, Scenario
from hump.rolling.series import Series

BRAKED = Scenario(mode=Mode(v1=6, v2=5.4))


@pytest.mark.parametrize(
    "name", [name for name, lesson in lessons().items() if lesson.view not in ("check", "humping")]
)
def test_one_click_opens_a_lesson_and_its_task_can_be_shown_and_undone(dashboard, name):
    lesson, page = lessons()[name], dashboard.open("lessons", scenario=Scenario(seed=9)).page
    with dashboard.changing_scenario():
        page.locator(f"#lesson-{name}").get_by_role("link").click()
    assert dashboard.address()["page"] == lesson.view and dashboard.scenario() == lesson.scenario
    assert ("pin" in dashboard.address()) == bool(lesson.pinned)
    expect(page.locator(".lesson h2")).to_contain_text(str(lesson.title))
    for link, scenario in (("Show me", lesson.tried), ("Start again", lesson.scenario)):
        with dashboard.changing_scenario():
            page.get_by_role("link", name=link).click()
        assert dashboard.scenario() == scenario
        expect(dashboard.card("notes")).to_contain_text(str(hump.roll(scenario).notes()[0]))
        shown = "" if scenario.mode.v2 == "free" else f"{scenario.mode.v2:g}"
        expect(page.get_by_label("Exit speed from position 2")).to_have_value(shown)
    with dashboard.changing_scenario():
        page.go_back()
    assert dashboard.scenario().seed == 9


def test_a_copied_link_opens_the_lesson_and_its_task_stays_in_sight(dashboard):
    page = dashboard.open("lessons", lang="uk").page
    page.context.grant_permissions(["clipboard-read"])
    page.locator("#lesson-winter").get_by_role("button").click()
    expect(dashboard.notice).to_contain_text("скопійовано")
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    assert dashboard.scenario() == lessons()["winter"].scenario
    with dashboard.changing_scenario():
        page.get_by_label("Вітер, м/с").fill("10")
    assert dashboard.scenario() == lessons()["winter"].tried
    dashboard.card("downloads").scroll_into_view_if_needed()
    expect(page.get_by_text("Збільште вітер до 10 м/с")).to_be_in_viewport()
    page.get_by_role("link", name="Закрити").click()
    expect(page.locator(".lesson")).to_have_count(0)
    assert dashboard.scenario() == lessons()["winter"].tried


def scrubber(dashboard, scenario, **keys):
    return dashboard.open("intervals", scenario=scenario, **keys).page.locator("hump-playback [name=time]")


def test_playback_waits_then_plays_and_pauses_by_keyboard_without_the_server(dashboard):
    time, page = scrubber(dashboard, BRAKED), dashboard.page
    start = time.input_value()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert start == time.get_attribute("min")
    page.context.set_offline(True)
    time.press("Space")
    expect(page.locator(".states")).to_contain_text(re.compile(r"runner ahead \d+ m"))
    page.get_by_role("button", name="Pause").press("Enter")
    paused_s = float(time.input_value())
    time.press("ArrowLeft")
    assert float(time.input_value()) == pytest.approx(paused_s - 1, abs=0.11)
    time.press("End")
    expect(page.locator(".states")).to_contain_text(re.compile("your cut (stopped|coupled)"))


def test_the_cut_is_where_the_model_has_it_and_of_its_true_length(dashboard):
    scenario = BRAKED.replace(cut=Cut(wagons=3))
    time, page = scrubber(dashboard, scenario), dashboard.page
    rolled = hump.roll(scenario)
    for at_m in (30, 70, 150, 260, 345):
        nominal = Series.of(scenario).nominal.roll(rolled.commands_m_s, [at_m])
        time.fill(f"{round(float(nominal.time_s[0, 0, 0]), 1):g}")
        metres, speed = re.search(
            r"your cut (\d+) m, ([\d.]+)", page.locator(".states").inner_text()
        ).groups()
        assert int(metres) == pytest.approx(at_m, abs=1)
        assert float(speed) == pytest.approx(nominal.speed_m_s[0, 0, 0], abs=0.1)
        if at_m == 150:  # its axles span 38 m: it is on position 2, and has left switch 2
            expect(page.locator(".under-rail.retarder-2.occupied")).to_have_count(2)
            expect(page.locator(".under-rail.switch-4.occupied")).to_have_count(0)
    width = "shape => shape.getBBox().width"
    metre_px = page.locator(".under-rail.switch-5").evaluate(width) / 11.4
    own = page.locator('.cut[style*="0072b2"]')
    assert own.evaluate(width) / metre_px == pytest.approx(3 * 13.92, abs=1.2)  # less the couplers
    expect(page.locator(".ghost")).to_have_count(8)


def test_a_non_separation_shows_and_the_clock_outlasts_a_change_of_mode(dashboard):
    lesson = lessons()["switches"]
    time, page = scrubber(dashboard, lesson.scenario, lang="uk"), dashboard.page
    cleared_s = hump.roll(lesson.scenario, [214 + 11.4 + 10.5]).points[0].time_s.nominal
    time.fill(str(round(cleared_s) + 1))
    expect(page.locator("li.clash")).to_have_text("Нерозділення: бігун позаду, стрілка 5")
    expect(page.locator(".under-rail.switch-5.clash")).to_have_count(1)
    with dashboard.changing_scenario():
        page.get_by_label("Швидкість виходу з ГП2").fill("5,4")
    expect(page.locator("hump-playback .clash")).to_have_count(0)
    expect(page.locator(".clock")).to_have_text(f"{round(cleared_s) + 1},0 с")
