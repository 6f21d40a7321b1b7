"""Many humpings, added up: whole, by cut and by track. No memory grows with humpings × cuts."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.humping.cuts import CHUNK
from hump.humping.world import Ends, Setup
from hump.kernels.humping import layout
from hump.work import Progress

_COUNTED = {
    "impacts": layout.IMPACT,
    "hard_impacts": layout.HARD,
    "damaging_impacts": layout.DAMAGING,
    "non_separations": layout.NON_SEPARATION,
    "catch_ups": layout.CATCH_UP,
    "stalls": layout.STALL,
    "trims": layout.TRIM,
}
OF_CUTS = (*_COUNTED, "misrouted_wagons", "set_aside_wagons", "pulled_out_wagons", "windows_m")
OF_HUMPINGS = (*OF_CUTS, "pull_outs", "minutes")
_BY_OWN_TRACK = ("misrouted_wagons", "trims")  # the rest go by the track that a cut reached
_CUTS_AT_A_TIME = 10_000  # between two reports of progress


class Tally(NamedTuple):
    humpings: np.ndarray  # [humping, figure of OF_HUMPINGS]
    cuts: np.ndarray  # [sum, sum of squares or humpings with any; cut; figure of OF_CUTS]
    tracks: np.ndarray  # the same by track in use

    def of(self, figure: str) -> np.ndarray:
        """In each humping."""
        return self.humpings[:, OF_HUMPINGS.index(figure)]


def run(setups: Sequence[Setup], humpings: int, executor: Executor | None, progress: Progress) -> list[Tally]:
    """For setups that differ only in their control: all meet the same luck."""
    chunks = [(first // CHUNK, min(CHUNK, humpings - first)) for first in range(0, humpings, CHUNK)]
    done = map_tasks(partial(_of_chunk, setups), chunks, executor, progress)
    return [_added(parts) for parts in zip(*done, strict=True)]


def _of_chunk(setups: Sequence[Setup], chunk: tuple[int, int]) -> list[Tally]:
    (number, humpings), progress = chunk, task_progress()
    luck, size = setups[0].luck(number)[:humpings], max(_CUTS_AT_A_TIME // len(setups[0].cuts), 1)
    tallies = []
    for done, setup in enumerate(setups):
        world, parts = setup.new_world(), list[Tally]()
        for first in range(0, humpings, size):
            progress.step((done + first / humpings) / len(setups))
            parts = [_added([*parts, tally_of(setup, setup.hump(world, luck[first : first + size]))])]
        tallies += parts
    return tallies


def tally_of(setup: Setup, ends: Ends) -> Tally:
    states, own, wagons = ends.states, setup.cuts["track"], setup.cuts["wagons"]
    reached = np.where(states["track"] == layout.NONE, own, states["track"])
    figures = {name: states["counts"][..., kind] for name, kind in _COUNTED.items()} | {
        "misrouted_wagons": wagons * (reached != own),
        "set_aside_wagons": wagons * (states["fate"] == layout.SET_ASIDE),
        "pulled_out_wagons": wagons * (states["fate"] == layout.PULLED_OUT),
        "windows_m": states["window_m"],
    }
    by_cut = np.stack([figures[name] for name in OF_CUTS], axis=-1, dtype=float)
    humpings, tracks = len(states), len(setup.tracks)
    by_track = np.empty((humpings, tracks, len(OF_CUTS)))
    for place, name in enumerate(OF_CUTS):
        bins = tracks * np.arange(humpings)[:, None] + (own if name in _BY_OWN_TRACK else reached)
        by_track[..., place] = np.bincount(bins.ravel(), figures[name].ravel(), humpings * tracks).reshape(
            -1, tracks
        )
    pull_outs = states["counts"][..., layout.PULL_OUT].sum(axis=1)
    whole = np.column_stack([by_cut.sum(axis=1), pull_outs, ends.took_s / 60])
    return Tally(whole, _sums(by_cut), _sums(by_track))


def _sums(values: np.ndarray) -> np.ndarray:
    return np.stack([values.sum(axis=0), (values**2).sum(axis=0), (values > 0).sum(axis=0)])


def _added(parts: Sequence[Tally]) -> Tally:
    """In order, so that no digit depends on who worked out which part."""
    humpings, cuts, tracks = zip(*parts, strict=True)
    return Tally(np.concatenate(humpings), reduce(np.add, cuts), reduce(np.add, tracks))
