"""Which of a profile's rows may change, and how far. Rows go by their places in the hump's profile."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from hump.design.gradients import past_the_crest, rules, spans_m
from hump.design.settings import DesignSettings, SearchSettings
from hump.model import Hump, Route, design_runner, geometry
from hump.model.elements import Slope
from hump.physics import forces
from hump.text import InputError, Text

LEVEL_TOLERANCE_M = 0.002  # of a sorting track, as gradients are rounded
_PULL_PERMILLE = 2.0  # by which the first rows are steeper than the very bad runner needs to roll


class Bound(NamedTuple):
    cause: str  # a check's name, "pins", "fixed" or "detaching"
    place: int
    low: float = -np.inf
    high: float = np.inf


def movable_rows(hump: Hump, settings: DesignSettings) -> list[int]:
    """Those past the crest that start before position 3, and end by the design point on all their routes."""
    starts_before, stays = set(), set()
    for route in dict.fromkeys(map(hump.route, hump.track_numbers)):
        third, descent = route.retarders[2], past_the_crest(route)
        for row, (from_m, to_m) in spans_m(route).items():
            if row not in descent or to_m > third.to_m + settings.design_point_m:
                stays.add(row)
            if from_m < third.from_m:
                starts_before.add(row)
    return [place for place, row in enumerate(hump.profile) if row in starts_before - stays]


def level_points_m(route: Route) -> np.ndarray:
    """Where a change of level can be greatest: at the crest and the breaks, and along vertical curves."""
    points_m = [np.array([0.0, route.aim_point_m]), np.array([row.from_m for row in route.profile[1:]])]
    for row in route.profile[1:]:
        if row.radius_m:
            points_m.append(row.from_m + row.radius_m * np.linspace(-0.05, 0.05, 41))
    return np.unique(np.concatenate(points_m))


def rise_m(old: Route, new: Route, at_m: np.ndarray) -> np.ndarray:
    """How far the rail rises, with the sorting track where it was: fill above zero, and cut below."""
    points_m = np.append(at_m, max(old.aim_point_m, old.profile[-1].from_m) + 1000)
    change_m = forces.height_m(new, points_m) - forces.height_m(old, points_m)
    return change_m[:-1] - change_m[-1]


def _detaching(hump: Hump, settings: DesignSettings) -> tuple[float, float]:
    """The least gradient on which the very bad runner leaves the train, in ‰; and its wheelbase, in m."""
    given, weather, runner = hump.assumptions, settings.adverse, hump.assumptions.very_bad
    consist = design_runner(given, "very_bad").consist
    load = forces.air_load_m4_s2(
        hump.humping_speed_m_s, forces.wind_m_s(weather), forces.air_areas_m2(given, consist)
    )
    air_n_kn = max(forces.air_n_kn(load, weather.temperature_c, runner.mass_t), 0)
    return round(runner.resistance_n_kn + air_n_kn + _PULL_PERMILLE, 1), geometry(consist, given).wheelbase_m


class Freedom:
    """`gradients` everywhere are those of the movable rows, in ‰.

    `steep` is the usual shape: as steep as allowed down to the first retarder, and level after it.
    """

    def __init__(self, hump: Hump, settings: DesignSettings, search: SearchSettings) -> None:
        self.hump, self.search, self.places = hump, search, movable_rows(hump, settings)
        for number in search.pinned_rows:
            if number > len(hump.profile):
                raise InputError(
                    Text("optimise.no_such_row", row=number, rows=len(hump.profile)), ("pinned_rows",)
                )
        if not (hump.route().parting_switches or hump.route().upper_positions):
            raise InputError(Text("optimise.no_margin"))
        if not self.places:
            raise InputError(Text("optimise.nothing_moves"))
        self.rows = [hump.profile[place] for place in self.places]
        self.given = np.array([row.gradient_permille for row in self.rows])
        self._routes = list(dict.fromkeys(map(hump.route, hump.track_numbers)))
        self._profiles = list({route.profile: route for route in self._routes}.values())
        spans = {row: span for route in self._profiles for row, span in spans_m(route).items()}
        self.lengths_m = np.array([spans[row][1] - max(spans[row][0], 0) for row in self.rows])
        braking_m = min(route.first_braking_m for route in self._routes)
        self.steep = np.array(
            [settings.steepest_permille * (spans[row][1] <= braking_m) for row in self.rows], float
        )
        self.steep[np.argmin([row.from_m for row in self.rows])] = settings.steepest_permille
        self.bounds = list(dict.fromkeys(self._bounds(settings)))

    def _bounds(self, settings: DesignSettings) -> Iterator[Bound]:
        held = {number - 1 for number in self.search.pinned_rows}
        for place, row in enumerate(self.hump.profile):
            if place in held or place not in self.places:
                yield Bound("pins" if place in self.places else "fixed", place, *[row.gradient_permille] * 2)
        # Or a level start would pass by having the engine push the runners on, as if the crest had moved.
        least, wheelbase_m = _detaching(self.hump, settings)
        falling = self.given.copy()
        for own, place in enumerate(self.places):
            if place not in held and self.rows[own].from_m < wheelbase_m:
                falling[own] = max(falling[own], least)
                yield Bound("detaching", place, least)
        place_of = {(row.from_m, row.tracks): place for place, row in enumerate(self.hump.profile)}
        for route in self._routes:
            for rule in rules(self.applied(falling, route), settings):
                limit = round(rule.limit_permille - rule.rise_permille, 9)
                for row in rule.rows if rule.name in self.search.binding else ():
                    place = place_of[row.from_m, row.tracks]
                    yield (
                        Bound(rule.name, place, high=limit)
                        if rule.at_most
                        else Bound(rule.name, place, limit)
                    )

    def clashes(self) -> list[tuple[Bound, Bound]]:
        """On one row, the highest lower bound where it is above the lowest upper one."""
        found = []
        for place in range(len(self.hump.profile)):
            own = [bound for bound in self.bounds if bound.place == place]
            if own:
                low, high = max(own, key=lambda one: one.low), min(own, key=lambda one: one.high)
                found += [(low, high)] if low.low > high.high else []
        return found

    def ranges(self, without: frozenset[str] = frozenset()) -> np.ndarray:
        """[low or high, row], but for the bounds of some causes."""
        allowed = Slope.limits("gradient_permille")
        ranges = np.repeat([[float(allowed.low)], [allowed.high]], len(self.places), axis=1)
        for cause, place, low, high in self.bounds:
            if place in self.places and cause not in without:
                row = self.places.index(place)
                ranges[:, row] = max(ranges[0, row], low), min(ranges[1, row], high)
        return ranges

    def _changed(self, gradients: np.ndarray, rows: tuple[Slope, ...]) -> tuple[Slope, ...]:
        new = dict(zip(self.rows, gradients.tolist(), strict=True))
        return tuple(
            row.model_copy(update={"gradient_permille": new[row]}) if row in new else row for row in rows
        )

    def applied(self, gradients: np.ndarray, route: Route) -> Route:
        return replace(route, profile=self._changed(gradients, route.profile))

    def hump_with(self, gradients: np.ndarray) -> Hump:
        return self.hump.replace(profile=self._changed(gradients, self.hump.profile))

    def rooms_m(self, gradients: np.ndarray) -> dict[str, np.ndarray]:
        """By cause, what the profile's shape has to spare; negative where it goes too far."""
        pairs = [(old, self.applied(gradients, old)) for old in self._profiles]
        crest_m = np.array([rise_m(old, new, np.zeros(1))[0] for old, new in pairs])
        apart_m = crest_m[1:] - crest_m[0]
        rooms = {
            "levels": LEVEL_TOLERANCE_M + np.r_[apart_m, -apart_m],
            "vertical_curves": np.array([gap for pair in pairs for gap in self._between_curves_m(*pair)]),
        }
        if (most_m := self.search.max_earthwork_m) is not None:
            rises_m = np.concatenate([rise_m(old, new, level_points_m(old)) for old, new in pairs])
            rooms["earthwork"] = most_m + np.r_[rises_m, -rises_m]
        return {cause: room for cause, room in rooms.items() if len(room)}

    def _between_curves_m(self, old: Route, new: Route) -> Iterator[float]:
        """The straight left between two breaks, for either sense of each curve, so that it is linear."""
        rows = new.profile
        halves_m = (
            np.diff([row.gradient_permille for row in rows]) * [row.radius_m or 0 for row in rows[1:]] / 2000
        )
        for at in range(1, len(rows) - 1):
            if (rows[at].radius_m or rows[at + 1].radius_m) and set(old.profile[at - 1 : at + 2]) & set(
                self.rows
            ):
                for senses in product((-1, 1), repeat=2):
                    yield rows[at + 1].from_m - rows[at].from_m - halves_m[at - 1 : at + 1] @ senses
