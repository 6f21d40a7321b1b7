"""The one request behind a slider: edits in; the new scenario, its controls and the visible view out."""

from collections.abc import Callable, Container, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from hump.figures.gallery import have_groups, result_of
from hump.figures.render.screen_traces import markup
from hump.model import Mode, Scenario
from hump.modes.results.roll import Roll
from hump.modes.results.sweep import Sweep
from hump.results import Result
from hump.text import InputError, Language, Text, chosen
from hump.trains.group import Group

from ..playback import group_block
from ..shared import Visit
from ..shared.api import endpoint
from ..shared.blocks import STAMPED_PARTS, Block, notes_block, plot_block, stamped, table_block
from ..shared.headings import scenario_heading
from ..shared.load import heavy
from ..shared.reports import Shown
from ..shared.visit import token_of
from ..shared.wiring import sentence
from .contents import VIEWS, WIDE, figure_of, report
from .edits import control_values, edited, pressed
from .hover import tell_on_hover
from .verdict import verdict_block

_LIGHT_WAGON_REPLICAS = 10_000


class Costly(NamedTuple):
    """A block that is not made while a slider moves and it is out of sight. None is no such block."""

    name: str
    make: Callable[[], Block | None]


Drawer = Callable[[Visit, Roll], Sequence[Block | Costly]]
_DRAWERS: dict[str, Drawer] = {}


def drawing(view: str) -> Callable[[Drawer], Drawer]:
    """Register what makes the blocks of `live_view(view)`."""
    return partial(_DRAWERS.setdefault, view)


@endpoint("view", anywhere=True)
def answer(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    """Without a `view`, only the scenario and its controls.

    `have` is the stamps of the blocks on the page, and `unseen` the names of those that can wait.
    """
    have, unseen = _listed(asked.get("have")), _listed(asked.get("unseen"))
    view, edits = asked.get("view"), asked["edits"] if isinstance(asked.get("edits"), dict) else {}
    if view is not None:
        chosen(view, _DRAWERS)
    picked = {"pick": edits.pop("pick")} if "pick" in edits else {}  # it computes, so it waits its turn
    scenario, refused, notes = edited(visit.scenario, edits)
    with heavy() if _is_heavy(scenario) or _is_heavy(visit.pinned) else nullcontext():
        scenario, no_mode, _ = edited(scenario, picked)
        changed = replace(visit, token=token_of(scenario))
        try:
            body = _drawn(changed, view, unseen)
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
    if "blocks" in body:
        body["blocks"] = [_unless_held(block, have) for block in body["blocks"]]
    body["note"] = " ".join(map(visit.say, notes))
    return body | {"errors": {name: sentence(visit.say(why)) for name, why in (refused | no_mode).items()}}


def _listed(given: object) -> list[object]:
    return given if isinstance(given, list) else []


def _unless_held(block: Block, stamps: list[object]) -> Block:
    if "stamp" not in block or block["stamp"] not in stamps:
        return block
    return {key: value for key, value in block.items() if key not in STAMPED_PARTS} | {"held": True}


def _is_heavy(scenario: Scenario | None) -> bool:
    if scenario is None:
        return False
    return scenario.replicas * scenario.cut.wagons * (1 + len(scenario.compared)) > _LIGHT_WAGON_REPLICAS


def _drawn(visit: Visit, view: str | None, unseen: Container[object] = ()) -> dict[str, Any]:
    roll = result_of("roll", visit.scenario)
    body: dict[str, Any] = {
        "s": visit.token,
        "controls": control_values(visit, roll.mode),
        "pressed": pressed(visit.scenario),
    }
    if view:
        body["blocks"] = [block for part in _DRAWERS[view](visit, roll) if (block := _made(part, unseen))]
    return body


def _made(part: Block | Costly, unseen: Container[object]) -> Block | None:
    if not isinstance(part, Costly):
        return part
    return {"name": part.name, "later": True} if part.name in unseen else part.make()


def _blocks(name: str, visit: Visit, roll: Roll) -> list[Block | Costly]:
    shown = report(visit, name)
    made, view = shown.report, VIEWS[name]
    own = [note for result in made.results[1:] for note in result.notes() if note not in roll.notes()]
    tables = [*(table.name for table in made.tables), *view.tables]
    return [
        scenario_heading(visit),
        verdict_block(visit, roll, own, _cuts_part(made.results[-1])),
        *(Costly(figure, partial(_plot, shown, figure)) for figure in view.figures),
        *([Costly("playback-group", partial(group_block, visit))] if view.result == "group" else []),
        *(Costly(f"table-{table}", partial(_table, shown, table)) for table in tables),
        shown.downloads_block(),
    ]


_DRAWERS.update({name: partial(_blocks, name) for name in VIEWS})


def _cuts_part(own: Result) -> bool:
    """An admissible mode is not shown in green while its cuts fail to separate."""
    return not isinstance(own, Group) or not any(share.value for share in own.non_separation)


def _table(shown: Shown, name: str) -> Block | None:
    table = shown.report.short_tables.get(name)
    return shown.traced(table_block(shown.visit, table)) if table else None


def _plot(shown: Shown, name: str) -> Block:
    visit = shown.visit
    if name == "profile":
        modeless = visit.scenario.replace(mode=Mode())
        return shown.traced(_profile(modeless, visit.lang, visit.large, visit.pinned))
    figure = figure_of(name, visit.scenario, visit.pinned)
    block = plot_block(visit, figure, wide=name in WIDE)
    block["picks"] = [f"v{number}" for number in figure.commands] or None
    tell_on_hover(block, figure)
    if name == "domain" and not figure.commands:  # a verdict is a few bars
        block["look"] += " low"
    if name.startswith("s-curves"):
        block = _with_a_loose_rule(block, result_of("sweep", visit.scenario), visit)
    return shown.traced(block)


def _with_a_loose_rule(block: Block, sweep: Sweep, visit: Visit) -> Block:
    """The present command leaves the plot, which then stays as it is while that command moves."""
    if not sweep.rows[0].command_m_s <= sweep.command_m_s <= sweep.rows[-1].command_m_s:
        return block  # the axis must widen to hold it
    layout, series = block["plot"]["layout"], markup(Text("figure.present_command"), visit.lang)
    layout["shapes"] = [shape for shape in layout["shapes"] if shape["legendgroup"] != series]
    return stamped(block) | {"rule": {"x": sweep.command_m_s, "series": series}}


@lru_cache(128)
def _profile(modeless: Scenario, lang: Language, large: bool, pinned: Scenario | None) -> Block:
    """A low strip, so that the view's own plot fits on a projector."""
    visit = Visit(lang=lang, large=large)
    block = plot_block(visit, figure_of("profile", modeless, pinned), wide=True)
    layout, metres = block["plot"]["layout"], {"title": None, "ticksuffix": f" {visit.say(Text('unit.m'))}"}
    layout |= {axis: layout[axis] | metres for axis in ("xaxis", "yaxis")}
    layout["margin"] |= {"b": 30 if large else 22}
    return stamped(block | {"look": f"{block['look']} strip", "key": ""})


def warm_up(visit: Visit) -> None:
    """Compile or load every kernel, and fill the caches for the opening scenario."""
    for view in _DRAWERS:
        _drawn(visit, view)
