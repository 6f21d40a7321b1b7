"""The pages, in the order of the navigation."""

from importlib import import_module

from .shared import Page
from .views import VIEW_PAGES

_FOLDERS: tuple[str, ...] = (  # each has a `PAGE`
    "editor",
    "lessons",
    "train",
    "studies",
    "station",
)

PAGES: dict[str, Page] = {
    page.name: page
    for page in (*VIEW_PAGES, *(import_module(f".{name}", __package__).PAGE for name in _FOLDERS))
}
