"""Keeping account of bodies: which move, which are on a track, how they couple, and what is written down."""

import numpy as np

from hump.kernels.humping.layout import IN_YARD, MISROUTE, NONE, Record, World
from hump.kernels.humping.paths import node_at, time_at, where_now
from hump.kernels.layout import called, inlined


@inlined
def held_on(world: World, track: int) -> int:
    return len(world.cuts) + track


@inlined
def tail_m(body: Record) -> float:
    return body.front_m - body.length_m


@inlined
def is_clear(world: World, body: Record) -> bool:
    """Whether its last axle has left position 3 and the switches."""
    return body.last == NONE or body.front_m - body.wheels_m >= world.tracks[body.track].clear_m


@called
def note(world: World, kind: int, cut: int, other: int, track: int, at_m: float, value: float) -> None:
    """Count an event against a cut, and list it if there is room."""
    clock = world.clock[0]
    world.states[cut].counts[kind] += 1
    if clock.events < len(world.events):
        event = world.events[clock.events]
        event.kind, event.time_s, event.cut, event.other = kind, clock.now_s, cut, other
        event.track, event.at_m, event.value, event.energy_kj = track, at_m, value, np.nan
    clock.events += 1


@called
def mark(world: World, body: Record, time_s: float, front_m: float, speed_m_s: float) -> None:
    """Write down where each of the body's cuts is, for a replay."""
    clock, place = world.clock[0], body.last
    while len(world.points) and place != NONE:
        if clock.points < len(world.points):
            point = world.points[clock.points]
            point.cut, point.time_s, point.speed_m_s = place, time_s, speed_m_s
            point.at_m = front_m - world.states[place].behind_m
            for position in range(3):
                point.share[position] = body.share[position]
                point.command_m_s[position] = world.states[body.first].command_m_s[position]
        clock.points, place = clock.points + 1, world.states[place].coupled_to


@inlined
def start_moving(world: World, index: int) -> None:
    clock = world.clock[0]
    world.moving[clock.moving], world.bodies[index].path = index, world.path_of[clock.moving]
    clock.moving += 1


@called
def interrupt(world: World, index: int) -> None:
    """Bring a body's place and speed up to now, and take its path away."""
    body, clock = world.bodies[index], world.clock[0]
    if body.path != NONE:
        path = world.paths[body.path]
        body.front_m, body.speed_m_s = where_now(world, body)
        for number in range(world.tracks[body.track].gates):
            cleared_m = world.gates[body.track, number].to_m + body.wheels_m
            if cleared_m <= body.front_m and world.cleared_s[body.last, number] == np.inf:
                world.cleared_s[body.last, number] = time_at(path, body.nodes, cleared_m)
        for j in range(node_at(path, body.nodes, clock.now_s) + 1 if len(world.points) else 0):
            mark(world, body, path[j].time_s, path[j].at_m, path[j].speed_m_s)
        clock.moving -= 1
        for k in range(clock.moving):
            if world.moving[k] == index:
                world.moving[k], world.path_of[k] = world.moving[clock.moving], world.path_of[clock.moving]
        world.path_of[clock.moving], body.path = body.path, NONE
    if not body.held:
        mark(world, body, clock.now_s, body.front_m, body.speed_m_s)


@called
def join(world: World, index: int, follower: Record) -> None:
    """Couple the follower to the rear of a body. Neither has a path."""
    body, place = world.bodies[index], follower.last
    while place != NONE:
        state = world.states[place]
        state.body, state.behind_m = index, state.behind_m + body.length_m
        place = state.coupled_to
    mark(world, follower, world.clock[0].now_s, body.front_m, body.speed_m_s)
    world.states[follower.first].coupled_to, body.last = body.last, follower.last
    body.wheels_m = body.length_m + follower.wheels_m
    body.length_m += follower.length_m
    body.stalled |= follower.stalled
    body.pushed_to_m, body.settled = -np.inf, follower.last


@inlined
def reroute(world: World, body: Record, leader: Record, gate: int) -> None:
    """The body takes the leader's track."""
    note(world, MISROUTE, body.first, leader.last, leader.track, body.front_m, float(gate))
    body.track = leader.track


@inlined
def body_ahead(world: World, body: Record) -> int:
    """The last body before it that it has not yet parted from, or else the held one of its track."""
    held = held_on(world, body.track)
    for place in range(body.first - 1, world.bodies[held].settled, -1):
        state = world.states[place]
        if state.fate == IN_YARD and world.parting[world.bodies[state.body].track, body.track] >= body.gate:
            return state.body
    return held


@called
def loose_bodies(world: World, track: int, before: int) -> int:
    """Put those on a track or on their way there, before some cut, in `world.queue`. Says how many."""
    count = 0
    for place in range(world.bodies[held_on(world, track)].settled + 1, before):
        state = world.states[place]
        if state.fate == IN_YARD and state.body == place and world.bodies[place].track == track:
            world.queue[count], count = place, count + 1
    return count
