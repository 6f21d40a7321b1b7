"""The forces on a body, in steps along its way.

Bodies form while they roll and may change their routes, so their steps cannot be laid out beforehand. Each
axle adds its change of force to the cell in which it meets an edge, and a running sum gives each cell's mean.
"""

import math
from typing import NamedTuple

import numpy as np

from hump.kernels.humping.layout import (
    AIR_LUCK,
    AIR_STEP_M_S,
    BRAKE,
    BRAKING_LUCK,
    CELL_M,
    DRAG,
    KINDS_OF_FORCE,
    NONE,
    PUSH,
    Record,
    World,
)
from hump.kernels.layout import called, inlined

_MOST_CELLS, _MOST_CELLS_IN_WIND = 16, 8  # in a step


class Laid(NamedTuple):
    """What goes with the steps: the forces that do not depend on the place."""

    steps: int
    gravity: float  # m/s² per N/kN
    resistance_n_kn: float
    air: float  # m/s² per unit of air load


@inlined
def weigh(world: World, luck: np.ndarray, body: Record) -> tuple[float, float, float]:
    """Its mass, that with the wheels' inertia, and its basic resistance."""
    mass_t = wheels_t = resisted = 0.0
    place = body.last
    while place != NONE:
        cut = world.cuts[place]
        for wagon in range(cut.luck, cut.luck + cut.wagons):
            mass_t += luck[wagon]
            resisted += luck[wagon] * luck[wagon + cut.wagons]
        wheels_t += cut.axles * world.rules.rotating_t
        place = world.states[place].coupled_to
    return mass_t, mass_t + wheels_t, resisted / mass_t


@called
def lay(world: World, luck: np.ndarray, body: Record, from_m: float, to_m: float) -> Laid:
    """Fill `world.steps` and `world.body_air` for a stretch of the body's route."""
    mass_t, inertia_t, resistance_n_kn = weigh(world, luck, body)
    leader, changes, per_t = world.cuts[body.first], world.changes, world.rules.gravity / inertia_t
    # Cells count from the entry to position 3, so a body that is laid again meets the very same forces.
    origin_m = world.tracks[body.track].brake_from_m[2] + leader.front_m
    origin_m += CELL_M * math.floor((from_m - origin_m) / CELL_M + 1e-6)
    cells = max(math.ceil((to_m - origin_m) / CELL_M), 1)
    for k in range(len(world.body_air)):
        world.body_air[k] = 0
    place, touched = body.last, 1
    while place != NONE:
        touched = max(touched, _add_edges(world, luck, place, body.track, origin_m, cells))
        for k in range(len(world.body_air)):
            world.body_air[k] += world.air[place, int(place != body.first), k]
        place = world.states[place].coupled_to

    longest = _MOST_CELLS_IN_WIND if len(world.body_air) > 2 else _MOST_CELLS
    braking, count, cell = leader.shared_luck + BRAKING_LUCK, 0, 0
    push = drag = first = second = third = 0.0
    while cell < cells:
        step, opening = world.steps[count], cell
        push, drag = push + changes[cell, PUSH], drag + changes[cell, DRAG]
        first, second = first + changes[cell, BRAKE], second + changes[cell, BRAKE + 1]
        third += changes[cell, BRAKE + 2]
        for kind in range(KINDS_OF_FORCE):
            changes[cell, kind] = 0
        cell += 1
        while cell < min(cells, opening + longest) and (cell >= touched or _is_plain(changes, cell)):
            cell += 1
        step.from_m, step.to_m = origin_m + opening * CELL_M, origin_m + cell * CELL_M
        step.push, step.drag = push * per_t, drag * per_t
        step.brake[0] = first * per_t * luck[braking]
        step.brake[1] = second * per_t * luck[braking + 1]
        step.brake[2] = third * per_t * luck[braking + 2]
        count += 1
    for kind in range(KINDS_OF_FORCE):
        changes[cells, kind] = 0  # all of it is zero again
    world.steps[0].from_m = from_m
    air = per_t * world.rules.air_factor * luck[leader.shared_luck + AIR_LUCK]
    return Laid(count, per_t * mass_t, resistance_n_kn, air)


@inlined
def _add_edges(world: World, luck: np.ndarray, place: int, track: int, origin_m: float, cells: int) -> int:
    """Add what one cut's axles meet to `world.changes`. Cells from the one returned on are not touched."""
    cut, changes, touched = world.cuts[place], world.changes, 1
    for index in range(world.tracks[track].edges):
        edge = world.edges[track, index]
        edge_m = edge.at_m + world.states[place].behind_m - origin_m
        # On another route than its own, a cut has the luck that it would have had on that.
        bend = cut.luck + 2 * cut.wagons + max(edge.bend, 0) % max(cut.bends, 1)
        for number in range(cut.first_axle, cut.first_axle + cut.axles):
            axle = world.axles[number]
            at = max((edge_m + axle.behind_m) * (1 / CELL_M), 0.0)
            if at >= cells:
                break
            change, cell = edge.change * axle.share * luck[cut.luck + axle.wagon], int(at)
            if edge.kind == DRAG:
                change *= luck[bend + axle.wagon * cut.bends]
            changes[cell, edge.kind] += change * (cell + 1 - at)
            changes[cell + 1, edge.kind] += change * (at - cell)
            touched = max(touched, cell + 2)
    return touched


@inlined
def _is_plain(changes: np.ndarray, cell: int) -> bool:
    plain = True
    for kind in range(KINDS_OF_FORCE):
        plain &= changes[cell, kind] == 0
    return plain


@inlined
def advance(
    step: Record, length_m: float, energy: float, slowing: float, air: float, body_air: np.ndarray
) -> tuple[float, float, float]:
    """The energy v²/2 after a length of the step, which is negative to roll backwards.

    de/ds = push − drag · e, by the trapezoid rule. Also returns how much of a change in the energy before is
    kept, and how much a further m/s² of `slowing` would take.
    """
    push, drag = step.push - slowing - air * body_air[0], step.drag + air * body_air[1]
    span_m = length_m / (1 + length_m / 2 * drag)
    keep = 1 - span_m * drag
    after = keep * energy + span_m * push
    if len(body_air) > 2:  # what the line misses of the wind is taken midway
        at = min(math.sqrt(max(energy, 0.0) + max(after, 0.0)) / AIR_STEP_M_S, len(body_air) - 3.001)
        low, high = body_air[2 + int(at)], body_air[3 + int(at)]
        after -= span_m * air * (low + (at - int(at)) * (high - low))
    return after, keep, span_m
