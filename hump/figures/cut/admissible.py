"""A cut's admissible modes in the form that its route gives them: a polygon, an interval or a verdict."""

from dataclasses import replace

from hump.figures.cut.domain import mode_layer, plane, polygon, region_layers
from hump.figures.cut.one_command import command_rule, interval_figure, verdict_figure
from hump.figures.description import Figure
from hump.model import Mode
from hump.modes.domain import outcomes, whole_range
from hump.modes.outline import sides_of
from hump.modes.region import find_region
from hump.modes.results.domain import Domain
from hump.rolling.series import Series
from hump.text import Label, Text


def of_domain(result: Domain, present: Mode) -> Figure:
    """`present` is the scenario's mode as finite speeds."""
    route, replicas, verdict = result.scenario.route, result.scenario.replicas, result.notes()[0]
    if len(route.upper_positions) == 2:
        return polygon(result, present)
    if not route.upper_positions:
        figure = verdict_figure(route, result.along[0], replicas)
        return replace(figure, caption=Text("route.sentences", first=verdict, second=figure.caption))
    regions = (result.region, result.nominal_region)
    chosen = command_rule(Text("figure.present_mode"), route, present)
    with_ranges = result.scenario.overlay == "uncertainty"
    figure = interval_figure(route, regions, result.along, replicas, chosen, with_ranges)
    return replace(figure, caption=verdict)


def of_series(series: Series, name: Label, mode: Mode) -> tuple[Figure, bool]:
    """The figure of any consist with one mode marked, and whether D_st exists."""
    route, region, nominal = series.route, find_region(series), find_region(series.nominal)
    if len(route.upper_positions) == 2:
        layers = [
            *region_layers(route, region, sides_of(region), nominal),
            mode_layer(name, mode, "circle"),
        ]
        return plane("domain", Text("figure.domain"), layers), region.exists
    along = outcomes(series, whole_range(region))
    if not route.upper_positions:
        return verdict_figure(route, along[0], series.replicas), region.exists
    chosen = command_rule(name, route, mode)
    return interval_figure(route, (region, nominal), along, series.replicas, chosen), region.exists
