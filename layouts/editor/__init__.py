"""The Hump page, where the scenario's hump is edited."""

from hump.text import Text

from ..shared import Page
from . import live
from .layout import layout

__all__ = ["PAGE", "live"]

PAGE = Page("hump", Text("editor.title"), layout)
