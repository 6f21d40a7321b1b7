"""The request behind the editor: a draft and perhaps an action in; the scenario, marks and drawing out."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any
from zlib import crc32

from hump.figures.compare import overlay
from hump.figures.description import Figure
from hump.figures.gallery import FIGURES
from hump.files.documents import MAX_DOCUMENT_MB
from hump.files.reading import MB
from hump.files.scenario.link import encode_link
from hump.files.yard.hump_file import read_hump, write_hump
from hump.files.yard.profile import read_profile
from hump.model import example_hump
from hump.model.fitting import fitted
from hump.model.hump import EXAMPLES, Slope
from hump.model.naming import is_illustrative
from hump.model.value import Within
from hump.text import InputError, Language, Text

from ..shared import Report, Visit, reported
from ..shared.api import endpoint
from ..shared.blocks import Block, notes_block, plot_block
from ..shared.fields import uploaded
from ..shared.headings import pin_buttons
from ..shared.reports import chosen
from ..shared.visit import scenario_of
from ..shared.wiring import sentence
from .draft import (
    DEFAULTS,
    TABLES,
    Draft,
    Faults,
    changed_assumptions,
    checked,
    draft_of,
    number_in,
    read_draft,
    row_after,
    rows_of,
    typed,
    with_rows,
)
from .form import Form, followers

Action = dict[str, Any]
Done = tuple[Draft, list[Text]]  # the new draft, and what to tell the user


@reported("editor")
def report(visit: Visit, key: object) -> Report:
    def figures() -> list[Figure]:
        figure = FIGURES["energy"](visit.scenario)
        return [overlay(FIGURES["energy"](visit.pinned), figure) if visit.pinned else figure]

    return Report(make_figures=figures)


@endpoint("editor", most_bytes=2 * MAX_DOCUMENT_MB * MB)
def answer(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    """The hump is fitted to the scenario as it was on `entering`, so what gave way to a slip comes back."""
    lang, action = visit.lang, asked["action"] if isinstance(asked.get("action"), dict) else {}
    draft, told = chosen(action.get("action", "check"), _ACTIONS)(_draft(visit, asked), action, lang)
    entering, (hump, faults), adapted = scenario_of(asked.get("entering")), checked(draft), list[Text]()
    if hump:
        try:
            scenario, adapted = fitted(entering, hump=hump)
            visit = replace(visit, token=encode_link(scenario))
        except InputError as error:
            faults = {"aim_point": error.reason}
    body = {
        "s": visit.token,
        "hump": _fingerprint(visit),
        "faults": {path: sentence(visit.say(reason)) for path, reason in faults.items()},
        "changed": changed_assumptions(draft),
        "follows": followers(draft, hump, lang),
        "blocks": _blocks(visit, faults, [*adapted, *told]),
    }
    return body | ({"form": Form(draft, lang).parts()} if action else {})


@endpoint("hump-file")
def hump_file(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    return {"text": write_hump(visit.scenario.hump)}


def _fingerprint(visit: Visit) -> int:
    return crc32(visit.scenario.hump.model_dump_json().encode())


def _draft(visit: Visit, asked: dict[str, Any]) -> Draft:
    """The one sent; else one that was `kept` unfinished on this very hump; else the hump's own."""
    kept = asked.get("kept")
    given = asked.get("draft")
    if not given and isinstance(kept, dict) and kept.get("hump") == _fingerprint(visit):
        given = kept.get("draft")
    return read_draft(given) if given else draft_of(visit.scenario.hump, visit.lang)


def _blocks(visit: Visit, faults: Faults, notes: list[Text]) -> list[Block]:
    if faults:
        state = [Text("editor.not_applied")]
    else:
        state = [Text("editor.applied", tracks=visit.scenario.hump.tracks)]
        state += [Text("editor.illustrative")] if is_illustrative(visit.scenario.hump) else []
    shown = report(visit, None)
    plot = plot_block(visit, shown.report.figures["energy"])
    pins = {"name": "pins", "look": "pins", "head": pin_buttons(visit), "body": ""}
    return [pins, notes_block(visit, [*state, *notes], not faults), shown.traced(plot)]


def _change_rows(draft: Draft, action: Action, lang: Language) -> Done:
    table = chosen(action.get("table"), {name: name for name in TABLES})
    rows = rows_of(draft, table)
    index = Within(0 if rows else -1, len(rows) - 1, whole=True)(action.get("row"))
    if action["action"] == "insert":
        rows.insert(index + 1, row_after(rows, index, lang))
    else:
        del rows[index : index + 1]
    return with_rows(draft, table, rows), []


def _example(draft: Draft, action: Action, lang: Language) -> Done:
    return draft_of(example_hump(chosen(action.get("example"), {name: name for name in EXAMPLES})), lang), []


def _open(draft: Draft, action: Action, lang: Language) -> Done:
    data = uploaded(action.get("file"))
    try:
        return draft_of(read_hump(data), lang), [Text("editor.opened")]
    except InputError as error:
        raise InputError(Text("editor.bad_file", reason=error.text)) from None


def _paste(draft: Draft, action: Action, lang: Language) -> Done:
    """The gradients before the start stay: a survey often begins at the crest, and the approach matters."""
    try:
        start_m = Slope.limits("from_m")(action.get("start"))
    except InputError as error:
        raise InputError(Text("field.within", part=Text("editor.paste_start"), name=error.reason)) from None
    reading = read_profile(str(action.get("text")), start_m)
    kept = []
    for row in rows_of(draft, "profile"):
        if not number_in(row["from"]) < start_m:
            break
        kept.append(row)
    rows = [{key: typed(value, lang) for key, value in slope.to_dict().items()} for slope in reading.slopes]
    told = Text("editor.pasted", count=len(rows), start=start_m, end=reading.end_m, kept=len(kept))
    return with_rows(draft, "profile", kept + rows), [told, *reading.notes]


def _reset(draft: Draft, action: Action, lang: Language) -> Done:
    return draft | {path: typed(value, lang) for path, value in DEFAULTS.items()}, []


_ACTIONS: dict[str, Callable[[Draft, Action, Language], Done]] = {
    "check": lambda draft, action, lang: (draft, []),
    "insert": _change_rows,
    "delete": _change_rows,
    "example": _example,
    "open": _open,
    "paste": _paste,
    "reset": _reset,
}
