"""What to try when a mode fails."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hump.model import Mode
from hump.modes import limits
from hump.modes.region import remembered_regions
from hump.modes.verdict import limit_name
from hump.rolling.series import Series, SeriesKey
from hump.text import Text


class Advice(NamedTuple):
    mode: Mode | None  # None if none was found that keeps every limit
    text: Text


def advice(key: SeriesKey, failed: Mode) -> Advice:
    """Found on the shortest series that gives a verdict, so it costs little beside a long one."""
    key, aimed = key._replace(replicas=limits.LEAST_REPLICAS), failed.replace(v3="aim")
    if failed.v3 != "aim" and _is_admissible(key.series, aimed):
        return Advice(aimed, Text("modes.try_aiming"))
    return _well_inside(key)


@lru_cache(128)
def _well_inside(key: SeriesKey) -> Advice:
    (region, _), upper = remembered_regions(key), key.route.upper_positions
    if not region.exists:
        names = [limit_name(key.route, limit) for limit in region.conflict()]
        return Advice(None, Text("modes.nothing_to_try", limits=names))
    # Towards the fast mode, since a slow cut leaves long windows, and the cut behind catches it up.
    inside = region.modes(np.array(0.8), np.array(0.87))
    for v1_v2_m_s in (inside.round(1), inside.round(2), region.fast) if upper else ():
        speeds = {number: float(v1_v2_m_s[number - 1]) for number in upper}
        mode = Mode(**{f"v{number}": speed for number, speed in speeds.items()})
        if _is_admissible(key.series, mode):
            named = [Text("modes.command_is", number=number, speed=speed) for number, speed in speeds.items()]
            return Advice(mode, Text("modes.try_mode", speeds=named))
    return Advice(None, Text("modes.little_room"))


def _is_admissible(series: Series, mode: Mode) -> bool:
    return bool(limits.keeps_limits(series, limits.tally(series, limits.commands_of(series, mode)[None]))[0])
