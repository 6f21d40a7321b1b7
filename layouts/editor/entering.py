"""The draft that the page opens on, and the humps that other pages have replaced since it was last open."""

from contextlib import suppress
from typing import Any
from zlib import crc32

from hump.model import Hump
from hump.text import InputError

from ..shared import Visit
from ..shared.visit import scenario_of
from .draft import Draft, draft_of, read_draft

_MOST_REPLACED = 20


def fingerprint(hump: Hump) -> int:
    return crc32(hump.model_dump_json().encode())


def drafts_until_now(visit: Visit, kept: object, replaced: object) -> list[Draft]:
    """One for each hump that the tab has had, of which the last is the scenario's: the rest are for Undo.

    `kept` is the editor's last draft, with the fingerprint of the hump that it was typed over. `replaced` has
    the tokens of the scenarios that were replaced after that.
    """
    tokens = replaced[-_MOST_REPLACED:] if isinstance(replaced, list) else []
    left = kept if isinstance(kept, dict) else {}
    drafts, latest = _left_with(visit, left)
    for scenario in [*map(scenario_of, tokens), visit.scenario]:
        if (own := fingerprint(scenario.hump)) != latest:
            drafts.append(draft_of(scenario.hump, visit.lang, scenario.track))
            latest = own
    if not left.get("unfinished") or left.get("track") != visit.scenario.track_number or drafts[1:]:
        drafts[-1].track = visit.scenario.track
    return drafts


def _left_with(visit: Visit, kept: dict[str, Any]) -> tuple[list[Draft], object]:
    """A finished draft of the present hump is written anew, since the language may be another."""
    if kept.get("unfinished") or kept.get("hump") != fingerprint(visit.scenario.hump):
        with suppress(InputError):  # none was kept
            return [read_draft(kept.get("draft"))], kept.get("hump")
    return [], None
