"""Columns and JSON keys that many results share."""

from collections.abc import Iterable, Mapping, Sequence

from hump.model import Mode
from hump.results import Column
from hump.rolling.statistics import Probability, Spread
from hump.text import Text


def spread_columns(quantity: str, unit: str, spreads: list[Spread]) -> list[Column]:
    name, unit_text = Text(f"modes.of_{quantity}"), Text(f"unit.{unit}")
    return [
        Column(
            f"{quantity}_{part}_{unit}",
            Text(f"modes.{part}_of", quantity=name, unit=unit_text),
            [getattr(s, part) for s in spreads],
            ".3f" if unit == "m_s" else ".2f",
        )
        for part in Spread._fields
    ]


def probability_columns(key: str, label: Text, shares: list[Probability]) -> list[Column]:
    return [
        Column(key, label, [share.value for share in shares], ".4f"),
        Column(f"{key}_low", Text("modes.low"), [share.low for share in shares], ".4f"),
        Column(f"{key}_high", Text("modes.high"), [share.high for share in shares], ".4f"),
    ]


def probability_keys(shares: Mapping[str, Probability]) -> dict[str, object]:
    """Each event's probability in both JSON shapes: under keys of its own, and in `probabilities`."""
    keys: dict[str, object] = {}
    for event, share in shares.items():
        keys |= {f"p_{event}": share.value, f"p_{event}_interval": (share.low, share.high)}
    return keys | {"probabilities": dict(shares)}


def mode_columns(modes: Sequence[Mode | None], positions: Iterable[int] = (1, 2, 3)) -> list[Column]:
    """A column for each of the positions' commands."""
    speeds = {number: [mode and getattr(mode, f"v{number}") for mode in modes] for number in positions}
    return [Column(f"v{p}_m_s", Text("modes.command", number=p), speeds[p], ".3f") for p in speeds]
