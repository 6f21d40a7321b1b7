"""The shunting engine's work, for which humping waits: stalls, trimming and pulling out."""

import numpy as np

from hump.kernels.humping.bodies import held_on, interrupt, is_clear, join, loose_bodies, note, tail_m
from hump.kernels.humping.layout import (
    IN_YARD,
    NONE,
    PULL_OUT,
    PULLED_OUT,
    PUSH_UP,
    PUT_ASIDE,
    SET_ASIDE,
    STALL,
    TRIM,
    Record,
    World,
)
from hump.kernels.layout import called, inlined


@inlined
def wait(clock: Record, wait_s: float) -> None:
    """There is one engine, so waits add up."""
    clock.crest_s += wait_s
    clock.engine_s = (clock.now_s if clock.engine_s == np.inf else clock.engine_s) + wait_s


@inlined
def check_stall(world: World, body: Record, cut: int) -> None:
    """For a body that has just come to rest."""
    if not (body.stalled or is_clear(world, body)):
        body.stalled = True
        at_m = body.front_m - world.states[cut].behind_m
        note(world, STALL, cut, NONE, body.track, at_m, world.rules.stall_s)
        wait(world.clock[0], world.rules.stall_s)


@inlined
def fits(world: World, place: int) -> bool:
    """Whether a cut can stand clear, behind what stands on its track and what is still on its way there."""
    cut = world.cuts[place]
    face_m = tail_m(world.bodies[held_on(world, cut.track)])
    for k in range(loose_bodies(world, cut.track, place)):
        body = world.bodies[world.queue[k]]
        face_m = (body.front_m if body.path == NONE else face_m) - body.length_m
    return face_m - cut.length_m + cut.rear_m >= world.tracks[cut.track].clear_m


@inlined
def is_just_trimmed(world: World, track: int) -> bool:
    """Nothing has come since, so another trim would gain nothing."""
    held = world.bodies[held_on(world, track)]
    return held.trimmed == held.last and not loose_bodies(world, track, world.clock[0].next_cut)


@inlined
def finish_work(world: World) -> None:
    """The wait is over, and nothing rolls on the descent."""
    clock = world.clock[0]
    clock.crest_s += clock.now_s - clock.engine_s
    clock.engine_s = np.inf
    for place in range(clock.first_fresh, clock.next_cut):
        state = world.states[place]
        if state.fate == IN_YARD and world.bodies[state.body].last == place:
            body = world.bodies[state.body]
            if body.path == NONE and not is_clear(world, body):
                _push_up(world, state.body)
            body.stalled = False
    if clock.to_trim != NONE:
        _close_gaps(world, clock.to_trim, clock.next_cut)
    for track in range(len(world.tracks) if clock.to_pull_out else 0):
        _pull_out_if_full(world, track)
    clock.to_trim, clock.to_pull_out, clock.first_fresh = NONE, False, clock.next_cut


@inlined
def _push_up(world: World, index: int) -> None:
    """To the last wagon on its track. What cannot stand clear there even after a trim is set aside."""
    body, clock = world.bodies[index], world.clock[0]
    track, last = body.track, body.last
    if not body.held:
        loose = loose_bodies(world, track, body.first)
        index = world.queue[loose - 1] if loose else held_on(world, track)
        _halt(world, index)
        _halt(world, body.first)
        note(world, PUSH_UP, body.first, world.bodies[index].last, track, tail_m(world.bodies[index]), 0.0)
        join(world, index, body)
        world.bodies[index].stalled = False
    if is_clear(world, world.bodies[index]):
        return
    held = world.bodies[held_on(world, track)]
    if not world.bodies[index].held:
        note(world, TRIM, last, NONE, track, np.nan, world.rules.trim_s)
        clock.crest_s += world.rules.trim_s
        _close_gaps(world, track, last + 1)
    while not is_clear(world, held):
        state = world.states[held.last]
        note(world, PUT_ASIDE, held.last, NONE, track, np.nan, 0.0)
        state.fate, held.length_m, held.last = SET_ASIDE, state.behind_m, state.coupled_to
        held.wheels_m = held.length_m - (world.cuts[held.last].rear_m if held.last != NONE else 0.0)


@inlined
def _halt(world: World, index: int) -> None:
    interrupt(world, index)
    world.bodies[index].speed_m_s = 0


@called
def _close_gaps(world: World, track: int, before: int) -> None:
    """A body that is still creeping along the track is gathered up too."""
    held = held_on(world, track)
    for k in range(loose_bodies(world, track, before)):
        _halt(world, world.queue[k])
        join(world, held, world.bodies[world.queue[k]])
    world.bodies[held].trimmed = world.bodies[held].last


@inlined
def _pull_out_if_full(world: World, number: int) -> None:
    """Fullness goes by the wagons' length, those that stood there at the start included."""
    track, held, clock = world.tracks[number], world.bodies[held_on(world, number)], world.clock[0]
    loose, taken_m = loose_bodies(world, number, clock.next_cut), track.end_m - tail_m(held)
    for k in range(loose):
        taken_m += world.bodies[world.queue[k]].length_m
    if taken_m <= world.rules.pull_out_share * (track.end_m - track.clear_m):
        return
    note(world, PULL_OUT, clock.next_cut, NONE, number, track.end_m, taken_m)
    for k in range(loose + 1):
        index = world.queue[k] if k < loose else held_on(world, number)
        _halt(world, index)
        leave(world, world.bodies[index], PULLED_OUT)
    hold(held, number, track.end_m, clock.next_cut - 1)


@called
def leave(world: World, body: Record, fate: int) -> None:
    """Write down where the body's cuts have ended."""
    place = body.last
    while place != NONE:
        state = world.states[place]
        state.fate, state.track, state.rest_m = fate, body.track, body.front_m - state.behind_m
        place = state.coupled_to


@inlined
def hold(body: Record, track: int, face_m: float, settled: int) -> None:
    """Make this the held body of a track, with none of our cuts in it yet."""
    body.first, body.last, body.path, body.trimmed, body.settled = NONE, NONE, NONE, NONE - 1, settled
    body.track, body.held, body.stalled = track, True, False
    body.front_m, body.speed_m_s, body.length_m, body.wheels_m = face_m, 0.0, 0.0, 0.0
