"""Tagged contours over V1 and V2, such as those of the risks and of the window."""

from collections.abc import Mapping

import numpy as np
from contourpy import contour_generator
from scipy.special import ndtri

from hump.figures.description import Colour, Dash, Layer, Line, Tags
from hump.model import Route
from hump.modes.mode_map import ModeMap
from hump.modes.verdict import limit_name
from hump.text import Label, Text

RISK_LOOKS: dict[str, tuple[Colour, Dash]] = {
    "entry_2": ("orange", "dash"),
    "entry_3": ("green", "dashdot"),
    "coupling_1_39": ("red", "solid"),
    "coupling_2_78": ("black", "solid"),
    "stalled": ("purple", "dot"),
}
_RISKS_PER_CENT = {"stalled": (0.5, 10, 50), "coupling_2_78": (0.5,)}  # from each limit upwards
_USUAL_RISKS_PER_CENT = (10, 50)
_WINDOWS_M = (10, 25, 50, 100, 150, 200, 300, 400, 600)
_SHORTEST_TAGGED = 0.15  # of the plot's size
Contour = tuple[Line, Text]


def risk_contours(route: Route, mapped: ModeMap) -> list[Layer]:
    """Drawn through normal scores, in which a risk rises almost evenly from one mode to the next."""
    half_a_replica, contours = 0.5 / mapped.replicas, []
    for limit, risks in mapped.risks.items():
        drawn = _RISKS_PER_CENT.get(limit, _USUAL_RISKS_PER_CENT)
        levels = {ndtri(risk / 100): Text("polygon.per_cent", risk=risk) for risk in drawn}
        scores = ndtri(risks.clip(half_a_replica, 1 - half_a_replica))
        contours += _contours(mapped, scores, levels, limit_name(route, limit), *RISK_LOOKS[limit])
    return tagged(mapped.v1_m_s, mapped.v2_m_s, contours)


def window_contours(mapped: ModeMap) -> list[Layer]:
    levels = {float(metres): Text("polygon.metres", window=metres) for metres in _WINDOWS_M}
    contours = _contours(mapped, mapped.window_m, levels, Text("route.mean_window"), "blue", "solid")
    return tagged(mapped.v1_m_s, mapped.v2_m_s, contours)


def _contours(
    mapped: ModeMap, values: np.ndarray, levels: Mapping[float, Text], name: Label, colour: Colour, dash: Dash
) -> list[Contour]:
    return [
        (Line(name=name, colour=colour, dash=dash, x=x, y=y), tag)
        for level, tag in levels.items()
        for x, y in contour_pieces(mapped.v1_m_s, mapped.v2_m_s, values, level)
    ]


def contour_pieces(
    v1_m_s: np.ndarray, v2_m_s: np.ndarray, values: np.ndarray, level: float
) -> list[np.ndarray]:
    """Each is its x and its y. None crosses a cell with a NaN."""
    tracer = contour_generator(v1_m_s, v2_m_s, values, line_type="Separate")
    return [np.asarray(piece).T for piece in tracer.lines(level)]


def tagged(v1_m_s: np.ndarray, v2_m_s: np.ndarray, contours: list[Contour]) -> list[Layer]:
    """Each long contour is tagged where it is farthest from the frame and from the tags before it."""
    grid_m_s = np.array([v1_m_s, v2_m_s])
    low, size = grid_m_s.min(axis=1), np.ptp(grid_m_s, axis=1)
    taken, tags = np.empty((0, 2)), []
    for line, tag in contours:
        points = (np.column_stack([line.x, line.y]) - low) / size
        if np.hypot(*np.ptp(points, axis=0)) > _SHORTEST_TAGGED:
            from_frame = 2 * np.minimum(points, 1 - points).min(axis=1)
            from_tags = np.linalg.norm(points[:, None] - taken, axis=-1).min(axis=1, initial=1)
            taken = np.vstack([taken, points[np.minimum(from_frame, from_tags).argmax()]])
            tags.append(tag)
    x, y = (low + taken * size).T
    on_the_lines = Tags(name="", x=x, y=y, tags=tags, towards=[(0, 0)] * len(tags), backed=True)
    return [*(line for line, _ in contours), on_the_lines]
