"""What the editor's buttons do to a draft. An action is from the browser, and is checked like any input."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from hump.files.yard.hump_file import read_yard
from hump.model import Hump, example_hump
from hump.model.elements import Slope
from hump.model.generated_yards import QuickStart, quick_start
from hump.model.hump import EXAMPLES
from hump.model.tracks import read_tracks
from hump.model.value import Within
from hump.text import InputError, Language, Text, check_choice, chosen, retold

from ..shared.fields import uploaded
from .checking import valid
from .draft import COLUMNS, DEFAULTS, Draft, draft_of, typed
from .formats import convert
from .rows import add_row, delete_row, make_room, paste_block, paste_profile
from .tracks import add_track, delete_track

Action = dict[str, Any]
Done = tuple[Draft, list[Text]]  # the new draft, and what to tell the user


def act(draft: Draft, action: Action, lang: Language) -> Done:
    return chosen(action.get("action", "check"), _ACTIONS)(draft, action, lang)


def _one_of(given: object, names: Iterable[str]) -> str:
    check_choice(given, names)
    return str(given)


@contextmanager
def _about(label: str) -> Iterator[None]:
    """A refusal names the field of the panel that it came from."""
    try:
        yield
    except InputError as error:
        part = Text(f"editor.{label}_{error.where[0]}" if error.where else f"editor.{label}")
        raise InputError(Text("field.within", part=part, name=error.reason)) from None


def _table_and_row(draft: Draft, action: Action, first: int = 0) -> tuple[str, int]:
    table = _one_of(action.get("table"), COLUMNS)
    count = len(draft.tables[table])
    return table, Within(0 if count else first, count - 1, whole=True)(action.get("row"))


def _insert(draft: Draft, action: Action, lang: Language) -> Done:
    table, place = _table_and_row(draft, action, first=-1)
    if table == "tracks":
        convert(draft, lang)
        return draft, add_track(draft, _table_and_row(draft, action)[1], lang)
    add_row(draft, table, place, lang, follow=action["action"] == "insert")
    return draft, []


def _delete(draft: Draft, action: Action, lang: Language) -> Done:
    table, place = _table_and_row(draft, action)
    if table == "tracks":
        convert(draft, lang)
        return draft, delete_track(draft, _table_and_row(draft, action)[1])
    delete_row(draft, table, place, lang)
    return draft, []


def _clear(draft: Draft, action: Action, lang: Language) -> Done:
    """The first row stays, to paste into."""
    table = _one_of(action.get("table"), ("profile", "switches", "curves", "retarders"))
    make_room(draft, table, 0 if table == "switches" else 1, lang)
    del draft.tables[table][1:]
    return draft, []


def _block(draft: Draft, action: Action, lang: Language) -> Done:
    table, place = _table_and_row(draft, action)
    key = _one_of(action.get("key"), COLUMNS[table])
    return draft, [paste_block(draft, table, place, key, str(action.get("text")), lang)]


def _paste(draft: Draft, action: Action, lang: Language) -> Done:
    with _about("paste_start"):
        start_m = Slope.limits("from_m")(action.get("start"))
    with _about("paste_tracks"):
        tracks = frozenset(read_tracks(str(action.get("tracks", ""))))
    return draft, paste_profile(draft, str(action.get("text")), start_m, tracks, lang)


def _instead(draft: Draft, hump: Hump, lang: Language) -> Draft:
    return draft_of(hump, lang, draft.track)


def _example(draft: Draft, action: Action, lang: Language) -> Done:
    return _instead(draft, example_hump(_one_of(action.get("example"), EXAMPLES)), lang), []


def _open(draft: Draft, action: Action, lang: Language) -> Done:
    data = uploaded(action.get("file"))
    with retold("editor.bad_file"):
        hump, notes = read_yard(data)
    return _instead(draft, hump, lang), [Text("editor.opened"), *notes]


def _generate(draft: Draft, action: Action, lang: Language) -> Done:
    given: Action = {name: action.get(name) for name in QuickStart.model_fields}
    given["height_m"] = str(given["height_m"] or "").strip() or None
    with _about("quick"):
        settings = QuickStart(**given)
    return _instead(draft, quick_start(settings, lang), lang), [Text("editor.generated")]


def _reset(draft: Draft, action: Action, lang: Language) -> Done:
    draft.fields |= {path: typed(value, lang) for path, value in DEFAULTS.items()}
    return draft, []


def _published_laws(draft: Draft, action: Action, lang: Language) -> Done:
    kept = valid(draft).fitted.without_resistance().to_dict()
    draft.carried.pop("fitted", None)
    if kept:
        draft.carried["fitted"] = kept
    return draft, []


_ACTIONS: dict[str, Callable[[Draft, Action, Language], Done]] = {
    "check": lambda draft, action, lang: (draft, []),
    "insert": _insert,
    "duplicate": _insert,
    "delete": _delete,
    "clear": _clear,
    "block": _block,
    "paste": _paste,
    "example": _example,
    "open": _open,
    "generate": _generate,
    "reset": _reset,
    "published_laws": _published_laws,
}
