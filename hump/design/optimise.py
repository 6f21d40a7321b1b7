"""Find a hump's best profile, and judge it against the old one."""

from collections.abc import Sequence
from dataclasses import replace

from hump.design.check import checked_hump
from hump.design.optimiser.freedom import Freedom
from hump.design.optimiser.search import Search
from hump.design.optimiser.trial import trial
from hump.design.report.check import DesignCheck
from hump.design.report.optimised import OptimisedProfile
from hump.design.settings import (
    JUDGING_CUTS,
    JUDGING_TRAINS,
    DesignSettings,
    SearchSettings,
    hump_and_settings,
)
from hump.model import Hump, Scenario
from hump.model.naming import honestly_named
from hump.model.value import check_type
from hump.work import Progress

_LEAST_GAIN_S = 0.01  # not worth moving earth for, nor known any better


def optimise_profile(
    hump: Hump | Scenario | None = None,
    *,
    max_earthwork_m: float | None = None,
    pinned_rows: Sequence[int] = (),
    one_out: bool = False,
    waive: Sequence[str] = (),
    trains: int = JUDGING_TRAINS,
    cuts: int = JUDGING_CUTS,
    trial_speed_m_s: float | None = None,
    progress: Progress | None = None,
    **settings: float,
) -> OptimisedProfile:
    """The gradients between the crest and position 3 with the largest design margin that pass the checks.

    The plan, the break points and the sorting tracks' levels stay, so the crest rises or sinks.

    Parameters
    ----------
    hump
        The reference hump by default. A scenario gives its hump, replicas and seed.
    max_earthwork_m
        How far any level may move, in m.
    pinned_rows
        Rows of the profile that keep their gradients, counted from 1.
    one_out
        Whether the checks with a retarder out of service must pass too.
    waive
        Names of checks that need not pass.
    trains, cuts
        How many random trains judge the result, and of how many cuts. With 0 trains it is not judged.
    trial_speed_m_s
        The humping speed of those trains, in m/s. None is the hump's own.
    progress
        Reports the share done, and cancels.
    **settings
        Those of `check_design`.

    Returns
    -------
    OptimisedProfile
        Its `hump` is the better one, or None where no profile passes; `conflict` then says why.

    Examples
    --------
    >>> found = hump.optimise_profile(max_earthwork_m=0.3, trains=0)
    >>> found.after.design_margin_s > found.before.design_margin_s
    True
    """
    hump, given = hump_and_settings(hump, settings)
    progress = progress or Progress()
    check_type(progress, Progress, "progress")
    options = {"one_out": one_out, "waive": waive, "trains": trains, "cuts": cuts}
    search = SearchSettings().replace(
        max_earthwork_m=max_earthwork_m, pinned_rows=pinned_rows, trial_speed_m_s=trial_speed_m_s, **options
    )
    return optimised(hump, given, search, progress)


def optimised(
    hump: Hump, settings: DesignSettings, search: SearchSettings, progress: Progress
) -> OptimisedProfile:
    freedom, judging_from = Freedom(hump, settings, search), 0.35 if search.trains else 1
    searching = progress.part(0, judging_from)
    before = checked_hump(hump, settings, searching.part(0, 0.1))
    result = _searched(before, freedom, searching.part(0.1, 1))
    if search.trains and result.hump and result.is_changed:
        result = replace(
            result, trial=trial(hump, result.hump, settings, search, progress.part(judging_from, 1))
        )
    progress.step(1)
    return result


def _searched(before: DesignCheck, freedom: Freedom, progress: Progress) -> OptimisedProfile:
    """The search proposes, and the check itself has the last word."""
    search = freedom.search
    if clashes := freedom.clashes():
        causes = list(dict.fromkeys(bound.cause for pair in clashes for bound in pair))
        kept = not before.failing_of(search.binding)
        return (
            OptimisedProfile(before, before, search)
            if kept
            else OptimisedProfile(before, None, search, causes, clashes)
        )
    (gradients, conflict), after = Search(before.yard, freedom, progress.part(0, 0.9)).best(), None
    if not conflict:
        after = checked_hump(
            honestly_named(freedom.hump_with(gradients)), before.settings, progress.part(0.9, 1)
        )
        conflict = after.failing_of(search.binding)
    gains = after is not None and not conflict and after.margin.rank_s > before.margin.rank_s + _LEAST_GAIN_S
    if not before.failing_of(search.binding) and not gains:
        return OptimisedProfile(before, before, search)
    return OptimisedProfile(before, None if conflict else after, search, conflict)
