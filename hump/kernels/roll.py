"""Roll replicas under given modes, and read speed and time at given points."""

import numpy as np

from hump.kernels.control import command, solve_braking
from hump.kernels.lanes import (
    LANES,
    Lanes,
    any_lane,
    broadcast,
    load,
    maximum,
    minimum,
    sqrt,
    store,
    total,
    where,
)
from hump.kernels.layout import Block, Course, Draws, f32, inlined, kernel
from hump.kernels.motion import lowest_energy, new_block, prepare, rows

_LANE = np.arange(LANES, dtype=f32)


@kernel
def roll(
    course: Course,
    draws: Draws,
    replicas: int,
    commands_m_s: np.ndarray,
    points_m: np.ndarray,
    steps: np.ndarray,
    kept: int,
    timed_m: float,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Speed and time [mode, point, replica] at the first `kept` points; the stop [mode, replica]; the shares
    [mode, position, replica]; and at the other points the count, sum and sum of squares of speed and of time.

    With a finite `timed_m`, times are only summed, and past it they are 0, or as ever NaN after a stop.
    """
    modes, width, kept_times = len(commands_m_s), len(draws.air), kept if timed_m == np.inf else 0
    speeds, times = np.empty((modes, kept, width), f32), np.empty((modes, kept_times, width), f32)
    stops, shares = np.empty((modes, width), f32), np.empty((modes, 3, width), f32)
    sums = np.zeros((modes, len(points_m) - kept, 2, 3))
    block, speed, time = new_block(course), rows(len(course.node_m)), rows(len(course.node_m))
    store(speed, 0, sqrt(broadcast(2 * course.start_energy)))
    store(time, 0, broadcast(0))
    timed = 0
    for k in range(len(steps)):
        timed = max(timed, steps[k] if points_m[k] <= timed_m else 0)
    for first in range(0, replicas, LANES):
        prepare(course, draws, first, block)
        for m in range(modes):
            for p in range(3):
                command(block, p, commands_m_s[m, p])
            unchanged = solve_braking(course, block, len(course.node_m) - 1, False)
            stop_m, stop_step = _stop(course, block)
            _clock(course.node_m, block.energy, min(unchanged, timed) if m else 0, timed, speed, time)
            store(stops, (m, first), stop_m)
            for p in range(3):
                store(shares, (m, p, first), load(block.share, p))
            for k in range(len(points_m)):
                now, when = _read(course.node_m, block.energy, speed, time, stop_step, steps[k], points_m[k])
                if points_m[k] > timed_m:
                    when = where(now > 0, 0, np.nan)
                if k < kept_times:
                    store(times, (m, k, first), when)
                if k < kept:
                    store(speeds, (m, k, first), now)
                else:
                    real = load(_LANE, 0) < replicas - first
                    for quantity in range(2):
                        _add_up(where(real, when if quantity else now, np.nan), sums, m, k - kept, quantity)
    return speeds, times, stops, shares, sums


@inlined
def _stop(course: Course, block: Block) -> tuple[Lanes, Lanes]:
    """Where each replica stops, and in which step; infinite if it does not."""
    node_m, energy = course.node_m, block.energy
    stalls = any_lane(lowest_energy(block, np.int64(0), course.exit[2]) <= 0)
    stop_m, stop_step, limit = broadcast(np.inf), broadcast(np.inf), broadcast(0)
    for j in range(0 if stalls else course.exit[2], len(node_m) - 1):
        after = load(energy, j + 1)
        if any_lane(after <= limit):
            before, stops = load(energy, j), after <= limit
            stop_m = where(stops, node_m[j] + (node_m[j + 1] - node_m[j]) * before / (before - after), stop_m)
            stop_step, limit = minimum(stop_step, where(stops, j, np.inf)), where(stops, -np.inf, limit)
    return stop_m, stop_step


@inlined
def _clock(
    node_m: np.ndarray, energy: np.ndarray, first: int, last: int, speed: np.ndarray, time: np.ndarray
) -> None:
    """Speeds and times on from node `first` to node `last`, with constant acceleration over each step."""
    now, when = load(speed, first), load(time, first)
    for j in range(first, last):
        after = sqrt(maximum(2 * load(energy, j + 1), 1e-12))
        now, when = after, when + 2 * (node_m[j + 1] - node_m[j]) / (now + after)
        store(speed, j + 1, now)
        store(time, j + 1, when)


@inlined
def _read(
    node_m: np.ndarray,
    energy: np.ndarray,
    speed: np.ndarray,
    time: np.ndarray,
    stop_step: Lanes,
    j: int,
    at_m: float,
) -> tuple[Lanes, Lanes]:
    """Speed and time inside step j. Points are no nodes, so that asking for one changes no other number."""
    covered = (at_m - node_m[j]) / (node_m[j + 1] - node_m[j])
    left = (1 - covered) * load(energy, j) + covered * load(energy, j + 1)
    moving, now = (stop_step >= j) & (left > 0), sqrt(maximum(2 * left, 0))
    when = load(time, j) + 2 * (at_m - node_m[j]) / (load(speed, j) + now)
    return where(moving, now, 0), where(moving, when, np.nan)


@inlined
def _add_up(values: Lanes, sums: np.ndarray, m: int, k: int, quantity: int) -> None:
    """Add the lanes that hold a number. Deviations from their mean lose no digits when squared in float32."""
    known = values >= 0
    count = total(where(known, 1, 0))
    mean = total(where(known, values, 0)) / max(count, f32(1))
    off = where(known, values - mean, 0)
    centre, rest = np.float64(mean), np.float64(total(off))
    sums[m, k, quantity, 0] += count
    sums[m, k, quantity, 1] += count * centre + rest
    sums[m, k, quantity, 2] += count * centre * centre + 2 * centre * rest + total(off * off)
