"""A yard: its tracks and the elements between them and the crest. A field's alias is its key in the file."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Annotated, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from hump.model import checks
from hump.model.assumptions import FORMAT_2_ASSUMPTIONS, Assumptions
from hump.model.elements import Curve, Distance, Retarder, Slope, SortingTrack, Switch
from hump.model.laws import FittableFigure, Fitted
from hump.model.laying import lay_routes
from hump.model.route import Route
from hump.model.tables import ResistanceLaws
from hump.model.tracks import MAX_TRACKS, write_tracks
from hump.model.value import Value, Within, check_type
from hump.text import InputError, Text, about_field, check_choice, quoted
from hump.text.display import Card, Displayed

HUMP_FORMAT = 2
MAX_ROWS = 2000
MAX_SLOPES = checks.MOST_ON_A_ROUTE["profile"]
MAX_SWITCHES = checks.MOST_ON_A_ROUTE["switches"]
FORMAT_1_ROWS = {"profile": (1, 200), "switches": (1, 8), "curves": (0, 30), "retarders": (3, 3)}
EXAMPLES = ("reference", "small", "branched")


def check_format(given: object, newest: int) -> None:
    """Refuse a file of a later release before its unknown keys are blamed."""
    version = given.get("format") if isinstance(given, dict) else None
    if version is None or (type(version) is int and 1 <= version <= newest):
        return
    key = "input.newer_format" if type(version) is int and version > newest else "input.bad_format"
    raise InputError(Text(key, value=quoted(version), newest=newest), ("format",))


class Hump(Value, Displayed):
    """A hump yard. `load_hump` reads one, and `route` gives the way down to one of its tracks.

    Format 1 lists one route, and with k switches stands for a binary tree of 2^k like routes. Format 2 lists
    the tracks, and every element once, with the tracks whose routes pass over it. The hump file's keys will
    do for the fields, as `aim_point` for `aim_point_m`, and a row may be a dict with that file's keys.

    Parameters
    ----------
    format
        1 or 2. Left out, it is 2 if there are sorting tracks.
    name
        What figures and reports call it.
    humping_speed_m_s
        At which the train is pushed over the crest, in m/s.
    aim_point_m
        Where a cut meets the standing wagons, in m from the crest, unless its track has its own.
    snow_from_m
        Snow and frost resist from here on, in m from the crest.
    sorting_tracks, profile, switches, curves, retarders
        The rows of the file's lists.
    assumptions
        The figures that no paper gives, such as the wagons' builds.
    fitted
        Figures fitted to this yard's own measurements, which take the place of the published ones.

    Examples
    --------
    >>> yard = hump.example_hump("branched")
    >>> yard.replace(humping_speed_m_s=1.2).route(1).humping_speed_m_s
    1.2
    """

    format: int = 1
    name: Annotated[str, Field(max_length=200)] = ""
    humping_speed_m_s: Annotated[float, Within(0.2, 5, "m_s")] = Field(alias="humping_speed")
    aim_point_m: Distance = Field(alias="aim_point")
    snow_from_m: Distance = Field(alias="snow_from")
    sorting_tracks: tuple[SortingTrack, ...] = Field(default=(), alias="tracks")
    profile: tuple[Slope, ...]
    switches: tuple[Switch, ...]
    curves: tuple[Curve, ...] = ()
    retarders: tuple[Retarder, ...]
    assumptions: Assumptions = Assumptions()
    fitted: Fitted = Fitted()

    @model_validator(mode="before")
    @classmethod
    def _within_limits(cls, given: object) -> object:
        """Before any row is read, so that a huge file is refused at once."""
        check_format(given, HUMP_FORMAT)
        if not isinstance(given, dict):
            return given
        sizes = {key: len(rows) for key, rows in given.items() if isinstance(rows, list | tuple)}
        tracks = sizes.get("tracks") or sizes.get("sorting_tracks", 0)
        given = {"format": 2 if tracks else 1} | given
        if tracks > MAX_TRACKS:
            raise InputError(Text("yard.too_many_tracks", limit=MAX_TRACKS), ("tracks",))
        if given["format"] == 1 and tracks:
            raise InputError(Text("yard.needs_format_2"), ("tracks",))
        for key, (least, most) in FORMAT_1_ROWS.items() if given["format"] == 1 else ():
            if sizes.get(key, least) < least:
                raise InputError(Text("input.too_short", limit=least), (key,))
            if sizes.get(key, least) > most:
                raise InputError(Text("input.too_long", limit=most), (key,))
        if sum(sizes.values()) > MAX_ROWS:
            raise InputError(Text("yard.too_many_rows", count=sum(sizes.values()), limit=MAX_ROWS))
        return given

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _ = self._routes  # laying them checks them, once
        return self

    @model_serializer(mode="wrap")
    def _as_written(self, serialize: SerializerFunctionWrapHandler) -> dict[str, object]:
        written = serialize(self)
        if not written.get("fitted"):
            written.pop("fitted", None)
        if self.format == 1:
            for key in ("tracks", "sorting_tracks"):
                written.pop(key, None)
            for key in FORMAT_2_ASSUMPTIONS:
                written.get("assumptions", {}).pop(key, None)
        return written

    def __repr__(self) -> str:
        return f"<Hump {self.name!r}: {self.tracks} tracks, humping at {self.humping_speed_m_s:g} m/s>"

    __str__ = __repr__

    def _card(self) -> Card:
        from hump.model.cards import hump_card  # it needs this module

        return hump_card(self)

    def model_copy(self, *, update: Mapping[str, object] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        copy.__dict__.pop("_routes", None)
        return copy

    @property
    def resistance_laws(self) -> ResistanceLaws:
        """Each weight category's law of basic resistance: the fitted one, or else the published."""
        return self.fitted.resistance_laws

    @property
    def fitted_figures(self) -> list[FittableFigure]:
        """The figures in effect that were fitted to measured speeds."""
        return [figure for figure in self.fitted.figures(self.retarders) if figure.origin == "fitted"]

    def with_fitted(self, fitted: Fitted) -> "Hump":
        """The same yard in format 2 with these figures, the exit errors written into its retarders."""
        if self.tracks > MAX_TRACKS:
            raise InputError(Text("laws.too_many_tracks", count=self.tracks, limit=MAX_TRACKS))

        def with_error(row: Retarder) -> Retarder:
            error_m_s = row.position and fitted.exit_error_m_s(row.position)
            return row if error_m_s is None else row.replace(exit_error_m_s=error_m_s)

        yard = self.in_format_2()
        return yard.replace(fitted=fitted, retarders=tuple(map(with_error, yard.retarders)))

    @property
    def tracks(self) -> int:
        """How many sorting tracks there are."""
        return len(self._routes)

    @property
    def track_numbers(self) -> tuple[int, ...]:
        """The sorting tracks, as they are listed."""
        return tuple(self._routes)

    def route(self, track: int | None = None, aim_point_m: float | None = None) -> Route:
        """The route from the crest to a sorting track.

        Parameters
        ----------
        track
            One of `track_numbers`. None is the first.
        aim_point_m
            In m from the crest, as for a track that is partly filled. None is the track's own.

        Returns
        -------
        Route

        Examples
        --------
        >>> list(hump.example_hump("branched").route(1).positions)
        [2, 3]
        """
        with about_field("track"):
            track = self.track_numbers[0] if track is None else self.check_track(track)
        route = self._routes[track]
        if aim_point_m is None:
            return route
        with about_field("aim_point_m"):
            aim_point_m = SortingTrack.limits("aim_point_m")(aim_point_m)
            start_m = max([route.last_element_m, *(switch.to_m for switch in route.switches)])
            end_m = self.track_end_m(track) or SortingTrack.limits("end_m").high
            if not start_m < aim_point_m <= end_m:
                raise InputError(
                    Text("yard.aim_off_track", at=aim_point_m, track=track, start=start_m, end=end_m)
                )
        return replace(route, aim_point_m=aim_point_m)

    def check_track(self, track: object) -> int:
        if not isinstance(track, int) or track not in self._routes:
            raise InputError(Text("yard.no_track", value=quoted(track), tracks=write_tracks(self._routes)))
        return track

    def track_end_m(self, track: int) -> float | None:
        """The track's far end, if the file gives it."""
        return next((one.end_m for one in self.sorting_tracks if one.number == track), None)

    def tracks_over(self, track: int, switch: int) -> Sequence[int]:
        """The tracks whose routes pass a switch of this track's route, as they are listed."""
        if self.format == 1:
            count = self.tracks >> (switch - 1)
            first = (track - 1) // count * count + 1
            return range(first, first + count)
        over = self._routes[track].switches[switch - 1].tracks
        return [number for number in self._routes if over is None or number in over]

    def parting_switch(self, track: int, other: int) -> int | None:
        """The number of the switch where the routes to two tracks part; None for one track."""
        if self.format == 1:
            differing = (track - 1) ^ (other - 1)
            return len(self.switches) - differing.bit_length() + 1 if differing else None
        common = sum(switch.tracks is None or other in switch.tracks for switch in self.route(track).switches)
        return None if track == other else common

    def track_beyond(self, track: int, switch: int) -> int:
        """The first listed track whose route parts from this track's at one of its parting switches."""
        return next(
            one for one in self.tracks_over(track, switch) if self.parting_switch(track, one) == switch
        )

    def in_format_2(self) -> "Hump":
        """The same yard with every element written out. It has the same laws, but a seed draws other luck."""
        if self.format == 2:
            return self
        if self.tracks > MAX_TRACKS:
            raise InputError(Text("yard.too_many_for_format_2", count=self.tracks, limit=MAX_TRACKS))

        def on_each_branch(row: Switch | Retarder, depth: int, **keys: int) -> list[Switch | Retarder]:
            count = self.tracks >> depth
            branches = [range(first, first + count) for first in range(1, self.tracks + 1, count)]
            return [row.replace(tracks=branch if depth else None, **keys) for branch in branches]

        switches = [row for depth, one in enumerate(self.switches) for row in on_each_branch(one, depth)]
        retarders = [
            row
            for number, one in enumerate(self.retarders, 1)
            for row in on_each_branch(
                one, sum(s.from_m <= one.from_m for s in self.switches), position=number
            )
        ]
        tracks = [{"number": number} for number in self.track_numbers]
        return self.replace(format=2, tracks=tracks, switches=switches, retarders=retarders)

    @cached_property
    def _routes(self) -> dict[int, Route]:
        return _shared_routes(self)


# Equal yards share their routes, so that comparing them, as every cache does, need not walk each route.
_shared_routes = lru_cache(8)(lay_routes)


def example_hump(name: str = "reference") -> Hump:
    """An illustrative hump that ships with the package.

    Parameters
    ----------
    name
        "reference" (32 like routes), "small" (16), or "branched" (14 tracks whose routes differ).

    Returns
    -------
    Hump

    Examples
    --------
    >>> hump.example_hump("small").tracks
    16
    """
    check_choice(name, EXAMPLES)
    return _example(name)


@cache
def _example(name: str) -> Hump:
    return Hump(**tomllib.loads((files("hump") / "data" / f"{name}-hump.toml").read_text(encoding="utf-8")))


def hump_or_default(hump: Hump | None) -> Hump:
    """The `hump` argument of a public function."""
    if hump is None:
        return example_hump()
    check_type(hump, Hump, "hump")
    return hump
