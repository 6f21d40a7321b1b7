"""The figure of a yard's plan."""

from collections.abc import Iterable, Sequence

import numpy as np

from hump.figures.description import Axis, Boxes, Figure, Layer, Line, Panel, Points, Tags
from hump.figures.shapes import XY, broken
from hump.figures.yard.diagram import Diagram, Point, SwitchMark, lay_out
from hump.model import Hump, Scenario
from hump.model.naming import marked_title
from hump.model.route import with_name
from hump.text import Text

_MOST_NAMES = 26  # of more switches, only those of the chosen route are named


def plan(scenario: Scenario) -> Figure:
    """The yard up to just past its last retarder, with the route to the chosen track."""
    return yard_plan(scenario.hump, scenario.track_number, scenario.aim_point_m)


def yard_plan(hump: Hump, number: int, aim_point_m: float | None = None) -> Figure:
    """The same without a scenario, whose cut might not fit the yard."""
    diagram = lay_out(hump)
    chosen = next(track for track in diagram.tracks if track.number == number)
    count, right_m = len(diagram.tracks), 1.1 * diagram.throat_m
    rails = _joined(diagram.branches, right_m)
    route = _joined([chosen.points], right_m)
    layers = [
        Line(name=Text("yard_plan.rails"), colour="black", weight="thin", legend=False, **rails),
        Line(name=Text("yard_plan.route", track=number), weight="bold", **route),
        _retarder_boxes(diagram),
        *_switch_layers(diagram, number),
    ]
    ticks = [(track.lane, str(track.number)) for track in diagram.tracks]
    lanes = Axis(Text("yard_plan.track"), (count - 0.3, -0.9), ticks, on_right=True)
    title = Text("yard_plan.title", name=marked_title(hump)) if hump.name else Text("yard_plan.unnamed")
    caption = Text("yard_plan.caption", track=number, aim=aim_point_m or chosen.aim_point_m)
    distance = Axis(Text("term.distance"), (0, right_m))
    return Figure("plan", title, distance, [Panel(lanes, layers)], caption, min(1.5, 0.3 + count / 32))


def _joined(lines: Iterable[Sequence[Point]], right_m: float) -> XY:
    """The lines, up to the right edge."""
    return broken(np.minimum(line, [right_m, np.inf]) for line in lines)


def _retarder_boxes(diagram: Diagram) -> Boxes:
    marks, half = diagram.retarders, min(0.3, 0.05 + len(diagram.tracks) / 60)
    return Boxes(
        name=Text("figure.positions"),
        colour="orange",
        left=[mark.from_m for mark in marks],
        right=[mark.to_m for mark in marks],
        bottom=[mark.lane - half for mark in marks],
        top=[mark.lane + half for mark in marks],
        tips=[with_name(Text("term.position", number=mark.position), mark.name) for mark in marks],
    )


def _switch_layers(diagram: Diagram, track: int) -> list[Layer]:
    def places(marks: Sequence[SwitchMark]) -> XY:
        return {"x": np.array([mark.at_m for mark in marks]), "y": np.array([mark.lane for mark in marks])}

    name, many = Text("figure.switches"), len(diagram.switches) > _MOST_NAMES
    parting = [mark for mark in diagram.switches if not mark.trailing]
    trailing = [mark for mark in diagram.switches if mark.trailing]
    on_route = [mark for mark in diagram.switches if track in mark.tracks]
    others = [mark for mark in diagram.switches if mark.name and track not in mark.tracks and not many]
    tags = [mark.name or str(mark.number) for mark in on_route + others]
    layers = [
        Points(name=name, colour="black", size="small" if many else "normal", **places(parting)),
        Points(name=Text("yard_plan.trailing"), colour="purple", marker="triangle", **places(trailing)),
        Tags(name=name, colour="black", tags=tags, **places(on_route + others)),
    ]
    return [layer for layer, marks in zip(layers, (parting, trailing, tags), strict=True) if marks]
