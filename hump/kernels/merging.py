"""Fewer steps for a search, which needs energies only at the positions' ends and where a stall could hide.

In calm air a step is linear, so a run of steps is exactly one step. An energy below zero stays so until the
net force turns forward, so every stall shows at a node where that can happen.
"""

import numpy as np

from hump.kernels.lanes import any_lane, load, store
from hump.kernels.layout import Block, Course, inlined, kernel
from hump.kernels.motion import lowest_energy


@kernel
def merged(course: Course, block: Block, new_node: np.ndarray) -> Course:
    """Merge a prepared block's steps in place. `new_node` gets the new number of each node that is kept.

    Of the course that is returned, only the positions' nodes and the number of nodes mean anything.
    """
    first, steps = course.entry[0], len(course.slope)
    is_linear = course.air.along_m_s == 0 and course.air.across_m_s == 0 and not block.any_pushed[first]
    count = min(first, 2)
    if first > count:  # no mode changes these nodes, so their lowest and their last stand for all
        store(block.energy, 1, lowest_energy(block, np.int64(0), first))
        store(block.energy, 2, load(block.energy, first))
        store(block.pushed, 2, load(block.pushed, first))
        block.any_pushed[2] = block.any_pushed[first]
    for j in range(first, steps):
        new_node[j] = count
        if not is_linear or _is_an_end(course, j) or _may_turn_forward(course, block, j):
            _copy(course, block, j, count)
            count += 1
        else:
            _join(course, block, j, count - 1)
    new_node[steps] = count
    entry = (new_node[course.entry[0]], new_node[course.entry[1]], new_node[course.entry[2]])
    leave = (new_node[course.exit[0]], new_node[course.exit[1]], new_node[course.exit[2]])
    return Course(
        course.node_m[: count + 1],
        course.slope,
        course.bend,
        course.brake,
        entry,
        leave,
        course.start_energy,
        course.gravity,
        course.rotating_mass_t,
        course.air_factor,
        course.air,
    )


@inlined
def _is_an_end(course: Course, j: int) -> bool:
    found = False
    for p in range(3):
        found |= (j == course.entry[p]) | (j == course.exit[p])
    return found


@inlined
def _may_turn_forward(course: Course, block: Block, j: int) -> bool:
    """Whether, in some lane and under some braking, step j gains energy where the one before it loses."""
    gain, before = load(block.gain, j), load(block.gain, j - 1)
    turns = any_lane((gain > 0) & (before <= 0))
    for p in range(3):
        if (course.entry[p] < j) & (j < course.exit[p]):
            eases = gain * load(block.brake, (p, j - 1)) > before * load(block.brake, (p, j))
            turns |= any_lane((gain > 0) & eases)
    return turns


@inlined
def _copy(course: Course, block: Block, j: int, into: int) -> None:
    store(block.keep, into, load(block.keep, j))
    store(block.gain, into, load(block.gain, j))
    if course.air.along_m_s != 0 or course.air.across_m_s != 0:
        store(block.span_m, into, load(block.span_m, j))
    for p in range(3):
        if (course.entry[p] <= j) & (j < course.exit[p]):
            store(block.brake, (p, into), load(block.brake, (p, j)))


@inlined
def _join(course: Course, block: Block, j: int, into: int) -> None:
    keep = load(block.keep, j)
    store(block.keep, into, keep * load(block.keep, into))
    store(block.gain, into, keep * load(block.gain, into) + load(block.gain, j))
    for p in range(3):
        if (course.entry[p] <= j) & (j < course.exit[p]):
            store(block.brake, (p, into), keep * load(block.brake, (p, into)) + load(block.brake, (p, j)))
