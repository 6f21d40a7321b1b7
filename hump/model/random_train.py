"""An illustrative train, made from a seed."""

import random
from typing import Annotated

from hump.model.cut import room_m
from hump.model.hump import Hump, hump_or_default
from hump.model.scenario import Seed
from hump.model.tables import CATEGORIES, Category, WagonType
from hump.model.train import DEFAULT_CUT_WAGONS, MAX_TRAIN_WAGONS, Train, TrainWagon
from hump.model.value import Value, Within
from hump.text import InputError, Text

_TYPE_SHARES: dict[WagonType, float] = {"gondola": 50, "covered": 15, "tank": 15, "hopper": 12, "flat": 8}
_CATEGORY_SHARES: dict[Category, float] = {"L": 30, "LS": 7, "S": 8, "ST": 10, "T": 45}
_LONGER_CUT = 0.5


def random_train(
    hump: Hump | None = None, seed: int = 1, wagons: int | None = None, cuts: int | None = None
) -> Train:
    """An illustrative train, made from a seed. The manual's page on the train file gives its distribution.

    Parameters
    ----------
    hump
        The yard whose tracks it is bound for. None is the reference hump.
    seed
        The same seed gives the same train.
    wagons
        How many wagons it has, up to 300.
    cuts
        Or else how many cuts: 25 if neither is given. Where they would pass 300 wagons, the last ones are
        single wagons.

    Returns
    -------
    Train

    Examples
    --------
    >>> len(hump.random_train(seed=7, wagons=40).wagons)
    40
    """
    hump = hump_or_default(hump)
    if wagons is not None and cuts is not None:
        raise InputError(Text("files.wagons_or_cuts"))
    size = _TrainSize(seed=seed, wagons=wagons, cuts=25 if wagons is None and cuts is None else cuts)
    draws = random.Random(size.seed)
    train: list[TrainWagon] = []
    made = 0
    while made != size.cuts and len(train) != size.wagons:
        made += 1
        cuts_to_come = size.cuts - made if size.cuts else 0  # each needs a wagon
        room = (size.wagons or MAX_TRAIN_WAGONS) - cuts_to_come - len(train)
        train += _random_cut(hump, draws, train[-1].track if train else None, room)
    return Train(wagons=tuple(train))


class _TrainSize(Value):
    seed: Seed
    wagons: Annotated[int, Within(1, MAX_TRAIN_WAGONS, whole=True)] | None
    cuts: Annotated[int, Within(1, MAX_TRAIN_WAGONS, whole=True)] | None


def _random_cut(hump: Hump, draws: random.Random, previous: int | None, room: int) -> list[TrainWagon]:
    (track,) = draws.choices(
        [track for track in hump.track_numbers if track != previous] or hump.track_numbers
    )
    (kind,) = draws.choices(list(_TYPE_SHARES), list(_TYPE_SHARES.values()))
    (category,) = draws.choices(list(_CATEGORY_SHARES), list(_CATEGORY_SHARES.values()))
    build, weight = hump.assumptions.build(kind), CATEGORIES[category]
    fitting = int(room_m(hump.route(track)) / build.length_m)
    count = 1
    while count < min(DEFAULT_CUT_WAGONS, room, fitting) and draws.random() < _LONGER_CUT:
        count += 1
    low_t = max(weight.over_t + 0.1, build.tare_t)
    high_t = min(weight.to_t, build.tare_t + build.capacity_t, 110)
    return [
        TrainWagon(track=track, type=kind, mass_t=round(draws.uniform(low_t, high_t), 1))
        for _ in range(count)
    ]
