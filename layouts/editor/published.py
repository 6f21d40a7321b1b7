"""The figures that come from the papers [P] and the norms [N], which the editor shows but does not change."""

import math
from collections.abc import Sequence
from typing import Any

from hump.model import tables
from hump.modes import limits
from hump.results import Column, Table
from hump.text import Label, Text


def published_tables() -> list[Table]:
    categories = [
        (
            Text(f"term.{name}"),
            over_t or None,
            to_t if math.isfinite(to_t) else None,
            shape,
            rate,
            round(shape / rate, 2),
        )
        for (name, (over_t, to_t)), (shape, rate) in zip(
            tables.CATEGORIES.items(), tables.PUBLISHED_LAWS, strict=True
        )
    ]
    shapes = [(Text(f"term.{kind}"), area_m2, *cx) for kind, (area_m2, cx) in tables.SHAPES.items()]
    angles = [Text("editor.angle", angle=angle) for angle in tables.AIR_ANGLES_DEG]
    presets = [(Text(f"editor.{name}"), *preset) for name, preset in tables.RETARDER_PRESETS.items()]
    return [
        _table("categories", "P", _words("category", "over", "up_to", "shape", "rate", "mean"), categories),
        _table("limits", "P", _words("figure", "value"), _limits()),
        _table("shapes", "N", [*_words("type", "area"), *angles], shapes),
        _table("constants", "N", _words("figure", "value"), _constants()),
        _table("presets", "N", _words("retarder", "energy_height", "entry_limit"), presets),
    ]


def _limits() -> list[tuple[Text, float]]:
    usual, harmful = limits.COUPLING_M_S.values()
    return [
        (Text("editor.unwanted", speed=usual), limits.UNWANTED),
        (Text("editor.harmful", speed=harmful), limits.HARMFUL),
        (Text("editor.reliability"), limits.RELIABILITY),
    ]


def _constants() -> list[tuple[Text, float]]:
    return [
        (Text("editor.rotating_mass"), tables.ROTATING_MASS_T_PER_AXLE),
        (Text("editor.air_coefficient"), tables.AIR_COEFFICIENT),
    ]


def _words(*keys: str) -> list[Text]:
    return [Text(f"editor.{key}") for key in keys]


def _table(name: str, origin: str, headers: Sequence[Label], rows: Sequence[Sequence[Any]]) -> Table:
    columns = [Column(str(at), label, [row[at] for row in rows], "g") for at, label in enumerate(headers)]
    return Table(name, Text("editor.with_origin", name=Text(f"editor.{name}"), origin=origin), columns)
