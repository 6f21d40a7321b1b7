"""The list of lessons, and the text that an open lesson puts above its view."""

from hump.text import Text

from ..shared import Page
from .layout import TRIED, layout, lesson_of, open_lesson

__all__ = ["PAGE", "TRIED", "lesson_of", "open_lesson"]

PAGE = Page("lessons", Text("lesson.title"), layout)
