import io
import re
from base64 import b64decode
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image
from pypdf import PdfReader

from hump.figures.compare import overlay
from hump.figures.description import Area, Axis, Band, Boxes, Figure, Heatmap, Line, Panel, Points, Span, Tags
from hump.figures.gallery import FIGURES
from hump.figures.render.look import Look
from hump.figures.render.printed import to_print
from hump.figures.render.printed.inks import Inks
from hump.figures.render.printed.page import Page
from hump.figures.render.style import PALETTE
from hump.model import Mode, Scenario
from hump.text import Text
from tests.figures.samples import ALL, HOSTILE, assert_legible, chart, plane, route
from tests.reference.routes import ROUTES


def pdf_page(figure, lang="en", **look):
    return PdfReader(io.BytesIO(to_print(figure, "pdf", lang, Look(**look)))).pages[0]


def one_panel(*layers, x=None, y=None):
    return Figure("test", "title", x or Axis("x"), [Panel(y or Axis("y"), layers)])


@pytest.mark.parametrize("width_mm", [85, 175])
def test_a_pdf_has_its_width_real_cyrillic_text_and_embedded_fonts(width_mm):
    page = pdf_page(route(), "uk", width_mm=width_mm)
    assert float(page.mediabox.width) * 25.4 / 72 == pytest.approx(width_mm, abs=1e-3)
    assert "Швидкість" in page.extract_text()
    fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
    assert {font["/BaseFont"].split("-")[-1] for font in fonts} == {"Regular", "Italic"}
    assert all("/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"] for font in fonts)
    assert not page.images


def test_no_text_is_under_8_pt_even_in_subscripts():
    operations = pdf_page(plane(), width_mm=85).get_contents().operations
    assert min(float(operands[1]) for operands, operator in operations if operator == b"Tf") == 8


@pytest.mark.parametrize(("width_mm", "dpi", "pixels"), [(85, 300, 1004), (85, 600, 2008), (175, 300, 2067)])
def test_a_png_has_its_width_and_resolution(width_mm, dpi, pixels):
    picture = Image.open(io.BytesIO(to_print(plane(), "png", look=Look(width_mm=width_mm, dpi=dpi))))
    assert picture.width == pixels
    assert picture.info["dpi"][0] == pytest.approx(dpi, abs=0.01)


def test_an_svg_embeds_every_letter_that_it_uses():
    svg = to_print(route(), "svg", "uk").decode()
    letters = {char for text in ElementTree.fromstring(svg).findall(".//{*}text") for char in text.text}
    fonts = [TTFont(io.BytesIO(b64decode(data))) for data in re.findall(r"woff;base64,([^)]+)", svg)]
    assert "і" in letters
    assert letters == {chr(code) for font in fonts for code in font.getBestCmap()}


def test_users_text_appears_as_typed():
    svg = ElementTree.fromstring(to_print(chart(), "svg"))
    assert set(HOSTILE) <= {text.text for text in svg.findall(".//{*}text")}
    printed = pdf_page(chart()).extract_text()
    assert [typed for typed in HOSTILE if typed not in printed] == []


def test_control_characters_and_emoji_leave_a_sound_svg():
    svg = to_print(replace(plane(), title="a\x00\nb 🚂 \ufffe"), "svg")
    assert "🚂" in "".join(ElementTree.fromstring(svg).itertext())


def test_titles_can_be_left_to_the_journal():
    assert "slow mode" in pdf_page(plane()).extract_text()
    assert "slow mode" not in pdf_page(plane(), titles=False).extract_text()


def test_the_bytes_are_the_same_every_time_and_from_many_threads():
    formats = ["pdf", "svg", "eps", "png", "tiff"]
    with ThreadPoolExecutor(3) as pool:
        files = list(pool.map(lambda format: to_print(plane(), format), formats * 2))
    assert files[:5] == files[5:]


@pytest.mark.parametrize("figure", ALL[:3], ids=lambda figure: figure.name)
def test_black_and_white_has_no_colour(figure):
    pixels = np.array(Image.open(io.BytesIO(to_print(figure, "png", look=Look(width_mm=85, style="bw")))))
    assert pixels.ndim == 2
    svg = to_print(figure, "svg", look=Look(style="bw")).decode()
    assert all(code[:2] * 3 == code for code in re.findall(r": #([0-9a-f]{6})", svg))


def test_black_and_white_tells_apart_whatever_colour_does():
    kinds = {
        Inks.stroke: [Line(name=colour, colour=colour, x=[], y=[]) for colour in PALETTE],
        Inks.marker: [Points(name=colour, colour=colour, x=[], y=[]) for colour in PALETTE],
        Inks.fill: [Area(name=colour, colour=colour, x=[], y=[]) for colour in PALETTE],
    }
    for ink, layers in kinds.items():
        inks = Inks(one_panel(*layers), black_and_white=True)
        assert len({repr(ink(inks, layer)) for layer in layers}) == len(PALETTE)


def crowded():
    wordy = "a label that goes on and on, far past the width of any column of a journal " * 2
    spans = [Span(name=wordy, start=at, end=at + 0.1, tag=f"switch {at}") for at in range(60)]
    tags = Tags(name="", x=np.linspace(0, 60, 80), y=np.full(80, 5), tags=[f"tag {n}" for n in range(80)])
    named = [(at, f"named place {at}") for at in range(61)]
    figure = one_panel(*spans, tags, x=Axis(wordy, (0, 60), named), y=Axis(wordy, (0, 60), named))
    return replace(figure, name="crowded", title="W" * 200, caption=wordy)


@pytest.mark.parametrize(
    "figure", [*ALL, crowded(), overlay(plane(1), plane())], ids=lambda figure: figure.name
)
@pytest.mark.parametrize(("width_mm", "lang"), [(85, "uk"), (175, "en")])
def test_no_label_is_clipped_or_overlaps_another(figure, width_mm, lang):
    assert_legible(figure, lang, width_mm)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["no position 2", "position 3 alone"])
def test_figures_without_a_polygon_are_legible_in_one_column(kind):
    for name in ("profile", "domain", "interval-map"):
        assert_legible(FIGURES[name](ROUTES[kind]), "uk", 85)


@pytest.mark.parametrize("name", FIGURES)
def test_every_figure_of_a_scenario_is_legible_in_one_column(name):
    assert_legible(FIGURES[name](Scenario(mode=Mode(v1=5.5, v2=4.2))), "uk", 85)


def test_the_legend_is_below_the_panels():
    page = Page(route(), "en", Look(width_mm=85))
    (entry,) = [text for text in page.pen.sheet.texts if text.get_text() == "good runner"]
    assert entry.get_window_extent(FigureCanvasAgg(page.canvas).get_renderer()).y1 < page.panels[-1].bbox.y0


@pytest.mark.parametrize("values", [[], [np.nan, np.nan], [1.0], [2.0, 2.0]])
def test_figures_with_nothing_or_little_to_show_still_print(values):
    name, grid = Text("term.time"), np.outer(values, values)
    figure = one_panel(
        Heatmap(name=name, x=np.arange(len(values)), y=np.arange(len(values)), z=grid),
        Line(name=name, x=values, y=values),
        Line(name=name, x=values, y=values, colour="red"),
        Points(name=name, x=values, y=values, low=values, high=values),
        Band(name=name, x=values, low=values, high=values),
        Area(name=name, x=values, y=values),
        Boxes(name=name, left=values, right=values, bottom=values, top=values),
        Tags(name=name, x=values, y=values, tags=["tag"] * len(values)),
    )
    assert "title" in pdf_page(figure, style="bw").extract_text()
