"""The means and their intervals, over the plan."""

from hump.humping.estimates import Estimate
from hump.humping.report import Simulation
from hump.humping.tables import figure_name
from hump.humping.verdict import digits
from hump.text import Label, Text

from ..shared import Visit
from ..shared.blocks import Block, markup

_FIGURES = ("hard_impacts", "damaging_impacts", "misrouted_wagons", "windows_m", "trims", "wagons_per_h")
_RARE = ("damaging_impacts", "trims")  # a projector has no room to say that they never happened


def totals_block(visit: Visit, result: Simulation) -> Block:
    tiles = []
    for figure in _FIGURES:
        parts = figure_name(figure), *_mean_and_interval(figure, result.per_humping[figure])
        name, value, ends = (markup(part, visit.lang) for part in parts)
        look = "never" if figure in _RARE and result.per_humping[figure].mean == 0 else ""
        tile = f"<dt>{name}</dt><dd><b>{value}</b> <small>{ends}</small></dd>"
        tiles.append(f'<div data-figure="{figure}" class="{look}">{tile}</div>')
    return {"name": "totals", "look": "totals", "head": "", "body": f"<dl>{''.join(tiles)}</dl>"}


def _mean_and_interval(figure: str, estimate: Estimate) -> tuple[Label, Label]:
    mean, low, high = (
        Text(f"humping.decimals_{digits(figure, [estimate])[1]}", value=one) for one in estimate
    )
    if not estimate.low < estimate.high:
        return mean, ""
    if estimate.mean == 0:
        return "0", Text("humping_page.up_to", high=high)
    return mean, Text("humping_page.interval", low=low, high=high)
