"""The records that a humping works on. Places are those of a leading coupler, in m from the crest.

Cuts go by their places in the humping, and tracks by theirs among the tracks in use. A *body* is one or more
cuts coupled together, and goes by its first cut. After the cuts' bodies comes the held one of each track.
"""

from typing import Any, NamedTuple

import numpy as np

Record = np.record


def _numbered(count: int, first: int = 0) -> list[int]:
    """As NumPy's integers: given one of Python's, numba would compile a function again for each value."""
    return list(np.arange(first, first + count))


(NONE,) = _numbered(1, -1)
CELL_M = 1.5  # forces are averaged over cells of this length
AIR_STEP_M_S = 0.125  # between the speeds at which the wind's load is tabled

PUSH, DRAG, BRAKE = range(3)  # kinds of force; each position brakes with a kind of its own, from BRAKE on
KINDS_OF_FORCE = BRAKE + 3
BRAKING_LUCK, AIR_LUCK, ERROR_LUCK, READING_LUCK = 0, 3, 4, 7  # after a cut's `shared_luck`
WAITING, IN_YARD, PULLED_OUT, SET_ASIDE = _numbered(4)  # a cut's fate

# What can happen. All before HARD are events, which a replay lists; the last two only grade an impact.
IMPACT, CATCH_UP, NON_SEPARATION, MISROUTE, STALL, PUSH_UP, TRIM, PUT_ASIDE, PULL_OUT = _numbered(9)
HARD, DAMAGING = 9, 10


def _record(**fields: Any) -> np.dtype:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


# Where a force on an axle changes, and by how much. `bend` numbers the switch or curve whose drag it is.
EDGE = _record(at_m=float, change=float, kind=int, bend=int)
# Where something is decided for a body: a parting switch's section, or the start of a position.
GATE = _record(from_m=float, to_m=float, required_s=float, position=int)
TRACK = _record(
    edges=int,
    gates=int,
    brake_from_m=(float, 3),
    brake_to_m=(float, 3),  # −∞ for an absent position
    exit_sd_m_s=float,  # of position 3
    clear_m=float,  # where position 3 and the switches end
    face_m=float,  # of the standing wagons at the start
    end_m=float,
)
AXLE = _record(behind_m=float, wagon=int, share=float)  # behind its cut's coupler; of its wagon's mass
CUT = _record(
    track=int,
    command_m_s=(float, 3),  # NaN for a position that its route lacks
    too_long=bool,  # for the hump, so that it has no commands
    keeps_v3=bool,  # whatever the level of control
    first_axle=int,
    axles=int,
    wagons=int,
    length_m=float,
    front_m=float,  # overhangs
    rear_m=float,
    headway_s=float,  # to the next cut
    pause_s=float,  # after it
    ends_train=bool,  # and another train follows
    luck=int,  # where its random numbers start: masses, resistances, and bends by wagon
    bends=int,
    shared_luck=int,
    mass_t=float,  # this and the rest are what the control knows beforehand
    resistance_n_kn=float,
    resistance_sd=float,
    air_sd=float,
)
CUT_STATE = _record(
    fate=int,
    body=int,
    coupled_to=int,  # the cut before it in its body
    behind_m=float,  # its body's coupler
    command_m_s=(float, 3),  # those of its first cut hold for a body
    too_close_to=int,  # the last cut that it failed to separate from
    crest_s=float,
    track=int,  # this and the next two are set when it leaves the yard or the humping ends
    rest_m=float,
    window_m=float,
    counts=(np.int32, DAMAGING + 1),
)
BODY = _record(
    first=int,
    last=int,
    track=int,
    held=bool,
    stalled=bool,  # and waiting for the engine
    length_m=float,
    wheels_m=float,  # from its coupler back to its last axle
    front_m=float,  # while it moves, this and the speed are those at the start of its path
    speed_m_s=float,
    pushed_to_m=float,
    share=(float, 3),  # of each position's full power
    path=int,  # NONE while it stands
    nodes=int,
    gate=int,  # the next one
    ahead=int,  # the next body on its way
    gate_s=float,  # when these will happen
    contact_s=float,
    clear_s=float,
    stop_s=float,
    settled=int,  # of a held body: no cut up to this one is loose on its track
    trimmed=int,  # of a held body: its last cut when the track was last trimmed
)
STEP = _record(from_m=float, to_m=float, push=float, drag=float, brake=(float, 3))
NODE = _record(at_m=float, time_s=float, speed_m_s=float, acceleration=float)
CLOCK = _record(
    now_s=float,
    next_cut=int,
    crest_s=float,  # of the next cut
    engine_s=float,  # when the engine will have done its work; infinite if it has none
    to_trim=int,
    to_pull_out=bool,
    first_fresh=int,  # the first cut since the engine last left the descent clear
    moving=int,  # how many bodies
    events=int,
    points=int,
)
EVENT = _record(
    kind=int, time_s=float, cut=int, other=int, track=int, at_m=float, value=float, energy_kj=float
)
POINT = _record(cut=int, time_s=float, at_m=float, speed_m_s=float, share=(float, 3), command_m_s=(float, 3))


class Rules(NamedTuple):
    stall_s: float
    trim_s: float
    pull_out_share: float
    aims: bool  # whether V3 is chosen as a cut reaches position 3
    reading_sd: float  # infinite where resistance is not measured
    slowest_v3_m_s: float
    limits_m_s: tuple[float, float]  # a hard impact, and a damaging one
    scores: tuple[float, float]  # how many standard deviations the control keeps from each
    gravity: float  # per N/kN, in m/s²
    rotating_t: float  # for an axle
    air_factor: float  # N/kN per unit of air load and per tonne


class World(NamedTuple):
    """What is given, and the state of one humping."""

    rules: Rules
    tracks: np.ndarray
    edges: np.ndarray  # [track, edge], in order
    gates: np.ndarray  # [track, gate], in order. Two routes have the same gates until they part.
    parting: np.ndarray  # [track, track]: the gate where two routes part; more than any for one track
    cuts: np.ndarray
    axles: np.ndarray
    air: np.ndarray  # [cut, leading or following, ...]: a line in energy, then what it misses at each speed
    means: np.ndarray  # every random number at its mean
    luck: np.ndarray  # those of this humping
    clock: np.ndarray  # one record
    states: np.ndarray  # [cut]
    bodies: np.ndarray
    cleared_s: np.ndarray  # [cut, gate]: when it cleared the gate, if that is known
    moving: np.ndarray  # the bodies that move, and the paths that they hold
    path_of: np.ndarray
    paths: np.ndarray  # [path, node]
    events: np.ndarray  # these two are empty unless the humping is replayed
    points: np.ndarray
    changes: np.ndarray  # from here on, room to work in
    steps: np.ndarray
    body_air: np.ndarray
    response: np.ndarray
    queue: np.ndarray
