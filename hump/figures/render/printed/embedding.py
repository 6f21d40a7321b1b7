"""Fonts cut down to the letters that a page uses."""

import io
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.figure import Figure as Canvas
from matplotlib.text import Text as Written

from hump.figures.render.printed.lettering import Face


def with_fonts(svg: bytes, letters: Mapping[Face, set[str]]) -> bytes:
    """The SVG with the letters that it uses embedded as fonts."""
    rules = ""
    for face, used in letters.items():
        woff = b64encode(_cut_down(face.path, used, "woff")).decode()
        rules += f"@font-face{{font-family:'{face.families[0]}';font-style:{face.style};"
        rules += f"src:url(data:font/woff;base64,{woff}) format('woff')}}"
    opening = b'<style type="text/css">'
    return svg.replace(opening, opening + rules.encode(), 1)


@contextmanager
def small_fonts(canvas: Canvas) -> Iterator[None]:
    """For EPS. matplotlib measures every letter of a font that it embeds there, which takes seconds."""
    by_file: dict[str, list[Written]] = defaultdict(list)
    for text in (text for axes in canvas.axes for text in axes.texts):
        by_file[str(text.get_fontproperties().get_file())].append(text)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for number, (whole, texts) in enumerate(by_file.items()):
            small = Path(folder, f"{number}.ttf")
            small.write_bytes(_cut_down(Path(whole), {char for text in texts for char in text.get_text()}))
            for text in texts:
                text.get_fontproperties().set_file(small)
        yield


def _cut_down(path: Path, letters: set[str], flavor: str | None = None) -> bytes:
    options = subset.Options(
        hinting=False, layout_features=["kern"], notdef_outline=True, glyph_names=not flavor
    )
    options.drop_tables += ["FFTM", "MATH"]
    cutter, file = subset.Subsetter(options), io.BytesIO()
    cutter.populate(text="".join(letters))
    with TTFont(path, recalcTimestamp=False) as font:
        cutter.subset(font)
        font.flavor = flavor
        font.save(file)
    return file.getvalue()
