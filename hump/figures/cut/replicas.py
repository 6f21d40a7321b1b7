"""Every replica at the point of observation: as a dot, and in a histogram. Categories lie over each other."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from hump.figures.description import Axis, Boxes, Colour, Figure, Layer, Line, Marker, Panel, Points
from hump.figures.shapes import histogram_outline
from hump.figures.steady_axes import round_limits, round_steps
from hump.kernels.thresholds import STOPPED
from hump.model import Scenario
from hump.modes import limits
from hump.modes.results.roll import Roll
from hump.rolling.series import Series
from hump.text import InputError, Text

BREAKING: Colour = "red"  # of whatever breaks a limit, and of nothing else
MOST_DOTS = 10_000
_LOOKS: tuple[tuple[Colour, Marker], ...] = (
    ("blue", "circle"),
    ("green", "triangle"),
    ("purple", "square"),
    ("yellow", "cross"),
    ("grey", "triangle-down"),
)


class Category(NamedTuple):
    """The scenario's cut in one weight category, and how that is drawn."""

    scenario: Scenario
    colour: Colour
    marker: Marker

    @property
    def name(self) -> Text:
        return Text(f"page_view.category_{self.scenario.cut.category}")


class Cloud(NamedTuple):
    """A category's replicas at one point."""

    category: Category
    speed_m_s: np.ndarray
    time_s: np.ndarray  # NaN for one that has stopped before the point
    breaks: np.ndarray  # whether it breaks a limit, anywhere on the route

    @property
    def arrives(self) -> np.ndarray:
        return np.isfinite(self.time_s)


def in_category(scenario: Scenario, category: str) -> Scenario:
    """A known mass would overrule the category, so it is drawn at random."""
    return scenario.replace(cut=scenario.cut.replace(category=category, mass_t=None), compared=())


def categories(scenario: Scenario) -> list[Category]:
    """The scenario's own, then those laid over it, less any that the wagon's type does not come in."""
    found = [scenario.replace(compared=()) if scenario.compared else scenario]
    for category in scenario.compared:
        if category != scenario.cut.category:
            with suppress(InputError):
                found.append(in_category(scenario, category))
    return [Category(one, *look) for one, look in zip(found, _LOOKS, strict=False)]


def clouds_at(scenario: Scenario, at_m: float) -> list[Cloud]:
    return [_cloud(category, at_m) for category in categories(scenario)]


def _cloud(category: Category, at_m: float) -> Cloud:
    series = Series.of(category.scenario)
    events = [limits.event(series, limit) for limit in limits.limits_on(series.route)]
    places_m = [at_m, *(series.course.node_m[event.place] for event in events)]
    rolls = series.roll(limits.commands_of(series, category.scenario.mode), places_m)
    speed_m_s, *judged = rolls.speed_m_s[0]
    broken = [
        speeds <= 0 if event.kind == STOPPED else speeds > np.float32(np.sqrt(2 * event.level))
        for event, speeds in zip(events, judged, strict=True)
    ]
    return Cloud(category, speed_m_s, rolls.time_s[0, 0], np.any(broken, axis=0))


def _speed_steps(clouds: Sequence[Cloud]) -> np.ndarray:
    return round_steps([cloud.speed_m_s[cloud.arrives] for cloud in clouds], 0.1)


def dots(clouds: Sequence[Cloud], at_m: float, most: int = MOST_DOTS) -> Figure:
    """Speed against time. Of a long series, only the first `most` replicas in all are drawn."""
    replicas, each = len(clouds[0].breaks), most // len(clouds)
    drawn = np.arange(replicas) < each

    def places(cloud: Cloud, breaks: bool) -> np.ndarray:
        return np.array([cloud.time_s, cloud.speed_m_s])[:, drawn & cloud.arrives & (cloud.breaks == breaks)]

    layers: list[Layer] = []
    for cloud in clouds:
        (x, y), (_, colour, marker) = places(cloud, False), cloud.category
        name = cloud.category.name if len(clouds) > 1 else Text("overview.keeps")
        layers.append(Points(name=name, colour=colour, marker=marker, size="small", crowd=True, x=x, y=y))
    x, y = np.hstack([places(cloud, True) for cloud in clouds])
    layers.append(
        Points(name=Text("overview.breaks"), colour=BREAKING, marker="diamond", size="small", x=x, y=y)
    )
    stopped = sum(int((~cloud.arrives).sum()) for cloud in clouds)
    caption = Text(
        "overview.dots_caption",
        first=Text("overview.first_dots", count=each, replicas=replicas) if each < replicas else "",
        stopped=Text("overview.stopped", count=stopped, replicas=replicas * len(clouds)) if stopped else "",
    )
    speeds = _speed_steps(clouds)
    panel = Panel(Axis(Text("term.speed"), (speeds[0], speeds[-1])), layers)
    x_axis = Axis(Text("term.time"), round_limits([cloud.time_s for cloud in clouds], 0.2))
    return Figure("dots", Text("overview.dots", at=round(at_m, 1)), x_axis, [panel], caption, aspect=0.75)


def dots_of(roll: Roll) -> Figure:
    return dots(clouds_at(roll.scenario, roll.histogram_at_m), roll.histogram_at_m)


def dots_histogram(clouds: Sequence[Cloud], at_m: float, beside: Sequence[Cloud] = ()) -> Figure:
    """The speeds of the dots, as shares of all replicas: bars for the first category, outlines for others.

    The bins also cover the clouds `beside`, so that their histogram can be laid over this one.
    """
    steps, (own, *others) = _speed_steps([*clouds, *beside]), clouds
    bins_to_a_step = 10 if len(steps) <= 4 else 5
    edges = np.linspace(steps[0], steps[-1], bins_to_a_step * (len(steps) - 1) + 1)

    def counted(cloud: Cloud, chosen: np.ndarray | bool = True) -> np.ndarray:
        return np.histogram(cloud.speed_m_s[cloud.arrives & chosen], edges)[0]

    def bars(name: Text, colour: Colour, counts: np.ndarray, under: np.ndarray) -> Layer:
        used = counts > 0
        bottom, top = (per_cent * heights[used] for heights in (under, under + counts))
        sides = edges[:-1][used], edges[1:][used]
        return Boxes(
            name=name,
            colour=colour,
            left=sides[0],
            right=sides[1],
            bottom=bottom,
            top=top,
            counts=counts[used],
        )

    per_cent, breaking = 100 / len(own.breaks), counted(own, own.breaks)
    name = own.category.name if others else Text("overview.keeps")
    layers = [
        bars(name, own.category.colour, counted(own, ~own.breaks), breaking),
        bars(Text("overview.breaks"), BREAKING, breaking, 0 * breaking),
    ]
    for cloud in others:
        outline = histogram_outline(edges, per_cent * counted(cloud))
        layers.append(Line(name=cloud.category.name, colour=cloud.category.colour, **outline))
    tallest = per_cent * max(counted(cloud).max() for cloud in clouds)
    panel = Panel(Axis(Text("overview.share"), (0, 5 * (tallest // 5 + 1))), layers)
    title = Text("overview.histogram", at=round(at_m, 1))
    return Figure("dots-histogram", title, Axis(Text("term.speed"), (steps[0], steps[-1])), [panel])
