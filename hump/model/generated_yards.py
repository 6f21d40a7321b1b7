"""A sound yard from a few numbers, to start editing from. Every figure in it is assumed, none surveyed."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple

from hump.model.hump import Hump
from hump.model.tracks import MAX_TRACKS
from hump.model.value import Value, Within, check_type
from hump.text import Language, Text, say

Layout = Literal["symmetric", "ladder"]
Rows = list[dict[str, object]]

_MOST_ON_A_LADDER = 8
_HEAD_SWITCHES_M = (30.0, 96.0)  # before positions 1 and 2
_FAN_FROM_M, _SWITCH_PITCH_M = 172.0, 24.0
_SWITCH = {"length": 17.5, "section_length": 11.4, "throw_time": 1.0}
_SYMMETRIC_DEG, _TURNOUT_DEG = 4.73, 6.34  # half of a 1/6 crossing, and a 1/9 crossing
_CURVE_M, _PARK_AFTER_M = 40.0, 66.0  # the park retarder stands this far after the last switch's points
_UPPER = {"length": 26.0, "units": 2, "power": 2.6, "max_entry_speed": 8.0, "exit_error": 0.15}
_PARK = {"length": 18.0, "units": 3, "power": 1.35, "max_entry_speed": 6.0, "exit_error": 0.1}
_UPPER_FROM_M = {1: 59.0, 2: 135.0}
# The shape of the descent, in m and per mille. It is scaled to the hump's height.
_DESCENT = ((0.0, 22.0), (8.0, 45.0), (38.0, 25.0), (56.0, 13.0), (88.0, 10.0), (132.0, 7.0))
_DESCENT_TO_M, _FAN_PERMILLE, _TRACK_PERMILLE = 164.0, 1.5, 0.6
_USUAL_HEIGHT_M = (2.0, 3.0, 3.3)  # with no, one and two upper positions to take the energy out again


class QuickStart(Value):
    """`height_m` is the fall from the crest to the fans of switches; None suits it to the positions.

    `track_length_m` counts from the end of the park retarders, and the aim point is a third of the way along.
    """

    layout: Layout = "symmetric"
    tracks: Annotated[int, Within(2, MAX_TRACKS, whole=True)] = 16
    position_1: bool = True
    position_2: bool = True
    height_m: Annotated[float, Within(0.5, 6, "m")] | None = None
    humping_speed_m_s: Annotated[float, Hump.limits("humping_speed_m_s")] = 1.4
    track_length_m: Annotated[float, Within(100, 2000, "m")] = 850.0


class _Fork(NamedTuple):
    at_m: float
    tracks: range
    turning: range | None  # on a ladder, the one track that turns off


def quick_start(settings: QuickStart, lang: Language = "en") -> Hump:
    """A yard in format 2. A ladder takes up to eight tracks, so a larger yard has several."""
    check_type(settings, QuickStart, "settings")
    every = range(1, settings.tracks + 1)
    forks = sorted(_forks(every, 0, settings.layout), key=lambda fork: (fork.at_m, fork.tracks[0]))
    park_m = max(forks[-1].at_m, _FAN_FROM_M) + _PARK_AFTER_M
    upper = [number for number, there in enumerate((settings.position_1, settings.position_2), 1) if there]
    tracks_from_m = park_m + _park_retarder(upper)["length"]

    def placed(rows: Rows) -> Rows:
        return [row | {"tracks": None} if row["tracks"] == every else row for row in rows]

    fields: dict[str, Any] = {
        "format": 2,
        "name": say(Text(f"yard_plan.generated_{settings.layout}", count=settings.tracks), lang),
        "humping_speed": settings.humping_speed_m_s,
        "aim_point": round(tracks_from_m + settings.track_length_m / 3),
        "snow_from": _DESCENT_TO_M,
        "tracks": [{"number": number, "end": tracks_from_m + settings.track_length_m} for number in every],
        "profile": _profile(settings.height_m or _USUAL_HEIGHT_M[len(upper)], tracks_from_m),
        "switches": placed([_switch(fork, 101 + 2 * place) for place, fork in enumerate(forks)]),
        "curves": placed(_curves(forks, every, park_m)),
        "retarders": placed(_retarders(forks, every, upper, park_m)),
    }
    return Hump(**fields)


def _forks(tracks: range, depth: int, layout: Layout) -> Iterator[_Fork]:
    """Halve the tracks, until one is left or they fit on a ladder."""
    in_fan_m = _FAN_FROM_M + _SWITCH_PITCH_M * max(0, depth - len(_HEAD_SWITCHES_M))
    if layout == "ladder" and len(tracks) <= _MOST_ON_A_LADDER:
        for step in range(len(tracks) - 1):
            yield _Fork(in_fan_m + _SWITCH_PITCH_M * step, tracks[step:], tracks[step : step + 1])
    elif len(tracks) > 1:
        yield _Fork(_HEAD_SWITCHES_M[depth] if depth < len(_HEAD_SWITCHES_M) else in_fan_m, tracks, None)
        half = (len(tracks) + 1) // 2
        yield from _forks(tracks[:half], depth + 1, layout)
        yield from _forks(tracks[half:], depth + 1, layout)


def _profile(height_m: float, tracks_from_m: float) -> Rows:
    pieces = pairwise([*_DESCENT, (_DESCENT_TO_M, 0)])
    shape_m = sum((to_m - from_m) * gradient / 1000 for (from_m, gradient), (to_m, _) in pieces)
    descent = [(from_m, round(gradient * height_m / shape_m, 1)) for from_m, gradient in _DESCENT]
    approach = [(-400.0, 0.0), (-60.0, -12.0), (-8.0, 0.0)]
    rows = [*approach, *descent, (_DESCENT_TO_M, _FAN_PERMILLE), (tracks_from_m, _TRACK_PERMILLE)]
    return [{"from": from_m, "gradient": gradient} for from_m, gradient in rows]


def _switch(fork: _Fork, name: int) -> dict[str, object]:
    place = {"from": fork.at_m, "section_from": fork.at_m - 6, "tracks": fork.tracks}
    return _SWITCH | place | {"name": name, "angle": 0 if fork.turning else _SYMMETRIC_DEG}


def _curves(forks: list[_Fork], every: range, park_m: float) -> Rows:
    """The diverging legs of a ladder's turnouts, and the curve that brings each track parallel."""
    legs = [
        {"from": fork.at_m, "length": _SWITCH["length"], "angle": _TURNOUT_DEG, "tracks": fork.turning}
        for fork in forks
        if fork.turning
    ]
    return [*legs, {"from": park_m - _CURVE_M - 4, "length": _CURVE_M, "angle": 10.0, "tracks": every}]


def _park_retarder(upper: list[int]) -> dict[str, Any]:
    """Where it is the only position, it must be a strong one."""
    return _PARK if upper else _UPPER | {"exit_error": _PARK["exit_error"]}


def _retarders(forks: list[_Fork], every: range, upper: list[int], park_m: float) -> Rows:
    rows = []
    for number in upper:
        at_m = _UPPER_FROM_M[number]
        ahead = [fork.tracks for fork in forks if fork.at_m > at_m]
        branches = dict.fromkeys(
            next((over for over in ahead if track in over), range(track, track + 1)) for track in every
        )
        rows += [_UPPER | {"position": number, "from": at_m, "tracks": branch} for branch in branches]
    rows += [_park_retarder(upper) | {"position": 3, "from": park_m, "tracks": [track]} for track in every]
    return [row | {"release_time": 1.0} for row in rows]
