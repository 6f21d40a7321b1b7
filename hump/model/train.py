"""A train waiting to be humped, and the cuts that it falls into."""

import math
import random
from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple

from pydantic import Field, field_validator

from hump.model.cut import MAX_CUT_WAGONS, Consist, Wagon, check_fits
from hump.model.hump import MAX_SWITCHES, Hump
from hump.model.tables import CATEGORIES, Category, WagonType
from hump.model.value import Value, Within
from hump.text import InputError, Text

MAX_TRAIN_WAGONS = 300
DEFAULT_CUT_WAGONS = 10
CUT_WAGONS = Within(1, MAX_CUT_WAGONS, whole=True)


class TrainWagon(Wagon):
    track: Annotated[int, Within(1, 2**MAX_SWITCHES, whole=True)]
    number: Annotated[str, Field(max_length=200)] = ""
    do_not_hump: bool = False

    @field_validator("number")
    @classmethod
    def _one_line(cls, number: str) -> str:
        return " ".join("".join(char if char.isprintable() else " " for char in number).split())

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


class Train(Value):
    """Wagons in humping order."""

    wagons: Annotated[tuple[TrainWagon, ...], Field(min_length=1, max_length=MAX_TRAIN_WAGONS)]

    @property
    def not_humped(self) -> tuple[int, ...]:
        """The indices of the wagons marked do-not-hump."""
        return tuple(index for index, wagon in enumerate(self.wagons) if wagon.do_not_hump)

    def cuts(self, max_cut_wagons: int = DEFAULT_CUT_WAGONS) -> tuple[TrainCut, ...]:
        """Neighbours bound for one track; a longer run is split into near-equal parts, the larger first."""
        most = CUT_WAGONS(max_cut_wagons)
        cuts = []
        for run in self._runs():
            first = run[0]
            for size in _near_equal(len(run), most):
                consist = tuple(wagon.wagon for wagon in self.wagons[first : first + size])
                after_break = first > 0 and self.wagons[first - 1].do_not_hump
                cuts.append(TrainCut(self.wagons[first].track, consist, first, after_break))
                first += size
        return tuple(cuts)

    def _runs(self) -> Iterator[list[int]]:
        run: list[int] = []
        for index, wagon in enumerate(self.wagons):
            if run and (wagon.do_not_hump or wagon.track != self.wagons[run[0]].track):
                yield run
                run = []
            if not wagon.do_not_hump:
                run.append(index)
        if run:
            yield run

    def check_fits(self, hump: Hump, max_cut_wagons: int = DEFAULT_CUT_WAGONS) -> None:
        """Refuse a train with nothing to hump, a track that the hump lacks, or a cut too long for it."""
        cuts = self.cuts(max_cut_wagons)
        if not cuts:
            raise InputError(Text("files.nothing_to_hump"))
        for cut in cuts:
            if cut.track > hump.tracks:
                reason = Text("files.no_track", value=cut.track, tracks=hump.tracks)
                raise InputError(reason, ("wagons", cut.first, "track"))
            try:
                check_fits(cut.consist, hump)
            except InputError as error:
                raise InputError(error.reason, ("wagons", cut.first)) from None


def _near_equal(total: int, most: int) -> list[int]:
    parts = -(-total // most)
    size, larger = divmod(total, parts)
    return [size + 1] * larger + [size] * (parts - larger)


def mass_t(wagons: Sequence[Wagon], hump: Hump) -> float:
    """The wagons' mass together; one known only by its category counts with that category's mean."""
    return sum(wagon.mass_t or _mean_mass_t(wagon, hump) for wagon in wagons)


def _mean_mass_t(wagon: Wagon, hump: Hump) -> float:
    build, weight = hump.assumptions.build(wagon.type), CATEGORIES[wagon.category]
    if wagon.category != "T":
        return (max(weight.over_t, build.tare_t) + weight.to_t) / 2
    full_t, mean_t = build.tare_t + build.capacity_t, hump.assumptions.underload_mean_t
    room_t = full_t - weight.over_t
    if room_t > 50 * mean_t:
        return full_t - mean_t
    return full_t - mean_t + room_t / math.expm1(room_t / mean_t)  # the mean of a truncated exponential


_TYPE_SHARES: dict[WagonType, float] = {"gondola": 50, "covered": 15, "tank": 15, "hopper": 12, "flat": 8}
_CATEGORY_SHARES: dict[Category, float] = {"L": 30, "LS": 7, "S": 8, "ST": 10, "T": 45}
_LONGER_CUT = 0.5


def random_train(hump: Hump, seed: int = 1, wagons: int | None = None, cuts: int | None = None) -> Train:
    """An illustrative train of so many wagons, or so many cuts (25 if neither is given).

    A cut's length is geometric with mean 2 wagons, at most 10 and at most what the hump takes. Its track
    is uniform over all but the previous cut's. Its wagons share a type (gondola 50 %, covered 15, tank 15,
    hopper 12, flat 8) and a category (L 30 %, LS 7, S 8, ST 10, T 45). Each mass is uniform, to 0.1 t, in
    the category's range, from the tare up in L and up to tare + capacity in T. Where so many cuts would
    pass 300 wagons, the last ones are single wagons.
    """
    if wagons is not None and cuts is not None:
        raise InputError(Text("files.wagons_or_cuts"))
    size = _TrainSize(seed=seed, wagons=wagons, cuts=25 if wagons is None and cuts is None else cuts)
    draws = random.Random(size.seed)
    train: list[TrainWagon] = []
    made = 0
    while made != size.cuts and len(train) != size.wagons:
        made += 1
        room = (size.wagons or MAX_TRAIN_WAGONS - ((size.cuts or 0) - made)) - len(train)
        train += _random_cut(hump, draws, train[-1].track if train else None, room)
    return Train(wagons=tuple(train))


class _TrainSize(Value):
    seed: Annotated[int, Within(0, 2**32 - 1, whole=True)]
    wagons: Annotated[int, Within(1, MAX_TRAIN_WAGONS, whole=True)] | None
    cuts: Annotated[int, Within(1, MAX_TRAIN_WAGONS, whole=True)] | None


def _random_cut(hump: Hump, draws: random.Random, previous: int | None, room: int) -> list[TrainWagon]:
    (track,) = draws.choices([track for track in range(1, hump.tracks + 1) if track != previous])
    (kind,) = draws.choices(list(_TYPE_SHARES), list(_TYPE_SHARES.values()))
    (category,) = draws.choices(list(_CATEGORY_SHARES), list(_CATEGORY_SHARES.values()))
    build, weight = hump.assumptions.build(kind), CATEGORIES[category]
    fitting = int((hump.aim_point_m - hump.retarders[2].to_m) / build.length_m)
    count = 1
    while count < min(DEFAULT_CUT_WAGONS, room, fitting) and draws.random() < _LONGER_CUT:
        count += 1
    low_t, high_t = (
        max(weight.over_t + 0.1, build.tare_t),
        min(weight.to_t, build.tare_t + build.capacity_t, 110),
    )
    return [
        TrainWagon(track=track, type=kind, mass_t=round(draws.uniform(low_t, high_t), 1))
        for _ in range(count)
    ]
