"""Where a cut is at any moment of a replayed humping."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_TOW_S = 60.0  # how long a move by the engine is drawn; no result depends on it
_LEAST_TOW_M = 0.01


class Motion(NamedTuple):
    """A cut's leading coupler, from the crest to its last move.

    Acceleration is constant between points. An impact gives two points at one time, and a move by the engine
    has no speed at either end.
    """

    time_s: np.ndarray
    at_m: np.ndarray
    speed_m_s: np.ndarray

    def place_m(self, time_s: ArrayLike) -> np.ndarray:
        """At any times; before the first point and after the last it stands still."""
        time_s = np.clip(time_s, self.time_s[0], self.time_s[-1])
        start = np.clip(np.searchsorted(self.time_s, time_s, "right") - 1, 0, len(self.time_s) - 2)
        (from_s, from_m, from_m_s), (to_s, to_m, to_m_s) = (
            [part[at] for part in self] for at in (start, start + 1)
        )
        with np.errstate(invalid="ignore", divide="ignore"):
            done = np.nan_to_num((time_s - from_s) / (to_s - from_s), nan=1.0)
            lag = np.nan_to_num((to_m_s - from_m_s) / (to_m_s + from_m_s))
        return from_m + (to_m - from_m) * done * (1 - lag * (1 - done))

    def passing(self, at_m: float) -> tuple[float, float]:
        """The time and speed at a place, or at its last point if it never gets there."""
        after = int(np.searchsorted(self.at_m, min(at_m, self.at_m[-1])))
        if not after:
            return float(self.time_s[0]), float(self.speed_m_s[0])
        (from_s, to_s), (from_m, to_m), (from_m_s, to_m_s) = (part[after - 1 : after + 1] for part in self)
        done = min((at_m - from_m) / (to_m - from_m), 1)
        speed_m_s = float(np.sqrt((1 - done) * from_m_s**2 + done * to_m_s**2))
        lag = (from_m_s + to_m_s) / (from_m_s + speed_m_s) if from_m_s + speed_m_s else 1
        return float(from_s + (to_s - from_s) * done * lag), speed_m_s

    def tows(self) -> np.ndarray:
        """The points from which the engine moves it. The kernel does that in no time."""
        return np.flatnonzero((np.diff(self.time_s) == 0) & (np.diff(self.at_m) > _LEAST_TOW_M))

    def until_towed(self) -> "Motion":
        end = min(self.tows() + 1, default=None)
        return Motion(*(part[:end] for part in self))


def motions(points: Sequence[np.ndarray], tracks: np.ndarray) -> list[Motion]:
    """From each cut's points as the kernel wrote them. Cuts that the engine moves together start together."""
    written = [Motion(own["time_s"], own["at_m"], own["speed_m_s"]) for own in points]
    starts_s: dict[tuple[int, float], float] = {}
    for motion, track in zip(written, tracks, strict=True):
        for end_s in motion.time_s[motion.tows()]:
            first = np.searchsorted(motion.time_s, end_s)
            still_s = end_s if motion.speed_m_s[first] else motion.time_s[first - 1]
            starts_s[track, end_s] = max(starts_s.get((track, end_s), end_s - _TOW_S), still_s)
    drawn = []
    for motion, track in zip(written, tracks, strict=True):
        time_s = motion.time_s.copy()
        for end_s in motion.time_s[motion.tows()]:
            first = np.searchsorted(motion.time_s, end_s)
            after = np.searchsorted(motion.time_s, end_s, "right")
            time_s[first:after][motion.at_m[first:after] < motion.at_m[first] + _LEAST_TOW_M] = starts_s[
                track, end_s
            ]
        drawn.append(Motion(time_s, motion.at_m.copy(), motion.speed_m_s.copy()))
    return drawn
