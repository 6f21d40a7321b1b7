"""The equation of motion for one block of replicas."""

import numpy as np

from hump.kernels.lanes import (
    LANES,
    Lanes,
    any_lane,
    broadcast,
    copysign,
    load,
    maximum,
    minimum,
    sqrt,
    store,
    where,
)
from hump.kernels.layout import Air, Block, Course, Draws, f32, inlined, kernel


@kernel
def rows(count: int) -> np.ndarray:
    """Rows of lanes that start on cache lines: a vector that straddles two costs two loads."""
    space = np.empty(count * LANES + 16, f32)
    skip = (64 - np.int64(space.ctypes.data) % 64) // 4
    return space[skip : skip + count * LANES].reshape(count, LANES)


@kernel
def _in_bends(forces: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    first_in, row_in = np.zeros(len(forces) + 1, np.int64), np.empty(forces.size, np.int64)
    force_in, count = np.empty(forces.size, f32), 0
    for j in range(len(forces)):
        for row in range(forces.shape[1]):
            row_in[count], force_in[count] = row, forces[j, row]
            count += forces[j, row] != 0
        first_in[j + 1] = count
    return first_in, row_in, force_in


@kernel
def new_block(course: Course) -> Block:
    steps, wagons, elements = course.bend.shape
    space = rows(8 * steps + 30 + wagons * (1 + elements))
    small = space[8 * steps + 2 :]
    first_in, row_in, force_in = _in_bends(course.bend.reshape(steps, wagons * elements))
    return Block(
        keep=space[:steps],
        gain=space[steps : 2 * steps],
        span_m=space[2 * steps : 3 * steps],
        brake=space[3 * steps : 6 * steps].reshape(3, steps, LANES),
        response=small[:9].reshape(3, 3, LANES),
        error_m_s=small[9:12],
        target=small[12:15],
        solved=small[15:18],
        share=small[18:21],
        excess=small[21:24],
        braking=small[24:27],
        air=small[27:28],
        load=small[28 : 28 + wagons],
        bend=small[28 + wagons :],
        first_in=first_in,
        row_in=row_in,
        force_in=force_in,
        energy=space[6 * steps : 7 * steps + 1],
        pushed=space[7 * steps + 1 : 8 * steps + 2],
        any_pushed=np.empty(steps + 1, np.bool_),
        reached=np.empty(1, np.int64),
    )


@inlined
def brakes_in(course: Course, position: int, step: int) -> bool:
    return (course.entry[position] <= step) & (step < course.exit[position])


@inlined
def prepare(course: Course, draws: Draws, first: int, block: Block) -> None:
    """Work out every step's coefficients for the replicas from `first` on. No mode changes them."""
    steps, wagons, elements = course.bend.shape
    inertia_t, rolling = broadcast(course.rotating_mass_t), broadcast(0)
    for w in range(wagons):
        inertia_t += load(draws.mass_t, (w, first))
    for w in range(wagons):
        store(block.load, w, course.gravity * load(draws.mass_t, (w, first)) / inertia_t)
        rolling += load(block.load, w) * load(draws.resistance_n_kn, (w, first))
        for e in range(elements):
            store(block.bend, w * elements + e, 2 * load(block.load, w) * load(draws.bend, (w, e, first)))
    air = course.gravity * course.air_factor * load(draws.air, first) / inertia_t
    store(block.air, 0, air)
    for p in range(3):
        store(block.braking, p, load(draws.braking, (p, first)))
        store(block.share, p, broadcast(0))
        store(block.solved, p, broadcast(-np.inf))
        store(block.error_m_s, p, load(draws.exit_error_m_s, (p, first)))
    # de/ds = push − drag · e, by the trapezoid rule. One loop for both would run out of registers.
    for j in range(steps):
        drag = air * course.air.rate
        for k in range(block.first_in[j], block.first_in[j + 1]):
            drag += block.force_in[k] * load(block.bend, block.row_in[k])
        step_m = course.node_m[j + 1] - course.node_m[j]
        span_m = step_m / (1 + step_m / 2 * drag)
        store(block.keep, j, 1 - span_m * drag)
        store(block.span_m, j, span_m)
    for j in range(steps):
        push = 0 - rolling - air * course.air.offset
        for w in range(wagons):
            push += course.slope[j, w] * load(block.load, w)
        store(block.gain, j, load(block.span_m, j) * push)
        for p in range(3):
            if brakes_in(course, p, j):
                force = broadcast(0)
                for w in range(wagons):
                    if course.brake[p, j, w] != 0:
                        force += course.brake[p, j, w] * load(block.load, w)
                store(block.brake, (p, j), force * load(block.span_m, j) * load(block.braking, p))
    _respond(course, block)
    store(block.energy, 0, broadcast(course.start_energy))
    store(block.pushed, 0, broadcast(1))
    block.any_pushed[0], block.reached[0] = True, course.entry[0]
    advance(course, block, np.int64(0), course.entry[0])


@inlined
def first_tied(course: Course, position: int) -> int:
    """The first of the positions that a long cut ties to this one by being in two at once."""
    while position > 0 and course.exit[position - 1] > course.entry[position]:
        position -= 1
    return position


@inlined
def lowest_energy(block: Block, after: int, last: int) -> Lanes:
    lowest = broadcast(1e3)
    for j in range(after, last):
        lowest = minimum(lowest, load(block.energy, j + 1))
    return lowest


@inlined
def _respond(course: Course, block: Block) -> None:
    for p in range(3):
        for q in range(first_tied(course, p), 3):
            taken = broadcast(1e-9)  # not zero, so that a failed position can be divided by
            for j in range(course.entry[q], course.exit[p]):
                taken *= load(block.keep, j)
                if j < course.exit[q]:
                    taken += load(block.brake, (q, j))
            store(block.response, (p, q), taken)


@inlined
def _air_load(air: Air, speed_m_s: Lanes) -> Lanes:
    along = speed_m_s + air.along_m_s
    if air.across_m_s == 0:
        return air.base_m2 * along * abs(along)
    # α is π/4 + arctan x. The arctangent is good to 1e-5: Abramowitz and Stegun 4.4.47.
    x = (air.across_m_s - abs(along)) / (air.across_m_s + abs(along))
    y = x * x
    angle = np.pi / 4 + x * (
        0.9998660 + y * (-0.3302995 + y * (0.1801410 + y * (-0.0851330 + y * 0.0208351)))
    )
    area = broadcast(air.base_m2)
    for k in range(len(air.knots_rad)):
        area += air.bends_m2[k] * maximum(angle, air.knots_rad[k])
    return area * copysign(along * along + air.across_m_s**2, along)


@inlined
def _linear_step(course: Course, block: Block, j: int, energy: Lanes) -> Lanes:
    after = load(block.keep, j) * energy + load(block.gain, j)
    for p in range(3):
        if brakes_in(course, p, j):
            after -= load(block.share, p) * load(block.brake, (p, j))
    return after


@inlined
def is_windy(course: Course) -> bool:
    return course.air.along_m_s != 0 or course.air.across_m_s != 0


@inlined
def _wind_loss(air: Air, block: Block, j: int, before: Lanes, after: Lanes) -> Lanes:
    """What the line misses of the wind, taken midway along the part of a linear step that is covered."""
    squared = maximum(before, 0) + maximum(after, 0)
    missed = _air_load(air, sqrt(squared)) - air.offset - air.rate / 2 * squared
    return load(block.span_m, j) * load(block.air, 0) * missed


@inlined
def unbraked_from(course: Course, block: Block, j: int, after: Lanes) -> Lanes:
    """The energy from which step j ends with `after`, for a cut that is neither braked nor pushed."""
    keep, gain = load(block.keep, j), load(block.gain, j)
    before = (after - gain) / keep
    for _ in range(10 if is_windy(course) else 0):  # each round leaves about a hundredth of the error
        guess = before
        before = (after - gain + _wind_loss(course.air, block, j, guess, keep * guess + gain)) / keep
        if not any_lane(abs(before - guess) > 1e-3):
            break
    return before


@inlined
def advance(course: Course, block: Block, first: int, last: int) -> None:
    """Fill in the energies from node `first` to node `last`, with the block's braking shares."""
    energy, windy, j = load(block.energy, first), is_windy(course), first
    while j < last and (windy or block.any_pushed[j]):
        after = _linear_step(course, block, j, energy)
        if windy:
            after -= _wind_loss(course.air, block, j, energy, after)
        block.any_pushed[j + 1] = False
        if block.any_pushed[j]:
            held = (load(block.pushed, j) > 0) & (after <= course.start_energy)
            after = where(held, course.start_energy, after)
            store(block.pushed, j + 1, where(held, 1, 0))
            block.any_pushed[j + 1] = any_lane(held)
        store(block.energy, j + 1, after)
        energy, j = after, j + 1
    # Most steps are plain ones. In a loop of their own the energy stays in registers, even with only AVX2.
    for plain in range(j, last):
        energy = _linear_step(course, block, plain, energy)
        store(block.energy, plain + 1, energy)
        block.any_pushed[plain + 1] = False
