"""V3, chosen as a body reaches position 3.

The control knows each random factor's law but not its value. It finds the exit speed that would just meet a
coupling limit with every factor at its median, then with each in turn some standard deviations towards a
harder impact. The changes add as independent errors do, and the command is that much lower.
"""

import math

import numpy as np

from hump.kernels.humping.bodies import held_on, loose_bodies, tail_m
from hump.kernels.humping.layout import NONE, READING_LUCK, Record, World
from hump.kernels.humping.paths import where_now
from hump.kernels.humping.steps import Laid, advance, lay
from hump.kernels.layout import called, inlined


@inlined
def aimed_v3_m_s(world: World, body: Record) -> float:
    """The highest command that keeps both coupling limits, for all that is known."""
    rules, track = world.rules, world.tracks[body.track]
    loose = loose_bodies(world, body.track, body.first)
    likely_m = _face_m(world, body.track, loose, 0.0)
    nearest_m = _face_m(world, body.track, loose, rules.scores[0])
    exit_m = track.brake_to_m[2] + body.wheels_m
    laid = lay(world, world.means, body, exit_m, max(likely_m, exit_m))
    command_m_s = np.inf
    for limit in range(2):
        short_m = (likely_m - nearest_m) * rules.scores[limit] / rules.scores[0]
        own = _highest_m_s(world, body, laid, likely_m, short_m, rules.limits_m_s[limit], rules.scores[limit])
        command_m_s = min(command_m_s, own)
    leader = world.bodies[world.queue[loose - 1] if loose else held_on(world, body.track)]
    if leader.path != NONE:
        # It could also run into the last body while that still rolls, which the free length does not tell.
        front_m, speed_m_s = where_now(world, leader)
        rear_m, limit_m_s = front_m - leader.length_m, speed_m_s + rules.limits_m_s[0]
        command_m_s = min(
            command_m_s, _highest_m_s(world, body, laid, rear_m, 0.0, limit_m_s, rules.scores[0])
        )
    return max(command_m_s, rules.slowest_v3_m_s)


@called
def _highest_m_s(
    world: World, body: Record, laid: Laid, face_m: float, short_m: float, limit_m_s: float, score: float
) -> float:
    """The command for one limit, at a face that may be `short_m` nearer."""
    median, low = _resistance_n_kn(world, body, 0.0), _resistance_n_kn(world, body, -score)
    thin_air = laid.air * max(1 - score * world.cuts[body.first].air_sd, 0.0)
    steps, air = world.steps[: laid.steps], world.body_air
    likely_m_s = _exit_m_s(steps, air, face_m, limit_m_s, laid.gravity * median, laid.air)
    squares = (score * world.tracks[body.track].exit_sd_m_s) ** 2
    squares += (likely_m_s - _exit_m_s(steps, air, face_m, limit_m_s, laid.gravity * low, laid.air)) ** 2
    squares += (likely_m_s - _exit_m_s(steps, air, face_m, limit_m_s, laid.gravity * median, thin_air)) ** 2
    if short_m > 0:
        nearer_m_s = _exit_m_s(steps, air, face_m - short_m, limit_m_s, laid.gravity * median, laid.air)
        squares += max(likely_m_s - nearer_m_s, 0.0) ** 2
    return likely_m_s - math.sqrt(squares)


@called
def _exit_m_s(
    steps: np.ndarray, body_air: np.ndarray, face_m: float, speed_m_s: float, slowing: float, air: float
) -> float:
    """The speed at the start of the steps that gives this speed at the face, by rolling backwards."""
    energy = speed_m_s**2 / 2
    for j in range(len(steps) - 1, -1, -1):
        length_m = min(steps[j].to_m, face_m) - steps[j].from_m
        if length_m > 0:
            energy = max(advance(steps[j], -length_m, energy, slowing, air, body_air)[0], 0.0)
    return math.sqrt(2 * energy)


@called
def _face_m(world: World, track: int, loose: int, score: float) -> float:
    """Where the rear of the queue will be, if those that move roll worse than the median by a score."""
    face_m = tail_m(world.bodies[held_on(world, track)])
    for k in range(loose):
        body = world.bodies[world.queue[k]]
        rest_m = body.front_m if body.path == NONE else _rest_m(world, body, face_m, score)
        face_m = rest_m - body.length_m
    return face_m


@inlined
def _rest_m(world: World, body: Record, face_m: float, score: float) -> float:
    """Where a moving body should stop, if not at the face."""
    from_m, speed_m_s = where_now(world, body)
    exit_m = world.tracks[body.track].brake_to_m[2] + body.wheels_m
    if from_m < exit_m:
        from_m, speed_m_s = exit_m, min(speed_m_s, world.states[body.first].command_m_s[2])
    if from_m >= face_m:
        return face_m
    laid = lay(world, world.means, body, from_m, face_m)
    energy, slowing = speed_m_s**2 / 2, laid.gravity * _resistance_n_kn(world, body, score)
    for j in range(laid.steps):
        step = world.steps[j]
        length_m = step.to_m - step.from_m
        after = advance(step, length_m, energy, slowing, laid.air, world.body_air)[0]
        if after <= 0:
            return min(step.from_m + length_m * energy / max(energy - after, 1e-300), face_m)
        energy = after
    return face_m


@called
def _resistance_n_kn(world: World, body: Record, score: float) -> float:
    """A quantile of what is known of the body's basic resistance, by its normal score."""
    mass_t = mean = variance = third = 0.0  # the last three are cumulants, of mass times resistance
    place, error = body.last, world.rules.reading_sd
    while place != NONE:
        cut = world.cuts[place]
        prior, prior_variance = cut.resistance_n_kn, cut.resistance_sd**2
        mass_t, mean = mass_t + cut.mass_t, mean + cut.mass_t * prior
        if prior_variance > 0:
            trust = prior_variance / (prior_variance + error**2)  # in a reading, by the two precisions
            if trust > 0:
                reading = _true_n_kn(world.luck, cut) + error * world.luck[cut.shared_luck + READING_LUCK]
                mean += cut.mass_t * trust * (reading - prior)
            variance += cut.mass_t**2 * (1 - trust) * prior_variance
            third += (cut.mass_t * (1 - trust)) ** 3 * 2 * prior_variance**2 / prior
        place = world.states[place].coupled_to
    if third > 1e-9:  # Wilson and Hilferty's quantile of a gamma law with this skew
        sixth = third / variance**1.5 / 6
        score = ((1 - sixth**2 + score * sixth) ** 3 - 1) / (3 * sixth)
    return max(mean + score * math.sqrt(variance), 0.0) / mass_t


@inlined
def _true_n_kn(luck: np.ndarray, cut: Record) -> float:
    mass_t = resisted = 0.0
    for wagon in range(cut.luck, cut.luck + cut.wagons):
        mass_t, resisted = mass_t + luck[wagon], resisted + luck[wagon] * luck[wagon + cut.wagons]
    return resisted / mass_t
