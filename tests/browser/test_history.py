"""Back, Forward and a reload lose no edit. Most are left at once here, before the pause in typing."""

from playwright.sync_api import expect

from hump.files.station.station_file import write_station
from hump.model import Scenario
from tests.station.stations import queue


def travel(dashboard, move):
    before = dashboard.page.locator("main > div").get_attribute("id")
    move()
    dashboard.page.locator(f'main > div:not([id="{before}"])').wait_for(state="attached")
    dashboard.settle()


def test_the_hump_its_undo_and_the_language_stay_but_a_link_shows_its_own(dashboard):
    page = dashboard.open("lessons").go("hump").go("uk").go("projector").page
    speed, aim = page.locator("[name=humping_speed]"), page.locator("[name=aim_point]")
    link = page.url
    speed.fill("2,1")
    travel(dashboard, page.go_back)
    assert [dashboard.address()[key] for key in ("page", "lang", "large")] == ["lessons", "uk", "1"]
    assert dashboard.scenario().hump.humping_speed_m_s == 2.1
    travel(dashboard, page.go_forward)
    expect(speed).to_have_value("2,1")
    aim.fill("6oo")
    page.reload()
    expect(aim).to_have_value("6oo")
    page.goto(link)
    expect(speed).to_have_value("1,7")
    expect(aim).to_have_value("700")
    expect(page.locator("[data-action=undo]")).to_be_disabled()
    page.go_back()
    expect(aim).to_have_value("6oo")
    page.locator("[data-action=undo]").click()
    expect(aim).to_have_value("700")
    page.locator("[data-action=undo]").click()
    expect(speed).to_have_value("1,7")


def test_the_controls_keep_what_was_typed_valid_or_not(dashboard):
    page = dashboard.open("lessons", scenario=Scenario(seed=9)).go("rolling").page
    wind, seed = page.get_by_label("Wind, m/s"), page.get_by_label("Seed")
    wind.fill("99")
    expect(wind).to_have_attribute("aria-invalid", "true")
    seed.fill("12")
    travel(dashboard, page.go_back)
    assert dashboard.scenario().seed == 12
    travel(dashboard, page.go_forward)
    expect(wind).to_have_value("99")
    seed.fill("13")
    page.reload()
    expect(wind).to_have_attribute("aria-invalid", "true")
    expect(seed).to_have_value("13")
    with dashboard.settle().changing_scenario():
        wind.fill("9")
    assert (dashboard.scenario().seed, dashboard.scenario().weather.wind_m_s) == (13, 9)


def test_the_train_keeps_an_open_cell_and_a_half_typed_condition(dashboard):
    page = dashboard.open("lessons").go("train").page
    cell = page.locator('#train-grid [row-index="0"] [col-id="mass_t"]')
    page.locator("#train-wind_m_s").fill("3,,")
    for text, moves in (("6x", [page.reload]), ("7x", [page.go_back, page.go_forward])):
        page.locator("#train-editor").evaluate("part => (part.open = true)")
        page.locator("#train-pasted").fill(f"3;tank;{text}")
        cell.click()
        cell.locator("input").fill(text)
        for move in moves:
            travel(dashboard, move)
        expect(cell).to_have_text(text)
        expect(page.locator("#train-pasted")).to_have_value(f"3;tank;{text}")
        expect(page.locator("#train-wind_m_s")).to_have_value("3,,")


def test_keys_typed_during_an_upload_stay_in_the_station_form(dashboard):
    page, held = dashboard.open("station").page, []
    seed = page.get_by_role("textbox", name="seed", exact=True)
    seed.wait_for()

    def hold_the_upload(route):
        held.append(route) if "base64," in route.request.post_data else route.continue_()

    page.route("**/_dash-update-component*", hold_the_upload)
    with page.expect_request(lambda request: "base64," in (request.post_data or "")):
        dashboard.upload("station-open-file", "mine.toml", write_station(queue(name="Mine")).encode())
    seed.fill("4")
    held[0].continue_()
    expect(page.locator("#station-heading")).to_have_text("Mine")
    expect(seed).to_have_value("4")
    page.keyboard.type("2")
    expect(seed).to_have_value("42")
    dashboard.rest().page.reload()
    expect(seed).to_have_value("42")
