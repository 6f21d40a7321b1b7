"""A pinned scenario beside the present one, on any figure."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hump.figures.description import Area, Axis, Figure, Heatmap, Layer, Line, Panel, Points, Rule, Span, Tags
from hump.text import Label, Text


def overlay(pinned: Figure, present: Figure, key_name: Text | None = None) -> Figure:
    """Both on one figure, the pinned one pale and behind. A pinned map gets a panel of its own."""
    if present.parts:
        parts = [overlay(*pair) for pair in zip(pinned.parts, present.parts, strict=True)]
        return replace(present, title=both_labels(pinned.title, present.title), parts=parts)
    if len(pinned.commands) != len(present.commands):  # a polygon, an interval and a verdict share no axes
        return replace(
            present,
            caption=Text(
                "route.sentences", first=_caption(pinned, present), second=Text("route.not_overlaid")
            ),
        )
    unmatched = list(pinned.panels)
    panels, extra = [], []
    for index, panel in enumerate(present.panels):
        in_step = pinned.panels[index : index + 1] if len(pinned.panels) == len(present.panels) else []
        twins = [other for other in unmatched if other.y.label == panel.y.label] or in_step
        twin = next((other for other in twins if any(other is left for left in unmatched)), None)
        if twin is None:
            panels.append(panel)
            continue
        unmatched = [other for other in unmatched if other is not twin]
        panels.append(_both(twin, panel))
        if any(isinstance(layer, Heatmap) for layer in twin.layers):
            extra.append(replace(twin, y=panels[-1].y))
    panels += [_alone(panel) for panel in (*extra, *unmatched)]
    # One entry explains all that is pale, where an entry for each layer would double the legend.
    key = Line(
        name=key_name or Text("export.pinned_key"),
        x=[np.nan],
        y=[np.nan],
        colour="black",
        weight="bold",
        pinned=True,
    )
    panels[-1] = replace(panels[-1], layers=[*panels[-1].layers, key])
    grown = sum(panel.height for panel in panels) / sum(panel.height for panel in present.panels)
    return replace(
        present,
        title=both_labels(pinned.title, present.title),
        x=_joined(pinned.x, present.x),
        panels=panels,
        caption=_caption(pinned, present),
        aspect=present.aspect * grown,
    )


def overlay_run(pinned: Figure, present: Figure, redraw: Callable[[Layer], Layer | None]) -> Figure:
    """`overlay` for the crowded figures of a train or a station, where the pinned run is all in grey.

    `redraw` moves a pinned layer to where it is not hidden, or leaves it out.
    """
    shared = [layer for panel in present.panels for layer in panel.layers if isinstance(layer, Rule)]

    def greyed(panel: Panel) -> Panel:
        own = (redraw(layer) for layer in panel.layers if not (isinstance(layer, Rule) and layer in shared))
        return replace(panel, layers=[replace(layer, colour="black") for layer in own if layer])

    grey = replace(pinned, panels=list(map(greyed, pinned.panels)))
    return overlay(grey, present, Text("compare.pinned_result"))


def to_the_left(layer: Layer) -> Layer:
    """On an axis of whole places, so that equal points do not cover each other."""
    return replace(layer, x=np.asarray(layer.x) - 0.2) if isinstance(layer, Points) else layer


def _both(pinned: Panel, present: Panel) -> Panel:
    backdrop = [layer for layer in present.layers if isinstance(layer, Heatmap | Span)]
    front = [layer for layer in present.layers if not isinstance(layer, Heatmap | Span)]
    pale = [
        _pale(layer)
        for layer in pinned.layers
        if not (isinstance(layer, Heatmap | Tags) or layer.aside or _clutters(layer, present))
    ]
    return replace(present, y=_joined(pinned.y, present.y), layers=[*backdrop, *pale, *front])


def _alone(panel: Panel) -> Panel:
    y = replace(panel.y, label=Text("export.pinned_name", name=panel.y.label))
    return replace(panel, y=y, layers=[_pale(layer) for layer in panel.layers])


def _clutters(layer: Layer, panel: Panel) -> bool:
    """Whether it is single replicas, or a limit or stretch of track that both scenarios share."""
    if isinstance(layer, Line):
        return layer.weight == "hair"
    return isinstance(layer, Rule | Span) and any(layer == other for other in panel.layers)


def _pale(layer: Layer) -> Layer:
    if isinstance(layer, Area) and layer.outline:
        layer = replace(layer, outline="dash")
    return replace(layer, name=Text("export.pinned_name", name=layer.name), legend=False, pinned=True)


def _joined(pinned: Axis, present: Axis) -> Axis:
    limits = None
    if pinned.limits and present.limits:
        ends = np.array([*pinned.limits, *present.limits], dtype=float)
        low, high = float(ends.min()), float(ends.max())
        limits = (low, high) if present.limits[0] <= present.limits[1] else (high, low)
    names = dict(present.ticks)
    names |= {at: both_labels(name, names.get(at, name)) for at, name in pinned.ticks}
    return Axis(
        both_labels(pinned.label, present.label), limits, list(names.items()), present.log, present.rows
    )


def both_labels(pinned: Label, present: Label) -> Label:
    return present if pinned == present else Text("export.two_labels", present=present, pinned=pinned)


def _caption(pinned: Figure, present: Figure) -> Label:
    if not pinned.caption or pinned.caption == present.caption:
        return present.caption
    return Text("export.two_captions", present=present.caption, pinned=pinned.caption)
