"""Each replica's own threshold: the command of one position at which an event begins to happen to it.

A limit on a count is then an order statistic of the thresholds, with no search over whole series.
"""

import numpy as np

from hump.kernels.control import LOWEST_TARGET_M_S, OUT_OF_REACH, command, solve_braking
from hump.kernels.lanes import LANES, Lanes, any_lane, broadcast, load, maximum, minimum, sqrt, store, where
from hump.kernels.layout import Block, Course, Draws, f32, inlined, kernel
from hump.kernels.merging import merged
from hump.kernels.motion import first_tied, is_windy, lowest_energy, new_block, prepare, rows, unbraked_from

# An event is a kind, a place and an energy. The place is a position for the last two kinds,
# and else a node, at position 1 or after it.
TOO_FAST, STOPPED, UNBRAKED, AT_FULL_POWER = range(4)
Event = tuple[int, int, Lanes]
Table = tuple[np.ndarray, np.ndarray, np.ndarray]  # the kinds, places and energies of all events

_TOLERANCE = 5e-4  # J/kg
_SLACK = 2 * _TOLERANCE  # puts every threshold on the safe side of the exact one
_EXIT, _EXCESS = range(2)
_SECANTS, _HALVINGS = 40, 20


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
    events, width = len(kinds), len(draws.air)
    safe, ends = np.empty((len(commands_m_s), events, 2, width), f32), np.empty((events, 2, 2, LANES), f32)
    block, own_levels, at_nodes = new_block(whole), rows(events), np.flatnonzero(kinds < UNBRAKED)
    # A stall's search is led by how low the energy falls. The others ask only whether it reaches zero, so
    # they come after, on fewer steps. In wind no steps are merged, and all events share their rolls.
    comes_first = (kinds == STOPPED) | is_windy(whole)
    turns = (np.flatnonzero(comes_first), False), (np.flatnonzero(~comes_first), True)
    for first in range(0, width, LANES):
        prepare(whole, draws, first, block)
        course, own_places = whole, places.copy()
        for chosen, only_to_zero in turns:
            course, own_places[at_nodes] = merged(course, block, own_places[at_nodes], only_to_zero)
            for e in chosen:
                event = (kinds[e], own_places[e], broadcast(levels[e]))
                own_places[e], level = _moved_up(course, block, commands_m_s[:, e], position, event)
                store(own_levels, e, level)
            table = (kinds, own_places, own_levels)
            for line, commands in enumerate(commands_m_s):
                _roll_to_ends(course, block, commands, position, table, chosen, ends)
                for e in chosen:
                    energy = _crossing(course, block, commands[e], position, _event(table, e), ends[e])
                    crossing = sqrt(2 * maximum(energy, 0)) - load(block.error_m_s, position)
                    low, high = load(ends, (e, 0, _EXCESS)) > 0, load(ends, (e, 1, _EXCESS)) > 0
                    store(safe, (line, e, 0, first), where(low, where(high, np.inf, crossing), -np.inf))
                    store(safe, (line, e, 1, first), where(high, where(low, -np.inf, crossing), np.inf))
    return safe


@inlined
def _event(table: Table, e: int) -> Event:
    kinds, places, levels = table
    return kinds[e], places[e], load(levels, e)


@inlined
def _moved_up(
    course: Course, block: Block, commands_m_s: np.ndarray, position: int, event: Event
) -> tuple[int, Lanes]:
    """The place and the energy of the same event where braking ends, under all the lines' commands.

    From there each replica rolls by itself, so it is followed back once, and no trial need roll further.
    """
    kind, place, level = event
    if kind != TOO_FAST:
        return place, level
    node, level = course.exit[position], level - _SLACK
    for line in range(len(commands_m_s)):
        for p in range(3):
            node = max(node, course.exit[p] if commands_m_s[line, p] < np.inf else 0)
    if place <= node or block.any_pushed[course.entry[0]]:
        return place, level
    earlier = level
    for j in range(place - 1, node - 1, -1):
        earlier = unbraked_from(course, block, j, earlier)
        if any_lane(earlier <= 0):  # even a crawl is too fast, so only a stall can spare it
            return place, level
    return node, earlier


@inlined
def _roll_to_ends(
    course: Course,
    block: Block,
    commands_m_s: np.ndarray,
    position: int,
    table: Table,
    chosen: np.ndarray,
    ends: np.ndarray,
) -> None:
    """Fill in `ends` at both ends of the position's range. Most events share these rolls."""
    for end in range(2):
        target, rolled = broadcast(OUT_OF_REACH if end else LOWEST_TARGET_M_S**2 / 2), -1
        for k in range(len(chosen)):
            e = chosen[k]
            event = _event(table, e)
            until = _last_needed(course, position, event)
            if rolled < 0 or _differs(commands_m_s, e, rolled, position) or until > block.reached[0]:
                _roll(course, block, commands_m_s[e], position, target, until)
                rolled = e
            store(ends, (e, end, _EXCESS), _excess(course, block, position, event))
            store(ends, (e, end, _EXIT), maximum(load(block.energy, course.exit[position]), 0))


@inlined
def _differs(commands_m_s: np.ndarray, e: int, other: int, position: int) -> bool:
    """Whether two events have different commands, but for that of `position`."""
    found = False
    for p in range(3):
        found |= (p != position) & (commands_m_s[e, p] != commands_m_s[other, p])
    return found


@inlined
def _last_needed(course: Course, position: int, event: Event) -> int:
    kind, place, _ = event
    return max(course.exit[position], course.exit[place] if kind >= UNBRAKED else place)


@inlined
def _roll(
    course: Course, block: Block, commands_m_s: np.ndarray, position: int, target: Lanes, until: int
) -> None:
    for p in range(3):
        command(block, p, commands_m_s[p])
    store(block.target, position, target)
    solve_braking(course, block, until, True)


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
    over = load(block.energy, place) - level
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
def _crossing(
    course: Course, block: Block, commands_m_s: np.ndarray, position: int, event: Event, ends: np.ndarray
) -> Lanes:
    """The exit energy at which the event begins, by regula falsi with Anderson and Björck's weights.

    That only creeps towards a jump, as where a cut just clears a rise and then runs away. Halving ends it.
    """
    old, old_excess = load(ends, (0, _EXIT)), load(ends, (0, _EXCESS))
    new, new_excess = load(ends, (1, _EXIT)), load(ends, (1, _EXCESS))
    if event[0] >= UNBRAKED and event[1] == position:
        return new if event[0] == UNBRAKED else old
    # Ones and zeros, since without AVX-512 a mask that outlives a branch is taken apart lane by lane.
    unsettled = where((old_excess > 0) ^ (new_excess > 0), 1, 0)
    for trial in range(_SECANTS + _HALVINGS):
        if not any_lane(unsettled > 0):
            break
        step = new_excess * (new - old) / (new_excess - old_excess) if trial < _SECANTS else (new - old) / 2
        tried = where(unsettled > 0, new - step, new)
        _roll(course, block, commands_m_s, position, tried, _last_needed(course, position, event))
        excess = _excess(course, block, position, event)
        flipped, weight = (excess > 0) ^ (new_excess > 0), 1 - excess / new_excess
        old_excess = where(flipped, new_excess, old_excess * where(weight > 0.05, weight, 0.5))
        old, new, new_excess = where(flipped, new, old), tried, excess
        unsettled = where(minimum(abs(excess), abs(new - old)) > _TOLERANCE, unsettled, 0)
    # A speed jumps where a stall ends, so the last trial may be far too fast. Then the other end is safe.
    return where(new_excess > _SLACK, old, new) if event[0] == TOO_FAST else new
