"""The pages, grouped by what the user works on, in the order of the navigation."""

from importlib import import_module

from .overview import PAGE as OVERVIEW
from .shared import Page
from .views import VIEW_PAGES

_GROUP_OF_FOLDER = {  # each folder has a `PAGE`; the catalogue's `navigation` names the groups
    "train": "train",
    "humping": "train",
    "editor": "yard",
    "check": "yard",
    "optimise": "yard",
    "calibration": "yard",
    "studies": "studies",
    "station": "station",
    "lessons": "lessons",
}

GROUPS: dict[str, list[Page]] = {"cut": [OVERVIEW, *VIEW_PAGES]}
for _folder, _group in _GROUP_OF_FOLDER.items():
    GROUPS.setdefault(_group, []).append(import_module(f".{_folder}", __package__).PAGE)

PAGES: dict[str, Page] = {page.name: page for pages in GROUPS.values() for page in pages}
