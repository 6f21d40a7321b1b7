"""The Studies page. The address's topic names the study, and each study keeps its own last result."""

from hump.text import Text

from ..shared import Page
from . import callbacks as callbacks
from .layout import layout

PAGE = Page("studies", Text("study_page.title"), layout)
