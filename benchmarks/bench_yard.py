"""Yards whose routes differ: a long route against the reference hump, and a yard of the most tracks."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

import hump
from benchmarks.measure import Figure, best_s, peak_mb
from hump.files.scenario.link import MAX_LINK_CHARACTERS, encode_link
from hump.files.yard.hump_file import read_hump, write_hump
from hump.files.yard.workbook import yard_workbook
from hump.model import Hump, Mode, Scenario
from hump.model.generated_yards import QuickStart, quick_start
from hump.model.hump import _shared_routes

_seeds = count(1000)  # a new seed for every run, so that nothing is remembered
_PLAN = """
import hump
from hump.model.generated_yards import QuickStart, quick_start
yard = quick_start(QuickStart(tracks=64))
hump.plan_train(hump.random_train(yard, cuts=250), hump.Scenario(hump=yard)).to_dict()
"""


def long_routes() -> Hump:
    """Each route has seven switches, one of them trailing, a curve and two vertical curves."""
    yard = quick_start(QuickStart(tracks=64))
    trailing = yard.switches[0].replace(name="trailing", from_m=10, section_from_m=10)
    crest = [(-300, -1, None), (-80, -10, None), (7, 45, 350), (38, 14, 300), (88, 10, None), (132, 7, None)]
    profile = [{"from": at_m, "gradient": gradient, "radius": radius_m} for at_m, gradient, radius_m in crest]
    fans = [slope for slope in yard.profile if slope.from_m > 132]
    return yard.replace(switches=[trailing, *yard.switches], profile=[*profile, *fans], aim_point_m=700)


def _roll(yard: Hump, replicas: int, with_json: bool) -> object:
    """The JSON repeats the inputs, and so every row of the yard."""
    mode = Mode(v1=5, v2=3.5, v3=1.4)
    rolled = hump.roll(Scenario(hump=yard, mode=mode, replicas=replicas, seed=next(_seeds)))
    return rolled.to_dict() if with_json else rolled.findings()


def _ratio(work: Callable[[], object], baseline: Callable[[], object]) -> float:
    """In turns, so that a busy spell of the machine slows both."""
    times_s = [(best_s(work, 2), best_s(baseline, 2)) for _ in range(8)]
    return min(own for own, _ in times_s) / min(other for _, other in times_s)


def measure(series_s: float) -> Iterator[Figure]:
    yard = long_routes()
    for replicas in (598, 100_000):
        alone, with_json = (
            _ratio(*(partial(_roll, one, replicas, written) for one in (yard, hump.example_hump())))
            for written in (False, True)
        )
        name = f"seven switches against the reference hump, {replicas:,} replicas"
        yield Figure(name, alone, "times", "at most", 1.3)
        yield Figure("  with the JSON", with_json, "times")
    for kind, content in (("TOML", write_hump(yard).encode()), ("a workbook", yard_workbook(yard))):
        opening_s = best_s(partial(read_hump, content), before=_shared_routes.cache_clear)
        yield Figure(f"opening 64 tracks from {kind}", opening_s, "s", "at most", 1)
        yield Figure("  the same", opening_s / series_s, "baseline series")
    yield Figure("peak memory, 250 cuts to 64 tracks", peak_mb(_PLAN), "MB", "at most", 1000)
    characters = len(encode_link(Scenario(hump=yard)))
    yield Figure("the link of 64 tracks", characters, "characters", "at most", MAX_LINK_CHARACTERS)
