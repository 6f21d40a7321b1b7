"""Roll replicas over parts of a course, each from an energy that is given."""

import numpy as np

from hump.kernels.lanes import LANES, load, store
from hump.kernels.layout import Course, Draws, kernel
from hump.kernels.motion import advance, new_block, prepare


@kernel
def roll_legs(
    course: Course, draws: Draws, shares: np.ndarray, nodes: np.ndarray, start_energy: np.ndarray
) -> np.ndarray:
    """The energy [leg, replica] at the end of each leg, which is below zero past a stop.

    `shares` are [position, replica] and `nodes` [leg, first or last]. Only a leg from the crest is pushed.
    """
    block, end_energy = new_block(course), np.empty_like(start_energy)
    for first in range(0, len(draws.air), LANES):
        prepare(course, draws, first, block)
        for p in range(3):
            store(block.share, p, load(shares, (p, first)))
        for leg in range(len(nodes)):
            start, end = nodes[leg, 0], nodes[leg, 1]
            store(block.energy, start, load(start_energy, (leg, first)))
            block.any_pushed[start] = start == 0
            advance(course, block, start, end)
            store(end_energy, (leg, first), load(block.energy, end))
    return end_energy
