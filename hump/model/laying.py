"""From a yard's rows to the route of each track. Rows that make no yard are refused on the way."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from hump.model import checks
from hump.model.assumptions import FORMAT_2_ASSUMPTIONS, Assumptions
from hump.model.checks import Listed
from hump.model.elements import LISTS, SortingTrack
from hump.model.laws import Fitted
from hump.model.route import Route
from hump.text import InputError, Text

if TYPE_CHECKING:
    from hump.model.hump import Hump


def lay_routes(hump: "Hump") -> dict[int, Route]:
    """By track, as the tracks are listed."""
    if hump.format == 1:
        return dict.fromkeys(range(1, 2 ** len(hump.switches) + 1), _only_route(hump))
    if not hump.sorting_tracks:
        raise InputError(Text("yard.needs_tracks"), ("tracks",))
    checks.check_tracks(hump.sorting_tracks, hump.aim_point_m)
    every = frozenset(track.number for track in hump.sorting_tracks)
    listed = [
        Listed(key, place, row, frozenset(row.tracks or every))
        for key in LISTS
        for place, row in enumerate(getattr(hump, key))
    ]
    checks.check_rows(listed, every)
    listed.sort(key=lambda one: one.row.from_m)
    return {track.number: _route_to(hump, track, listed, every) for track in hump.sorting_tracks}


def _only_route(hump: "Hump") -> Route:
    """Format 1 lists one route, which stands for them all."""
    if where := next(_format_2_keys(hump), None):
        raise InputError(Text("yard.needs_format_2"), where)
    checks.check_in_order("profile", "from", [(row.from_m, row.from_m) for row in hump.profile], math.inf)
    for key in LISTS[1:]:
        spans_m = [(row.from_m, row.to_m) for row in getattr(hump, key)]
        checks.check_in_order(key, "from", spans_m, hump.aim_point_m)
    sections_m = [(switch.section_from_m, switch.section_to_m) for switch in hump.switches]
    checks.check_in_order("switches", "section_from", sections_m, hump.aim_point_m)
    for place, switch in enumerate(hump.switches):
        checks.check_section(switch, place)
    parting = tuple(range(1, len(hump.switches) + 1))
    rows = {key: getattr(hump, key) for key in LISTS}
    return _route(hump, aim_point_m=hump.aim_point_m, parting_switches=parting, **rows)


def _format_2_keys(hump: "Hump") -> Iterator[tuple[str | int, ...]]:
    """The path to each thing in it that format 1 does not have."""
    for key in LISTS:
        for place, row in enumerate(getattr(hump, key)):
            for field in ("tracks", "name", "position", "radius_m"):
                if getattr(row, field, None) not in (None, ""):
                    yield key, place, field.removesuffix("_m")
    for key in FORMAT_2_ASSUMPTIONS:
        if getattr(hump.assumptions, key) != Assumptions.model_fields[key].default:
            yield "assumptions", key
    if hump.fitted != Fitted():
        yield ("fitted",)


def _route_to(hump: "Hump", track: SortingTrack, listed: Sequence[Listed], every: frozenset[int]) -> Route:
    own = [one for one in listed if track.number in one.tracks]
    by_list = {key: [one for one in own if one.key == key] for key in LISTS}
    aim_m = hump.aim_point_m if track.aim_point_m is None else track.aim_point_m
    checks.check_route(track.number, by_list, aim_m, every)
    rows: dict[str, tuple[Any, ...]] = {key: tuple(one.row for one in by_list[key]) for key in LISTS}
    by_position = {retarder.position: retarder for retarder in rows["retarders"]}
    rows["retarders"] = tuple(map(by_position.get, (1, 2, 3)))
    # A switch parts routes if fewer tracks lie beyond the next one.
    counts = [*(len(one.tracks) for one in by_list["switches"]), 1]
    parting = tuple(number for number in range(1, len(counts)) if counts[number] < counts[number - 1])
    luck_keys = _luck_keys([*by_list["switches"], *by_list["curves"]], every)
    return _route(hump, aim_point_m=aim_m, parting_switches=parting, luck_keys=luck_keys, **rows)


def _route(hump: "Hump", **own: Any) -> Route:
    return Route(
        humping_speed_m_s=hump.humping_speed_m_s,
        snow_from_m=hump.snow_from_m,
        assumptions=hump.fitted.applied_to(hump.assumptions),
        resistance_laws=hump.resistance_laws,
        **own,
    )


def _luck_keys(bends: Sequence[Listed], every: frozenset[int]) -> tuple[str, ...]:
    """Each element's name, or else its tracks, with its rank among such rows. Stored seeds rest on these."""
    seen: Counter[str] = Counter()
    keys = []
    for one in bends:
        name = getattr(one.row, "name", "")
        tracks = "all" if one.tracks == every else " ".join(map(str, sorted(one.tracks)))
        key = f"{one.key} named {name}" if name else f"{one.key} on {tracks}"
        seen[key] += 1
        keys.append(f"{key} #{seen[key]}")
    return tuple(keys)
