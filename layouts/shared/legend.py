"""A plot's legend as buttons that show and hide its series.

Plotly's own takes room from the plot, costs a second layout, and cannot be reached by keyboard.
"""

from html import escape
from typing import Any

_DASHES = {"solid": "none", "dash": "7 4", "dot": "2 3", "dashdot": "7 3 2 3"}
_MARKERS = {
    "circle": "M7 7a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "square": "M7 2h10v10H7z",
    "diamond": "M12 1l6 6-6 6-6-6z",
    "triangle-up": "M12 2l6 10H6z",
    "triangle-down": "M12 12l6-10H6z",
    "x": "M9 2l3 3 3-3 2 2-3 3 3 3-2 2-3-3-3 3-2-2 3-3-3-3z",
    "star": "M12 .5l1.6 4.6h4.9l-3.9 3 1.4 4.7-4-2.8-4 2.8 1.4-4.7-3.9-3h4.9z",
}
_BOX = "M3 1h18v12H3z"


def legend(traces: list[dict[str, Any]]) -> str:
    """Traces' names are already markup, with users' text escaped."""
    return "".join(
        f'<button type="button" data-series="{escape(trace["legendgroup"])}">'
        f'<svg viewBox="0 0 24 14" aria-hidden="true" opacity="{trace["opacity"]}">{_swatch(trace)}</svg>'
        f"<span>{trace['name'].replace('<br>', ' ')}</span></button>"
        for trace in traces
        if trace["showlegend"]
    )


def _swatch(trace: dict[str, Any]) -> str:
    if marker := trace.get("marker"):
        return f'<path d="{_MARKERS.get(marker.get("symbol"), _BOX)}" fill="{marker["color"]}"/>'
    line = trace["line"]
    return (
        f'<path d="{_BOX if "fill" in trace else "M0 7h24"}" fill="{trace.get("fillcolor", "none")}" '
        f'stroke="{line["color"]}" stroke-width="{line["width"]}" '
        f'stroke-dasharray="{_DASHES[line["dash"]]}"/>'
    )
