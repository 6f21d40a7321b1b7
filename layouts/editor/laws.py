"""The hump's resistance laws with their origin. They are fitted on the Calibration page, and not typed."""

from html import escape

from hump.files.yard.summary import laws_table
from hump.model import Hump

from ..shared import Visit, address
from ..shared.blocks import Block, table_block
from .form import Form


def laws_block(visit: Visit) -> Block:
    hump, form = visit.scenario.hump, Form(visit.lang)
    back = form.button("published_laws") if hump.fitted.has_resistance else ""
    link = f'<a class="button" href="{escape(address("calibration"))}">{form.words("to_calibration")}</a>'
    table = table_block(visit, laws_table(hump), downloads=False)["body"]
    body = f'<h3>{form.words("laws_in_use")}</h3><div class="row">{back}{link}</div>{table}'
    return {"name": "laws", "look": "table", "head": "", "body": body}


def exit_origin(hump: Hump) -> str:
    """The tag over the retarders' exit errors: A for assumed, F for fitted, or both."""
    return ", ".join(sorted({"F" if hump.fitted.is_error_of(row) else "A" for row in hump.retarders}))
