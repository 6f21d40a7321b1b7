"""The request behind the editor: a draft and perhaps an action in; the scenario, marks and drawings out."""

from dataclasses import replace
from typing import Any

from flask import Response

from hump.figures.compare import overlay
from hump.figures.description import Figure
from hump.figures.gallery import FIGURES
from hump.figures.yard.plan import plan
from hump.files.reading import MAX_FILE_MB, MB
from hump.files.scenario.link import encode_link
from hump.files.yard.hump_file import write_hump
from hump.files.yard.workbook import yard_workbook
from hump.model import Hump
from hump.model.carrying import carried_over
from hump.model.elements import LISTS
from hump.model.naming import fitted_notes, hump_title, is_illustrative
from hump.text import InputError, Text, chosen

from ..shared import Report, Visit, reported
from ..shared.api import endpoint
from ..shared.blocks import Block, export_button, notes_block, plot_block
from ..shared.headings import pin_buttons
from ..shared.visit import scenario_of
from ..shared.wiring import sentence
from .actions import act
from .checking import Faults, checked
from .draft import KNOWN_AS, Draft, changed_assumptions, read_draft, tracks_in, tracks_over
from .drawings import drawings
from .entering import drafts_until_now, fingerprint
from .formats import settle_format
from .laws import exit_origin, laws_block
from .tracks import renumber


@reported("editor")
def report(visit: Visit, key: object) -> Report:
    """The page draws its own plan, so that figure is made only for a download, whose `key` asks for it."""

    def figures() -> list[Figure]:
        if key == "plan":
            return [plan(visit.scenario)]
        figure = FIGURES["energy"](visit.scenario)
        return [overlay(FIGURES["energy"](visit.pinned), figure) if visit.pinned else figure]

    return Report(make_figures=figures)


@endpoint("editor", most_bytes=(MAX_FILE_MB + 3) * MB)
def answer(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    lang, action = visit.lang, asked["action"] if isinstance(asked.get("action"), dict) else {}
    if asked.get("draft"):
        earlier, sent = [], read_draft(asked["draft"])
    else:  # the page is opening
        *earlier, sent = drafts_until_now(visit, asked.get("kept"), asked.get("replaced"))
    draft, told = act(sent, action, lang)
    hump, faults = None, settle_format(draft, lang)
    if not faults:
        renumber(draft)
        hump, faults = checked(draft)
    try:
        visit, adapted = _following(visit, asked.get("entering"), hump, draft.track)
    except InputError as error:
        faults, adapted = faults or {_aim_point_cell(draft): error.reason}, []
    if hump:
        draft.fields["name"] = visit.say(hump_title(hump))
    if draft.converted:
        told.append(Text("editor.converted"))
    if earlier:
        told.append(Text("editor.replaced"))
    return {
        "s": visit.token,
        "hump": fingerprint(visit.scenario.hump),
        "earlier": [vars(one) for one in earlier],
        "draft": vars(draft),
        "faults": {path: sentence(visit.say(reason)) for path, reason in faults.items()},
        "changed": changed_assumptions(draft),
        "exit_origin": exit_origin(visit.scenario.hump),
        "over": _tracks_of_rows(draft),
        "drawings": drawings(visit.scenario, lang),
        "blocks": _blocks(visit, faults, [*adapted, *told, *fitted_notes(visit.scenario.hump)]),
    }


@endpoint("hump-file")
def hump_file(visit: Visit, asked: dict[str, Any]) -> Response:
    hump = visit.scenario.hump
    writers = {"toml": lambda: write_hump(hump).encode(), "xlsx": lambda: yard_workbook(hump, visit.lang)}
    return Response(chosen(asked.get("format"), writers)(), mimetype="application/octet-stream")


def _following(
    visit: Visit, entering: object, hump: Hump | None, track: int | None
) -> tuple[Visit, list[Text]]:
    """The scenario as it was on `entering` is fitted, so what gave way to a slip comes back.

    While the draft is faulty, a track of the last valid hump may still be chosen.
    """
    if not hump and track not in visit.scenario.hump.track_numbers:
        return visit, []
    wanted = scenario_of(entering).model_copy(update={"track": track})
    scenario, notes = carried_over(wanted, hump=hump or visit.scenario.hump)
    return replace(visit, token=encode_link(scenario)), notes


def _aim_point_cell(draft: Draft) -> str:
    for place, row in enumerate(draft.tables["tracks"]):
        if row[KNOWN_AS] == str(draft.chosen) and row["aim_point"].strip():
            return f"tracks.{place}.aim_point"
    return "aim_point"


def _tracks_of_rows(draft: Draft) -> dict[str, list[list[int]]]:
    every = draft.every
    over = {table: [sorted(tracks_over(row, every)) for row in draft.tables[table]] for table in LISTS}
    return over | {"tracks": [sorted(tracks_in(row[KNOWN_AS])) for row in draft.tables["tracks"]]}


def _blocks(visit: Visit, faults: Faults, notes: list[Text]) -> dict[str, Block]:
    """By the place on the page that each goes to."""
    hump = visit.scenario.hump
    applied = Text("editor.applied", tracks=hump.tracks, format=hump.format)
    if is_illustrative(hump):
        applied = Text("editor.illustrative", state=applied)
    shown = report(visit, None)
    export = export_button("plan", Text("editor.plan"), visit.lang)
    return {
        "pins": {"name": "pins", "look": "pins", "head": pin_buttons(visit), "body": ""},
        "notes": notes_block(visit, [Text("editor.not_applied") if faults else applied, *notes], not faults),
        "laws": laws_block(visit),
        "plan": report(visit, "plan").traced({"name": "plan", "look": "", "head": export, "body": ""}),
        "energy": shown.traced(plot_block(visit, shown.report.figures["energy"])),
    }
