"""Columns that many results' tables share."""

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


def mode_columns(modes: list[Mode]) -> list[Column]:
    return [
        Column(
            f"v{p}_m_s", Text("modes.command", number=p), [getattr(mode, f"v{p}") for mode in modes], ".3f"
        )
        for p in (1, 2, 3)
    ]
