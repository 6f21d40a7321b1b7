"""The Station page. `draft` is what a tab holds, `form` its fields, and `order` a run that it asks for."""

from hump.text import Text

from ..shared import Page
from . import callbacks as callbacks
from .layout import STORES, layout

PAGE = Page("station", Text("station_page.title"), layout, STORES)
