"""A roll's verdict as the banner over the plots, with a button for what it suggests."""

import json
from collections.abc import Sequence
from html import escape

from hump.model.scenario import MAX_BROWSER_REPLICAS
from hump.modes.limits import all_hold
from hump.modes.results.roll import Roll
from hump.text import Label, Text

from ..shared import Visit
from ..shared.blocks import Block, markup, notes_block


def verdict_block(visit: Visit, roll: Roll, more: Sequence[Label] = (), all_else_holds: bool = True) -> Block:
    """Green only if the limits hold and most replicas arrive."""
    most_arrive = roll.arriving.share.value >= 0.5
    holds = all_hold(roll.holds.values())
    block = notes_block(visit, [*roll.notes(), *more], holds)
    if holds is None or (holds and not (most_arrive and all_else_holds)):
        block["look"] = "notes wide mixed"
    block["body"] = block["body"].replace("</p>", f"{_offer(visit, roll)}</p>", 1)
    return block


def _offer(visit: Visit, roll: Roll) -> str:
    if roll.suggested_mode:
        edit, label = ["pick", "suggested"], Text("polygon.use_mode")
    elif roll.more_replicas and roll.more_replicas <= MAX_BROWSER_REPLICAS:
        edit = ["replicas", str(roll.more_replicas)]
        label = Text("polygon.roll_more", replicas=roll.more_replicas)
    else:
        return ""
    data, words = escape(json.dumps(edit)), markup(label, visit.lang)
    return f' <button type="button" class="chip" data-edit="{data}">{words}</button>'
