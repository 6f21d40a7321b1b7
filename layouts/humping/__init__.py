"""The Humping page: the Train page's train, and any that follow it, humped in one clock."""

from dash import dcc

from hump.text import Text

from ..shared import Page
from . import result_callbacks, run_callbacks, train_callbacks
from .layout import FOLLOWING, PLANNING, STARTED, layout

__all__ = ["PAGE", "result_callbacks", "run_callbacks", "train_callbacks"]

_STORES = [dcc.Store(name, storage_type="session") for name in (FOLLOWING, PLANNING, *STARTED.values())]
PAGE = Page("humping", Text("humping_page.title"), layout, _STORES)
