"""Figures that are shown with no more digits than their confidence intervals support."""

import math
from collections.abc import Iterable

_MOST_DECIMALS = 5


class Rounded(float):
    """A number that people see with `decimals` places, whatever the column's. Files get every digit."""

    decimals: int

    def __format__(self, spec: str) -> str:
        sign = "+" if spec.startswith("+") else ""
        return super().__format__(f"{sign}.{self.decimals}f" if spec.endswith("f") else spec)


def rounded(found: Iterable[float]) -> list[float]:
    """A value, low and high, each shown down to the first significant digit of the interval's half-width."""
    value, low, high = map(float, found)
    if not 0 < high - low < math.inf:
        return [value, low, high]
    shown = [Rounded(number) for number in (value, low, high)]
    for number in shown:
        number.decimals = min(max(-math.floor(math.log10((high - low) / 2)), 0), _MOST_DECIMALS)
    return list(shown)
