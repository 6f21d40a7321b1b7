"""Each replica's own threshold: the command of one position at which an event begins to happen to it.

A limit on a count is then an order statistic of the thresholds, with no search over whole series.
"""

import numpy as np

from hump.kernels.control import LOWEST_TARGET_M_S, OUT_OF_REACH, command, solve_braking
from hump.kernels.lanes import LANES, Lanes, any_lane, broadcast, load, maximum, minimum, sqrt, store, where
from hump.kernels.layout import Block, Course, Draws, f32, inlined, kernel
from hump.kernels.merging import merged
from hump.kernels.motion import first_tied, lowest_energy, new_block, prepare

# An event is a kind, a place and an energy. The place is a position for the last two kinds,
# and else a node: a position's entry or exit, or the last one.
TOO_FAST, STOPPED, UNBRAKED, AT_FULL_POWER = range(4)
Event = tuple[int, int, float]

_TOLERANCE = 5e-4  # J/kg
_SLACK = 2 * _TOLERANCE  # puts every threshold on the safe side of the exact one
_EXIT, _EXCESS = range(2)


@kernel
def safe_commands(
    whole: Course,
    draws: Draws,
    commands_m_s: np.ndarray,
    position: int,
    kinds: np.ndarray,
    places: np.ndarray,
    levels: np.ndarray,
) -> np.ndarray:
    """The lowest and highest command of `position` that spare a replica the event: [line, event, 2, replica].

    `commands_m_s[line, event]` holds the other two positions' commands.
    """
    lines, events, width = len(commands_m_s), len(kinds), len(draws.air)
    safe, ends = np.empty((lines, events, 2, width), f32), np.empty((events, 2, 2, LANES), f32)
    block, new_node = new_block(whole), np.empty(len(whole.node_m), np.int64)
    for first in range(0, width, LANES):
        prepare(whole, draws, first, block)
        course = merged(whole, block, new_node)
        for line in range(lines):
            others = commands_m_s[line]
            # First both ends of the range for every event: most events share these rolls.
            for end in range(2):
                target = broadcast(OUT_OF_REACH if end else LOWEST_TARGET_M_S**2 / 2)
                for e in range(events):
                    if e == 0 or _differs(others, e, position):
                        _command(block, others, e)
                        store(block.target, position, target)
                        solve_braking(course, block, True)
                    event = (kinds[e], places[e] if kinds[e] >= UNBRAKED else new_node[places[e]], levels[e])
                    store(ends, (e, end, _EXCESS), _excess(course, block, position, event))
                    store(ends, (e, end, _EXIT), maximum(load(block.energy, course.exit[position]), 0))
            for e in range(events):
                _command(block, others, e)
                event = (kinds[e], places[e] if kinds[e] >= UNBRAKED else new_node[places[e]], levels[e])
                energy = _crossing(course, block, position, event, ends, e)
                crossing = sqrt(2 * maximum(energy, 0)) - load(block.error_m_s, position)
                at_low, at_high = load(ends, (e, 0, _EXCESS)) > 0, load(ends, (e, 1, _EXCESS)) > 0
                store(safe, (line, e, 0, first), where(at_low, where(at_high, np.inf, crossing), -np.inf))
                store(safe, (line, e, 1, first), where(at_high, where(at_low, -np.inf, crossing), np.inf))
    return safe


@inlined
def _differs(commands_m_s: np.ndarray, e: int, position: int) -> bool:
    """Whether an event has other commands than the one before it, but for that of `position`."""
    found = False
    for p in range(3):
        found |= (p != position) & (commands_m_s[e, p] != commands_m_s[e - 1, p])
    return found


@inlined
def _command(block: Block, commands_m_s: np.ndarray, e: int) -> None:
    for p in range(3):
        command(block, p, commands_m_s[e, p])


@inlined
def _excess(course: Course, block: Block, position: int, event: Event) -> Lanes:
    """Of the block's last roll: positive where the event happens, and nearly linear in the exit energy."""
    kind, place, level = event
    if kind >= UNBRAKED:
        share, response = load(block.share, place), load(block.response, (place, place))
        unused = load(block.target, place) - load(block.energy, course.exit[place]) - share * response
        if place == position:
            # Its own ends: only the sign counts, for the crossing is the exit energy itself.
            return unused - 1e3 if kind == UNBRAKED else where(share >= 1, 1e3 - unused, -1)
        return (unused if kind == UNBRAKED else 0 - unused - response) - level
    over = load(block.energy, place) - level + _SLACK
    if kind == TOO_FAST and not any_lane(over > -_SLACK):
        return over
    # The stretch before the position is looked at apart: its energies would flatten the minimum.
    start = min(course.entry[first_tied(course, position)], place)
    before, lowest = lowest_energy(block, np.int64(0), start), lowest_energy(block, start, place)
    lowest = where(before > 0, lowest, before)
    if kind == STOPPED:
        return _SLACK - lowest
    return where(lowest > 0, over, minimum(over, -_SLACK))


@inlined
def _crossing(course: Course, block: Block, position: int, event: Event, ends: np.ndarray, e: int) -> Lanes:
    """The exit energy at which the event begins, by regula falsi with Anderson and Björck's weights."""
    old, old_excess = load(ends, (e, 0, _EXIT)), load(ends, (e, 0, _EXCESS))
    new, new_excess = load(ends, (e, 1, _EXIT)), load(ends, (e, 1, _EXCESS))
    if event[0] >= UNBRAKED and event[1] == position:
        return new if event[0] == UNBRAKED else old
    # Ones and zeros, since without AVX-512 a mask that outlives a branch is taken apart lane by lane.
    unsettled = where((old_excess > 0) ^ (new_excess > 0), 1, 0)
    for _ in range(40):
        if not any_lane(unsettled > 0):
            break
        tried = where(unsettled > 0, new - new_excess * (new - old) / (new_excess - old_excess), new)
        store(block.target, position, tried)
        solve_braking(course, block, True)
        excess = _excess(course, block, position, event)
        flipped, weight = (excess > 0) ^ (new_excess > 0), 1 - excess / new_excess
        old_excess = where(flipped, new_excess, old_excess * where(weight > 0.05, weight, 0.5))
        old, new, new_excess = where(flipped, new, old), tried, excess
        unsettled = where(minimum(abs(excess), abs(new - old)) > _TOLERANCE, unsettled, 0)
    return new
