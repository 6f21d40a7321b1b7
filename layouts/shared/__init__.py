"""What pages are made of. The package's own docstring shows them at work."""

from .blocks import static_notes, static_table
from .fields import (
    attributes,
    button,
    check_field,
    choice_field,
    grid,
    hint,
    number_field,
    options_of,
    pair,
    pairs,
    row,
    section,
    upload,
    workspace,
)
from .job import Job
from .pin import Pin
from .reports import Report, reported
from .visit import PINNED, SCENARIO, Page, Visit, address
from .wiring import callback, go, notify, on_click, on_upload, send_file, set_scenario

__all__ = [
    "PINNED",
    "SCENARIO",
    "Job",
    "Page",
    "Pin",
    "Report",
    "Visit",
    "address",
    "attributes",
    "button",
    "callback",
    "check_field",
    "choice_field",
    "go",
    "grid",
    "hint",
    "notify",
    "number_field",
    "on_click",
    "on_upload",
    "options_of",
    "pair",
    "pairs",
    "reported",
    "row",
    "section",
    "send_file",
    "set_scenario",
    "static_notes",
    "static_table",
    "upload",
    "workspace",
]
