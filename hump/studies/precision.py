"""Figures that are shown with no more digits than their confidence intervals support."""

import math
from collections.abc import Iterable


class Rounded(float):
    """A number that people see with `decimals` places, whatever the column's. Files get every digit."""

    decimals: int

    def __format__(self, spec: str) -> str:
        sign = "+" if spec.startswith("+") else ""
        return super().__format__(f"{sign}z.{self.decimals}f" if spec.endswith("f") else spec)


def rounded(found: Iterable[float], most_decimals: int = 5) -> list[float]:
    """A value, low and high, each shown down to the first significant digit of the interval's half-width."""
    value, low, high = map(float, found)
    # With an end unknown the width is too, and three significant digits are shown.
    half_width = abs(value) / 100 if math.isnan(high - low) else (high - low) / 2
    if not 0 < half_width < math.inf:
        return [value, low, high]
    shown = [Rounded(number) for number in (value, low, high)]
    for number in shown:
        number.decimals = min(max(-math.floor(math.log10(half_width)), 0), most_decimals)
    return list(shown)
