"""Columns and JSON keys that many results share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from hump.model import Mode
from hump.modes.limits import STEP_M_S, Outright
from hump.modes.over_seeds import Ranged
from hump.results import Column, interval_columns
from hump.rolling.statistics import Arriving, Probability, Spread
from hump.text import Text


def known_digits(errors: Iterable[float], most: int) -> str:
    """The format that ends at the first digit which the least of these standard errors touches."""
    least = min((error for error in errors if error > 0), default=0)
    return f".{min(max(-math.floor(math.log10(least)), 0), most) if least else most}f"


def spread_columns(quantity: str, unit: str, spreads: Sequence[Spread], replicas: int = 0) -> list[Column]:
    """Given the number of replicas, the mean and the sd show no more digits than those tell."""
    name, unit_text, most = Text(f"modes.of_{quantity}"), Text(f"unit.{unit}"), 3 if unit == "m_s" else 2
    sampled = known_digits((one.sd / math.sqrt(replicas) for one in spreads if replicas), most)
    return [
        Column(
            f"{quantity}_{part}_{unit}",
            Text(f"modes.{part}_of", quantity=name, unit=unit_text),
            [getattr(one, part) for one in spreads],
            f".{most}f" if part == "nominal" else sampled,
        )
        for part in Spread._fields
    ]


def probability_digits(shares: Iterable[Probability]) -> str:
    return known_digits(((share.high - share.low) / 4 for share in shares), 4)


def per_cent(share: Probability) -> Text:
    """For a sentence, with as many decimals as the share's error leaves worth reading."""
    digits = known_digits([25 * (share.high - share.low)], 2)[1]
    return Text(f"modes.decimals_{digits}", value=100 * share.value)


def probability_columns(key: str, label: Text, shares: Sequence[Probability]) -> list[Column]:
    return interval_columns(key, label, shares, probability_digits(shares))


def arrival_columns(arrivals: Sequence[Arriving], replicas: int) -> list[Column]:
    """The share that reaches the aim point, and the speed of those that do."""
    fewest = min((round(one.share.value * replicas) for one in arrivals if one.share.value > 0), default=0)
    speeds = spread_columns("arriving", "m_s", [one.speed_m_s for one in arrivals], fewest)
    return [
        *probability_columns("p_arrives", Text("modes.arriving_share"), [one.share for one in arrivals]),
        *speeds,
    ]


def in_files_only(columns: Iterable[Column]) -> list[Column]:
    return [replace(column, in_files_only=True) for column in columns]


def held_text(holds: bool | None) -> Text:
    return Text("modes.not_shown" if holds is None else "term.yes" if holds else "term.no")


def outright_text(command: Outright) -> Text:
    return Text("modes.outright", word=Text(f"term.{command.word}"), speed=command.mean_exit_m_s)


def ranged_text(command: Ranged) -> Text:
    """With as many decimals as its range leaves worth reading."""
    value, low, high = command
    if 0 < value <= high <= STEP_M_S:  # a crawl, which is not `full`: that would stop the cut
        return Text("modes.decimals_3", value=value)
    width_m_s = min(high, value + 1) - low
    digits = 1 if width_m_s > 0.4 else 2 if width_m_s > 0.02 else 3
    ends = (
        Text("term.full") if low <= 0 else Text(f"modes.decimals_{digits}", value=low),
        Text("term.free") if math.isinf(high) else Text(f"modes.decimals_{digits}", value=high),
    )
    return Text(
        "modes.ranged", value=Text(f"modes.decimals_{digits}", value=value), low=ends[0], high=ends[1]
    )


def probability_keys(shares: Mapping[str, Probability]) -> dict[str, object]:
    """Each event's probability in both JSON shapes: under keys of its own, and in `probabilities`."""
    keys: dict[str, object] = {}
    for event, share in shares.items():
        keys |= {f"p_{event}": share.value, f"p_{event}_interval": (share.low, share.high)}
    return keys | {"probabilities": dict(shares)}


def mode_columns(
    modes: Sequence[Mode | None], positions: Iterable[int] = (1, 2, 3), spec: str = ".3f"
) -> list[Column]:
    """A column for each of the positions' commands."""
    speeds = {number: [mode and getattr(mode, f"v{number}") for mode in modes] for number in positions}
    return [Column(f"v{p}_m_s", Text("modes.command", number=p), speeds[p], spec) for p in speeds]
