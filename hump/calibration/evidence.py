"""What each cut's readings say about its resistance.

A *stretch* is a run of readings with no braking between them. From its first reading the kernel predicts the
energy v²/2 at the others. Measured less predicted, the *residual*, is nearly linear in the cut's basic
resistance w and in the factor f on switches and curves:

    residual = terms · (1, −w, −f, −w f)

The residuals of a cut scatter together: they share the error of a first reading, and the luck of the air and
of each wagon on each switch and curve. Here they are *whitened* into independent ones of variance 1.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hump.calibration.courses import Courses, CutCourse
from hump.model import Assumptions
from hump.model.speed_log import LoggedCut, Reading
from hump.model.tables import CATEGORIES
from hump.work import Progress

_SHORTEST_STRETCH_M = 5.0
_SOLVER_ERROR = 0.01  # J/kg; it keeps readings without any error from contradicting each other
# The replicas that give the slopes: each differs from the first by one step. Those of luck follow.
_BASE, _RESISTANCE, _FACTOR, _BOTH, _START, _LUCK = range(6)
_RESISTANCE_STEP_N_KN, _FACTOR_STEP, _ENERGY_STEP = 0.2, 0.1, 0.2


class Evidence(NamedTuple):
    """Arrays by cut."""

    category: np.ndarray  # its place in CATEGORIES
    wagons: np.ndarray
    residuals: np.ndarray  # how many there are while it moves
    squares: np.ndarray  # [cut, 4, 4]: the sum of their squares, as products of their terms
    stopped: np.ndarray
    stop: np.ndarray  # [cut, 4]: the terms of the residual that a reading of 0 bounds from above
    # The end of its longest stretch, on which the fit is checked:
    end_speed_m_s: np.ndarray
    end: np.ndarray  # [cut, 4]: the terms of that residual alone, ...
    end_sd: np.ndarray  # ... which was divided by this, in J/kg

    def of(self, cuts: np.ndarray) -> "Evidence":
        return Evidence(*(part[cuts] for part in self))


class Guess(NamedTuple):
    """Where a cut's motion is made linear."""

    resistance_n_kn: float
    bend_factor: float
    reading_errors: np.ndarray | float = 0.0  # J/kg


def stretches(cut: LoggedCut, course: CutCourse) -> list[list[Reading]]:
    """A position that was commanded `free` does not part them. The last may end with the first 0."""
    braked_m = [span for number, span in course.braking_m.items() if cut.commands_m_s[number - 1] != math.inf]
    readings = course.rolling(cut)
    runs = [readings[:1]]
    for before, after in pairwise(readings):
        if before.speed_m_s == 0:
            break
        if any(entry_m < after.at_m and before.at_m < exit_m for entry_m, exit_m in braked_m):
            runs.append([])
        runs[-1].append(after)
    return [run for run in runs if run and run[-1].at_m - run[0].at_m >= _SHORTEST_STRETCH_M]


def gather(
    cuts: Sequence[LoggedCut],
    guesses: Sequence[Guess],
    courses: Courses,
    speed_error_m_s: float,
    progress: Progress,
) -> tuple[Evidence, list[np.ndarray]]:
    """Of cuts that have stretches. Also each cut's likeliest reading errors, as terms [reading, 4]."""
    found = []
    for place, (cut, guess) in enumerate(zip(cuts, guesses, strict=True)):
        progress.step(place / len(cuts))
        found.append(_of_cut(cut, guess, courses, speed_error_m_s))
    rows, reading_errors = zip(*found, strict=True)
    return Evidence(*map(np.array, zip(*rows, strict=True))), list(reading_errors)


def _of_cut(cut: LoggedCut, guess: Guess, courses: Courses, error_m_s: float) -> tuple[tuple, np.ndarray]:
    course = courses.of(cut)
    runs = stretches(cut, course)
    readings = [reading for run in runs for reading in run]
    first = np.repeat(np.cumsum([0, *map(len, runs[:-1])]), list(map(len, runs)))  # of each one's stretch
    ends = np.flatnonzero(first != np.arange(len(readings)))
    starts, stopped = first[ends], readings[-1].speed_m_s == 0
    speeds_m_s = np.array([reading.speed_m_s for reading in readings])
    measured = np.where(speeds_m_s > 0, speeds_m_s**2 - error_m_s**2, 0) / 2  # an error adds to a square
    # Slopes taken at the readings themselves would share their errors, and bias the factor.
    likely = np.maximum(measured - guess.reading_errors, 0)
    variance = np.where(speeds_m_s > 0, 2 * likely * error_m_s**2 + error_m_s**4 / 2, 0) + _SOLVER_ERROR**2

    legs_m = [(readings[start].at_m, readings[end].at_m) for start, end in zip(starts, ends, strict=True)]
    # A cut that has stopped is known to stand at every later point of its stretch.
    checked = max(range(len(ends)), key=lambda leg: legs_m[leg][1] - legs_m[leg][0])
    if stopped:
        standing_m = (legs_m[-1][0], courses.last_point_m(cut, legs_m[-1][1]))
        if np.ptp(standing_m) > np.ptp(legs_m[checked]):
            checked, legs_m = len(ends), [*legs_m, standing_m]
    count = len(ends)
    starts, ends = (np.append(part, part[-1])[: len(legs_m)] for part in (starts, ends))

    predicted, carried, luck = _predicted(
        cut, guess, course, courses.hump.assumptions, legs_m, likely[starts]
    )
    of_errors = np.eye(len(readings))[ends] - carried[:, None] * np.eye(len(readings))[starts]
    terms = predicted.copy()
    terms[:, 0] = measured[ends] - carried * (measured - likely)[starts] - predicted[:, 0]
    covariance = of_errors * variance @ of_errors.T + luck @ luck.T
    whiten = np.linalg.inv(np.linalg.cholesky(covariance[:count, :count]))
    white, moving = whiten @ terms[:count], count - stopped
    end_sd = math.sqrt(covariance[checked, checked])
    row = (
        *(list(CATEGORIES).index(cut.wagon.category), cut.wagons),
        *(moving, white[:moving].T @ white[:moving], stopped, white[-1] * stopped),
        *(speeds_m_s[ends[checked]], terms[checked] / end_sd, end_sd),
    )
    return row, (whiten[:moving] @ (of_errors[:count] * variance)).T @ white[:moving]


def _predicted(
    cut: LoggedCut,
    guess: Guess,
    course: CutCourse,
    assumptions: Assumptions,
    legs_m: Sequence[tuple[float, float]],
    start_energy: np.ndarray,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At the end of each leg: the mean energy, as its coefficients of 1, w, f and w f; the share of the
    start's energy that is left; and what one sd of each piece of luck adds, [leg, piece].
    """
    w, f = guess.resistance_n_kn, guess.bend_factor
    bends = course.course.bend[0].size
    draws = course.alike(cut, _LUCK + 2 * (bends + 1), w, f)
    draws.resistance_n_kn[:, [_RESISTANCE, _BOTH]] += _RESISTANCE_STEP_N_KN
    draws.bend[..., [_FACTOR, _BOTH]] += _FACTOR_STEP
    more, less = _LUCK + np.arange(2 * (bends + 1)).reshape(2, -1)
    for replicas, sign in ((more, 1), (less, -1)):
        draws.air[replicas[0]] += sign * assumptions.air_sd
        each = draws.bend.reshape(bends, len(draws.air))
        each[np.arange(bends), replicas[1:]] += sign * f / math.sqrt(assumptions.bend_erlang_order)
    start = np.repeat(start_energy[:, None], len(draws.air), axis=1)
    start[:, _START] += _ENERGY_STEP
    energy = course.roll(cut, draws, legs_m, start, np.zeros((3, len(draws.air))))
    change = energy - energy[:, [_BASE]]
    by_w, by_f = change[:, _RESISTANCE] / _RESISTANCE_STEP_N_KN, change[:, _FACTOR] / _FACTOR_STEP
    together = change[:, _BOTH] - change[:, _RESISTANCE] - change[:, _FACTOR]
    by_both = together / (_RESISTANCE_STEP_N_KN * _FACTOR_STEP)
    # Good and bad luck do not quite cancel.
    mean = energy[:, _BASE] + (change[:, more] + change[:, less]).sum(axis=1) / 2
    constant = mean - by_w * w - by_f * f + by_both * w * f
    coefficients = np.column_stack([constant, by_w - by_both * f, by_f - by_both * w, by_both])
    return coefficients, change[:, _START] / _ENERGY_STEP, (change[:, more] - change[:, less]) / 2
