"""The means and the verdict, over the plan."""

from hump.humping.estimates import Estimate
from hump.humping.report import Simulation
from hump.humping.tables import figure_name
from hump.humping.verdict import digits
from hump.text import Label, Text

from ..shared import Visit
from ..shared.blocks import Block, markup

_FIGURES = ("hard_impacts", "damaging_impacts", "misrouted_wagons", "windows_m", "trims", "wagons_per_h")


def totals_block(visit: Visit, result: Simulation) -> Block:
    tiles = []
    for figure in _FIGURES:
        parts = figure_name(figure), *_mean_and_interval(figure, result.per_humping[figure])
        name, value, ends = (markup(part, visit.lang) for part in parts)
        tiles.append(
            f'<div data-figure="{figure}"><dt>{name}</dt><dd><b>{value}</b> <small>{ends}</small></dd></div>'
        )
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


def is_good(result: Simulation) -> bool | None:
    return result.fits and {"within_limits": True, "over_limits": False, "undecided": None}[result.verdict]
