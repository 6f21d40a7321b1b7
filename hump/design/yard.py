"""A hump's routes under the conditions of a design. Like routes are rolled once."""

from collections.abc import Callable, Hashable
from copy import copy
from dataclasses import replace

import numpy as np

from hump.design.settings import DesignSettings
from hump.model import Cut, Hump, Route, design_runner, geometry
from hump.rolling.separation import Element
from hump.rolling.series import FREE, Series
from hump.trains.links import marks_m

UNBRAKED = (FREE, FREE, FREE)


class Yard:
    """`alike` gives each track the first listed one that has the same answers, and `tracks` are those."""

    def __init__(self, hump: Hump, settings: DesignSettings) -> None:
        self.hump, self.settings = hump, settings
        self.adverse, self.favourable = settings.adverse, settings.favourable
        self.very_bad = design_runner(hump.assumptions, "very_bad")
        self.very_good = design_runner(hump.assumptions, "very_good")
        same_route = _first_alike({track: _physical(hump.route(track)) for track in hump.track_numbers})
        self._beyond = {
            track: {n: same_route[hump.track_beyond(track, n)] for n in hump.route(track).parting_switches}
            for track in hump.track_numbers
        }
        self.alike = _first_alike({t: (same_route[t], *self._beyond[t].values()) for t in same_route})
        self.tracks = list(dict.fromkeys(self.alike.values()))
        self._start(lambda route: route)

    def _start(self, change: Callable[[Route], Route]) -> None:
        self._change = change
        self._routes: dict[int, Route] = {}
        self._series: dict[tuple[int, Cut], Series] = {}
        self._passes_s: dict[tuple[int, Cut, int | None], np.ndarray] = {}

    def changed(self, change: Callable[[Route], Route]) -> "Yard":
        """The hump's plan with another profile or humping speed. Routes are made as they are asked for."""
        other = copy(self)
        other._start(change)
        return other

    def route(self, track: int) -> Route:
        if track not in self._routes:
            self._routes[track] = self._change(self.hump.route(track))
        return self._routes[track]

    def like(self, track: int) -> list[int]:
        """The track and those like it."""
        return [one for one, first in self.alike.items() if first == self.alike[track]]

    def design_point_m(self, track: int) -> float:
        return self.route(track).retarders[2].to_m + self.settings.design_point_m

    def to_design_point(self, track: int, cut: Cut) -> Route:
        """The route with nothing standing on it, ending where the cut is past all that is checked."""
        route = self.route(track)
        clear_m = route.last_element_m + geometry(cut.consist, route.assumptions).length_m
        return replace(route, aim_point_m=max(self.design_point_m(track), clear_m))

    def series(self, track: int, cut: Cut) -> Series:
        """A wagon on its way to the design point in adverse weather."""
        if (track, cut) not in self._series:
            route, given = self.to_design_point(track, cut), self.settings
            self._series[track, cut] = Series(route, cut.consist, self.adverse, given.replicas, given.seed)
        return self._series[track, cut]

    def neighbour(self, track: int, element: Element) -> int:
        """Where a cut goes that needs an interval on this element, as in the group of three."""
        return self._beyond[track][element.number] if element.kind == "switch" else track

    def passes_s(self, track: int, cut: Cut, stream: int | None = None) -> np.ndarray:
        """An unbraked wagon's times [enters or clears, element, replica]; without a stream, nominal."""
        if (key := (track, cut, stream)) not in self._passes_s:
            series = self.series(track, cut)
            series = series.nominal if stream is None else series.fresh(series.replicas, (stream,))
            marks = marks_m(series.route, series.geometry)
            self._passes_s[key] = series.roll(UNBRAKED, marks).time_s.reshape(*marks.shape, series.replicas)
        return self._passes_s[key]


def _physical(route: Route) -> Hashable:
    """All that a nominal roll depends on. Gradients keep their tracks, as the optimiser may part them."""
    elements = (*route.switches, *route.curves, *route.positions.values())
    numbers = [[value for key, value in row if key not in ("name", "tracks")] for row in elements]
    return route.aim_point_m, route.profile, route.parting_switches, tuple(map(tuple, numbers))


def _first_alike(keys: dict[int, Hashable]) -> dict[int, int]:
    first: dict[Hashable, int] = {}
    return {track: first.setdefault(key, track) for track, key in keys.items()}
