"""What a fit found, without any words."""

from dataclasses import dataclass, field
from typing import NamedTuple

from hump.calibration.estimate import Estimate
from hump.calibration.exit_errors import ExitError
from hump.calibration.likelihood import FACTOR, MEANS, SDS
from hump.calibration.passes import ResistanceFit
from hump.model import Hump
from hump.model.speed_log import LogSummary, SetAside
from hump.model.tables import CATEGORIES, Category


class FittedLaw(NamedTuple):
    category: Category
    cuts: int
    mean_n_kn: Estimate
    sd_n_kn: Estimate


@dataclass(frozen=True)
class FittedLog:
    hump: Hump = field(repr=False)
    log: LogSummary = field(repr=False)
    speed_error_m_s: float
    seed: int
    resistance: ResistanceFit = field(repr=False)
    exits: tuple[ExitError | None, ...] = field(repr=False)

    @property
    def laws(self) -> list[FittedLaw]:
        estimate = self.resistance.fit.estimate
        each = zip(CATEGORIES, self.resistance.cuts, map(estimate, MEANS), map(estimate, SDS), strict=True)
        return [FittedLaw(*law) for law in each]

    @property
    def bend_factor(self) -> Estimate:
        return self.resistance.fit.estimate(FACTOR)

    @property
    def exit_error_m_s(self) -> list[Estimate | None]:
        return [position and position.estimate for position in self.exits]

    @property
    def rows_set_aside(self) -> list[SetAside]:
        return sorted((*self.log.set_aside, *self.resistance.set_aside), key=lambda one: one.row)

    @property
    def is_gamma(self) -> bool | None:
        return self.resistance.shape.is_gamma

    @property
    def fitted_count(self) -> int:
        errors = [error for error in self.exit_error_m_s if error and error.is_fitted]
        return int(self.resistance.fit.told.sum()) + len(errors)
