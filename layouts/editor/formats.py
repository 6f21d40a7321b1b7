"""A hump of format 1 stays in it, with its seeds' numbers, until an edit needs format 2."""

from hump.model.elements import LISTS
from hump.model.hump import FORMAT_1_ROWS
from hump.text import InputError, Language, Text

from .checking import FORMAT_2_COLUMNS, FORMAT_2_TYPES, Faults, checked, valid
from .draft import Draft, changed_assumptions, draft_of, number_in, numbered_tracks


def beyond_format_1(draft: Draft) -> list[str]:
    """The paths of the cells that format 1 cannot hold."""
    tables = draft.tables
    paths = [path for path in changed_assumptions(draft) if path.split(".")[1] in FORMAT_2_TYPES]
    numbered = numbered_tracks(len(tables["tracks"]))
    for place, row in enumerate(tables["tracks"]):
        paths += [
            f"tracks.{place}.{key}" for key, usual in numbered[place].items() if row[key].strip() != usual
        ]
    for table in LISTS:
        for place, row in enumerate(tables[table]):
            given = [key for key in FORMAT_2_COLUMNS if key != "position" and row.get(key, "").strip()]
            if table == "retarders" and number_in(row["position"]) != place + 1:
                given.append("position")
            paths += [f"{table}.{place}.{key}" for key in given]
    if len(tables["retarders"]) != 3:
        paths.append("retarders")
    if tables["wagon_types"]:
        paths.append("wagon_types")
    return paths


def convert(draft: Draft, lang: Language) -> None:
    """The rows on show become those of the chosen route. The other branches' follow, so no cell moves."""
    if draft.format == 2:
        return
    hump = valid(draft)
    yard = hump.in_format_2()
    written, track = draft_of(yard, lang), draft.chosen if draft.chosen in yard.track_numbers else 1
    for table in ("switches", "retarders"):
        shown = iter(list(draft.tables[table]))
        for element, row in zip(getattr(yard, table), written.tables[table], strict=True):
            if element.tracks and track not in element.tracks:
                draft.tables[table].append(row)
            elif not (own := next(shown))["tracks"].strip():
                own["tracks"] = row["tracks"]
    listed = draft.tables["tracks"][: yard.tracks]
    draft.tables["tracks"] = listed + written.tables["tracks"][len(listed) :]
    draft.format, draft.converted = 2, True


def settle_format(draft: Draft, lang: Language) -> Faults:
    """Convert if the cells ask for it, or else list the tracks that the switches now give."""
    if draft.format == 2:
        return {}
    if not (paths := beyond_format_1(draft)):
        if (switches := len(draft.tables["switches"])) <= FORMAT_1_ROWS["switches"][1]:
            draft.tables["tracks"] = numbered_tracks(2**switches)
        return {}
    hump, faults = checked(draft)
    try:
        if hump:
            convert(draft, lang)
    except InputError as error:
        return dict.fromkeys(paths, Text("editor.stays_format_1", reason=error.reason))
    return faults
