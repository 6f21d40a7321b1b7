"""A pinned scenario beside the present one, on any figure."""

from dataclasses import replace

import numpy as np

from hump.figures.description import Area, Axis, Figure, Heatmap, Layer, Line, Panel, Rule, Span, Tags
from hump.text import Text


def overlay(pinned: Figure, present: Figure) -> Figure:
    """Both on one figure, the pinned one pale and behind. A pinned map gets a panel of its own."""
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
    key = Line(name=Text("export.pinned_key"), x=[], y=[], colour="black", weight="bold", pinned=True)
    panels[-1] = replace(panels[-1], layers=[*panels[-1].layers, key])
    grown = sum(panel.height for panel in panels) / sum(panel.height for panel in present.panels)
    return replace(
        present,
        x=_joined(pinned.x, present.x),
        panels=panels,
        caption=_caption(pinned, present),
        aspect=present.aspect * grown,
    )


def _both(pinned: Panel, present: Panel) -> Panel:
    backdrop = [layer for layer in present.layers if isinstance(layer, Heatmap | Span)]
    front = [layer for layer in present.layers if not isinstance(layer, Heatmap | Span)]
    pale = [
        _pale(layer)
        for layer in pinned.layers
        if not isinstance(layer, Heatmap | Tags) and not _repeats(layer, present)
    ]
    return replace(present, y=_joined(pinned.y, present.y), layers=[*backdrop, *pale, *front])


def _alone(panel: Panel) -> Panel:
    y = replace(panel.y, label=Text("export.pinned_name", name=panel.y.label))
    return replace(panel, y=y, layers=[_pale(layer) for layer in panel.layers])


def _repeats(layer: Layer, panel: Panel) -> bool:
    """Whether it is a limit or a stretch of track that both scenarios share."""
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
    label = present.label
    if pinned.label != label:
        label = Text("export.two_labels", present=label, pinned=pinned.label)
    names, pinned_names = dict(present.ticks), dict(pinned.ticks)
    for at, name in pinned_names.items():
        if names.setdefault(at, name) != name:
            names[at] = Text("export.two_labels", present=names[at], pinned=name)
    return Axis(label, limits, list(names.items()), present.log)


def _caption(pinned: Figure, present: Figure) -> Text | str:
    if not pinned.caption or pinned.caption == present.caption:
        return present.caption
    return Text("export.two_captions", present=present.caption, pinned=pinned.caption)
