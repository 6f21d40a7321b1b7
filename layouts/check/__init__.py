"""The Design check page. It checks the scenario's hump whenever that or a setting changes."""

from hump.text import Text

from ..shared import Page
from . import callbacks as callbacks
from .layout import layout

PAGE = Page("check", Text("design_page.check"), layout)
