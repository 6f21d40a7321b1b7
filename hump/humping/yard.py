"""The tracks in use, as the kernel's records."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from hump.humping.order import Order
from hump.kernels.humping.layout import BRAKE, DRAG, EDGE, GATE, NONE, PUSH, TRACK
from hump.model import Route, Weather
from hump.physics import forces
from hump.rolling.separation import Element, route_elements

_STAIR_M = 2.0  # a vertical curve is taken as a stair of gradients, each no longer than this
_FAR_BEHIND_M = -1e6
_NEVER = 1000  # more than any route's gates


def gates_of(route: Route) -> list[Element]:
    """Where something is decided for a cut: the elements that need an interval, and position 3."""
    elements, third = route_elements(route), route.retarders[2]
    before = sum(
        one.kind == "retarder" or route.switches[one.number - 1].from_m <= third.from_m for one in elements
    )
    own = Element("retarder", 3, third.from_m, third.to_m, third.release_time_s, route.retarder_name(3))
    return [*elements[:before], own, *elements[before:]]


def lay_yard(order: Order) -> dict[str, np.ndarray]:
    """The yard's part of a `World`."""
    routes = [order.hump.route(track) for track in order.tracks]
    distinct = {id(route): route for route in routes}  # in format 1 they are all one
    laid = {
        key: (list(_edges(route, order.scenario.weather)), gates_of(route)) for key, route in distinct.items()
    }
    edges, gates = zip(*(laid[id(route)] for route in routes), strict=True)
    tracks = np.zeros(len(routes), TRACK)
    for track, number, route, own_edges, own_gates in zip(
        tracks, order.tracks, routes, edges, gates, strict=True
    ):
        track.edges, track.gates = len(own_edges), len(own_gates)
        track.brake_from_m = [one.from_m if one else -np.inf for one in route.retarders]
        track.brake_to_m = [one.to_m if one else -np.inf for one in route.retarders]
        track.exit_sd_m_s, track.clear_m = route.retarders[2].exit_error_m_s, route.last_element_m
        track.face_m, track.end_m = order.face_m(number), order.end_m(number)
    gate_rows = [
        [
            (one.from_m, one.to_m, one.required_s, NONE if one.kind == "switch" else one.number - 1)
            for one in own
        ]
        for own in gates
    ]
    return {
        "tracks": tracks,
        "edges": _padded(edges, EDGE),
        "gates": _padded(gate_rows, GATE),
        "parting": _parting(order, gates),
    }


def _edges(route: Route, weather: Weather) -> Iterator[tuple[float, float, int, int]]:
    """In N/kN on an axle; drag is for each J/kg of energy, which is half the square of the speed."""
    stairs_m = [
        np.linspace(start_m, end_m, 1 + math.ceil((end_m - start_m) / _STAIR_M))
        for start_m, end_m in route.vertical_curves_m
    ]
    breaks_m = np.unique(np.concatenate([[_FAR_BEHIND_M, route.snow_from_m], *stairs_m]))
    between_m = np.array([(start + end) / 2 for start, end in pairwise([*breaks_m, breaks_m[-1] + 1])])
    slope = forces.gradient_permille(route, between_m) - forces.snow_n_kn(route, weather, between_m)
    for at_m, change in zip(breaks_m, np.diff(slope, prepend=0), strict=True):
        if change:
            yield at_m, change, PUSH, NONE
    for place, bend in enumerate((*route.switches, *route.curves)):
        drag = 2 * forces.bend_n_kn(route.assumptions, bend)
        yield from ((bend.from_m, drag, DRAG, place), (bend.to_m, -drag, DRAG, place))
    for number, retarder in route.positions.items():
        force, kind = forces.braking_n_kn(retarder), BRAKE + number - 1
        yield from ((retarder.from_m, force, kind, NONE), (retarder.to_m, -force, kind, NONE))


def _parting(order: Order, gates: Sequence[Sequence[Element]]) -> np.ndarray:
    parting = np.full((len(gates), len(gates)), _NEVER, int)
    for row, track, own in zip(parting, order.tracks, gates, strict=True):
        places = {one.number: place for place, one in enumerate(own) if one.kind == "switch"}
        row[:] = [places.get(order.hump.parting_switch(track, other) or 0, _NEVER) for other in order.tracks]
    return parting


def _padded(rows: Sequence[Sequence[tuple[float, ...]]], record: np.dtype) -> np.ndarray:
    table = np.zeros((len(rows), max(map(len, rows))), record)
    for row, own in zip(table, rows, strict=True):
        row[: len(own)] = own
    return table
