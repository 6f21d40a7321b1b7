"""Fewer steps for a search, which needs energies only at the positions' ends and where a stall could hide.

In calm air a step is linear, so a run of steps is exactly one step. An energy below zero stays so until the
net force turns forward, so every stall shows at a node where that can happen. The force is forward only
under light braking, so no stall shows at a node unless braking so light could stop the cut on the way to it.
"""

import numpy as np

from hump.kernels.lanes import LANES, Lanes, any_lane, broadcast, load, maximum, minimum, store
from hump.kernels.layout import Block, Course, inlined, kernel
from hump.kernels.motion import brakes_in, is_windy, lowest_energy, rows

_ROUNDING = 0.01  # J/kg: well over float32's rounding and a search's slack together
# A way runs up to the present node, from the last one kept or from the last exit. Its rows are the energy
# that each position takes on it at full power, and then the least energy that a moving cut has without them.
_FROM_KEPT, _FROM_EXIT, _UNBRAKED = 0, 1, 3


@kernel
def merged(course: Course, block: Block, nodes: np.ndarray, only_to_zero: bool) -> tuple[Course, np.ndarray]:
    """Merge a prepared block's steps in place. Returns the course, and the new numbers of `nodes`.

    Those are kept, with the positions' ends and every dip of the energy, or each dip that can go to zero.
    Of the new course, only the positions' nodes and the number of nodes mean anything.
    """
    first, steps = course.entry[0], len(course.node_m) - 1
    new_node = np.empty(steps + 1, np.int64)
    is_linear = not is_windy(course) and not block.any_pushed[first]
    count, ways = min(first, 2), rows(8).reshape(2, 4, LANES)
    for way in range(2):
        _begin(ways, way, load(block.energy, first) - _ROUNDING)
    if first > count:  # no mode changes these nodes, so their lowest and their last stand for all
        store(block.energy, 1, lowest_energy(block, np.int64(0), first))
        store(block.energy, 2, load(block.energy, first))
        store(block.pushed, 2, load(block.pushed, first))
        block.any_pushed[2] = block.any_pushed[first]
    for j in range(first, steps):
        new_node[j] = count
        is_kept = not is_linear or _is_asked_for(course, nodes, j)
        if is_linear and only_to_zero:
            is_kept = is_kept or _may_hide_a_stall(course, block, j, ways)
            _follow(course, block, j, is_kept, ways)
        elif not is_kept:
            is_kept = _may_turn_forward(course, block, j)
        if is_kept:
            _copy(course, block, j, count)
            count += 1
        else:
            _join(course, block, j, count - 1)
    new_node[steps], block.reached[0] = count, new_node[first]
    entry = (new_node[course.entry[0]], new_node[course.entry[1]], new_node[course.entry[2]])
    leave = (new_node[course.exit[0]], new_node[course.exit[1]], new_node[course.exit[2]])
    shorter = Course(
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
    return shorter, new_node[nodes]


@inlined
def _is_asked_for(course: Course, nodes: np.ndarray, j: int) -> bool:
    found = False
    for k in range(len(nodes)):
        found |= j == nodes[k]
    for p in range(3):
        found |= (j == course.entry[p]) | (j == course.exit[p])
    return found


@inlined
def _may_turn_forward(course: Course, block: Block, j: int) -> bool:
    """Whether, in some lane and under some braking, step j gains energy where the one before it loses."""
    gain, before = load(block.gain, j), load(block.gain, j - 1)
    turns = any_lane((gain > 0) & (before <= 0))
    for p in range(3):
        if brakes_in(course, p, j):
            eases = gain * load(block.brake, (p, j - 1)) > before * load(block.brake, (p, j))
            turns |= any_lane((gain > 0) & eases)
    return turns


@inlined
def _begin(ways: np.ndarray, way: int, least: Lanes) -> None:
    for p in range(3):
        store(ways, (way, p), broadcast(0))
    store(ways, (way, _UNBRAKED), maximum(least, 0))  # or else a kept node has shown the stall


@inlined
def _full_power(ways: np.ndarray, way: int) -> Lanes:
    return load(ways, (way, 0)) + load(ways, (way, 1)) + load(ways, (way, 2))


@inlined
def _follow(course: Course, block: Block, j: int, is_kept: bool, ways: np.ndarray) -> None:
    """Add step j to both ways."""
    is_exit = (j == course.exit[0]) | (j == course.exit[1]) | (j == course.exit[2])
    for way in range(2):
        if is_kept if way == _FROM_KEPT else is_exit:
            _begin(ways, way, load(ways, (way, _UNBRAKED)) - _full_power(ways, way))
        keep = load(block.keep, j)
        store(ways, (way, _UNBRAKED), keep * load(ways, (way, _UNBRAKED)) + load(block.gain, j))
        for p in range(3):
            if brakes_in(course, p, j):
                store(ways, (way, p), keep * load(ways, (way, p)) + load(block.brake, (p, j)))


@inlined
def _may_hide_a_stall(course: Course, block: Block, j: int, ways: np.ndarray) -> bool:
    """Whether braking that lets step j gain energy could have stopped a replica, on both ways there."""
    gain = load(block.gain, j)
    for way in range(2):
        # Such braking takes less than `gain` in step j, and so at most `times` as much on the way.
        times = broadcast(0)
        for p in range(3):
            if brakes_in(course, p, j):
                times = maximum(load(ways, (way, p)) / load(block.brake, (p, j)), times)
        taken = minimum(times * gain, _full_power(ways, way))
        if not any_lane((gain > 0) & (taken > load(ways, (way, _UNBRAKED)))):
            return False
    return True


@inlined
def _copy(course: Course, block: Block, j: int, into: int) -> None:
    store(block.keep, into, load(block.keep, j))
    store(block.gain, into, load(block.gain, j))
    if is_windy(course):
        store(block.span_m, into, load(block.span_m, j))
    for p in range(3):
        if brakes_in(course, p, j):
            store(block.brake, (p, into), load(block.brake, (p, j)))


@inlined
def _join(course: Course, block: Block, j: int, into: int) -> None:
    keep = load(block.keep, j)
    store(block.keep, into, keep * load(block.keep, into))
    store(block.gain, into, keep * load(block.gain, into) + load(block.gain, j))
    for p in range(3):
        if brakes_in(course, p, j):
            store(block.brake, (p, into), keep * load(block.brake, (p, into)) + load(block.brake, (p, j)))
