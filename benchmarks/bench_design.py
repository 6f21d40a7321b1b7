"""The design check and the profile optimiser, on 32 tracks whose routes are alike, and all unlike."""

from collections.abc import Iterator
from functools import partial

import hump
from benchmarks.measure import Figure, best_s
from hump.model import Hump
from hump.model.generated_yards import QuickStart, quick_start


def unlike_routes() -> Hump:
    """Each track has a last curve and a place for position 3 of its own, and the crest is rounded."""
    yard = quick_start(QuickStart(tracks=32))
    (curve,) = yard.curves
    curves = [curve.replace(angle_deg=2 + track / 2, tracks=[track]) for track in yard.track_numbers]
    retarders = [
        row.replace(from_m=row.from_m + row.tracks[0] % 11) if row.position == 3 and row.tracks else row
        for row in yard.retarders
    ]
    crest = [(-300, -1, None), (-80, -10, None), (7, 40, 350), (38, 20, 300)]
    profile = [{"from": at_m, "gradient": gradient, "radius": radius_m} for at_m, gradient, radius_m in crest]
    rest = [row for row in yard.profile if row.from_m > 38]
    return yard.replace(curves=curves, retarders=retarders, profile=[*profile, *rest])


def _checked(yard: Hump) -> object:
    checked = hump.check_design(yard)
    return checked.to_dict(), checked.tables()


def measure(series_s: float) -> Iterator[Figure]:
    for name, yard in (("like", hump.example_hump()), ("unlike", unlike_routes())):
        check_s = best_s(partial(_checked, yard), 3)
        yield Figure(f"check, 32 {name} routes", check_s / series_s, "baseline series", "at most", 100)
        search_s = best_s(partial(hump.optimise_profile, yard, trains=0), 1)
        yield Figure("  the optimiser's search", search_s / series_s, "baseline series")
        whole_s = best_s(partial(hump.optimise_profile, yard), 1)
        yield Figure(
            "  the optimiser, with its trial", whole_s / series_s, "baseline series", "at most", 3000
        )
