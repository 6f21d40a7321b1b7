"""The Hump page, where the scenario's hump is edited."""

from hump.text import Text

from ..shared import Page
from . import live as live
from .layout import layout

PAGE = Page("hump", Text("editor.title"), layout)
