"""The four views of the scenario, which share its controls."""

from functools import partial

from hump.text import Text

from ..shared import Page
from . import callbacks, hover
from .contents import VIEWS
from .layout import layout

__all__ = ["VIEW_PAGES", "callbacks", "hover"]

VIEW_PAGES = [Page(name, Text(f"page_view.{name}"), partial(layout, view=name)) for name in VIEWS]
