"""What each cut comes to when whole trains are humped."""

import numpy as np

from hump.figures.description import Axis, Figure, Panel, Points, Rule
from hump.figures.train import cut_axis
from hump.humping.outcome import LIMITS, Outcome
from hump.text import Text


def cut_figures(outcome: Outcome) -> list[Figure]:
    """One humping says nothing of the risks."""
    return [windows(outcome)] if outcome.single else [risks(outcome), windows(outcome)]


def risks(outcome: Outcome) -> Figure:
    panels = []
    for event, limit in LIMITS.items():
        found = 100 * np.transpose(outcome.chances(event))
        highest = max(100 * limit, found.max())
        allowed = Rule(name=Text("train_figure.risk_limit"), colour="red", axis="y", at=100 * limit)
        label = Text("humped_cuts.percent", risk=Text(f"humping.p_{event}"))
        panels.append(
            Panel(Axis(label, (-0.08 * highest, 1.15 * highest)), [allowed, _points(outcome, found)])
        )
    return Figure("cut-risks", Text("humped_cuts.risks"), _axis(outcome), panels, aspect=1.0)


def windows(outcome: Outcome) -> Figure:
    found = np.transpose([outcome.of_cut(place, "windows_m") for place in range(len(outcome.order.cuts))])
    panel = Panel(Axis(Text("humping.windows_m")), [_points(outcome, found)])
    return Figure("cut-windows", Text("humped_cuts.windows"), _axis(outcome), [panel])


def _axis(outcome: Outcome) -> Axis:
    return cut_axis(Text("train.cut"), 1, len(outcome.order.cuts))


def _points(outcome: Outcome, found: np.ndarray) -> Points:
    """From [value, low or high, cut]."""
    numbers, (value, low, high) = np.arange(1, found.shape[1] + 1), found
    if outcome.single:
        return Points(name=Text("humped_cuts.one"), x=numbers, y=value)
    return Points(
        name=Text("humped_cuts.many", humpings=outcome.humpings), x=numbers, y=value, low=low, high=high
    )
