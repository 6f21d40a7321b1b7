"""The Train page, as a yard engineer uses it."""

import csv
import io
import re
import shlex
from zipfile import ZipFile

import openpyxl
import pytest
from playwright.sync_api import expect
from pytest import approx

import hump
from hump.cli import main
from hump.files.train.train_file import read_train
from hump.trains.timeline import passages
from tests.files.books import workbook
from tests.files.telegrams import TABLE, TELEGRAM, Car, numbered, telegram

PASTED = "Колія\tРід\tМаса, т\tПримітка\n1\tпв\t60,5\t\n2\tпв\t60\tx\n20\tцс\t80\t\n"
TRAIN = read_train(PASTED).train


@pytest.fixture
def tab(dashboard):
    dashboard.open("train")
    expect(verdict(dashboard)).to_contain_text("The plan is safe")
    return dashboard


def verdict(tab):
    return tab.page.locator("#train-top .notes")


def reading(tab):
    return tab.page.locator("#train-reading")


def rows(tab, table="plan"):
    return tab.card(f"table-{table}").locator("tbody tr")


def cell(tab, row, column):
    return tab.page.locator(f'#train-grid [row-index="{row - 1}"] [col-id="{column}"]')


def type_into(tab, row, column, text):
    cell(tab, row, column).click()
    cell(tab, row, column).locator("input").fill(text)
    tab.page.keyboard.press("Enter")


def paste(tab, text=PASTED):
    tab.page.locator("#train-pasted").fill(text)
    tab.page.locator("#train-read").click()


def plan_pasted(tab):
    paste(tab)
    expect(reading(tab)).to_contain_text("Wagons: 3; cuts: 3; total mass: 200.5 t")
    tab.page.locator("#train-run").click()
    expect(rows(tab)).to_have_count(3)
    expect(tab.page.locator("#train-cut")).to_have_value(re.compile("^1: track 1,"))


def saved_modes(tab):
    content = tab.download(tab.card("table-plan").locator('[data-format="csv"]'))[1]
    table = csv.DictReader(content.decode("utf-8-sig").splitlines())
    return [[float(row[f"V{position}, m/s"]) for position in (1, 2, 3)] for row in table]


def modes_of(plan):
    return [cut.speeds_m_s.tolist() for cut in plan.cuts]


def test_it_opens_on_a_finished_example(tab):
    expect(reading(tab)).to_contain_text("illustrative")
    expect(rows(tab)).to_have_count(25)
    assert {"leading axle", "switch occupied"} <= {trace["name"] for trace in tab.plotted("train-diagram")}
    assert "time required" in {trace["name"] for trace in tab.plotted("train-intervals")}
    scrubber = tab.card("playback-train").get_by_role("slider")
    before = scrubber.input_value()
    tab.card("playback-train").get_by_role("button", name="Play").click()
    expect(scrubber).not_to_have_value(before)


def test_a_pasted_list_is_planned_as_by_the_api_and_exported(tab):
    paste(tab)
    expect(reading(tab)).to_contain_text("Примітка")
    expect(tab.page.locator("#train-stale")).to_contain_text("have changed")
    tab.page.locator("#train-humping_speed_m_s").fill("1,5")
    plan_pasted(tab)
    expect(tab.page.locator("#train-stale")).to_be_hidden()
    assert tab.scenario().hump.humping_speed_m_s == 1.5
    expected = modes_of(hump.plan_train(TRAIN, tab.scenario()))
    assert saved_modes(tab) == expected
    book = tab.download(tab.card("table-plan").locator('[data-format="xlsx"]'))[1]
    saved = [list(row[4:7]) for row in openpyxl.load_workbook(io.BytesIO(book)).active.values][1:]
    assert saved == [pytest.approx(mode, rel=1e-15) for mode in expected]
    assert tab.export("train-diagram", "pdf")[1].startswith(b"%PDF")


def test_bad_input_names_its_row_and_loses_nothing(tab):
    tab.upload("train-file", "list.xlsx", workbook([["путь", "род", "вес"], [3, "пв", 80], [4, "кр", 80000]]))
    expect(tab.notice).to_contain_text("row 3")
    paste(tab, "track,type,mass_t\n99,tank,50")
    expect(tab.page.locator(".mantine-InputWrapper-error")).to_contain_text("Row 2")
    expect(tab.page.locator("#train-pasted")).to_have_value(re.compile("99"))
    expect(reading(tab)).to_contain_text("cuts: 25")
    expect(rows(tab)).to_have_count(25)
    tab.upload("train-file", "list.xlsx", workbook([["путь", "род", "вес"], [3, "пв", 80], [4, "кр", 80]]))
    expect(reading(tab)).to_contain_text("Wagons: 2")
    tab.page.locator("#train-replicas").fill("many")
    tab.page.locator("#train-run").click()
    expect(tab.page.locator("#train-replicas")).to_have_attribute("aria-invalid", "true")
    expect(rows(tab)).to_have_count(25)


def test_the_list_is_edited_in_its_table(tab):
    paste(tab)
    expect(reading(tab)).to_contain_text("Wagons: 3")
    tab.page.locator("#train-editor summary").click()
    type_into(tab, 2, "mass_t", "8")
    expect(reading(tab)).to_contain_text("row 2")
    expect(cell(tab, 2, "mass_t")).to_have_css("background-color", "rgb(255, 228, 209)")
    type_into(tab, 2, "mass_t", "70,25")
    type_into(tab, 1, "number", "<b>007</b>")
    tab.page.locator("#train-add").click()
    expect(reading(tab)).to_contain_text("Wagons: 4; cuts: 3; total mass: 290.8 t")
    cell(tab, 3, "do_not_hump").locator("input").click()
    tab.page.locator('#train-grid [row-index="1"] .ag-selection-checkbox input').click()
    tab.page.locator("#train-remove").click()
    expect(reading(tab)).to_contain_text("Wagons: 3; cuts: 2; total mass: 220.5 t")
    wagons = read_train(tab.download(tab.page.locator("#train-save"))[1]).train.wagons
    assert [(w.number, w.do_not_hump) for w in wagons] == [("<b>007</b>", False), ("", True), ("", False)]
    tab.page.locator("#train-run").click()
    expect(rows(tab, "not_humped")).to_have_count(1)
    expect(rows(tab).first).to_contain_text("<b>007</b>")


def test_the_list_and_its_plan_outlast_a_reload_a_language_and_another_page(tab):
    plan_pasted(tab)
    tab.page.locator("#train-editor summary").click()
    type_into(tab, 3, "mass_t", "8O")
    expect(reading(tab)).to_contain_text("8O")
    tab.go("uk")
    expect(reading(tab)).to_contain_text("рядок 3")
    expect(verdict(tab)).to_contain_text("План безпечний")
    tab.go("rolling").go("train").page.reload()
    expect(cell(tab, 3, "mass_t")).to_have_text("8O")
    expect(cell(tab, 3, "type")).to_have_text("цистерна")
    expect(rows(tab)).to_have_count(3)


def test_a_click_opens_a_cut_and_an_override_shows_its_effect(tab, tmp_path, monkeypatch):
    plan_pasted(tab)
    plan, title = hump.plan_train(TRAIN, tab.scenario()), tab.card("cut-domain").locator("h2")
    tab.click_plot("train-diagram", passages(plan)[2].crest_s + 3, 5)
    expect(title).to_contain_text("cut 3")
    rows(tab).nth(1).click()
    expect(title).to_contain_text("cut 2")
    rows(tab).first.click()
    expect(title).to_contain_text("cut 1")
    tab.page.locator("#train-v1").fill("fast")
    tab.page.locator("#train-apply").click()
    expect(tab.page.locator("#train-v1")).to_have_attribute("aria-invalid", "true")
    tab.page.locator("#train-v1").fill("5")
    tab.page.locator("#train-v2").fill("4,3")
    tab.page.keyboard.press("Enter")
    expect(verdict(tab)).to_contain_text("1–2 (switch 5")
    expect(tab.card("table-effect")).to_be_visible()
    change = {1: hump.Mode(v1=5, v2=4.3)}
    kept = modes_of(hump.plan_train(TRAIN, tab.scenario(), overrides=change, keep_others=True))
    assert saved_modes(tab) == kept

    ZipFile(io.BytesIO(tab.download(tab.card("downloads").get_by_role("button"))[1])).extractall(tmp_path)
    (readme,) = tmp_path.rglob("README*")
    monkeypatch.chdir(readme.parent)
    words = shlex.split(re.search(r"hump (train .*) -o ", readme.read_text("utf-8"))[1])
    assert main([*words, "-o", "again.csv"]) == 0
    assert f"5.0,4.3,{kept[0][2]}" in (readme.parent / "again.csv").read_text("utf-8")

    tab.page.locator("#train-around").click()
    expect(verdict(tab)).to_contain_text("The plan is safe")
    assert saved_modes(tab) == modes_of(hump.plan_train(TRAIN, tab.scenario(), overrides=change))
    tab.click_plot("cut-domain", 6, 5)
    expect(tab.page.locator("#train-v2")).not_to_have_value("4.3")
    assert saved_modes(tab)[0][:2] == approx([6, 5], abs=0.05)
    tab.page.locator("#train-reset").click()
    expect(tab.card("table-effect")).to_have_count(0)
    assert saved_modes(tab) == modes_of(plan)


def test_a_telegram_and_its_destinations_on_a_yard_whose_routes_differ(dashboard):
    tab, yard = dashboard, hump.example_hump("branched")
    tab.open("train", scenario=hump.Scenario(hump=yard))
    expect(reading(tab)).to_contain_text("cuts: 25")
    expect(tab.page.locator("#train-destinations")).to_be_hidden()
    tracks = tab.page.locator('#train-destinations-grid .ag-cell[col-id="track"]')
    tab.upload("train-file", "list.txt", TELEGRAM.encode("cp866"))
    expect(tracks).to_have_text([str(track) for track in yard.track_numbers[:3]])
    tab.upload("train-destinations-file", "table.csv", TABLE.replace("4520,22", "7,12").encode())
    expect(reading(tab)).to_contain_text("destination 04520 has no track")
    tracks.nth(1).click()
    tracks.nth(1).locator("input").fill("22")
    tab.page.keyboard.press("Enter")
    expect(reading(tab)).to_contain_text("privately owned")
    saved = tab.download(tab.page.locator("#train-save-destinations"))[1].decode("utf-8-sig")
    assert sorted(saved.split()) == ["04520,22", "40010,11", "41100,3", "7,12", "destination,track"]

    # As on a slow machine, the clock never reads the same twice, which is all that ends a store's loop.
    tab.page.evaluate("() => { let now = Date.now(); Date.now = () => ++now; }")
    tab.page.locator("#train-reverse").click()
    expect(cell(tab, 1, "axles")).to_have_text("8")
    tab.page.locator("#train-run").click()
    expect(rows(tab)).to_have_count(4)
    rows(tab).nth(2).click()
    expect(tab.page.locator("#train-override")).to_contain_text("No position 2 on the route to track 22")
    expect(tab.page.locator("#train-v2")).to_be_disabled()
    tab.page.locator("#train-v1").fill("5")
    tab.page.keyboard.press("Enter")
    expect(tab.card("table-effect")).to_be_visible()
    with ZipFile(io.BytesIO(tab.download(tab.card("downloads").get_by_role("button"))[1])) as bundle:
        held = {name.rpartition("/")[2]: bundle.read(name) for name in bundle.namelist()}
    assert any(b"--override 3 5.0 free aim" in text for name, text in held.items() if "README" in name)
    assert (
        read_train(held["train.csv"], yard).train
        == read_train(TELEGRAM, yard, destinations=TABLE, reverse=True).train
    )


def test_a_telegram_leaves_the_verdict_on_the_first_screen(tab):
    """In the longer language, with more destinations than their table shows, and several notes."""
    cars = [Car(numbered(f"{5 + at % 2}00000{at}"), destination=f"4001{at}") for at in range(8)]
    cars[0] = cars[0]._replace(number="60000010")
    tab.go("uk").rest()
    tab.upload("train-file", "list.txt", telegram(cars, "02").encode("cp866"))
    expect(tab.page.locator("#train-destinations-grid .ag-cell").first).to_be_in_viewport()
    expect(tab.page.locator("#train-stale .notes")).to_be_in_viewport(ratio=1)
    footer_top = tab.page.locator("footer").bounding_box()["y"]
    box = verdict(tab).bounding_box()
    assert box["y"] + box["height"] <= footer_top


def test_the_lists_decimal_marks_follow_the_language(tab):
    paste(tab)
    tab.page.locator("#train-editor summary").click()
    expect(cell(tab, 1, "mass_t")).to_have_text("60.5")
    type_into(tab, 1, "number", "7.1")
    type_into(tab, 2, "mass_t", "7.0.1")
    expect(reading(tab)).to_contain_text("7.0.1")
    tab.go("uk")
    expect(cell(tab, 1, "mass_t")).to_have_text("60,5")
    expect(cell(tab, 1, "number")).to_have_text("7.1")
    expect(cell(tab, 2, "mass_t")).to_have_text("7.0.1")
    tab.page.locator("#train-reverse").click()
    expect(cell(tab, 3, "mass_t")).to_have_text("60,5")
    tab.go("en")
    expect(cell(tab, 3, "mass_t")).to_have_text("60.5")


def test_the_methods_side_by_side(tab):
    plan_pasted(tab)
    tab.page.locator("#train-compare").click()
    expect(rows(tab, "methods")).to_have_count(4)
    assert {"Least risk", "Exact", "Iterative"} <= {trace["name"] for trace in tab.plotted("train-methods")}
    tab.page.locator("#train-method").click()
    tab.page.get_by_role("option", name="Exact").click()
    expect(verdict(tab)).to_contain_text("only nominal rolls")
    expect(tab.page.locator("#train-stale")).to_be_hidden()
    assert saved_modes(tab) == modes_of(hump.plan_train(TRAIN, tab.scenario(), method="exact"))


def test_a_cancelled_run_never_looks_finished(tab):
    tab.page.locator("#train-cuts").fill("200")
    tab.page.locator("#train-generate").click()
    expect(reading(tab)).to_contain_text("cuts: 200")
    tab.page.locator("#train-replicas").fill("20000")
    tab.page.locator("#train-run").click()
    panel = tab.page.locator('[data-job="train"]')
    expect(panel).to_contain_text("admissible modes")
    expect(panel.locator("progress")).not_to_have_attribute("value", "0")
    panel.get_by_role("button").click()
    expect(panel).to_contain_text("Cancelled")
    expect(tab.page.locator("#train-plan")).to_be_hidden()
    tab.page.reload()
    expect(tab.page.locator("#train-stale")).to_contain_text("no plan yet")
    expect(reading(tab)).to_contain_text("cuts: 200")


def cells(tab, table):
    return [row.locator("td").all_inner_texts() for row in rows(tab, table).all()]


def test_a_pinned_plan_is_compared_with_the_next_also_after_a_reload(tab):
    plan_pasted(tab)
    before = hump.plan_train(TRAIN, tab.scenario())
    tab.page.get_by_role("button", name="Pin to compare").click()
    expect(verdict(tab).last).to_contain_text("This result is pinned")
    paste(tab, PASTED.replace("80", "30"))
    expect(reading(tab)).to_contain_text("150.5 t")
    tab.page.locator("#train-run").click()
    expect(tab.card("table-input-differences")).to_contain_text("wagon 3: mass, t")
    tab.page.reload()
    expect(rows(tab, "input-differences")).to_have_count(2)  # the category goes with the mass
    assert ["wagon 3: mass, t", "80", "30"] in cells(tab, "input-differences")
    after = hump.plan_train(read_train(PASTED.replace("80", "30")).train, tab.scenario())
    windows = [f"{plan.mean_window_m:.0f}" for plan in (before, after)]
    assert cells(tab, "finding-differences")[-1][:3] == ["Mean window of a cut alone, m", *windows]
    for name in ("train-diagram", "train-intervals", "cut-domain"):
        assert any("(pinned)" in trace["name"] for trace in tab.plotted(name))
    assert b"leading axle (pinned)" in tab.export("train-diagram", "csv")[1]
    tab.page.get_by_role("button", name="Unpin").click()
    expect(tab.card("table-input-differences")).to_have_count(0)


def test_the_selected_cut_and_its_typed_speeds_outlast_back_and_a_reload(tab):
    plan_pasted(tab)
    page, title = tab.page, tab.card("cut-domain").locator("h2")
    rows(tab).nth(1).click()
    expect(title).to_contain_text("cut 2")
    planned = page.locator("#train-v1").input_value()
    tab.go("lessons").go("train")
    expect(title).to_contain_text("cut 2")
    page.locator("#train-v1").fill("5,1")
    page.locator("#train-v2").fill("4,")  # and the focus stays there
    page.go_back()
    page.locator("article").first.wait_for()
    for come_back in (page.go_forward, page.reload):
        come_back()
        expect(title).to_contain_text("cut 2")
        expect(page.locator("#train-v1")).to_have_value("5,1")
        expect(page.locator("#train-v2")).to_have_value("4,")
    page.locator("#train-v2").fill("4,5")
    page.locator("#train-apply").click()
    expect(tab.card("table-effect")).to_be_visible()
    assert saved_modes(tab)[1][:2] == [5.1, 4.5]
    page.locator("#train-reset").click()
    expect(page.locator("#train-v1")).to_have_value(planned)
