"""The limits in words."""

from collections.abc import Mapping
from typing import Literal

from hump.model import Route
from hump.model.scenario import MAX_BROWSER_REPLICAS, MAX_REPLICAS
from hump.modes.limits import COUPLING_M_S, LEAST_REPLICAS, PROBABILITIES, UNWANTED, allowed_count
from hump.rolling.series import Series
from hump.text import Text

Verdict = Literal["admissible", "not_admissible", "undecided"]


def limit_name(route: Route, limit: str) -> Text:
    if limit in COUPLING_M_S:
        return Text("modes.limit_coupling", speed=COUPLING_M_S[limit])
    if limit == "coupling":
        return Text("modes.limit_couplings", low=min(COUPLING_M_S.values()), high=max(COUPLING_M_S.values()))
    if limit == "stalled":
        return Text("modes.limit_stalled")
    kind, number = limit[:-2], int(limit[-1])
    speed_m_s = route.positions[number].max_entry_speed_m_s
    return Text(f"modes.limit_{kind}", position=route.position_name(number), speed=speed_m_s)


def verdict_word(holds: bool | None) -> Verdict:
    return "undecided" if holds is None else "admissible" if holds else "not_admissible"


def enough_replicas(shares: Mapping[str, float], replicas: int) -> int:
    """A round number that would settle these limits nine times in ten, if their shares stay as they are."""
    needed = max(
        (1.96 + 1.28) ** 2 * PROBABILITIES[limit] / max((share - PROBABILITIES[limit]) ** 2, 1e-9)
        for limit, share in shares.items()
    )
    rounded = (step * 10**power for power in range(3, 7) for step in (1, 2, 5))
    most = MAX_BROWSER_REPLICAS if replicas < MAX_BROWSER_REPLICAS else MAX_REPLICAS
    return min(next((size for size in rounded if size >= max(needed, 3 * replicas)), most), most)


def too_short(replicas: int) -> list[Text]:
    if replicas >= LEAST_REPLICAS:
        return []
    return [Text("modes.too_short", replicas=replicas, least=LEAST_REPLICAS)]


def entry_warning(series: Series, count: int) -> list[Text]:
    """No mode changes the entry to position 1, so it speaks against the hump and not against the mode."""
    if count <= allowed_count(UNWANTED, series.replicas):
        return []
    speed_m_s = series.route.positions[1].max_entry_speed_m_s
    return [Text("modes.entry_1", count=count, replicas=series.replicas, speed=speed_m_s)]
