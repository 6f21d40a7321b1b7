"""The fonts that a figure can be set in: three that come with matplotlib, and those of this computer."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from hump.text import not_one_of

_UKRAINIAN = "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"
_NEEDED = f"AZaz09{_UKRAINIAN}{_UKRAINIAN.upper()}"
_STYLES = {"Regular": "upright", "Book": "upright", "Italic": "italic", "Oblique": "italic"}
_NO_EMBEDDING = 0x0302  # the bits by which a font's licence forbids embedding a subset of its outlines


class Font(NamedTuple):
    upright: str  # a file of matplotlib's, or a whole path
    italic: str
    families: tuple[str, ...]  # programs that ignore an SVG's own fonts take the later ones


BUILT_IN = {
    "STIX": Font("STIXGeneral.ttf", "STIXGeneralItalic.ttf", ("STIXGeneral", "Times New Roman", "serif")),
    "DejaVu Serif": Font("DejaVuSerif.ttf", "DejaVuSerif-Italic.ttf", ("DejaVu Serif", "serif")),
    "DejaVu Sans": Font("DejaVuSans.ttf", "DejaVuSans-Oblique.ttf", ("DejaVu Sans", "sans-serif")),
}


def font_named(name: str) -> Font:
    return BUILT_IN.get(name) or fonts()[name]


def font_name(typed: object) -> str:
    """The font's own name, however its letter case, spaces and hyphens were typed."""
    for known in (BUILT_IN.copy, fonts):  # looking through the computer's fonts takes a moment
        for name in known():
            if _folded(name) == _folded(str(typed)):
                return name
    raise not_one_of(typed, fonts())


def _folded(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()


@cache
def fonts() -> dict[str, Font]:
    """The built-in ones, then each installed TrueType family that has Ukrainian letters and italics."""
    from matplotlib.font_manager import findSystemFonts

    files: dict[str, dict[str, str]] = {}
    for path in sorted(findSystemFonts()):
        if face := _usable(path):
            files.setdefault(face[0], {}).setdefault(face[1], path)
    whole = sorted(name for name in files if len(files[name]) == 2 and name not in BUILT_IN)
    return BUILT_IN | {name: Font(**files[name], families=(name,)) for name in whole}


def _usable(path: str) -> tuple[str, str] | None:
    """The file's family and style, if we can set figures in it."""
    from matplotlib.ft2font import FT2Font

    if Path(path).suffix.lower() != ".ttf":
        return None
    try:
        face = FT2Font(path)
    except (OSError, RuntimeError):  # a damaged file
        return None
    licence = face.get_sfnt_table("OS/2")
    fit = (
        face.style_name in _STYLES
        and re.fullmatch(r"[\w -]+", face.family_name)
        and not (licence and licence["fsType"] & _NO_EMBEDDING)
        and all(face.get_char_index(ord(letter)) for letter in _NEEDED)
    )
    return (face.family_name, _STYLES[face.style_name]) if fit else None
