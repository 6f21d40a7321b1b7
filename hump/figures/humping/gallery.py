"""All the figures of a simulation."""

from dataclasses import replace

from hump.figures.description import Figure
from hump.figures.humping.choices import controls, trade
from hump.figures.humping.cuts import cut_figures
from hump.figures.humping.replay import diagram, final_yard
from hump.humping.report import Simulation


def simulation_figures(result: Simulation) -> list[Figure]:
    if result.single:
        figures = [draw(result, result.single) for draw in (final_yard, diagram)]
    else:
        median, worst = result.replay("median"), result.replay("worst")
        figures = [draw(result, median, "median") for draw in (final_yard, diagram)]
        of_worst = (draw(result, worst, "worst") for draw in (final_yard, diagram))
        figures += [replace(figure, name=f"{figure.name}-worst") for figure in of_worst]
    return [*figures, *summary_figures(result)]


def summary_figures(result: Simulation) -> list[Figure]:
    """Those that need no replay."""
    figures = cut_figures(result)
    if result.levels:
        figures.append(controls(result))
    if result.trade:
        figures.append(trade(result.trade, result.humpings, result.planned_speed_m_s))
    return figures
