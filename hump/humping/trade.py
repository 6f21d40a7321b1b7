"""The same cuts at several humping speeds: what a quicker hump gains in wagons, and what it costs."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import NamedTuple

from hump.humping.outcome import FIGURES, Outcome
from hump.humping.settings import Control, check_speeds
from hump.humping.tables import estimate_columns
from hump.humping.verdict import control_name
from hump.model import Hump
from hump.results import Column, Table
from hump.rolling.statistics import Estimate
from hump.text import InputError, Text, about_field
from hump.work import Progress

_USUAL_FACTORS = (0.6, 0.8, 1.2, 1.4, 1.6)  # of the speed that the plan was made for
_SHOWN = ("wagons_per_h", "hard_impacts", "misrouted_wagons", "windows_m")


class TradePoint(NamedTuple):
    control: Control
    name: Text  # of the control
    humping_speed_m_s: float
    per_humping: dict[str, Estimate]


def usual_speeds(planned_m_s: float) -> list[float]:
    limits = Hump.limits("humping_speed_m_s")
    others = (min(max(round(factor * planned_m_s, 1), limits.low), limits.high) for factor in _USUAL_FACTORS)
    return sorted({planned_m_s, *others})


def trade_points(
    outcome: Outcome, speeds_m_s: Sequence[float], executor: Executor | None, progress: Progress
) -> list[TradePoint]:
    """Under each level that the outcome compares, or else under its own; by level, and then by speed."""
    if outcome.single:
        raise InputError(Text("humping_figure.trade_of_one"))
    with about_field("speeds_m_s"):
        speeds_m_s = check_speeds(speeds_m_s)
    points = []
    for done, speed_m_s in enumerate(speeds_m_s):
        part = progress.part(done / len(speeds_m_s), (done + 1) / len(speeds_m_s))
        again = outcome
        if speed_m_s != outcome.order.hump.humping_speed_m_s:
            compare = bool(outcome.levels)
            again = outcome.again(
                humping_speed_m_s=speed_m_s, compare=compare, executor=executor, progress=part
            )
        levels = again.levels or {again.order.level: again}
        points.append(
            [TradePoint(key, control_name(one), speed_m_s, one.per_humping) for key, one in levels.items()]
        )
    progress.step(1)
    return [point for of_level in zip(*points, strict=True) for point in of_level]


def trade_table(points: Sequence[TradePoint]) -> Table:
    columns = [
        Column("control", Text("humping_figure.control"), [point.name for point in points]),
        Column(
            "humping_speed_m_s", Text("humping_figure.speed"), [one.humping_speed_m_s for one in points], "g"
        ),
    ]
    for figure in dict.fromkeys((*_SHOWN, *FIGURES)):
        columns += estimate_columns(figure, [point.per_humping[figure] for point in points], figure in _SHOWN)
    return Table("trade", Text("humping_figure.trade_table"), columns)
