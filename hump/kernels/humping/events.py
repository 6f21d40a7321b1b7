"""The clock of a humping, and what happens at each event."""

import numpy as np

from hump.kernels.humping import engine
from hump.kernels.humping.aiming import aimed_v3_m_s
from hump.kernels.humping.bodies import (
    body_ahead,
    held_on,
    interrupt,
    is_clear,
    join,
    loose_bodies,
    note,
    reroute,
    start_moving,
    tail_m,
)
from hump.kernels.humping.layout import (
    CATCH_UP,
    CELL_M,
    DAMAGING,
    HARD,
    IMPACT,
    IN_YARD,
    NON_SEPARATION,
    NONE,
    PUT_ASIDE,
    SET_ASIDE,
    TRIM,
    WAITING,
    Record,
    World,
)
from hump.kernels.humping.paths import contact_s, roll, time_at
from hump.kernels.humping.steps import weigh
from hump.kernels.layout import inlined, kernel


@kernel
def hump(world: World, humping_speed_m_s: float, luck: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """One humping for each row of luck. Fills in the cuts' states at their `ends`, and gives their times."""
    took_s = np.empty(len(luck))
    for humping in range(len(luck)):
        for k in range(luck.shape[1]):
            world.luck[k] = luck[humping, k]
        _run(world, humping_speed_m_s)
        took_s[humping] = world.clock[0].crest_s
        for place in range(len(world.cuts)):
            ends[humping, place] = world.states[place]
    return took_s


@inlined
def _run(world: World, humping_speed_m_s: float) -> None:
    clock = world.clock[0]
    _begin(world)
    while True:
        index, body_s, clear_s = NONE, np.inf, clock.now_s
        for k in range(clock.moving):
            body = world.bodies[world.moving[k]]
            clear_s = max(clear_s, body.clear_s)
            own_s = min(body.contact_s, body.gate_s, body.stop_s)
            if own_s < body_s:
                index, body_s = world.moving[k], own_s
        has_engine, has_cut = clock.engine_s < np.inf, clock.next_cut < len(world.cuts)
        hump_s = max(clock.engine_s, clear_s) if has_engine else clock.crest_s if has_cut else np.inf
        if index == NONE and hump_s == np.inf:
            break
        clock.now_s, disturbed = max(clock.now_s, min(body_s, hump_s)), NONE
        if body_s <= hump_s:
            disturbed = _body_event(world, index, body_s)
        elif has_engine:
            engine.finish_work(world)
            index = NONE
        else:
            index = clock.next_cut
            disturbed = _at_the_crest(world, index, humping_speed_m_s)
        if disturbed != NONE and world.bodies[disturbed].speed_m_s > 0:
            body = world.bodies[disturbed]
            start_moving(world, disturbed)
            roll(world, body, _horizon_m(world, body))
        for k in range(clock.moving):
            own, body = world.moving[k], world.bodies[world.moving[k]]
            follows = disturbed != NONE and (body.ahead == index) | (body.ahead == disturbed)
            if follows or (index == NONE) | (own == index) | (own == disturbed):
                _look_ahead(world, body)
    _end(world)


@inlined
def _begin(world: World) -> None:
    clock = world.clock[0]
    clock.now_s, clock.crest_s, clock.engine_s, clock.to_trim, clock.to_pull_out = 0, 0, np.inf, NONE, False
    clock.next_cut = clock.first_fresh = clock.moving = clock.events = clock.points = 0
    for place in range(len(world.cuts)):
        state = world.states[place]
        state.fate, state.track, state.rest_m, state.window_m = WAITING, NONE, np.nan, 0.0
        for kind in range(DAMAGING + 1):
            state.counts[kind] = 0
    for track in range(len(world.tracks)):
        engine.hold(world.bodies[held_on(world, track)], track, world.tracks[track].face_m, NONE)


@inlined
def _end(world: World) -> None:
    for track in range(len(world.tracks)):
        ahead = world.bodies[held_on(world, track)]
        engine.leave(world, ahead, IN_YARD)
        for k in range(loose_bodies(world, track, len(world.cuts))):
            body = world.bodies[world.queue[k]]
            engine.leave(world, body, IN_YARD)
            world.states[body.first].window_m, ahead = tail_m(ahead) - body.front_m, body


@inlined
def _horizon_m(world: World, body: Record) -> float:
    """How far its path is needed: to the held face, or to position 3 if a new V3 is due there."""
    track, face_m = world.tracks[body.track], tail_m(world.bodies[held_on(world, body.track)])
    entry_m = track.brake_from_m[2] + world.cuts[body.first].front_m
    is_tied = max(track.brake_to_m[0], track.brake_to_m[1]) + body.wheels_m > entry_m
    if _is_aimed(world, body) and body.front_m < entry_m - CELL_M and not is_tied:
        return min(face_m, entry_m)
    return face_m


@inlined
def _is_aimed(world: World, body: Record) -> bool:
    return world.rules.aims and not world.cuts[body.first].keeps_v3


@inlined
def _look_ahead(world: World, body: Record) -> None:
    """Find when the body next reaches a gate, or the body ahead."""
    body.gate_s, body.ahead = np.inf, body_ahead(world, body)
    if body.gate < world.tracks[body.track].gates:
        entry_m = world.gates[body.track, body.gate].from_m + world.cuts[body.first].front_m
        body.gate_s = time_at(world.paths[body.path], body.nodes, entry_m)
    body.contact_s = contact_s(world, body, world.bodies[body.ahead], min(body.gate_s, body.stop_s))


# Each event below returns the body that it has disturbed, which is left without a path; or NONE.


@inlined
def _at_the_crest(world: World, place: int, humping_speed_m_s: float) -> int:
    cut, state, body, clock = world.cuts[place], world.states[place], world.bodies[place], world.clock[0]
    has_room = not cut.too_long and engine.fits(world, place)
    if not (has_room or cut.too_long or engine.is_just_trimmed(world, cut.track)):
        note(world, TRIM, place, NONE, cut.track, np.nan, world.rules.trim_s)
        engine.wait(clock, world.rules.trim_s)
        clock.to_trim = cut.track
        return NONE
    state.crest_s, clock.crest_s, clock.next_cut = clock.now_s, clock.now_s + cut.headway_s, place + 1
    if cut.pause_s > 0 or cut.ends_train:
        engine.wait(clock, cut.pause_s)
        clock.to_pull_out = cut.ends_train
    if not has_room:
        state.fate = SET_ASIDE
        note(world, PUT_ASIDE, place, NONE, cut.track, np.nan, 0.0)
        return NONE
    state.fate, state.body, state.coupled_to, state.too_close_to = IN_YARD, place, NONE, NONE
    body.first, body.last, body.track, body.gate, body.path = place, place, cut.track, 0, NONE
    body.held, body.stalled, body.pushed_to_m, state.behind_m = False, False, np.inf, 0.0
    body.length_m, body.wheels_m = cut.length_m, cut.length_m - cut.rear_m
    body.front_m, body.speed_m_s = cut.front_m, humping_speed_m_s
    for position in range(3):
        state.command_m_s[position] = cut.command_m_s[position]
    for gate in range(world.cleared_s.shape[1]):
        world.cleared_s[place, gate] = np.inf
    return place


@inlined
def _body_event(world: World, index: int, time_s: float) -> int:
    body = world.bodies[index]
    if time_s == body.contact_s:
        return _impact(world, index)
    if time_s == body.gate_s:
        return _at_a_gate(world, index)
    interrupt(world, index)
    body.speed_m_s = 0
    engine.check_stall(world, body, index)
    return index


@inlined
def _at_a_gate(world: World, index: int) -> int:
    body, state = world.bodies[index], world.states[index]
    number, leader = body.gate, world.bodies[body.ahead]
    gate = world.gates[body.track, number]
    body.gate += 1
    if gate.position == 2:
        if not _is_aimed(world, body):
            return NONE
        interrupt(world, index)
        state.command_m_s[2] = aimed_v3_m_s(world, body)
        return index
    must_change = gate.position != NONE or world.parting[leader.track, body.track] == number
    if not must_change or leader.last < world.clock[0].first_fresh:
        return NONE
    cleared_s = world.cleared_s[leader.last, number]
    if cleared_s == np.inf and leader.path != NONE:
        cleared_s = time_at(world.paths[leader.path], leader.nodes, gate.to_m + leader.wheels_m)
    if world.clock[0].now_s - cleared_s >= gate.required_s:
        return NONE
    interrupt(world, index)
    _too_close(world, body, leader, number)
    theirs = world.states[leader.last if leader.held else leader.first].command_m_s
    for position in range(3):
        if position == gate.position or (gate.position == NONE and np.isnan(state.command_m_s[position])):
            state.command_m_s[position] = theirs[position]
    if gate.position == NONE:
        reroute(world, body, leader, number)
    return index


@inlined
def _too_close(world: World, body: Record, leader: Record, gate: int) -> None:
    """A pair counts once."""
    state = world.states[body.first]
    if state.too_close_to != leader.last:
        state.too_close_to = leader.last
        note(world, NON_SEPARATION, body.first, leader.last, body.track, body.front_m, float(gate))


@inlined
def _impact(world: World, index: int) -> int:
    body, clock = world.bodies[index], world.clock[0]
    leader = world.bodies[body.ahead]
    interrupt(world, index)
    interrupt(world, body.ahead)
    speed_m_s, own_t = max(body.speed_m_s - leader.speed_m_s, 0.0), weigh(world, world.luck, body)[1]
    own_share = 0.0 if leader.held else own_t / (own_t + weigh(world, world.luck, leader)[1])
    note(world, IMPACT, index, leader.last, leader.track, tail_m(leader), speed_m_s)
    if clock.events <= len(world.events):
        world.events[clock.events - 1].energy_kj = own_t * (1 - own_share) * speed_m_s**2 / 2
    world.states[index].counts[HARD] += speed_m_s > world.rules.limits_m_s[0]
    world.states[index].counts[DAMAGING] += speed_m_s > world.rules.limits_m_s[1]
    if not is_clear(world, leader):
        note(world, CATCH_UP, index, leader.last, leader.track, tail_m(leader), speed_m_s)
    # Coupled, they have no interval on whatever they had yet to pass apart.
    parting = world.parting[leader.track, body.track]
    for number in range(body.gate, world.tracks[body.track].gates):
        if leader.last != NONE and (number == parting or 0 <= world.gates[body.track, number].position < 2):
            _too_close(world, body, leader, number)
    if leader.track != body.track:
        reroute(world, body, leader, parting)
    leader.speed_m_s += own_share * (body.speed_m_s - leader.speed_m_s)
    join(world, body.ahead, body)
    if leader.held:
        engine.check_stall(world, leader, index)
    return body.ahead
