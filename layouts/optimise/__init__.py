"""The Optimiser page."""

from hump.text import Text

from ..shared import Page
from . import callbacks as callbacks
from .layout import layout

PAGE = Page("optimise", Text("design_page.optimise"), layout)
