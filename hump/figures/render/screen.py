"""A figure for Plotly, as plain dicts: `go.Figure` would spend longer validating than we spend computing."""

import math
from collections.abc import Iterator

import numpy as np

from hump.figures.description import Axis, Figure, Heatmap, Layer, Panel, Rule, Span, Tags, lettered
from hump.figures.render.screen_grid import in_a_grid
from hump.figures.render.screen_traces import Json, Tracer, markup, packed
from hump.figures.render.style import GRID, HEAT_SCALE, INK, PINNED_OPACITY, in_legend, span_tags
from hump.text import Language, say

_FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
_FRAME = "#9aa5b1"
_PROJECTOR_SCALE = 1.4
_COMPACT_SCALES = {False: 0.94, True: 1.17}  # by `large`
_PANEL_GAP = 0.05
_LETTER_PX = 7
_LEGEND_LETTERS = 44  # as many as fit a phone
_UNSEEN: Json = {"type": "scatter", "mode": "none", "hoverinfo": "skip", "showlegend": False}


def to_plotly(figure: Figure, lang: Language = "en", *, large: bool = False, compact: bool = False) -> Json:
    """`{"data", "layout"}` for `dcc.Graph`, without title and caption. `large` is type for a projector.

    `compact` is for a small card: the type is smaller, the margins are tight, and there is no zoom.
    """
    if figure.parts:
        titles = [markup(title, lang) for title in lettered(figure.parts)]
        return in_a_grid([to_plotly(part, lang, large=large) for part in figure.parts], titles)
    scale = _COMPACT_SCALES[large] if compact else _PROJECTOR_SCALE if large else 1.0
    layout = _layout(figure, lang, scale)
    data: list[Json] = []
    listed: set[str] = set()
    for index, (panel, domain) in enumerate(zip(figure.panels, _domains(figure), strict=True)):
        y = _y_name(index)
        letters = round(max(16, 56 * (domain[1] - domain[0])) / scale)
        layout[f"yaxis{y[1:]}"] = _axis(panel.y, lang, scale, letters) | {"domain": domain, "anchor": "x"}
        tracer = Tracer(lang, scale, _hover("x", figure.x, lang), _hover("y", panel.y, lang))
        for alike in _merged(panel):
            layer, entry = alike[0], _legend_entry(alike[0], lang, listed)
            if isinstance(layer, Rule | Span):
                layout["shapes"].append(tracer.shape(alike, y) | entry | {"showlegend": False})
                if entry["showlegend"]:
                    data.append(tracer.key(layer) | entry)
            elif isinstance(layer, Tags) and layer.towards and not layer.in_margin:
                layout.setdefault("annotations", []).extend(tracer.annotations(layer, y))
            else:
                data.append(tracer.trace(layer) | entry | {"yaxis": y})
            if isinstance(layer, Tags) and layer.in_margin:
                longest = max(len(say(tag, lang)) for tag in layer.tags)
                layout["margin"]["r"] = (8 + _LETTER_PX * longest) * scale
            if isinstance(layer, Heatmap):
                layout.setdefault("coloraxis", _colour_axis(layer, lang, scale))
    if figure.x.limits and all(trace["x"] == packed([]) for trace in data):
        data.append(_UNSEEN | {"x": [0], "y": [0]})  # Plotly heeds limits only on an axis that has a point
    if tags := _span_tags(figure, lang, scale):
        layout["xaxis2"] = tags
        data.append(_UNSEEN | {"x": [None], "y": [None], "xaxis": "x2"})  # it draws only axes that are in use
    if compact:
        _tighten(layout, scale)
    return {"data": data, "layout": layout | {"showlegend": bool(listed)}}


def _tighten(layout: Json, scale: float) -> None:
    layout["margin"] = {"l": 46 * scale, "r": 14 * scale, "t": 9 * scale, "b": 39 * scale}
    for tag in layout.get("annotations", ()):
        tag["font"]["size"] = 10.8 * scale
    for name, axis in layout.items():
        if name[1:].startswith("axis") and "title" in axis:
            # Plotly would lay the figure out twice to fit a margin, which only named ticks may need.
            axis |= {"fixedrange": True, "automargin": "tickvals" in axis}
            axis["title"]["standoff"] = 3


def _y_name(index: int) -> str:
    return f"y{index + 1}" if index else "y"


def _layout(figure: Figure, lang: Language, scale: float) -> Json:
    font = {"family": _FONT, "size": 13 * scale, "color": INK}
    return {
        "uirevision": f"{figure.name} {figure.x.label}",  # zoom lasts until the axis means something else
        "font": font,
        "separators": ",\u202f" if lang == "uk" else ".,",
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        # Roomy enough for usual labels, so that Plotly need not lay the figure out twice.
        "margin": {"l": 58 * scale, "r": 26 * scale, "t": 12, "b": 48 * scale},
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "bordercolor": _FRAME, "font": font, "align": "left"},
        "modebar": {"bgcolor": "rgba(255,255,255,0.85)", "color": _FRAME, "activecolor": INK},
        "barmode": "overlay",
        "legend": {
            "orientation": "h",
            "traceorder": "normal",
            "maxheight": 0.4,
            "font": {"size": 12 * scale},
            "x": 0,
            "xref": "container",
            "y": 0,
            "yref": "container",  # takes its own room, however many rows it wraps into
            "yanchor": "bottom",
        },
        "xaxis": _axis(figure.x, lang, scale, 50) | {"anchor": _y_name(len(figure.panels) - 1)},
        "shapes": [],
    }


def _domains(figure: Figure) -> Iterator[list[float]]:
    unit = (1 - _PANEL_GAP * (len(figure.panels) - 1)) / sum(panel.height for panel in figure.panels)
    top = 1.0
    for panel in figure.panels:
        yield [max(0.0, round(top - unit * panel.height, 4)), round(top, 4)]
        top -= unit * panel.height + _PANEL_GAP


def _axis(axis: Axis, lang: Language, scale: float, letters: int) -> Json:
    drawn: Json = {
        "title": {"text": markup(axis.label, lang, letters), "standoff": 8, "font": {"size": 13 * scale}},
        "type": "log" if axis.log else "linear",
        "automargin": True,
        "showline": True,
        "linecolor": _FRAME,
        "gridcolor": GRID,
        "zeroline": False,
        "ticks": "outside",
        "ticklen": 4,
        "tickcolor": _FRAME,
        "tickfont": {"size": 12 * scale},
        "exponentformat": "power",
        "minexponent": 5,
    }
    if axis.limits and all(map(math.isfinite, axis.limits)):
        # Not `range`: a new range would throw the user's zoom away.
        low, high = sorted(math.log10(end) if axis.log else float(end) for end in axis.limits)
        drawn["autorange"] = "reversed" if axis.limits[0] > axis.limits[1] else True
        drawn["autorangeoptions"] = {"minallowed": low, "maxallowed": high}
    if axis.log and axis.limits and max(axis.limits) >= 100 * min(axis.limits):
        drawn |= {"dtick": 1, "minexponent": 3}
    if not axis.ticks:  # numbers fit the margins, and Plotly would lay the page out anew to measure each
        drawn["ticklabeloverflow"] = "allow"
    if axis.on_right:
        drawn["side"] = "right"
    if axis.ticks:
        drawn["tickvals"] = [float(at) for at, _ in axis.ticks]
        drawn["ticktext"] = [
            markup(label, lang, 18 if len(axis.ticks) < 10 else 40) for _, label in axis.ticks
        ]
    return drawn


def _hover(letter: str, axis: Axis, lang: Language) -> str:
    value = f"%{{{letter}}}" if axis.ticks else f"%{{{letter}:.4~r}}"
    label = markup(axis.label, lang)
    return f"{label}: {value}" if label else value


def _merged(panel: Panel) -> list[list[Layer]]:
    """The layers in order, with rules and spans of one name and look gathered together."""
    groups: dict[object, list[Layer]] = {}
    for index, layer in enumerate(panel.layers):
        look = (layer.name, layer.colour, layer.pinned)
        if isinstance(layer, Span):
            if math.isfinite(layer.start + layer.end):
                groups.setdefault(look, []).append(layer)
        elif isinstance(layer, Rule):
            if math.isfinite(layer.at):
                groups.setdefault((look, layer.axis, layer.dash), []).append(layer)
        else:
            groups[index] = [layer]
    return list(groups.values())


def _legend_entry(layer: Layer, lang: Language, listed: set[str]) -> Json:
    name = markup(layer.name, lang, _LEGEND_LETTERS)
    entry: Json = {"name": name, "legendgroup": "pinned" if layer.pinned else name}
    entry["showlegend"] = in_legend(layer) and name not in listed
    if entry["showlegend"]:
        listed.add(name)
    return entry | {"opacity": PINNED_OPACITY if layer.pinned and not isinstance(layer, Heatmap) else 1}


def _colour_axis(layer: Heatmap, lang: Language, scale: float) -> Json:
    title = {
        "text": markup(layer.name, lang, round(30 / scale)),
        "side": "right",
        "font": {"size": 13 * scale},
    }
    limits = {} if layer.floor is None else {"cmin": layer.floor, "cmax": float(np.nanmax(layer.z))}
    return limits | {
        "colorscale": [[step / (len(HEAT_SCALE) - 1), colour] for step, colour in enumerate(HEAT_SCALE)],
        "colorbar": {"title": title, "thickness": 12, "outlinewidth": 0, "xpad": 4, "ypad": 0},
    }


def _span_tags(figure: Figure, lang: Language, scale: float) -> Json | None:
    """Spans' tags as the ticks of an axis on top: off the data, and turned upright when they are crowded."""
    tags = span_tags(figure)
    if not tags:
        return None
    return {
        "overlaying": "x",
        "matches": "x",
        "anchor": "y",
        "side": "top",
        "type": "log" if figure.x.log else "linear",
        "tickvals": list(tags),
        "ticktext": [markup(tag, lang) for tag in tags.values()],
        "tickfont": {"size": 11 * scale},
        "autotickangles": [0, -90],
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
    }
