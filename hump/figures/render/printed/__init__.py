"""A figure for a journal: a file of an exact width, drawn by matplotlib without a browser."""

import io
import re
import threading
import warnings
from typing import Any

import matplotlib.style

from hump.figures.description import Figure
from hump.figures.render.look import PICTURE_ENDINGS, Look
from hump.figures.render.printed.embedding import small_fonts, with_fonts
from hump.figures.render.printed.grid import Grid
from hump.figures.render.printed.opaque import make_opaque
from hump.figures.render.printed.page import Page
from hump.figures.render.printed.pixels import write_pixels
from hump.text import Language, check_choice, quoted, say
from hump.version import __version__

_LOCK = threading.Lock()  # matplotlib's settings and fonts are shared by all threads
_SETTINGS: Any = {
    "pdf.fonttype": 42,  # TrueType: journals refuse Type 3
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "hump",
    "text.hinting": "none",
    "text.parse_math": False,
    "hatch.linewidth": 0.4,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "agg.path.chunksize": 10_000,
}


def to_print(figure: Figure, format: str, lang: Language = "en", look: Look | None = None) -> bytes:
    """The content of a picture's file. The same figure always gives the same bytes."""
    check_choice(format, PICTURE_ENDINGS)
    look = look or Look()
    file = io.BytesIO()
    with _LOCK, matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a user's emoji is drawn as a box
        page = (Grid if figure.parts else Page)(figure, lang, look)
        about = {"Title": quoted(say(figure.title, lang), 300), "Creator": f"hump {__version__}"}
        match format:
            case "pdf":
                page.canvas.savefig(file, format="pdf", metadata={**about, "CreationDate": None})
            case "svg":
                page.canvas.savefig(file, format="svg", metadata={**about, "Date": None})
                return with_fonts(file.getvalue(), page.letters)
            case "eps":
                make_opaque(page.canvas)
                with small_fonts(page.canvas):
                    page.canvas.savefig(file, format="eps", metadata=about)
                return re.sub(rb"%%CreationDate: .*\n", b"", file.getvalue(), count=1)
            case _:
                write_pixels(page.canvas, file, format, look, about)
    return file.getvalue()
