"""The Plotly figures of a figure's parts as one, two abreast."""

import re
from collections.abc import Sequence

from hump.figures.render.screen_traces import Json

_AXIS = re.compile(r"([xy])(axis)?(\d*)( domain)?")
_NAMING_AXES = ("xaxis", "yaxis", "xref", "yref", "anchor", "overlaying", "matches")
_AXES_TO_A_PART = 10
_CELL_WIDTH, _CELL_HEIGHT, _ROW_PX = 0.43, 0.7, 340  # the rest of a column and of a row holds labels


def in_a_grid(plots: Sequence[Json], titles: Sequence[str]) -> Json:
    rows = -(-len(plots) // 2)
    layout = {key: value for key, value in plots[0]["layout"].items() if not _AXIS.fullmatch(key)}
    layout |= {"shapes": [], "annotations": [], "height": rows * _ROW_PX}
    data: list[Json] = []
    for index, (plot, title) in enumerate(zip(plots, titles, strict=True)):
        left, top = index % 2 * (1 - _CELL_WIDTH), 1 - (index // 2 + 0.1) / rows
        cell = {"x": (left, _CELL_WIDTH), "y": (top - _CELL_HEIGHT / rows, _CELL_HEIGHT / rows)}
        for key, axis in plot["layout"].items():
            if _AXIS.fullmatch(key):
                start, length = cell[key[0]]
                domain = [start + length * end for end in axis.get("domain", (0, 1))]
                layout[_renamed(key, index)] = _moved(axis, index) | {"domain": domain}
        for trace in plot["data"]:
            listed = any(other.get("showlegend") and other["name"] == trace.get("name") for other in data)
            own = _moved({"xaxis": "x", "yaxis": "y"} | trace, index)
            data.append(own | {"showlegend": False} if listed else own)
        for kind in ("shapes", "annotations"):
            layout[kind] += [_moved(one, index) for one in plot["layout"].get(kind, ())]
        place = {
            "xref": "paper",
            "yref": "paper",
            "x": left,
            "y": top,
            "xanchor": "left",
            "yanchor": "bottom",
        }
        layout["annotations"].append(place | {"text": title, "showarrow": False})
    return {"data": data, "layout": layout}


def _renamed(name: str, index: int) -> str:
    """An axis of the part at `index`, as a key of the layout or as a reference to one."""
    if not index or not (found := _AXIS.fullmatch(name)):
        return name
    letter, word, number, domain = found.groups("")
    return f"{letter}{word}{index * _AXES_TO_A_PART + int(number or 1)}{domain}"


def _moved(drawn: Json, index: int) -> Json:
    return drawn | {key: _renamed(drawn[key], index) for key in _NAMING_AXES if key in drawn}
