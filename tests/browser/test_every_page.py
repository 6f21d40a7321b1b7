"""What holds on every page: axe-core's rules, the keyboard, a phone's width, and no English in Ukrainian."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from hump.model import Weather
from hump.studies.settings import STUDIES
from hump.text import LANGUAGES
from layouts.pages import PAGES
from layouts.shared.visit import opening_scenario
from layouts.studies.callbacks import AT_ONCE

PHONE = {"width": 360, "height": 740}
# What is drawn last, where that is not a view: a page is checked with its results on it.
READY = {
    "hump": '[data-name="energy"] .main-svg',
    "check": '[data-name="losses"] .main-svg',
    "optimise": "#optimise-state .notes",
    "calibration": '[data-name="predicted"] .main-svg',
    "lessons": "article",
    "train": '[data-name="cut-domain"] .main-svg',
    "humping": '[data-name="trade"] .main-svg',
    "studies": "#studies-out .main-svg",
    "station": '[data-name="gantt"] .main-svg',
}
# The product, file formats, and symbols with their subscripts.
INTERNATIONAL = {"hump", "CSV", "XLSX", "ZIP", "PDF", "SVG", "EPS", "PNG", "TIFF", "TOML", "dpi", "det"}
INTERNATIONAL |= {"Enter", "Ctrl"}  # keys
CONTROLS = "a[href], button, input, select, textarea, summary, [role=slider]"


def opened(dashboard, name, **keys):
    page = dashboard.open(name, **keys).page
    page.locator(READY.get(name, ".main-svg")).first.wait_for()
    return dashboard.rest().page


def unfold(page):
    page.evaluate("document.querySelectorAll('details').forEach((part) => (part.open = true))")
    for grid in page.locator(".grid:not([hidden] *)").all():  # it is drawn once it has room
        grid.locator(".ag-cell").first.wait_for()


def violations(page):
    """Every rule that axe-core runs by default, best practices included."""
    found = Axe().run(page).response["violations"]
    return [
        f"{rule['id']}: {node['html']}\n{node['failureSummary']}" for rule in found for node in rule["nodes"]
    ]


def english(page):
    """Latin words in all that is read or spoken, be it in sight or not."""
    texts = page.evaluate(
        """() => {
            const neverShown = "script, style, noscript, [translate=no], .ag-paging-panel.ag-hidden";
            const texts = [document.title], nodes = document.createTreeWalker(document.body);
            while (nodes.nextNode()) {
                const node = nodes.currentNode;
                if (node.parentElement.closest(neverShown)) continue;
                if (node.nodeType === Node.TEXT_NODE) texts.push(node.data);
                for (const name of ["aria-label", "aria-description", "title", "placeholder", "alt"])
                    texts.push(node.getAttribute?.(name) ?? "");
                if (node.matches?.("input:not([type]), [type=text]")) texts.push(node.value);
            }
            return texts;
        }"""
    )
    return [text for text in texts if set(re.findall("[A-Za-z]{3,}", text)) - INTERNATIONAL]


def check(page, lang):
    assert not (found := violations(page)), "\n".join(found)
    if lang == "uk":
        assert english(page) == []


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_accessible_translated_and_fits_a_phone(dashboard, name, lang):
    page = opened(dashboard, name, lang=lang)
    unfold(page)
    check(page, lang)
    page.set_viewport_size(PHONE)
    page.wait_for_function("width => innerWidth === width", arg=PHONE["width"])
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    if lang == "uk":  # the longer of the two
        check(page, lang)


@pytest.mark.parametrize("study", list(STUDIES)[1:])
def test_so_are_the_options_of_every_study_and_the_result_that_it_opens_on(dashboard, study):
    page = dashboard.open("studies", topic=study, lang="uk").page
    page.locator(READY["studies"] if study in AT_ONCE else "#studies-state .notes").first.wait_for()
    check(dashboard.rest().page, "uk")


@pytest.mark.parametrize("name", ["train", "humping", "studies", "station"])
def test_so_are_results_of_earlier_settings(dashboard, name):
    page = opened(dashboard, name, lang="uk")
    label = "зерно" if name == "station" else "Вітер, м/с"
    page.get_by_role("textbox", name=label, exact=True).fill("7")
    page.keyboard.press("Tab")
    page.locator(".outdated").wait_for()
    check(dashboard.rest().page, "uk")


def test_so_are_a_lesson_a_comparison_a_marked_field_and_the_export_dialog(dashboard):
    page = opened(dashboard, "lessons", lang="uk")
    page.locator("article a").nth(2).click()
    dashboard.card("table-input-differences").wait_for()
    dashboard.settle()
    page.get_by_label("Вітер, м/с").fill("99")
    expect(page.get_by_label("Вітер, м/с")).to_have_attribute("aria-invalid", "true")
    check(page, "uk")
    dashboard.card("domain").locator("[data-export]").click()
    check(page, "uk")


def test_the_checks_notice_a_nameless_button_and_an_english_word(dashboard):
    page = opened(dashboard, "lessons", lang="uk")
    page.locator("main").evaluate("main => main.insertAdjacentHTML('beforeend', '<button></button>Run')")
    assert ([text.partition(":")[0] for text in violations(page)], english(page)) == (
        ["button-name"],
        ["Run"],
    )


@pytest.mark.parametrize("name", ["overview", "intervals", "hump", "lessons", "train", "studies", "station"])
def test_tab_reaches_every_control_and_comes_out_again(dashboard, name):
    """The four views have the same controls, and Intervals has the playback too."""
    page = opened(dashboard, name)
    page.evaluate("addEventListener('focusin', ({target}) => (target.reached = true))")
    for _ in range(page.locator(f"{CONTROLS}, [tabindex='0']").count()):
        page.keyboard.press("Tab")
    missed = page.locator(CONTROLS).evaluate_all(
        """controls => controls
            .filter((one) => !one.reached && !one.disabled && one.checkVisibility({visibilityProperty: true}))
            .map((one) => one.outerHTML)"""
    )
    assert missed == []


def tab_to(page, target):
    for _ in range(200):
        page.keyboard.press("Tab")
        if target.evaluate("one => one === document.activeElement"):
            return
    pytest.fail(f"Tab does not reach {target}")


def test_a_question_is_asked_and_its_figure_exported_by_keyboard_alone(dashboard):
    page = opened(dashboard, "rolling")
    tab_to(page, page.locator("#to-modes"))
    page.keyboard.press("Enter")
    dashboard.plotted("domain")
    expect(page.locator("#to-modes")).to_be_focused()
    for control, keys in [
        (page.get_by_role("slider", name="V1"), ["ArrowLeft"]),
        (page.get_by_label("Wind, m/s"), ["7", "Enter"]),
    ]:
        tab_to(page, control)
        with dashboard.changing_scenario():
            for key in keys:
                page.keyboard.press(key)
    usual = opening_scenario()
    assert dashboard.scenario() == usual.replace(
        mode=usual.mode.replace(v1=5.95), weather=Weather(wind_m_s=7)
    )
    export = dashboard.card("domain").locator("[data-export]")
    tab_to(page, export)
    page.keyboard.press("Enter")
    tab_to(page, page.get_by_role("dialog").get_by_role("button", name="SVG"))
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert started.value.suggested_filename == "hump-domain.svg"
    page.keyboard.press("Escape")
    expect(export).to_be_focused()
