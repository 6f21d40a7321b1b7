"""What makes rows a yard. Each refusal names the row, the tracks and the cause."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple, TypeVar

from hump.model.elements import Element, Retarder, Row, Slope, SortingTrack, Switch
from hump.model.route import with_name
from hump.model.tracks import write_tracks
from hump.text import InputError, Label, Text

MOST_ON_A_ROUTE = {"profile": 200, "switches": 24, "curves": 30}
_TOUCHING_M = 1e-6  # ends that meet in decimal may overlap in binary
Kind = TypeVar("Kind")


class Listed(NamedTuple):
    """A row, with its place in the file and the tracks whose routes pass over it."""

    key: str
    place: int
    row: Row
    tracks: frozenset[int]

    @property
    def name(self) -> Label:
        return with_name(f"{self.key}[{self.place + 1}]", getattr(self.row, "name", ""))

    def refusal(self, field: str, reason: Text) -> InputError:
        return InputError(reason, (self.key, self.place, field))


def tracks_in_words(tracks: frozenset[int]) -> Text:
    return Text("yard.one_track" if len(tracks) == 1 else "yard.many_tracks", tracks=write_tracks(tracks))


def check_section(switch: Switch, place: int) -> None:
    if switch.section_from_m > switch.to_m or switch.section_to_m < switch.from_m:
        reason = Text("input.section_apart", start=switch.from_m, end=switch.to_m)
        raise InputError(reason, ("switches", place, "section_from"))


def check_in_order(key: str, field: str, spans_m: Sequence[tuple[float, float]], aim_m: float) -> None:
    """Format 1 lists the rows of its one route in rolling order."""
    for place, ((earlier_m, end_m), (start_m, _)) in enumerate(pairwise(spans_m), 1):
        if start_m <= earlier_m:
            raise InputError(
                Text("input.out_of_order", start=start_m, earlier=earlier_m), (key, place, field)
            )
        if start_m < end_m - _TOUCHING_M:
            raise InputError(Text("input.overlap", start=start_m, end=end_m), (key, place, field))
    if spans_m and spans_m[-1][1] >= aim_m:
        raise InputError(
            Text("input.past_aim", end=spans_m[-1][1], aim=aim_m), (key, len(spans_m) - 1, field)
        )


def check_tracks(tracks: Sequence[SortingTrack], aim_point_m: float) -> None:
    first_place: dict[int, int] = {}
    for place, track in enumerate(tracks):
        if (first := first_place.setdefault(track.number, place)) != place:
            reason = Text("yard.track_twice", track=track.number, row=first + 1)
            raise InputError(reason, ("tracks", place, "number"))
        aim_m = aim_point_m if track.aim_point_m is None else track.aim_point_m
        if track.end_m is not None and track.end_m < aim_m:
            reason = Text("yard.ends_before_aim", track=track.number, end=track.end_m, aim=aim_m)
            raise InputError(reason, ("tracks", place, "end"))


def check_rows(rows: Sequence[Listed], tracks: frozenset[int]) -> None:
    """Each row on its own, and then that the routes branch like a tree."""
    for one in rows:
        if unknown := one.tracks - tracks:
            reason = Text("yard.unknown_tracks", unknown=tracks_in_words(unknown), known=write_tracks(tracks))
            raise one.refusal("tracks", reason)
        if isinstance(one.row, Switch):
            check_section(one.row, one.place)
        if isinstance(one.row, Retarder) and one.row.position is None:
            raise one.refusal("position", Text("yard.needs_position"))
    distinct = {one.tracks: one for one in reversed(rows)}
    crossing = [(a, b) for a, b in permutations(distinct, 2) if a & b and not (a <= b or b <= a)]
    if crossing:
        # The likeliest slip is the set that crosses most others, and that fewest rows agree on.
        crossed, used = Counter(own for own, _ in crossing), Counter(one.tracks for one in rows)
        own, theirs = max(crossing, key=lambda pair: (crossed[pair[0]], -used[pair[0]]))
        words = {"own": write_tracks(own), "theirs": write_tracks(theirs), "both": write_tracks(own & theirs)}
        raise distinct[own].refusal("tracks", Text("yard.not_a_tree", other=distinct[theirs].name, **words))


def check_route(
    track: int, rows: Mapping[str, Sequence[Listed]], aim_m: float, tracks: frozenset[int]
) -> None:
    """`rows` are those of each list that name the track, in rolling order."""
    if not rows["profile"]:
        raise InputError(Text("yard.no_profile", track=track), ("profile",))
    for key, most in MOST_ON_A_ROUTE.items():
        if len(rows[key]) > most:
            raise InputError(
                Text("yard.too_many_on_route", track=track, count=len(rows[key]), limit=most), (key,)
            )
    _check_profile(rows["profile"])
    for key in ("switches", "curves", "retarders"):
        _check_apart(rows[key], Element, "from", lambda row: (row.from_m, row.to_m))
    _check_apart(rows["switches"], Switch, "section_from", lambda row: (row.section_from_m, row.section_to_m))
    _check_positions(track, rows["retarders"])
    _check_branching(track, passed_in_turn(rows), tracks)
    for one, row in _of_kind([*rows["switches"], *rows["retarders"]], Element):
        if (end_m := max(row.to_m, getattr(row, "section_to_m", 0))) >= aim_m:
            raise one.refusal("from", Text("yard.past_aim", end=end_m, track=track, aim=aim_m))


def passed_in_turn(rows: Mapping[str, Sequence[Listed]]) -> list[Listed]:
    """A route's switches and retarders together, in rolling order."""
    return sorted([*rows["switches"], *rows["retarders"]], key=lambda one: one.row.from_m)


def _of_kind(rows: Sequence[Listed], kind: type[Kind]) -> Iterator[tuple[Listed, Kind]]:
    return ((one, one.row) for one in rows if isinstance(one.row, kind))


def _check_apart(
    rows: Sequence[Listed], kind: type[Kind], field: str, span_m: Callable[[Kind], tuple[float, float]]
) -> None:
    for (earlier, before), (later, after) in pairwise(_of_kind(rows, kind)):
        (start_m, end_m), (next_m, _) = span_m(before), span_m(after)
        if next_m < end_m - _TOUCHING_M:
            tracks = tracks_in_words(earlier.tracks & later.tracks)
            reason = Text("yard.overlap", other=earlier.name, start=start_m, end=end_m, tracks=tracks)
            raise later.refusal(field, reason)


def _check_profile(rows: Sequence[Listed]) -> None:
    bent_to_m = rows[0].row.from_m
    for place, ((earlier, before), (later, slope)) in enumerate(pairwise(_of_kind(rows, Slope))):
        start_m, end_m = slope.bend_span_m(before)
        values = {"other": earlier.name, "tracks": tracks_in_words(earlier.tracks & later.tracks)}
        if slope.from_m == before.from_m:
            raise later.refusal("from", Text("yard.two_gradients", at=slope.from_m, **values))
        if place and start_m < bent_to_m - _TOUCHING_M:  # the first gradient runs back without end
            reason = Text("yard.vertical_overlap", start=start_m, end=bent_to_m, **values)
            raise later.refusal("radius" if slope.radius_m else "from", reason)
        bent_to_m = end_m


def _check_positions(track: int, rows: Sequence[Listed]) -> None:
    numbers = [row.position or 0 for _, row in _of_kind(rows, Retarder)]
    for (earlier, before), (later, number) in pairwise(zip(rows, numbers, strict=True)):
        if number <= before:
            key = "yard.position_twice" if number == before else "yard.positions_out_of_order"
            tracks = tracks_in_words(earlier.tracks & later.tracks)
            raise later.refusal("position", Text(key, number=number, other=earlier.name, tracks=tracks))
    if 3 not in numbers:
        raise InputError(Text("yard.no_position_3", track=track), ("retarders",))


def _check_branching(track: int, passed: Sequence[Listed], tracks: frozenset[int]) -> None:
    """Along a route, tracks may only drop out, and only just after a switch."""
    for earlier, later in pairwise(passed):
        if joined := later.tracks - earlier.tracks:
            reason = Text("yard.rejoins", track=track, joined=tracks_in_words(joined), other=earlier.name)
            raise later.refusal("tracks", reason)
    if others := tracks - passed[0].tracks:
        raise passed[0].refusal("tracks", Text("yard.no_common_switch", track=track, other=min(others)))
    staying = [*(one.tracks for one in passed[1:]), frozenset([track])]
    for place, (one, left) in enumerate(zip(passed, staying, strict=True)):
        if isinstance(one.row, Retarder) and (others := one.tracks - left):
            switches = [before.name for before, _ in _of_kind(passed[:place], Switch)]
            key = "yard.retarder_after_parting" if switches else "yard.no_common_switch"
            raise one.refusal("tracks", Text(key, track=track, other=min(others), switch=switches[-1:]))
