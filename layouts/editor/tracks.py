"""Renumbering, adding and deleting a track, each carried through all the rows that name it."""

from collections.abc import Iterator
from itertools import count

from hump.model.elements import LISTS
from hump.model.tracks import MAX_TRACKS, TRACK_NUMBER, write_tracks
from hump.text import InputError, Language, Text

from .checking import valid
from .draft import KNOWN_AS, Draft, Row, check_room, number_in, row_of, tracks_in, tracks_over, typed, unnamed

ROOM_M = 6.5  # between an element and the one that is added after it
USUAL_SWITCH = {
    "from": 30,
    "length": 17.5,
    "angle": 4.73,
    "section_from": 24,
    "section_length": 11.4,
    "throw_time": 1,
}


def shifted(row: Row, by_m: float, lang: Language) -> Row:
    """A copy further along. What is no number yet is copied as it is."""
    moved = {key: round(number_in(row[key]) + by_m, 6) for key in row.keys() & {"from", "section_from"}}
    return row | {key: typed(at_m, lang) for key, at_m in moved.items() if abs(at_m) < 1e9}


def renumber(draft: Draft) -> None:
    """Once the numbers are sound and all differ, the other rows take them, all at once: so two may swap."""
    try:
        numbers = [TRACK_NUMBER(row["number"]) for row in draft.tables["tracks"]]
    except InputError:
        return
    if len(set(numbers)) < len(numbers):
        return
    pairs = list(zip(draft.tables["tracks"], numbers, strict=True))
    new = {old: number for row, number in pairs for old in tracks_in(row[KNOWN_AS]) if old != number}
    unheard_of = set(numbers) - draft.every
    for table in LISTS if new else ():
        named = [tracks_in(row["tracks"]) for row in draft.tables[table]]
        if any(tracks & unheard_of for tracks in named):
            continue  # it was pasted with the new numbers already
        for row, tracks in zip(draft.tables[table], named, strict=True):
            if tracks & new.keys():
                row["tracks"] = write_tracks({new.get(track, track) for track in tracks})
    for row, number in pairs:
        row[KNOWN_AS] = str(number)
    draft.track = draft.track and new.get(draft.track, draft.track)


def _rows_on(draft: Draft, track: int) -> Iterator[tuple[str, Row, frozenset[int]]]:
    every = draft.every
    for table in LISTS:
        for row in list(draft.tables[table]):
            if track in (over := tracks_over(row, every)):
                yield table, row, over


def add_track(draft: Draft, place: int, lang: Language) -> list[Text]:
    """A neighbour, which parts on a new last switch and gets a copy of all that lies after it."""
    hump = valid(draft)
    if hump.tracks >= MAX_TRACKS:
        raise InputError(Text("yard.too_many_tracks", limit=MAX_TRACKS))
    track = hump.track_numbers[place]
    new = next(
        number for number in count(track % int(TRACK_NUMBER.high) + 1) if number not in hump.track_numbers
    )
    rows = list(_rows_on(draft, track))
    check_room(draft, 2 + sum(len(over) == 1 for _, _, over in rows))
    switch = _next_switch(rows, lang) | {"name": "", "tracks": write_tracks({track, new})}
    at_m = number_in(switch["from"])
    notes = [Text("editor.track_added", new=new, track=track, at=at_m)]
    for table, row, over in rows:
        if table == "retarders" and _is_own_park(row, over):
            if (short_m := at_m + number_in(switch["length"]) - number_in(row["from"])) > 0:
                row |= shifted(row, short_m + ROOM_M, lang)
                notes.append(Text("editor.park_moved", track=track, at=number_in(row["from"])))
        elif len(over) > 1 or number_in(row["from"]) < at_m or not row["tracks"].strip():
            row["tracks"] = row["tracks"].strip() and write_tracks(over | {new})
            continue
        row["tracks"] = str(track)
        _insert_after(draft.tables[table], row, unnamed(row) | {"tracks": str(new)})
    draft.tables["switches"].append(switch)
    twin = draft.tables["tracks"][place]
    _insert_after(draft.tables["tracks"], twin, twin | {"number": str(new), KNOWN_AS: str(new)})
    draft.track = new
    return notes


def _insert_after(rows: list[Row], row: Row, new: Row) -> None:
    rows.insert(1 + next(place for place, one in enumerate(rows) if one is row), new)


def _is_own_park(retarder: Row, over: frozenset[int]) -> bool:
    return len(over) == 1 and number_in(retarder["position"]) == 3


def _next_switch(rows: list[tuple[str, Row, frozenset[int]]], lang: Language) -> Row:
    """Like the route's last, and clear of it and of every retarder that the two tracks will share."""
    switches = [row for table, row, _ in rows if table == "switches"]
    shared = [row for table, row, over in rows if table == "retarders" and not _is_own_park(row, over)]
    last = max(
        switches, key=lambda row: number_in(row["from"]), default=row_of("switches", USUAL_SWITCH, lang)
    )
    end_m = max((number_in(row["from"]) + number_in(row["length"]) for row in switches + shared), default=20)
    return shifted(
        last, max(end_m + ROOM_M - number_in(last["from"]), number_in(last["section_length"])), lang
    )


def delete_track(draft: Draft, place: int) -> list[Text]:
    """With its own rows, and the switch on which it parted unless other tracks still part there."""
    if len(draft.tables["tracks"]) == 1:
        raise InputError(Text("editor.last_track"))
    notes = []
    for track in tracks_in(draft.tables["tracks"][place][KNOWN_AS]):
        rows = list(_rows_on(draft, track))
        gone = [row for _, row, over in rows if len(over) == 1] + _idle_switch(draft, track, rows)
        for table, row, over in rows:
            if any(row is one for one in gone):
                draft.tables[table] = [one for one in draft.tables[table] if one is not row]
            elif row["tracks"].strip():
                row["tracks"] = write_tracks(over - {track})
        notes.append(Text("editor.track_deleted", track=track, rows=len(gone)))
    del draft.tables["tracks"][place]
    return notes


def _idle_switch(draft: Draft, track: int, rows: list[tuple[str, Row, frozenset[int]]]) -> list[Row]:
    shared = [(row, over) for table, row, over in rows if table == "switches" and len(over) > 1]
    if not shared:
        return []
    last, over = max(shared, key=lambda pair: number_in(pair[0]["from"]))
    others = over - {track}
    together = len(others) == 1 or any(tracks_in(row["tracks"]) == others for row in draft.tables["switches"])
    return [last] if together else []
