"""A line of working: a formula, the numbers put into it, and what comes out."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hump.results import Column, Table
from hump.text import Label, Text

Term = Label | float
_DIGITS = {"m": 3, "m_s": 2, "s": 2, "min": 2, "permille": 2, "m_s2": 3, "wagons": 0}


class Line(NamedTuple):
    quantity: Text
    formula: Text
    numbers: Label
    result: float
    unit: str


def line(name: str, numbers: Label, result: float, unit: str, **named: object) -> Line:
    """The catalogue has its `design_line.NAME` and `design_formula.NAME`."""
    return Line(Text(f"design_line.{name}", **named), Text(f"design_formula.{name}"), numbers, result, unit)


def written(pattern: str, *terms: Term) -> Label:
    """Arithmetic with a term for each `_`. The signs need no translation, but the decimal marks do."""
    first, *signs = pattern.split("_")
    return _joined([first, *(part for pair in zip(map(_term, terms), signs, strict=True) for part in pair)])


def summed(terms: Sequence[Term]) -> Label:
    return written(" + ".join("_" * len(terms)) or "0", *terms)


def _term(term: Term) -> Label:
    if isinstance(term, Text | str):
        return term
    if not math.isfinite(term):
        return "∞"
    value = round(float(term), 3)
    return Text("design_line.negative" if value < 0 else "design_line.number", value=abs(value))


def _joined(parts: Sequence[Label]) -> Label:
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return Text("design_line.joined", first=_joined(parts[:half]), rest=_joined(parts[half:]))


def unit_name(unit: str) -> Text:
    return Text(f"design.unit_{unit}" if unit in ("m_s2", "wagons") else f"unit.{unit}")


def working_table(name: str, title: Text, lines: Iterable[Line]) -> Table:
    rows = list(lines)
    columns = [
        Column("line", Text("design.line"), range(1, len(rows) + 1)),
        Column("quantity", Text("design.quantity"), [row.quantity for row in rows]),
        Column("formula", Text("design.formula"), [row.formula for row in rows]),
        Column("numbers", Text("design.numbers"), [row.numbers for row in rows]),
        Column("result", Text("design.result"), [round(float(r.result), _DIGITS[r.unit]) for r in rows], "g"),
        Column("unit", Text("design.unit"), [unit_name(row.unit) for row in rows]),
    ]
    return Table(name, title, columns, printed_as="design.printed_line")
