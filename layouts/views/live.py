"""The one request behind a slider: edits in; the new scenario, its controls and the visible view out."""

from contextlib import nullcontext
from dataclasses import replace
from html import escape
from typing import Any

import hump
from hump.files.link import encode_link
from hump.model import Scenario, example_hump
from hump.modes.roll import Roll
from hump.text import InputError, Text

from ..shared import Visit
from ..shared.api import endpoint
from ..shared.blocks import Block, markup, notes_block, plot_block, table_block
from ..shared.load import heavy
from ..shared.reports import Shown, chosen
from ..shared.wiring import sentence
from .contents import PICK_A_MODE, VIEWS, WIDE, report
from .edits import control_values, edited, pressed

_LIGHT_WAGON_REPLICAS = 10_000


@endpoint("view")
def answer(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    """Without a `view`, only the scenario and its controls."""
    view, edits = asked.get("view"), asked["edits"] if isinstance(asked.get("edits"), dict) else {}
    if view is not None:
        chosen(view, VIEWS)
    picked = {"pick": edits.pop("pick")} if "pick" in edits else {}  # it computes, so it waits its turn
    scenario, refused = edited(visit.scenario, edits)
    with heavy() if _is_heavy(scenario) or _is_heavy(visit.pinned) else nullcontext():
        scenario, no_mode = edited(scenario, picked)
        changed = replace(visit, token=encode_link(scenario))
        try:
            body = _drawn(changed, view)
        except InputError as error:
            body = _drawn(visit, None)
            if scenario == visit.scenario:
                body["blocks"] = [
                    _heading(visit),
                    notes_block(visit, [sentence(visit.say(error.text))], False),
                ]
            else:
                refused = dict.fromkeys(edits, error.reason) | refused
    return body | {"errors": {name: sentence(visit.say(why)) for name, why in (refused | no_mode).items()}}


def _is_heavy(scenario: Scenario | None) -> bool:
    return scenario is not None and scenario.replicas * scenario.cut.wagons > _LIGHT_WAGON_REPLICAS


def _drawn(visit: Visit, view: str | None) -> dict[str, Any]:
    shown = report(visit, view) if view else None
    roll: Any = shown.report.results[0] if shown else hump.roll(visit.scenario)
    body = {
        "s": visit.token,
        "controls": control_values(visit, roll.mode),
        "pressed": pressed(visit.scenario),
    }
    return body | ({"blocks": _blocks(shown, roll)} if shown else {})


def _blocks(shown: Shown, roll: Roll) -> list[Block]:
    visit, made, view = shown.visit, shown.report, VIEWS[shown.key]
    own = [note for result in made.results[1:] for note in result.notes() if note not in roll.notes()]
    plots = [
        plot_block(visit, figure, wide=name in WIDE) | ({"picks": True} if name in PICK_A_MODE else {})
        for name, figure in zip(view.figures, made.figures.values(), strict=True)
    ]
    tables = [*made.tables, *(made.short_tables[name] for name in view.tables)]
    return [
        _heading(visit),
        notes_block(visit, [*roll.notes(), *own], roll.admissible),
        *map(shown.traced, plots),
        *(shown.traced(table_block(visit, table)) for table in tables),
        shown.downloads_block(),
    ]


def _heading(visit: Visit) -> Block:
    lang, name = visit.lang, visit.scenario.hump.name
    examples = {example_hump(key).name: key for key in ("reference", "small")}
    title = (
        Text(f"page_view.hump_{examples[name]}") if name in examples else name or Text("page_view.unnamed")
    )
    badge = f'<span class="badge">{markup(Text("page_view.illustrative"), lang)}</span>' * (name in examples)
    buttons = "".join(
        f'<button type="button" class="button" data-pin="{action}" '
        f'title="{escape(visit.say(Text(f"page_view.{action}_help")))}">'
        f"{markup(Text(f'page_view.{action}'), lang)}</button>"
        for action in (("unpin", "swap", "repin") if visit.pinned_token else ("pin",))
    )
    head = f"<h2><bdi>{markup(title, lang)}</bdi> {badge}</h2>{buttons}"
    return {"name": "heading", "look": "heading wide", "head": head, "body": ""}


def warm_up(visit: Visit) -> None:
    """Compile or load every kernel, and fill the caches for the opening scenario."""
    for view in VIEWS:
        _drawn(visit, view)
