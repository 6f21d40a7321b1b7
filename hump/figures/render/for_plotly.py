"""The dashboard's drawing of a figure as Plotly's own object, for a user to change."""

from base64 import b64decode

import numpy as np
import plotly.graph_objects as go

from hump.figures.description import Figure
from hump.figures.render.screen import to_plotly
from hump.figures.render.screen_traces import markup
from hump.text import Language

_HEIGHT_PX, _LINE_PX, _LETTERS = 480, 19, 100


def plotly_figure(figure: Figure, lang: Language, titles: bool) -> go.Figure:
    drawn = to_plotly(figure, lang)
    layout = {"height": _HEIGHT_PX} | drawn["layout"]
    layout |= {"template": "none", "paper_bgcolor": "white", "plot_bgcolor": "white", "uirevision": None}
    if titles:
        title, caption = markup(figure.title, lang, _LETTERS), markup(figure.caption, lang, _LETTERS)
        room_px = _LINE_PX * sum(text.count("<br>") + 1 for text in (title, caption) if text)
        place = {"x": 0.01, "y": 1, "yanchor": "top", "pad": {"t": _LINE_PX}}
        layout["title"] = {"text": title, "subtitle": {"text": caption}, "font": {"size": 16}} | place
        layout["margin"] = layout["margin"] | {"t": room_px + 3 * _LINE_PX}
        layout["height"] += room_px + 3 * _LINE_PX
    return go.Figure([_unpacked(trace) for trace in drawn["data"]], layout)


def _unpacked(value: object) -> object:
    """With arrays of numbers in place of their packed form, which people cannot compute with."""
    if not isinstance(value, dict):
        return value
    if "bdata" not in value:
        return {key: _unpacked(item) for key, item in value.items()}
    shape = [int(size) for size in value.get("shape", "-1").split(",")]
    return np.frombuffer(b64decode(value["bdata"]), f"<{value['dtype']}").reshape(shape)
