"""What the mode under the pointer would lead to, for assets/polygon/hover.js."""

from typing import Any

import numpy as np

from hump.figures.description import Figure
from hump.model import Mode
from hump.modes.domain import outcomes
from hump.modes.limits import commands_of
from hump.modes.mode_map import short_series
from hump.modes.results.columns import per_cent
from hump.modes.verdict import limit_name
from hump.rolling.series import series_key
from hump.text import Text

from ..shared import Visit
from ..shared.api import endpoint
from ..shared.blocks import Block, markup


def tell_on_hover(block: Block, figure: Figure) -> None:
    """A plot of admissible modes tells of the mode under the pointer, and not of its traces."""
    if figure.name == "domain" and figure.commands:
        axes = {f"v{number}": axis for number, axis in zip(figure.commands, ("xaxis", "yaxis"), strict=False)}
        block["plot"]["layout"] |= {"hovermode": False, "meta": {"hoveredMode": axes}}


@endpoint("mode")
def answer(visit: Visit, asked: dict[str, Any]) -> dict[str, Any]:
    series = short_series(series_key(visit.scenario))
    mode = Mode(v1=asked.get("v1", "free"), v2=asked.get("v2", "free"), v3="free")
    (outcome,) = outcomes(series, np.array([commands_of(series, mode)[:2]]))
    speeds = [
        Text("polygon.hovered_speed", number=number, speed=getattr(outcome.mode, f"v{number}"))
        for number in series.route.positions
    ]
    risks = [
        Text("polygon.hovered_risk", limit=limit_name(series.route, limit), share=per_cent(risk))
        for limit, risk in outcome.probabilities.items()
        if risk.value
    ]
    lines = [
        Text("polygon.hovered_mode", speeds=speeds),
        Text("polygon.hovered_window", window=outcome.window_m.mean),
        *(risks or [Text("polygon.hovered_safe")]),
    ]
    return {"tip": "".join(f"<p>{markup(line, visit.lang)}</p>" for line in lines)}
