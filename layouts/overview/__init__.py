"""The page that opens first: one cut's whole story on one screen."""

from hump.text import Text

from ..shared import Page
from . import live
from .layout import layout

__all__ = ["PAGE", "live"]

PAGE = Page("overview", Text("overview.title"), layout)
