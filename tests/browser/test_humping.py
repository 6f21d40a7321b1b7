"""The Humping page, as a lecturer and a yard engineer use it."""

import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect

import hump
from hump.files.train.train_file import read_train
from hump.lessons import lessons
from tests.browser.test_tutorial import keep

# Two cuts for one track, and the heavy one is the better runner.
TRAIN = b"track,type,wagons,mass_t\n16,gondola,1,24\n3,tank,3,60\n16,gondola,2,85\n"


def ready(page):
    page.locator("#humping-out:not(.outdated) hump-yard canvas").wait_for()


def tile(page, figure):
    return page.locator(f'[data-figure="{figure}"] b')


def shows(page, result):
    expect(tile(page, "windows_m")).to_have_text(f"{result.per_humping['windows_m'].mean:,.0f}")
    ready(page)


@pytest.fixture
def train():
    return read_train(TRAIN).train


@pytest.fixture
def page(dashboard):
    """With the short train, and 50 humpings."""
    page = dashboard.open("humping").page
    dashboard.upload("humping-first-file", "train.csv", TRAIN)
    expect(page.locator("#humping-trains")).to_contain_text("Wagons: 6; cuts: 3")
    page.get_by_label("Humpings", exact=True).fill("50")
    page.keyboard.press("Enter")
    expect(page.locator("#humping-heading")).to_contain_text("humpings: 50")
    ready(page)
    return page


def test_the_first_screen_has_the_totals_and_the_whole_plan(dashboard):
    dashboard.page.set_viewport_size({"width": 1366, "height": 768})
    ready(page := dashboard.open("humping").page)
    expect(page.locator("hump-yard .chosen")).to_be_in_viewport(ratio=1)
    expect(tile(page, "wagons_per_h")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    keep(page.screenshot(), "humping", "en")


@pytest.mark.parametrize("width", [360, 1280])
def test_the_ukrainian_titles_of_stacked_axes_keep_apart(dashboard, width):
    dashboard.page.set_viewport_size({"width": width, "height": 720})
    dashboard.open("humping", lang="uk")
    for name, panels in {"trade": 2, "controls": 3, "cut-risks": 4}.items():
        titles = dashboard.card(name).locator('.infolayer text[class^="y"][class$="title"]')
        expect(titles).to_have_count(panels)
        boxes = titles.evaluate_all("all => all.map((title) => title.getBoundingClientRect().toJSON())")
        gaps = [lower["top"] - upper["bottom"] for upper, lower in pairwise(boxes)]
        assert min(gaps) > 3, name


def test_the_totals_stand_in_one_line(dashboard):
    ready(page := dashboard.open("humping").page)
    assert len({number.bounding_box()["y"] for number in page.locator("[data-figure] b").all()}) == 1


def test_an_opened_table_of_tracks_outlasts_a_reload(dashboard, page):
    dashboard.upload("humping-occupation-file", "tracks.csv", b"track,aim_point_m\n16,480.5\n")
    expect(page.get_by_label("Track; aim point, m")).to_have_value("16; 480.5")
    dashboard.rest().page.reload()
    expect(page.get_by_label("Track; aim point, m")).to_have_value("16; 480.5")


def test_the_worst_humping_plays_offline_and_its_events_lead_to_their_cuts(dashboard, page, train):
    result = hump.simulate_humping(train, humpings=50)
    shows(page, result)
    page.get_by_text("Worst", exact=True).click()
    worst = result.replay("worst")
    expect(page.locator("#humping-played")).to_contain_text(str(worst.number))
    events = [event for event in worst.events if event.kind != "braking"]
    expect(rows := page.locator("[data-event]")).to_have_count(len(events))
    dashboard.plotted("trade")
    dashboard.rest().page.context.set_offline(True)

    rows.first.press("End")
    last, time = events[-1], page.locator("hump-yard [name=time]")
    expect(rows.last).to_be_focused()
    expect(rows.last).to_contain_text(f"{last.speed_m_s:.2f} m/s")
    assert float(time.input_value()) == pytest.approx(last.time_s, abs=0.06)
    expect(page.locator(".chosen b")).to_have_text([f"Cut {cut}" for cut in (last.cut, last.other) if cut])
    drawn_m = page.locator("hump-yard").evaluate(
        "yard => yard.film.cuts.map((cut) => humpYard.place(yard.film, cut, 70).at)"
    )
    assert drawn_m == pytest.approx([float(cut.motion.place_m(70)) for cut in worst.cuts], abs=0.5)
    page.get_by_role("button", name="In the table").first.click()
    expect(page.locator("tr.picked td").first).to_have_text(str(last.cut))

    time.press("Home")
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".clock")).to_have_text(re.compile(r"^\d"))  # it starts before zero
    expect(rows.last).to_have_class("later")


def test_what_if_and_inputs_give_the_librarys_figures_and_outlast_back_and_a_reload(dashboard, page, train):
    page.get_by_role("button", name="Copy", exact=True).click()
    page.get_by_label("Track; aim point, m").fill("16; 520,5")
    page.get_by_role("slider", name="Humping speed").press("ArrowRight")
    page.get_by_label("With measured resistance").check()
    asked = {"humpings": 50, "occupation": {16: 520.5}, "control": "measured", "humping_speed_m_s": 1.8}
    result = hump.simulate_humping([train, train], keep_plan=True, **asked)
    shows(page, result)
    dashboard.go("lessons")
    page.go_back()
    page.reload()
    expect(page.locator("#humping-trains li")).to_have_count(2)
    expect(page.get_by_label("Track; aim point, m")).to_have_value("16; 520,5")
    shows(page, result)

    with dashboard.changing_scenario():
        page.get_by_role("button", name="Plan for this speed").click()
    assert dashboard.scenario().hump.humping_speed_m_s == 1.8
    page.get_by_role("slider", name="Humping speed").press("ArrowRight")
    expect(page.locator("#humping-speed-shown")).to_have_text("1.9 m/s")
    page.reload()
    expect(page.locator("#humping-speed-shown")).to_have_text("1.9 m/s")


@pytest.mark.parametrize(("label", "text"), [("Track; aim point, m", "16; 480"), ("Humpings", "70")])
def test_text_that_is_still_being_typed_outlasts_a_reload(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.reload()
    expect(page.get_by_label(label, exact=True)).to_have_value(text)


def test_a_long_run_is_found_after_a_reload_and_cancelled(dashboard, page):
    running = "hump.tab.get('jobs').find(([name]) => name === 'humping')?.[1].id"
    # Its end is kept from the page, so that the test does not race it.
    going = {"state": "running", "share": 0.5, "text": "Humping"}
    page.route(
        "**/api/job",
        lambda route: (
            route.fallback() if route.request.post_data_json.get("cancel") else route.fulfill(json=going)
        ),
    )
    page.get_by_label("Humpings", exact=True).fill("60")
    page.keyboard.press("Enter")
    run = page.wait_for_function(running).json_value()
    page.reload()
    page.locator(".outdated hump-yard").wait_for()
    assert dashboard.rest().page.evaluate(running) == run
    page.locator('[data-job="humping"]').get_by_role("button", name="Cancel").click()
    expect(page.locator("#humping-state")).to_contain_text("earlier settings")
    page.get_by_role("button", name="Run again").wait_for()
    page.unroute_all()
    page.get_by_role("button", name="Run again").click()
    expect(page.locator("#humping-heading")).to_contain_text("humpings: 60")


def test_the_lesson_shows_what_it_quotes_and_leaves_the_users_train_alone(dashboard, page):
    quoted = lessons()["control"].quoted
    dashboard.go("lessons").page.locator("#lesson-control").get_by_role("link").click()
    expect(tile(page, "windows_m")).to_have_text(f"{quoted['windows_before']:,.0f}")
    page.get_by_role("link", name="Show me").click()
    expect(page.get_by_label("With measured resistance")).to_be_checked()
    expect(tile(page, "windows_m")).to_have_text(f"{quoted['windows_after']:,.0f}")
    page.get_by_role("link", name="Close").click()
    expect(page.locator("#humping-heading")).to_contain_text("humpings: 50")
    expect(page.locator("#humping-trains")).to_contain_text("Wagons: 6; cuts: 3")
    expect(page.get_by_label("By free length")).to_be_checked()
