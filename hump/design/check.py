"""Check a hump's design on every route."""

import math

from hump.design.checks import checked_route
from hump.design.margin import highest_speed_m_s
from hump.design.report.check import DesignCheck
from hump.design.settings import DesignSettings, hump_and_settings
from hump.design.yard import Yard
from hump.model import Hump, Scenario
from hump.model.value import check_type
from hump.text import Text, about_field
from hump.work import Progress, watched


def check_design(
    hump: Hump | Scenario | None = None,
    *,
    track: int | None = None,
    progress: Progress | None = None,
    **settings: float,
) -> DesignCheck:
    """The designer's calculation: losses, height, retarder power, gradients, design margin and capacity.

    Parameters
    ----------
    hump
        The reference hump by default. A scenario gives its hump, replicas and seed, but not its weather.
    track
        The track of the working and the figures. By default each step takes its own worst track.
    progress
        Reports the share done, and cancels.
    **settings
        The weather, the limits and the hump's cycle, as docs/design-check.md lists them.

    Returns
    -------
    DesignCheck
        `checks` has every check on every track, each with the share of real wagons that fail it.

    Examples
    --------
    >>> checked = hump.check_design(hump.example_hump("small"), steepest_permille=40)
    >>> checked.worst["steepest"].value, checked.worst["steepest"].holds
    (45.0, False)
    """
    hump, given = hump_and_settings(hump, settings)
    progress = progress or Progress()
    check_type(progress, Progress, "progress")
    if track is not None:
        with about_field("track"):
            hump.check_track(track)
    return checked_hump(hump, given, progress, track)


def checked_hump(
    hump: Hump, settings: DesignSettings, progress: Progress, track: int | None = None
) -> DesignCheck:
    yard, found = Yard(hump, settings), {}
    with watched(progress):
        for done, first in enumerate(yard.tracks):
            progress.step(0.7 * done / len(yard.tracks), Text("design.checking"))
            found[first] = checked_route(yard, first)
    margins = {first: own.margin for first, own in found.items() if own.margin.wagons.elements}
    progress.step(0.7, Text("design.finding_speed"))
    speed_m_s = highest_speed_m_s(yard, margins, progress.part(0.7, 1)) if margins else math.nan
    progress.step(1)
    return DesignCheck(yard, {own: found[first] for own, first in yard.alike.items()}, speed_m_s, track)
