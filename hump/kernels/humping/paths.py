"""A body's path: the retarders' shares, its speed and time at each node, and when it meets another."""

import math

import numpy as np

from hump.kernels.control import LOWEST_TARGET_M_S, OUT_OF_REACH
from hump.kernels.humping.layout import CELL_M, ERROR_LUCK, Record, World
from hump.kernels.humping.steps import Laid, advance, lay
from hump.kernels.layout import called, inlined

_TOLERANCE = 2e-4  # J/kg
_TOUCH_M = 1e-6  # cuts leave the crest touching, which is no impact
_EXCESS = 3  # the column of `world.response` that holds each exit energy over its target


@inlined
def roll(world: World, body: Record, horizon_m: float) -> None:
    """Give the body a path from where it is now, to its stop or to just past the horizon."""
    laid = lay(world, world.luck, body, body.front_m, max(horizon_m, body.front_m) + CELL_M)
    is_linear = len(world.body_air) == 2
    for position in range(3):
        body.share[position] = 0
    for _ in range(60):
        pushed = _respond(world, body, laid)
        if not _correct(world.response, body) or (is_linear and not pushed):
            break
    path, energy = world.paths[body.path], body.speed_m_s**2 / 2
    pushed, start_energy = body.front_m < body.pushed_to_m, energy
    at_m, time_s, speed_m_s, body.nodes = body.front_m, world.clock[0].now_s, body.speed_m_s, 1
    body.pushed_to_m = -np.inf
    for j in range(laid.steps):
        step, node = world.steps[j], path[j]
        length_m = step.to_m - step.from_m
        after = advance(step, length_m, energy, _slowing(step, body, laid), laid.air, world.body_air)[0]
        pushed = pushed and after <= start_energy
        if pushed:
            after, body.pushed_to_m = start_energy, step.to_m
        node.at_m, node.time_s, node.speed_m_s = at_m, time_s, speed_m_s
        node.acceleration = (after - energy) / length_m
        if after <= 0:
            length_m *= energy / max(energy - after, 1e-300)
        next_m_s = math.sqrt(2 * max(after, 0.0))
        at_m, time_s = step.from_m + length_m, time_s + 2 * length_m / max(speed_m_s + next_m_s, 1e-300)
        energy, speed_m_s, body.nodes = after, next_m_s, j + 2
        if after <= 0:
            break
    end = path[body.nodes - 1]
    end.at_m, end.time_s, end.speed_m_s, end.acceleration = at_m, time_s, 0.0, 0.0
    body.stop_s = time_s
    body.clear_s = min(time_at(path, body.nodes, world.tracks[body.track].clear_m + body.wheels_m), time_s)


@inlined
def _slowing(step: Record, body: Record, laid: Laid) -> float:
    braked = body.share[0] * step.brake[0] + body.share[1] * step.brake[1] + body.share[2] * step.brake[2]
    return laid.gravity * laid.resistance_n_kn + braked


@inlined
def _respond(world: World, body: Record, laid: Laid) -> bool:
    """Roll with the present shares, for each exit's excess and what full power anywhere would take from it.

    Energy runs on below zero, which keeps it linear. Says whether the body was still pushed in a retarder.
    """
    track, response = world.tracks[body.track], world.response
    energy = start_energy = body.speed_m_s**2 / 2
    pushed, pushed_in_retarder = body.front_m < body.pushed_to_m, False
    first = second = third = 0.0
    j, end_m = 0, world.steps[laid.steps - 1].to_m
    step, before, span_m = world.steps[0], energy, 0.0
    for p in range(3):
        exit_m = min(track.brake_to_m[p] + body.wheels_m, end_m)
        for q in range(4):
            response[p, q] = 0
        if exit_m <= body.front_m:
            continue
        while j < laid.steps and world.steps[j].from_m < exit_m:
            step, before = world.steps[j], energy
            slowing, length_m = _slowing(step, body, laid), step.to_m - step.from_m
            energy, keep, span_m = advance(step, length_m, energy, slowing, laid.air, world.body_air)
            pushed_in_retarder |= pushed and step.brake[0] + step.brake[1] + step.brake[2] > 1e-9
            pushed = pushed and energy <= start_energy
            if pushed:
                energy = start_energy
            first, second = keep * first + span_m * step.brake[0], keep * second + span_m * step.brake[1]
            third, j = keep * third + span_m * step.brake[2], j + 1
        # The exit lies inside the last step. All of this position's braking is before it.
        past = (step.to_m - exit_m) / (step.to_m - step.from_m)
        at_exit = energy - past * (energy - before + body.share[p] * step.brake[p] * span_m)
        response[p, 0], response[p, 1], response[p, 2] = first, second, third
        for q in range(3):
            response[p, q] -= past * span_m * step.brake[q] * (q != p)
        response[p, _EXCESS] = at_exit - _target(world, body, p)
    return pushed_in_retarder


@inlined
def _target(world: World, body: Record, position: int) -> float:
    command_m_s = world.states[body.first].command_m_s[position]
    error_m_s = world.luck[world.cuts[body.first].shared_luck + ERROR_LUCK + position]
    wanted_m_s = max(command_m_s + error_m_s, LOWEST_TARGET_M_S)
    return min(wanted_m_s**2 / 2, OUT_OF_REACH) if command_m_s > 0 else -OUT_OF_REACH


@inlined
def _correct(response: np.ndarray, body: Record) -> bool:
    """Solve the linear model for shares within 0..1 by Gauss–Seidel. Says whether any moved."""
    for sweep in range(500):
        moved = False
        for q in range(3):
            if response[q, q] > 1e-9:
                change = min(max(response[q, _EXCESS] / response[q, q], -body.share[q]), 1 - body.share[q])
                body.share[q] += change
                moved |= abs(change) * response[q, q] > _TOLERANCE
                for p in range(3):
                    response[p, _EXCESS] -= response[p, q] * change
        if not moved:
            return sweep > 0
    return True


@called
def time_at(path: np.ndarray, nodes: int, at_m: float) -> float:
    """When a path reaches a place; infinite if it ends before."""
    if at_m > path[nodes - 1].at_m:
        return np.inf
    low, high = 0, nodes - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if path[middle].at_m < at_m else (low, middle)
    node = path[low]
    length_m = max(at_m - node.at_m, 0.0)
    speed_m_s = math.sqrt(max(node.speed_m_s**2 + 2 * node.acceleration * length_m, 0.0))
    return node.time_s + 2 * length_m / max(node.speed_m_s + speed_m_s, 1e-300)


@called
def node_at(path: np.ndarray, nodes: int, time_s: float) -> int:
    """The last node that has been passed by then."""
    low, high = 0, nodes
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if path[middle].time_s <= time_s else (low, middle)
    return low


@inlined
def after_node(node: Record, time_s: float) -> tuple[float, float]:
    """Place and speed at a time before the next node."""
    since_s = time_s - node.time_s
    speed_m_s = max(node.speed_m_s + node.acceleration * since_s, 0.0)
    return node.at_m + since_s * (node.speed_m_s + speed_m_s) / 2, speed_m_s


@inlined
def where_now(world: World, body: Record) -> tuple[float, float]:
    """Its place and speed."""
    if body.path < 0:
        return body.front_m, 0.0
    path, now_s = world.paths[body.path], world.clock[0].now_s
    return after_node(path[node_at(path, body.nodes, now_s)], now_s)


@inlined
def contact_s(world: World, body: Record, leader: Record, until_s: float) -> float:
    """When the body reaches the leader's rear coupler. Later than `until_s` stands for not before then.

    Between nodes both accelerations are constant, so the gap is a parabola in time.
    """
    own, tail_m = world.paths[body.path], where_now(world, leader)[0] - leader.length_m
    time_s = max(time_at(own, body.nodes, tail_m + _TOUCH_M), world.clock[0].now_s)  # nothing rolls back
    if leader.path < 0 or time_s > until_s:
        return time_s
    other = world.paths[leader.path]
    i, j = node_at(own, body.nodes, time_s), node_at(other, leader.nodes, time_s)
    while i < body.nodes - 1 and time_s <= until_s:
        (own_m, own_m_s), (other_m, other_m_s) = after_node(own[i], time_s), after_node(other[j], time_s)
        gap_m, closing_m_s = other_m - leader.length_m - own_m + _TOUCH_M, own_m_s - other_m_s
        if gap_m <= 0:
            return time_s
        end_s = min(own[i + 1].time_s, other[j + 1].time_s if j < leader.nodes - 1 else np.inf)
        squared = closing_m_s**2 + 2 * (own[i].acceleration - other[j].acceleration) * gap_m
        mean_m_s = (closing_m_s + math.sqrt(squared)) / 2 if squared >= 0 else 0.0
        if gap_m <= mean_m_s * (end_s - time_s):
            return time_s + gap_m / mean_m_s
        i, j = (i + 1, j) if end_s == own[i + 1].time_s else (i, j + 1)
        time_s = end_s
    return np.inf
