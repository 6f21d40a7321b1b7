"""The headline figures of a pinned run beside those of the present one."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from hump.results import Column, Table
from hump.text import Label, Text


class Finding(NamedTuple):
    """A headline figure of two long runs, or with `digits` None, a word."""

    name: Label
    pinned: Any
    present: Any
    digits: int | None = None  # after the decimal mark
    interval: tuple[float, float] = (math.nan, math.nan)  # of the change, at 95 %

    @property
    def change(self) -> float:
        return math.nan if self.digits is None else self.present - self.pinned


def findings_table(findings: Sequence[Finding]) -> Table:
    """Equal figures are listed too, since that nothing changed is a finding."""

    def column(key: str, label: str, values: list[Any], plus: str = "") -> Column:
        shown = [_rounded(value, one.digits, plus) for value, one in zip(values, findings, strict=True)]
        return Column(key, Text(label), values, shown=shown)

    columns = [
        Column("quantity", Text("export.quantity"), [one.name for one in findings]),
        column("pinned", "export.pinned", [one.pinned for one in findings]),
        column("present", "export.present", [one.present for one in findings]),
        column("change", "export.change", [one.change for one in findings], "+"),
    ]
    if not all(math.isnan(one.interval[0]) for one in findings):
        columns += [
            column(f"change_{end}", f"term.{end}", [one.interval[at] for one in findings], "+")
            for at, end in enumerate(("low", "high"))
        ]
    return Table("finding-differences", Text("compare.findings"), columns)


def _rounded(value: Any, digits: int | None, plus: str) -> object:
    if digits is None or not math.isfinite(value):
        return value
    sign = "" if not round(value, digits) else "−" if value < 0 else plus
    return Text(f"compare.digits_{digits}", sign=sign, value=abs(value))
