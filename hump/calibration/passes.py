"""The fit of the laws, in passes: each makes the cuts' motion linear about the last one's answer."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from hump.calibration.check import Check, Shape, kept_out, predict, shape_test
from hump.calibration.courses import Courses
from hump.calibration.estimate import Fit, fit
from hump.calibration.evidence import Evidence, Guess, gather
from hump.calibration.likelihood import FACTOR, MEANS, parameters_of, posterior
from hump.calibration.screening import Screened, scatter_ratio, screen
from hump.model.speed_log import KM_H_PER_M_S, MOST_SET_ASIDE, LoggedCut, SetAside
from hump.model.tables import CATEGORIES
from hump.text import InputError, Text
from hump.work import Progress

_PASSES = ((0, 0.35), (0.4, 0.75), (0.76, 0.8), (0.81, 0.84))  # their shares of the progress; two are usual
_SETTLED_FACTOR = 0.1  # a pass that moves the factor by less was linear about the right place
_USUAL_N_KN = (0.0, 8.0)  # the median of a real yard's cuts lies well within this
_SAMPLE = 200  # cuts


class ResistanceFit(NamedTuple):
    fit: Fit
    cuts: list[int]  # by category
    stopped: int = 0
    set_aside: tuple[SetAside, ...] = ()
    check: Check | None = None
    shape: Shape = Shape(np.nan)
    scatter_ratio: float = 1.0


def fit_resistance(
    cuts: Sequence[LoggedCut], courses: Courses, speed_error_m_s: float, seed: int, progress: Progress
) -> ResistanceFit:
    """To cuts that have stretches."""
    own = parameters_of(courses.hump)
    found = Fit(own, np.zeros(len(own), bool), np.full(len(own), np.nan))
    if not cuts:
        return ResistanceFit(found, [0] * len(CATEGORIES))
    guesses, passes = _first_guesses(cuts, own), []
    for number, (start, end) in enumerate(_PASSES):
        progress.step(start, Text("calibration.rolling"))
        evidence, errors = gather(cuts, guesses, courses, speed_error_m_s, progress.part(start, end))
        passes.append(evidence)
        screened = screen(evidence)
        if not number and not _is_plausible(screened):
            raise InputError(_why_implausible(cuts, courses, speed_error_m_s, screened))
        progress.step(end, Text("calibration.fitting"))
        sound = screened.fault == ""
        found = fit(evidence.of(sound), own, found.parameters, progress)
        if number and abs(found.parameters[FACTOR] - guesses[0].bend_factor) < _SETTLED_FACTOR:
            break
        guesses = _better_guesses(evidence, errors, found.parameters)
    progress.step(0.85, Text("calibration.checking"))
    evidence, rows = evidence.of(sound), np.array([cut.row for cut in compress(cuts, sound)])
    after = kept_out(evidence, found, seed, progress.part(0.85, 1))
    return ResistanceFit(
        found,
        np.bincount(evidence.category, minlength=len(CATEGORIES)).tolist(),
        int(evidence.stopped.sum()),
        _set_aside(cuts, screened),
        Check(rows, evidence.end_speed_m_s, predict(passes[0].of(sound), own), after),
        shape_test(evidence, found),
        scatter_ratio(evidence, found.parameters[FACTOR]),
    )


def _first_guesses(cuts: Sequence[LoggedCut], parameters: np.ndarray) -> list[Guess]:
    means_n_kn = dict(zip(CATEGORIES, np.exp(parameters[MEANS]), strict=True))
    return [Guess(means_n_kn[cut.wagon.category], parameters[FACTOR]) for cut in cuts]


def _better_guesses(evidence: Evidence, errors: Sequence[np.ndarray], parameters: np.ndarray) -> list[Guess]:
    given, f = posterior(evidence, parameters), parameters[FACTOR]
    resistances_n_kn = given.mean(given.resistance_n_kn)
    return [
        Guess(w, f, terms @ [1, -w, -f, -w * f]) for w, terms in zip(resistances_n_kn, errors, strict=True)
    ]


def _set_aside(cuts: Sequence[LoggedCut], screened: Screened) -> tuple[SetAside, ...]:
    return tuple(
        SetAside(cut.row, Text("files.in_row", row=cut.row, reason=Text(f"calibration.{fault}")))
        for cut, fault in zip(cuts, screened.fault, strict=True)
        if fault
    )


def _is_plausible(screened: Screened) -> bool:
    usual = _USUAL_N_KN[0] <= np.median(screened.resistance_n_kn) <= _USUAL_N_KN[1]
    return bool(usual and np.mean(screened.fault != "") <= MOST_SET_ASIDE)


def _why_implausible(
    cuts: Sequence[LoggedCut], courses: Courses, error_m_s: float, screened: Screened
) -> Text:
    """Slow cuts in km/h pass for fast ones in m/s, until their motion is worked out."""
    slowed = [
        cut._replace(
            readings=tuple(one._replace(speed_m_s=one.speed_m_s / KM_H_PER_M_S) for one in cut.readings)
        )
        for cut in cuts[:_SAMPLE]
    ]
    guesses = _first_guesses(slowed, parameters_of(courses.hump))
    if _is_plausible(screen(gather(slowed, guesses, courses, error_m_s, Progress())[0])):
        return Text("calibration.km_h")
    count, median = int(np.sum(screened.fault != "")), float(np.median(screened.resistance_n_kn))
    return Text("calibration.other_hump", count=count, rows=len(cuts), resistance=median)
