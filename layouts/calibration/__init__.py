"""The Calibration page: a log of measured speeds in, and the yard's own resistance laws out."""

from hump.text import Text

from ..shared import Page
from . import callbacks as callbacks
from .layout import layout

PAGE = Page("calibration", Text("calibration_page.title"), layout)
