"""The retarders: the braking shares that make each replica leave at its targets."""

import numpy as np

from hump.kernels.lanes import any_lane, broadcast, load, maximum, minimum, store, where
from hump.kernels.layout import Block, Course, inlined
from hump.kernels.motion import advance, first_tied

LOWEST_TARGET_M_S = 0.001
OUT_OF_REACH = 1e9  # J/kg: the target of `free`, and its negative that of `full`
_TOLERANCE = 2e-4  # J/kg: 0.2 mm/s at 1 m/s


@inlined
def command(block: Block, position: int, speed_m_s: float) -> None:
    """Set a position's targets. An infinite command is `free`, and zero is `full`."""
    wanted = maximum(speed_m_s + load(block.error_m_s, position), LOWEST_TARGET_M_S)
    target = minimum(0.5 * wanted * wanted, OUT_OF_REACH) if speed_m_s > 0 else broadcast(-OUT_OF_REACH)
    store(block.target, position, target)


@inlined
def solve_braking(course: Course, block: Block, until: int, resume: bool) -> int:
    """Find the shares that meet the block's targets, and roll to node `until` from the first new target.

    To `resume` from the last shares saves a pass, but lets earlier modes show in the last digits.
    Returns the node up to which nothing has changed.
    """
    unchanged = block.reached[0]
    for p in range(3):
        if any_lane(load(block.target, p) != load(block.solved, p)):
            unchanged = min(unchanged, course.entry[first_tied(course, p)])
        store(block.solved, p, load(block.target, p))
    reached, first = unchanged, np.int64(0)
    while first < 3 and course.entry[first] <= until:
        last = first
        while last < 2 and course.exit[last] > course.entry[last + 1]:
            last += 1
        if reached <= course.entry[first]:
            advance(course, block, reached, course.entry[first])
            if resume and reached == unchanged and course.exit[last] <= block.reached[0]:
                _correct(course, block, first, last)
            else:
                for p in range(first, last + 1):
                    store(block.share, p, where(load(block.target, p) < 0, 1, 0))
            _settle(course, block, first, last)
            reached = course.exit[last]
        first = last + 1
    advance(course, block, reached, until)
    block.reached[0] = max(reached, until)
    return unchanged


@inlined
def _settle(course: Course, block: Block, first: int, last: int) -> None:
    """Roll through tied positions. Exit energy is linear in the shares, or nearly so in wind."""
    for _ in range(60):
        advance(course, block, course.entry[first], course.exit[last])
        if not _correct(course, block, first, last):
            break
    # A creeping exit is finer than float32 resolves, and must not round to a stop.
    for p in range(first, last + 1):
        node = course.exit[p]
        share, target, energy = load(block.share, p), load(block.target, p), load(block.energy, node)
        met = (share > 0) & (share < 1) & (abs(energy - target) < 10 * _TOLERANCE)
        store(block.energy, node, where(met, target, energy))


@inlined
def _correct(course: Course, block: Block, first: int, last: int) -> bool:
    """Solve the linear model for shares within 0..1 by Gauss–Seidel. Says whether any moved."""
    for p in range(first, last + 1):
        store(block.excess, p, load(block.energy, course.exit[p]) - load(block.target, p))
    for sweep in range(500):
        moved = False
        for q in range(first, last + 1):
            share, response = load(block.share, q), load(block.response, (q, q))
            better = minimum(maximum(share + load(block.excess, q) / response, 0), 1)
            store(block.share, q, better)
            moved |= any_lane(abs(better - share) * response > _TOLERANCE)
            for p in range(first, last + 1):
                store(
                    block.excess, p, load(block.excess, p) - load(block.response, (p, q)) * (better - share)
                )
        if not moved or first == last:
            return moved or sweep > 0
    return True
