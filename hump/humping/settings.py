"""What decides a humping, besides the trains and the scenario. It loads without the kernels."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import Annotated, Literal, get_args

from hump.model import Hump
from hump.model.train import Train
from hump.model.value import Value, Within
from hump.text import InputError, Text, about_field, inside_field, quoted

Control = Literal["fixed", "track", "measured"]
CONTROLS: tuple[Control, ...] = get_args(Control)
Which = int | Literal["median", "worst"]  # one humping of many; numbers count from 1

USUAL_HUMPINGS = 1000
HUMPINGS = Within(1, 100_000, whole=True)
MAX_TRAINS = 100
MAX_SPEEDS = 20  # in a trade
MAX_WAGONS = 15_000  # of all the trains
MAX_WAGON_HUMPINGS = 100_000_000

Minutes = Annotated[float, Within(0, 600, "min")]


class Rules(Value):
    """The figures of a humping that are assumed [A]."""

    pause_min: Minutes = 8.0  # between trains
    stall_min: Minutes = 5.0  # for the engine to push a stalled cut up
    trim_min: Minutes = 4.0  # for it to close a track's gaps
    break_min: Minutes = 4.0  # for it to take away wagons that must not be humped
    pull_out_share: Annotated[float, Within(0, 1)] = 0.75  # a fuller track is pulled out between trains
    reading_sd_n_kn: Annotated[float, Within(0, 5, "n_kn")] = 0.15  # the error of a measured resistance
    slowest_v3_m_s: Annotated[float, Within(0, 3, "m_s")] = 0.5  # the control never asks for less


def check_size(trains: Sequence[Train], humpings: int) -> None:
    wagons = sum(len(train.wagons) for train in trains)
    if not 1 <= len(trains) <= MAX_TRAINS:
        raise InputError(Text("humping.too_many_trains", count=len(trains), limit=MAX_TRAINS), ("trains",))
    if wagons > MAX_WAGONS:
        raise InputError(Text("humping.too_many_wagons", count=wagons, limit=MAX_WAGONS), ("trains",))
    if humpings > (most := MAX_WAGON_HUMPINGS // wagons):
        values = {"count": humpings, "wagons": wagons, "most": most, "limit": MAX_WAGON_HUMPINGS}
        raise InputError(Text("humping.too_much_work", **values), ("humpings",))


def check_which(which: object, humpings: int = int(HUMPINGS.high)) -> Which:
    word = which.strip().lower() if isinstance(which, str) else None
    if word == "median":
        return "median"
    if word == "worst":
        return "worst"
    try:
        return Within(1, humpings, whole=True)(which)
    except InputError:
        raise InputError(Text("humping.no_such_humping", value=quoted(which), humpings=humpings)) from None


def check_speeds(speeds_m_s: object) -> list[float]:
    """Humping speeds, each once and in order."""
    if isinstance(speeds_m_s, str) or not isinstance(speeds_m_s, Iterable):
        raise InputError(Text("input.not_list", value=quoted(speeds_m_s)))
    given = list(islice(speeds_m_s, MAX_SPEEDS + 1))
    if not 1 <= len(given) <= MAX_SPEEDS:
        raise InputError(Text("humping_figure.how_many_speeds", limit=MAX_SPEEDS))
    return sorted(set(map(Hump.limits("humping_speed_m_s"), given)))


def check_aim_point(hump: Hump, track: int, aim_point_m: object) -> float:
    """A track may be full right up to position 3, so this allows what `Hump.route` would not."""
    start_m, end_m = hump.route(track).last_element_m, hump.track_end_m(track)
    return Within(start_m, end_m or Hump.limits("aim_point_m").high, "m")(aim_point_m)


def check_occupation(hump: Hump, given: Mapping[int, float]) -> dict[int, float]:
    """The aim points of the tracks that start from another state than the hump's file gives."""
    occupation = {}
    for track, aim_point_m in given.items():
        with about_field("occupation"):
            hump.check_track(track)
        with inside_field("occupation", str(track)):
            occupation[track] = check_aim_point(hump, track, aim_point_m)
    return occupation
