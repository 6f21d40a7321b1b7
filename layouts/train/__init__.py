"""The Train page: a train's list in, and a mode for every cut out."""

from dash import dcc

from hump.text import Text

from ..shared import Page
from . import cut_callbacks, destination_callbacks, list_callbacks, plan_callbacks
from .layout import DESTINATIONS, LIST, OPEN_CUT, OVERRIDES, PIN, layout

__all__ = ["PAGE", "cut_callbacks", "destination_callbacks", "list_callbacks", "plan_callbacks"]

_STORES = [dcc.Store(name, storage_type="session") for name in (LIST, DESTINATIONS, OVERRIDES, OPEN_CUT)]
PAGE = Page("train", Text("train_page.title"), layout, [*_STORES, PIN.store()])
