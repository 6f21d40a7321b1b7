"""What the check of a hump found, without any words."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from hump.design.checks import Check, CheckedRoute, worst_of
from hump.design.energy import Energy, to_design_point
from hump.design.margin import Margin
from hump.design.settings import MINUTES_A_DAY, DesignSettings
from hump.design.yard import Yard
from hump.model import Hump


class Capacity(NamedTuple):
    humping_min: float
    cycle_min: float
    wagons_per_day: float


@dataclass(frozen=True)
class CheckedHump:
    yard: Yard = field(repr=False)
    routes: dict[int, CheckedRoute] = field(repr=False)  # by track; like tracks share one
    highest_speed_m_s: float  # NaN if no speed keeps the margin
    track: int | None = None  # whose working is shown; None leaves each step its own worst track

    @property
    def hump(self) -> Hump:
        return self.yard.hump

    @property
    def settings(self) -> DesignSettings:
        return self.yard.settings

    @cached_property
    def checks(self) -> list[Check]:
        """Every check on every track."""
        return [
            check._replace(track=track) for track, own in self.routes.items() for check in own.checks.values()
        ]

    @cached_property
    def worst(self) -> dict[str, Check]:
        """Each check on the track where it has least to spare."""
        return worst_of(self.checks)

    def failing(self, name: str) -> list[int]:
        """The tracks on which a check fails."""
        return [check.track for check in self.checks if check.name == name and not check.holds]

    def failing_of(self, names: Sequence[str]) -> list[str]:
        """Those of some checks that fail, and "mode" if the good runner has no admissible one."""
        failed = [name for name, check in self.worst.items() if name in names and not check.holds]
        return failed if all(own.margin.has_mode for own in self.routes.values()) else [*failed, "mode"]

    @property
    def holds(self) -> bool:
        return all(check.holds for check in self.worst.values())

    @property
    def hard_track(self) -> int:
        return max(self.routes, key=self._lost_m)

    @property
    def easy_track(self) -> int:
        return min(self.routes, key=self._lost_m)

    def _lost_m(self, track: int) -> float:
        return round(float(self.routes[track].energy.lost_m[-1]), 5)

    @property
    def tightest_track(self) -> int:
        return min(self.routes, key=lambda track: self.routes[track].margin.rank_s)

    @property
    def shown_tracks(self) -> tuple[int, int, int]:
        """Those of the working and the figures: for the height, the retarders' power and the margin."""
        chosen = self.track
        return chosen or self.hard_track, chosen or self.easy_track, chosen or self.tightest_track

    @property
    def height_m(self) -> float:
        """Of the crest above the hard track's design point."""
        return self.routes[self.hard_track].height_m

    @property
    def required_height_m(self) -> float:
        return self.routes[self.hard_track].required_height_m

    @property
    def margin(self) -> Margin:
        return self.routes[self.tightest_track].margin

    @property
    def design_margin_s(self) -> float:
        """NaN where the good runner has no admissible mode, and −∞ where a runner stops on an element."""
        return self.margin.smallest_s

    def mean_runner(self, track: int) -> Energy:
        """The textbook's: as heavy as the very bad runner, with its category's mean resistance."""
        return to_design_point(self.yard, track, self.yard.very_bad.replace(resistance_n_kn=None))

    def textbook_height_m(self, track: int) -> float:
        runner = self.mean_runner(track)
        snow_m = runner.totals_m["snow"]
        return self.settings.estimate_factor * (float(runner.lost_m[-1]) - snow_m) + snow_m - runner.start_m

    def capacity(self, speed_m_s: float) -> Capacity:
        """With trains of gondolas, and one engine that does everything in turn."""
        given = self.settings
        humping_min = given.train_wagons * self.hump.assumptions.gondola.length_m / (60 * speed_m_s)
        cycle_min = given.approach_min + given.pushing_min + humping_min + given.trimming_min
        wagons = (MINUTES_A_DAY - given.breaks_min) * given.train_wagons / cycle_min
        return Capacity(humping_min, cycle_min, wagons)
