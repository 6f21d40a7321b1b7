"""The choices of an export. Light to import, so that they are checked before any work."""

from typing import Literal, get_args

from hump.model.value import Value

WidthMm = Literal[85, 175]  # one column of a journal, and two
Dpi = Literal[300, 600]
Style = Literal["colour", "bw"]

WIDTHS_MM, DPIS, STYLES = get_args(WidthMm), get_args(Dpi), get_args(Style)
PICTURE_FORMATS = ("pdf", "svg", "png")


class Look(Value):
    """How a figure is printed. `dpi` matters only to PNG."""

    width_mm: WidthMm = 175
    dpi: Dpi = 300
    style: Style = "colour"
    titles: bool = True  # the title above and the caption below, which a journal sets itself
