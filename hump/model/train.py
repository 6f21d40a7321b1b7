"""A train waiting to be humped, and the cuts that it falls into."""

import math
from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter
from typing import Annotated, NamedTuple

from pydantic import Field, SerializerFunctionWrapHandler, field_validator, model_serializer

from hump.model.cut import MAX_CUT_WAGONS, Consist, Wagon, check_fits, check_wagon, mean_mass_t
from hump.model.elements import one_line
from hump.model.hump import Hump
from hump.model.scenario import Mode
from hump.model.tracks import TrackNumber
from hump.model.value import Value, Within
from hump.text import InputError, Text, about_field, inside_field
from hump.text.display import Card, Displayed

MAX_TRAIN_WAGONS = 300
DEFAULT_CUT_WAGONS = 10
CUT_WAGONS = Within(1, MAX_CUT_WAGONS, whole=True)


class TrainWagon(Wagon):
    """A `Wagon` in a train. It takes all that a `Wagon` does, and where it is going.

    Parameters
    ----------
    track
        The number of its sorting track.
    number
        The number painted on it, as text.
    do_not_hump
        Whether an engine must take it away. The cuts before and after it then need no interval.
    destination
        The code of the station that it is bound for.
    mode
        The commands for its cut, which `simulate_humping` takes in place of a plan's.

    Examples
    --------
    >>> hump.TrainWagon(track=16, type="hopper", mass_t=88).wagon == hump.Wagon(type="hopper", mass_t=88)
    True
    """

    track: TrackNumber
    number: Annotated[str, Field(max_length=200)] = ""
    do_not_hump: bool = False
    destination: Annotated[str, Field(max_length=200)] = ""  # a station's code, which a table gives a track
    mode: Mode | None = None

    @model_serializer(mode="wrap")
    def _as_written(self, serialize: SerializerFunctionWrapHandler) -> dict[str, object]:
        return {key: value for key, value in serialize(self).items() if key != "mode" or value}

    @field_validator("number", "destination")
    @classmethod
    def _one_line(cls, number: str) -> str:
        return str(one_line(number))

    @property
    def wagon(self) -> Wagon:
        """What decides how it rolls."""
        return Wagon(**{name: getattr(self, name) for name in Wagon.model_fields})


class TrainCut(NamedTuple):
    track: int
    consist: Consist
    first: int  # the index of its leading wagon in the train
    after_break: bool  # do-not-hump wagons were taken away just before it, so it follows no cut closely

    @property
    def wagons(self) -> int:
        return len(self.consist)


class Train(Value, Displayed):
    """A train waiting to be humped. `load_train` reads one, and `random_train` makes one up.

    Parameters
    ----------
    wagons
        From 1 to 300 of `TrainWagon`, in humping order.

    Examples
    --------
    >>> train = hump.Train(wagons=tuple(hump.TrainWagon(track=track, mass_t=80) for track in (3, 3, 16)))
    >>> [(cut.track, cut.wagons) for cut in train.cuts()]
    [(3, 2), (16, 1)]
    """

    wagons: Annotated[tuple[TrainWagon, ...], Field(min_length=1, max_length=MAX_TRAIN_WAGONS)]

    def __repr__(self) -> str:
        return f"<Train: {len(self.wagons)} wagons in {len(self.cuts())} cuts>"

    __str__ = __repr__

    def _card(self) -> Card:
        from hump.model.cards import train_card  # it needs this module

        return train_card(self)

    @property
    def not_humped(self) -> tuple[int, ...]:
        """The indices of the wagons marked do-not-hump."""
        return tuple(index for index, wagon in enumerate(self.wagons) if wagon.do_not_hump)

    def cuts(self, max_cut_wagons: int = DEFAULT_CUT_WAGONS) -> tuple[TrainCut, ...]:
        """The cuts: each is a run of neighbours bound for one track, and with one mode if they have any.

        Parameters
        ----------
        max_cut_wagons
            A longer run is split into near-equal parts, the larger first.

        Returns
        -------
        tuple of TrainCut
            Each has a `track`, a count of `wagons`, their `consist`, and the index of the `first` of them.

        Examples
        --------
        >>> train = hump.Train(wagons=(hump.TrainWagon(track=3),) * 7)
        >>> [cut.wagons for cut in train.cuts(max_cut_wagons=5)]
        [4, 3]
        """
        with about_field("max_cut_wagons"):
            most = CUT_WAGONS(max_cut_wagons)
        cuts, first = [], 0
        for (do_not_hump, track, _), run in groupby(self.wagons, attrgetter("do_not_hump", "track", "mode")):
            for size in _near_equal(len(list(run)), most):
                if not do_not_hump:
                    consist = tuple(wagon.wagon for wagon in self.wagons[first : first + size])
                    after_break = first > 0 and self.wagons[first - 1].do_not_hump
                    cuts.append(TrainCut(track, consist, first, after_break))
                first += size
        return tuple(cuts)

    def cuts_on(self, hump: Hump, max_cut_wagons: int) -> tuple[TrainCut, ...]:
        """The cuts, refusing a train with nothing to hump or with a track or type that the hump lacks."""
        cuts = self.cuts(max_cut_wagons)
        if not cuts:
            raise InputError(Text("files.nothing_to_hump"))
        for cut in cuts:
            with about_field("wagons", cut.first, "track"):
                hump.check_track(cut.track)
        for place, wagon in enumerate(self.wagons):
            with inside_field("wagons", place):
                check_wagon(hump.assumptions, wagon)
        return cuts

    def check_fits(self, hump: Hump, max_cut_wagons: int = DEFAULT_CUT_WAGONS) -> None:
        """Refuse what `cuts_on` does, and a cut too long for the hump."""
        for cut in self.cuts_on(hump, max_cut_wagons):
            with about_field("wagons", cut.first):
                check_fits(cut.consist, hump.route(cut.track))


def _near_equal(total: int, most: int) -> list[int]:
    parts = math.ceil(total / most)
    size, larger = divmod(total, parts)
    return [size + 1] * larger + [size] * (parts - larger)


def mass_t(wagons: Sequence[Wagon], hump: Hump) -> float:
    """The wagons' mass together; one known only by its category counts with that category's mean."""
    return sum(mean_mass_t(hump.assumptions, wagon) for wagon in wagons)
