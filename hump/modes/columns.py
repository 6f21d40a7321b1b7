"""Columns and JSON keys that many results share."""

from typing import Any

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


def probability_keys(event: str, share: Probability) -> dict[str, Any]:
    return {f"p_{event}": share.value, f"p_{event}_interval": (share.low, share.high)}


def mode_columns(modes: list[Mode]) -> list[Column]:
    speeds = {number: [getattr(mode, f"v{number}") for mode in modes] for number in (1, 2, 3)}
    return [Column(f"v{p}_m_s", Text("modes.command", number=p), speeds[p], ".3f") for p in speeds]
