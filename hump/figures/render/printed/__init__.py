"""A figure for a journal: PDF, SVG or PNG of an exact width, drawn by matplotlib without a browser."""

import io
import threading
import warnings
from typing import Any

import matplotlib.style

from hump.figures.description import Figure
from hump.figures.render.look import PICTURE_FORMATS, Look
from hump.figures.render.printed.lettering import with_fonts
from hump.figures.render.printed.page import Page
from hump.text import Language, check_choice, quoted, say
from hump.version import __version__

_LOCK = threading.Lock()  # matplotlib's settings and fonts are shared by all threads
_SETTINGS: Any = {
    "pdf.fonttype": 42,  # TrueType: journals refuse Type 3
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
    """The content of a "pdf", "svg" or "png" file. The same figure always gives the same bytes."""
    check_choice(format, PICTURE_FORMATS)
    look = look or Look()
    file = io.BytesIO()
    with _LOCK, matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a user's emoji is drawn as a box
        page = Page(figure, lang, look)
        if format == "png":  # to the nearest whole pixel, where matplotlib would round down
            pixels = (page.canvas.get_size_inches() * look.dpi).round()
            page.canvas.set_size_inches((pixels + 1e-6) / look.dpi)
        page.canvas.savefig(file, format=format, dpi=look.dpi, metadata=_metadata(figure, format, lang))
        return with_fonts(file.getvalue(), page.pen.letters) if format == "svg" else file.getvalue()


def _metadata(figure: Figure, format: str, lang: Language) -> dict[str, Any]:
    undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(format, {})
    return {"Title": quoted(say(figure.title, lang), 300), "Creator": f"hump {__version__}", **undated}
