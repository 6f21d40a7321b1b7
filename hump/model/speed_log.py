"""A yard's log of measured speeds: one row for each cut."""

from typing import NamedTuple

from hump.model.cut import Consist, Wagon
from hump.model.scenario import Weather
from hump.model.value import Within
from hump.text import Text

MAX_LOG_ROWS = 25_000
MAX_LOG_POINTS = 20
MIN_CUTS = 20  # for a log, and for any one figure
MOST_SET_ASIDE = 1 / 3  # of a log's rows; with more, the fault is not in the rows
SPEED_ERROR, USUAL_SPEED_ERROR_M_S = Within(0, 0.5, "m_s"), 0.05
KM_H_PER_M_S = 3.6


class Reading(NamedTuple):
    at_m: float  # of the leading axle
    speed_m_s: float  # 0 once the cut has stopped
    column: str  # such as `exit_2`


class LoggedCut(NamedTuple):
    """A cut of like wagons, whose mass is known."""

    row: int  # as a spreadsheet shows it
    track: int
    wagon: Wagon
    wagons: int
    weather: Weather
    readings: tuple[Reading, ...]  # in rolling order
    commands_m_s: tuple[float, ...]  # by position: infinite for `free`, 0 for `full`, NaN if not logged

    @property
    def consist(self) -> Consist:
        return (self.wagon,) * self.wagons


class SetAside(NamedTuple):
    row: int
    reason: Text


class LogSummary(NamedTuple):
    """All that a result keeps of a log."""

    name: str
    rows: int
    digest: str  # of its cuts, however the file was saved
    is_generated: bool  # its title says so
    weather: Weather  # where its rows give none
    set_aside: tuple[SetAside, ...]  # rows that cannot be read, or cannot be true
    notes: tuple[Text, ...]  # what was passed over or taken for granted


class SpeedLog(NamedTuple):
    cuts: tuple[LoggedCut, ...]
    points_m: tuple[float, ...]  # of its `speed_at` columns
    summary: LogSummary
