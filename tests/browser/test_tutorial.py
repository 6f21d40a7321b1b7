"""The tutorial, step by step, in both languages. `make pictures` runs it to renew the manual's pictures."""

import io
import os
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from hump.text import LANGUAGES, Text, say
from tests.browser.test_editor import Editor


def keep(picture, name, lang):
    if folder := os.environ.get("HUMP_PICTURES"):
        image = Image.open(io.BytesIO(picture)).convert("RGB")
        image.quantize(dither=Image.Dither.NONE).save(Path(folder, f"{name}-{lang}.png"), optimize=True)


@pytest.mark.parametrize("lang", LANGUAGES)
def test_from_the_first_screen_to_a_figure_of_ones_own_yard(dashboard, lang):
    def word(key):
        return say(Text(key), lang)

    def shoot(name):
        page.mouse.move(0, 0)
        keep(page.screenshot(), name, lang)

    page, editor = dashboard.page, Editor(dashboard)
    page.set_viewport_size({"width": 1366, "height": 700})
    verdict = dashboard.open("overview", lang=lang).card("notes")
    expect(verdict).to_contain_text("420")
    dashboard.plotted("domain")
    shoot("overview")

    with dashboard.changing_scenario():
        page.get_by_role("slider", name="V1", exact=True).press("End")
    with dashboard.changing_scenario():
        verdict.get_by_role("button", name=word("polygon.use_mode")).click()
    with dashboard.changing_scenario():
        page.get_by_role("button", name={"en": "L", "uk": "Л"}[lang], exact=True).click()
    shoot("categories")

    dashboard.go("hump")
    editor.settle().click(word("editor.quick"))
    page.locator("hump-editor").get_by_label({"en": "Number of tracks", "uk": "Кількість колій"}[lang]).fill(
        "12"
    )
    editor.click(word("editor.generate"))
    editor.type("tracks.0.number", "21")
    assert editor.hump().track_numbers[:2] == (21, 2)
    shoot("yard")

    dashboard.go("modes")
    name, content = dashboard.export("domain", "png", width_mm=85, dpi=300, style="bw", titles=False)
    assert Image.open(io.BytesIO(content)).width == round(85 / 25.4 * 300), name
    keep(content, "figure", lang)
