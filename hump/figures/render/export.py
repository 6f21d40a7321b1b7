"""A figure as a file: a picture for print, or its data."""

from hump.figures.description import Figure
from hump.figures.render.data import figure_table
from hump.figures.render.look import PICTURE_FORMATS, Look
from hump.files.reading import AnyPath
from hump.files.tables.table_file import TABLE_FORMATS, table_file
from hump.files.writing import format_of, write_path
from hump.text import Language, check_choice


def figure_file(figure: Figure, format: str, lang: Language = "en", look: Look | None = None) -> bytes:
    """The content of a "pdf", "svg", "png", "csv" or "xlsx" file."""
    check_choice(format, PICTURE_FORMATS + TABLE_FORMATS)
    if format in TABLE_FORMATS:
        return table_file([figure_table(figure)], format, lang)
    from hump.figures.render.printed import to_print  # matplotlib is slow to load

    return to_print(figure, format, lang, look)


def save_figure(figure: Figure, path: AnyPath, lang: Language = "en", look: Look | None = None) -> None:
    """Write the figure in the format that the path ends in."""
    write_path(path, figure_file(figure, format_of(path), lang, look))
