"""A drawn page as PNG or TIFF."""

import math
from typing import IO

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from hump.figures.render.look import Look
from hump.text import InputError, Text

MOST_PIXELS = 170_000_000  # 1.4 GB while it is written; Pillow opens no picture much larger


def write_pixels(canvas: Canvas, file: IO[bytes], format: str, look: Look, about: dict[str, str]) -> None:
    """Lossless, with the resolution noted and no alpha channel; black and white is greyscale."""
    inches = canvas.get_size_inches()
    pixels = (inches * look.dpi).round()  # to the nearest whole pixel, where matplotlib would round down
    if pixels.prod() > MOST_PIXELS:
        most_dpi = math.floor(math.sqrt(MOST_PIXELS / inches.prod()) / 10) * 10
        raise InputError(Text("journal.too_many_pixels", width=pixels[0], height=pixels[1], most=most_dpi))
    canvas.set_dpi(look.dpi)
    canvas.set_size_inches((pixels + 1e-6) / look.dpi)
    painter = FigureCanvasAgg(canvas)
    painter.draw()
    painted = Image.frombuffer("RGBA", painter.get_width_height(), painter.buffer_rgba())
    picture = painted.convert("L" if look.style == "bw" else "RGB")
    if format == "png":
        notes = PngInfo()
        for key, text in about.items():
            notes.add_text(key, text)
        picture.save(file, "png", dpi=(look.dpi, look.dpi), pnginfo=notes)
    else:
        picture.save(
            file, "tiff", dpi=(look.dpi, look.dpi), compression="tiff_lzw", software=about["Creator"]
        )
    painter.renderer = None  # frees the pixels now, and not at the next collection
