"""The choices of an export. Light to import, so that they are checked before any work."""

from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, model_validator

from hump.figures.render.fonts import font_name
from hump.model.value import Value, Within
from hump.text import InputError, Text

Style = Literal["colour", "bw"]

STYLES = get_args(Style)
PICTURE_FORMATS = ("pdf", "svg", "eps", "png", "tiff")
PICTURE_ENDINGS = (*PICTURE_FORMATS, "tif")
_MM_PER_FONT_PT = 5  # in a narrower figure the labels would leave no room for the plot


class Look(Value):
    """How a figure is printed. `dpi` matters only to PNG and TIFF."""

    width_mm: Annotated[float, Within(50, 250, "mm")] = 175
    dpi: Annotated[int, Within(72, 1200, whole=True)] = 300
    style: Style = "colour"
    titles: bool = True  # the title above and the caption below, which a journal sets itself
    font: Annotated[str, BeforeValidator(font_name)] = "STIX"
    font_pt: Annotated[float, Within(6, 14, "pt")] = 9  # of numbers, tags and the legend

    @model_validator(mode="after")
    def _leaves_room_for_the_plot(self) -> Self:
        if self.width_mm < _MM_PER_FONT_PT * self.font_pt:
            most_pt = self.width_mm // _MM_PER_FONT_PT
            raise InputError(Text("journal.font_too_large", width=self.width_mm, most=most_pt), ("font_pt",))
        return self
