"""Scenarios in the address bar and in files, and what the views download."""

import csv
import io
import re

import openpyxl
import pypdf
import pytest
from PIL import Image
from playwright.sync_api import expect

import hump
from hump import Cut, Mode, Scenario, example_hump
from hump.files.scenario.link import encode_link
from hump.files.scenario.scenario_file import read_scenario, write_scenario
from tests.files.large_yard import large_yard

OWN = Scenario(
    hump=example_hump("small").replace(humping_speed_m_s=1.3), cut=Cut(wagons=2), mode=Mode(v1=4.5)
)


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_reload_gives_the_same_numbers(dashboard):
    with dashboard.open(scenario=OWN).changing_scenario():
        dashboard.page.get_by_label("Seed").fill("9")
    before = dashboard.go("s-curves").plotted("s-curves")
    dashboard.page.reload()
    assert str(dashboard.settle().plotted("s-curves")) == str(before)
    assert dashboard.scenario() == OWN.replace(seed=9)


@pytest.mark.parametrize(
    ("token", "said"),
    [(encode_link(OWN)[:-12], "damaged"), (encode_link(Scenario(replicas=100_001)), "100,000")],
    ids=["cut short", "too many replicas"],
)
def test_a_link_that_cannot_be_used_says_so(dashboard, token, said):
    expect(dashboard.open(s=token).notice).to_contain_text(said)
    assert dashboard.scenario().hump == example_hump()
    expect(dashboard.card("notes")).to_contain_text("Admissible")


def test_a_saved_file_opens_and_a_damaged_one_changes_nothing(dashboard):
    name, content = dashboard.download(dashboard.open(scenario=OWN).page.get_by_role("button", name="Save"))
    assert (name, read_scenario(content)) == ("hump-scenario.toml", OWN)
    opening = dashboard.open().scenario()
    dashboard.upload("scenario-open", name, content[: len(content) // 2])
    expect(dashboard.notice).to_contain_text("cannot be opened")
    assert dashboard.scenario() == opening
    for _ in range(2):
        with dashboard.changing_scenario():
            dashboard.upload("scenario-open", name, content)
        expect(dashboard.page.get_by_label("Wagons")).to_have_value("2")
        assert dashboard.scenario() == OWN
        with dashboard.changing_scenario():
            dashboard.page.get_by_role("button", name="Reset").click()
        assert dashboard.scenario() == opening


def test_a_plot_is_exported_as_asked(dashboard):
    name, pdf = dashboard.open(lang="uk").export("histogram", "pdf", width_mm=85, style="bw")
    page = pypdf.PdfReader(io.BytesIO(pdf)).pages[0]
    assert name == "hump-histogram.pdf"
    assert float(page.mediabox.width) / 72 * 25.4 == pytest.approx(85, abs=0.1)
    assert "Швидкість" in page.extract_text()
    _, png = dashboard.export("histogram", "png", width_mm=175, dpi=600)
    assert int.from_bytes(png[16:20]) == round(175 / 25.4 * 600)


def test_the_choices_of_an_export_are_checked_and_remembered(dashboard):
    page = dashboard.open("rolling").page
    dashboard.card("histogram").locator("[data-export]").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("textbox", name="Width").fill("300")
    dialog.get_by_role("button", name="TIFF").click()
    expect(dialog.get_by_role("alert")).to_contain_text(re.compile("Width.*250"))
    dialog.get_by_role("button", name="600", exact=True).click()
    page.keyboard.press("Escape")
    _, eps = dashboard.export("histogram", "eps", width_mm="63,5", font="DejaVu Serif", titles=False)
    assert b"DejaVuSerif" in eps
    page.reload()
    name, tiff = dashboard.export("histogram", "tiff")
    assert (name, Image.open(io.BytesIO(tiff)).width) == ("hump-histogram.tiff", 1500)
    expect(page.locator("#export [name=font]")).to_have_value("DejaVu Serif")


def test_a_bundle_shows_its_progress_and_can_be_cancelled(dashboard):
    page = dashboard.open("rolling").page
    page.get_by_role("button", name="ZIP").click()
    panel = page.locator('[data-job="bundle"]')
    expect(panel).to_contain_text(re.compile(r"Drawing figure \d+ of \d+"), timeout=60_000)
    panel.get_by_role("button", name="Cancel").click()
    expect(panel).to_be_hidden()
    expect(dashboard.notice).to_contain_text("ancelled")


def test_the_data_of_a_plot_are_what_it_shows_now(dashboard):
    with dashboard.open().changing_scenario():
        dashboard.page.get_by_role("slider", name="V2").press("ArrowLeft")
    mean = next(trace for trace in dashboard.plotted("scatter") if trace["name"] == "mean")
    rows = rows_of(dashboard.export("scatter", "csv")[1])
    saved = [float(row["Speed v, m/s"]) for row in rows if row["Series"] == "mean" and row["Speed v, m/s"]]
    assert saved == pytest.approx(mean["y"], abs=1e-5)


def test_tables_and_replicas_download(dashboard):
    _, content = dashboard.download(dashboard.open().page.get_by_role("button", name="CSV: Every replica"))
    assert len(rows_of(content)) == 598
    _, content = dashboard.download(dashboard.card("table-limits").get_by_role("button", name="XLSX"))
    counts = [row[1] for row in openpyxl.load_workbook(io.BytesIO(content)).active.values][1:]
    assert counts == list(hump.roll(dashboard.scenario()).counts.values())


@pytest.mark.parametrize("name", ["<b>x</b>", "$\\frac$", "=1+1", "../x", '"><img src=x>'])
def test_a_humps_name_stays_text(dashboard, name):
    named = Scenario(hump=example_hump().replace(name=name))
    with dashboard.open("modes", pinned=Scenario()).changing_scenario():
        dashboard.upload("scenario-open", "scenario.toml", write_scenario(named).encode())
    expect(dashboard.card("heading").locator("h2")).to_have_text(f"{name} illustrative")
    expect(dashboard.card("profile").locator("h2")).to_contain_text(name)
    expect(dashboard.page.locator("main b, main img")).to_have_count(0)
    file, pdf = dashboard.export("profile", "pdf")
    assert file == "hump-profile.pdf"
    assert name in pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    _, book = dashboard.download(dashboard.card("table-input-differences").get_by_role("button", name="XLSX"))
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(book)).active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == name] == ["s"]


def test_a_lost_server_is_reported_and_the_edit_goes_through_once_it_is_back(dashboard):
    page, slider = dashboard.open().page, dashboard.page.get_by_role("slider", name="V1")
    page.context.set_offline(True)
    for action in (page.locator("#to-modes").click, lambda: page.get_by_label("Seed").fill("4")):
        action()
        expect(dashboard.notice).to_contain_text("does not answer")
        dashboard.notice.get_by_role("button").click()
    page.context.set_offline(False)
    with dashboard.changing_scenario():
        slider.press("ArrowLeft")
    assert (dashboard.scenario().seed, dashboard.scenario().mode.v1) == (4, 5.95)
    dashboard.faults.clear()  # the browser logs each failed request


def test_a_yard_too_large_for_a_link_works_in_its_tab_and_says_that_it_needs_a_file(dashboard):
    large, banner = Scenario(hump=large_yard(12)), dashboard.page.locator("#needs-file")
    dashboard.open()
    expect(banner).to_be_hidden()
    with dashboard.changing_scenario():
        dashboard.upload("scenario-open", "large.toml", write_scenario(large).encode())
    with dashboard.changing_scenario():
        dashboard.page.get_by_label("Seed").fill("9")
    dashboard.go("s-curves").page.reload()
    expect(banner).to_contain_text("too large for a link")
    expect(banner).to_be_visible()
    _, saved = dashboard.download(dashboard.settle().page.get_by_role("button", name="Save"))
    assert read_scenario(saved) == large.replace(seed=9)
    expect(dashboard.open(s=dashboard.address()["s"]).notice).to_contain_text("needs a file")
    expect(banner).to_be_hidden()
