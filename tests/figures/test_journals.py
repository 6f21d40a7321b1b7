"""What a journal asks of a figure's file: its width, format and font."""

import io
import re
import shutil
from dataclasses import replace
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image
from pypdf import PdfReader
from scipy.ndimage import maximum_filter, minimum_filter

from hump.figures.description import Area, Axis, Band, Figure, Panel, Span
from hump.figures.render.bundle import bundle
from hump.figures.render.fonts import BUILT_IN, fonts
from hump.figures.render.look import Look
from hump.figures.render.printed import to_print
from hump.figures.render.printed.opaque import make_opaque
from hump.figures.render.printed.page import Page
from hump.text import InputError, say
from hump.work import Progress
from tests.figures.samples import ALL, assert_legible, decades, plane, route


@pytest.mark.parametrize("width_mm", [50, 82.55, 250])
def test_a_vector_file_has_exactly_its_width(width_mm):
    pdf, svg, eps = (to_print(decades(), end, look=Look(width_mm=width_mm)) for end in ("pdf", "svg", "eps"))
    widths_pt = [
        PdfReader(io.BytesIO(pdf)).pages[0].mediabox.width,
        re.search(rb'<svg [^>]*width="([\d.]+)pt"', svg)[1],
        re.search(rb"%%HiResBoundingBox: 0.0+ 0.0+ ([\d.]+)", eps)[1],
    ]
    assert [float(width) * 25.4 / 72 for width in widths_pt] == pytest.approx([width_mm] * 3, abs=1e-3)


@pytest.mark.parametrize(("style", "mode"), [("colour", "RGB"), ("bw", "L")])
def test_a_tiff_is_lossless_tagged_and_without_alpha(style, mode):
    look = Look(width_mm=50.8, dpi=450, style=style)
    tiff, png = (Image.open(io.BytesIO(to_print(plane(), end, look=look))) for end in ("tif", "png"))
    assert (tiff.format, tiff.mode, tiff.width) == ("TIFF", mode, 900)
    assert (tiff.info["compression"], tiff.info["dpi"]) == ("tiff_lzw", (450, 450))
    assert np.array_equal(tiff, png)


def test_a_picture_too_large_for_memory_is_refused_unpainted(monkeypatch):
    monkeypatch.delattr(FigureCanvasAgg, "draw")
    with pytest.raises(InputError, match=r"11,811 × .* choose \d+ dpi"):
        to_print(replace(plane(), aspect=3), "tiff", look=Look(width_mm=250, dpi=1200))


@pytest.mark.parametrize("figure", ALL, ids=lambda figure: figure.name)
@pytest.mark.parametrize("style", ["colour", "bw"])
def test_an_eps_has_its_fonts_and_nothing_transparent(figure, style, caplog):
    eps = to_print(figure, "eps", "uk", Look(style=style))
    assert b"/FontType 42" in eps
    assert b"/FontType 3" not in eps
    assert caplog.text == ""  # matplotlib complains of any transparency


def test_opaque_bands_look_like_transparent_ones_however_they_overlap():
    layers = [
        Span(name="", colour="orange", start=2, end=7),
        Band(name="", x=[0, 10], low=[0, 2], high=[6, 9]),
        Band(name="", colour="red", x=[0, 10], low=[8, 1], high=[9, 5]),
        Area(name="", colour="green", x=[1, 9, 5, np.nan, 3, 8, 5], y=[1, 1, 9, np.nan, 3, 3, 12]),
    ]
    page = Page(Figure("bands", "", Axis(""), [Panel(Axis("", (0, 10)), layers)]), "en", Look())
    page.panels[0].grid(False)
    page.canvas.set_dpi(72)

    def painted():
        painter = FigureCanvasAgg(page.canvas)
        painter.draw()
        return np.array(painter.buffer_rgba(), dtype=int)

    transparent = painted()
    make_opaque(page.canvas)
    inside = (maximum_filter(transparent, (5, 5, 1)) == minimum_filter(transparent, (5, 5, 1))).all(axis=-1)
    assert len(np.unique(transparent[inside], axis=0)) >= 16
    assert np.abs(painted() - transparent)[inside].max() <= 3  # of 255, from rounding at each layer


@pytest.mark.parametrize(
    ("font", "embedded"), [("dejavu-serif", "DejaVuSerif"), ("DEJAVUSANS", "DejaVuSans")]
)
def test_text_has_the_chosen_font_and_size(font, embedded):
    page = PdfReader(io.BytesIO(to_print(plane(), "pdf", "uk", Look(font=font, font_pt="7,5")))).pages[0]
    assert all(embedded in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())
    sizes = {float(operands[1]) for operands, operator in page.get_contents().operations if operator == b"Tf"}
    assert sizes == {6.5, 7.5, 8.5}


def test_an_installed_font_is_offered_only_with_cyrillic_and_italics(tmp_path, monkeypatch, request):
    shipped = Path(matplotlib.get_data_path(), "fonts", "ttf")
    for name in ("DejaVuSansMono", "DejaVuSansMono-Oblique", "STIXGeneral", "STIXNonUni", "STIXNonUniIta"):
        shutil.copy(shipped / f"{name}.ttf", tmp_path)
    (tmp_path / "damaged.ttf").write_text("no font")
    monkeypatch.setattr("matplotlib.font_manager.findSystemFonts", lambda: list(map(str, tmp_path.iterdir())))
    fonts.cache_clear()
    request.addfinalizer(fonts.cache_clear)
    assert list(fonts()) == [*BUILT_IN, "DejaVu Sans Mono"]
    assert b"DejaVuSansMono" in to_print(plane(), "pdf", look=Look(font="dejavu sans mono"))
    with pytest.raises(InputError, match=r"font: .*Arial.*STIX.*DejaVu Sans Mono"):
        Look(font="Arial")


@pytest.mark.parametrize("figure", [route(), plane()], ids=lambda figure: figure.name)
@pytest.mark.parametrize(
    ("width_mm", "font", "font_pt"), [(50, "STIX", 9), (85, "DejaVu Sans", 12), (250, "DejaVu Serif", 6)]
)
def test_no_label_is_clipped_or_overlaps_at_any_width_or_size(figure, width_mm, font, font_pt):
    assert_legible(figure, "uk", width_mm, font=font, font_pt=font_pt)


@pytest.mark.slow
def test_a_bundles_progress_only_grows_and_counts_the_figures():
    steps = []
    progress = Progress(lambda share, stage: steps.append((share, say(stage))))
    bundle([decades(), plane()], look=Look(width_mm=50), progress=progress)
    shares, stages = zip(*steps, strict=True)
    assert list(shares) == sorted(set(shares))
    assert list(dict.fromkeys(stages)) == [
        "drawing figure 1 of 2",
        "drawing figure 2 of 2",
        "writing the tables",
    ]
