"""The one request behind a slider: edits in; the new scenario, its controls and the visible view out."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

from hump.figures.description import Figure
from hump.figures.gallery import have_groups, result_of
from hump.files.scenario.link import encode_link
from hump.model import Scenario
from hump.modes.results.roll import Roll
from hump.results import Result
from hump.text import InputError, Text
from hump.trains.group import Group

from ..playback import group_block
from ..shared import Visit
from ..shared.api import endpoint
from ..shared.blocks import Block, notes_block, plot_block, table_block
from ..shared.headings import scenario_heading
from ..shared.load import heavy
from ..shared.reports import chosen
from ..shared.wiring import sentence
from .contents import VIEWS, WIDE, report
from .edits import control_values, edited, pressed
from .hover import tell_on_hover
from .verdict import verdict_block

_LIGHT_WAGON_REPLICAS = 10_000
_STAMPED_PARTS = ("head", "plot", "key", "body")

Drawer = Callable[[Visit, Roll], list[Block]]
_DRAWERS: dict[str, Drawer] = {}


def drawing(view: str) -> Callable[[Drawer], Drawer]:
    """Register what makes the blocks of `live_view(view)`."""
    return partial(_DRAWERS.setdefault, view)


@endpoint("view")
def answer(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    """Without a `view`, only the scenario and its controls. `have` is the stamps of blocks on screen."""
    view, edits = asked.get("view"), asked["edits"] if isinstance(asked.get("edits"), dict) else {}
    if view is not None:
        chosen(view, _DRAWERS)
    picked = {"pick": edits.pop("pick")} if "pick" in edits else {}  # it computes, so it waits its turn
    scenario, refused, notes = edited(visit.scenario, edits)
    with heavy() if _is_heavy(scenario) or _is_heavy(visit.pinned) else nullcontext():
        scenario, no_mode, _ = edited(scenario, picked)
        changed = replace(visit, token=encode_link(scenario))
        try:
            body = _drawn(changed, view)
        except InputError as error:
            # An edit is not to blame if the view had nothing to show before it either.
            if scenario == visit.scenario or not have_groups(scenario):
                body = _drawn(changed, None)
                body["blocks"] = [
                    scenario_heading(changed),
                    notes_block(visit, [sentence(visit.say(error.reason))], False),
                ]
            else:
                body, refused, notes = _drawn(visit, None), dict.fromkeys(edits, error.reason) | refused, []
    if "blocks" in body and isinstance(have := asked.get("have"), list):
        body["blocks"] = [_unless_held(block, have) for block in body["blocks"]]
    body["note"] = " ".join(map(visit.say, notes))
    return body | {"errors": {name: sentence(visit.say(why)) for name, why in (refused | no_mode).items()}}


def _unless_held(block: Block, stamps: list[object]) -> Block:
    if "stamp" not in block or block["stamp"] not in stamps:
        return block
    return {key: value for key, value in block.items() if key not in _STAMPED_PARTS} | {"held": True}


def _is_heavy(scenario: Scenario | None) -> bool:
    if scenario is None:
        return False
    return scenario.replicas * scenario.cut.wagons * (1 + len(scenario.compared)) > _LIGHT_WAGON_REPLICAS


def _drawn(visit: Visit, view: str | None) -> dict[str, Any]:
    roll = result_of("roll", visit.scenario)
    body = {
        "s": visit.token,
        "controls": control_values(visit, roll.mode),
        "pressed": pressed(visit.scenario),
    }
    return body | ({"blocks": _DRAWERS[view](visit, roll)} if view else {})


def _blocks(name: str, visit: Visit, roll: Roll) -> list[Block]:
    shown = report(visit, name)
    made, view = shown.report, VIEWS[name]
    own = [note for result in made.results[1:] for note in result.notes() if note not in roll.notes()]
    plots = [_plot(visit, figure) for figure in made.figures.values()]
    tables = [*made.tables, *(made.short_tables[name] for name in view.tables if name in made.short_tables)]
    return [
        scenario_heading(visit),
        verdict_block(visit, roll, own, _cuts_part(made.results[-1])),
        *map(shown.traced, plots),
        *([group_block(visit)] if view.result == "group" else []),
        *(shown.traced(table_block(visit, table)) for table in tables),
        shown.downloads_block(),
    ]


_DRAWERS.update({name: partial(_blocks, name) for name in VIEWS})


def _cuts_part(own: Result) -> bool:
    """An admissible mode is not shown in green while its cuts fail to separate."""
    return not isinstance(own, Group) or not any(share.value for share in own.non_separation)


def _plot(visit: Visit, figure: Figure) -> Block:
    block = plot_block(visit, figure, wide=figure.name in WIDE)
    block["picks"] = [f"v{number}" for number in figure.commands] or None
    tell_on_hover(block, figure)
    if figure.name == "domain" and not figure.commands:  # a verdict is a few bars
        block["look"] += " low"
    if figure.name == "profile":  # a low strip, so that the view's own plot fits on a projector
        layout, metres = (
            block["plot"]["layout"],
            {"title": None, "ticksuffix": f" {visit.say(Text('unit.m'))}"},
        )
        layout |= {axis: layout[axis] | metres for axis in ("xaxis", "yaxis")}
        layout["margin"] |= {"b": 30 if visit.large else 22}
        block |= {"look": f"{block['look']} strip", "key": ""}
    return block


def warm_up(visit: Visit) -> None:
    """Compile or load every kernel, and fill the caches for the opening scenario."""
    for view in _DRAWERS:
        _drawn(visit, view)
