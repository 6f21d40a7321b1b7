"""A fit as a result, and the hump that has its figures."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hump.calibration import notes, tables
from hump.calibration.check import BAND, Check
from hump.calibration.estimate import Estimate
from hump.calibration.fitted import FittedLog
from hump.model import Hump
from hump.model.laws import MAX_SOURCE_LETTERS
from hump.model.naming import honestly_named
from hump.results import Result, Table
from hump.text import Language, Text, quoted, say

_DECIMALS = 3  # in a hump file


@dataclass(frozen=True)
class Calibration(FittedLog, Result):
    """Resistance laws and exit errors, fitted to a log. Its tables are "laws", "others" and "check".

    A figure has a `value`, and the `low` and `high` ends of its 95 % interval. Where the log cannot tell it,
    the ends are NaN and the value is the one that the hump had.

    Attributes
    ----------
    laws
        For each weight category, its `cuts` in the fit, and the `mean_n_kn` and `sd_n_kn` of its law.
    bend_factor
        The factor on the resistance of switches and curves.
    exit_error_m_s
        The sd of the exit speed about the command in m/s, for positions 1 to 3. None where no route has one.
    rows_set_aside
        The `row` and the `reason` for each that cannot be true.
    is_gamma
        False if the log shows that resistance follows another law, and None if it has too few cuts to tell.
    warnings
        What casts doubt on the fit.
    fitted_hump
        The hump with the fitted figures, in format 2.

    Examples
    --------
    >>> [law.category for law in hump.calibrate().laws if law.mean_n_kn.low > 2]
    ['L']
    """

    @property
    def warnings(self) -> list[Text]:
        return list(notes.warnings(self))

    @property
    def fitted_hump(self) -> Hump:
        return self.applied_to(self.hump)

    def applied_to(self, hump: Hump, lang: Language = "en") -> Hump:
        """Any hump with these figures in place of its own. `lang` is that of the note on their source."""
        if not self.fitted_count:
            return hump

        def told(**figures: Estimate | None) -> dict[str, float]:
            return {key: round(one.value, _DECIMALS) for key, one in figures.items() if one and one.is_fitted}

        own = hump.fitted
        new: dict[str, object] = {
            law.category: own.law(law.category).replace(**told(mean_n_kn=law.mean_n_kn, sd_n_kn=law.sd_n_kn))
            for law in self.laws
        }
        # An earlier record must not overwrite an error that was edited since.
        new |= {
            f"exit_error_{row.position}": None
            for row in hump.retarders
            if row.position and not own.is_error_of(row)
        }
        errors = {f"exit_error_{number}": error for number, error in enumerate(self.exit_error_m_s, 1)}
        fitted = hump.with_fitted(own.replace(**new | told(bend_factor=self.bend_factor, **errors)))
        source = say(Text("calibration.source", log=notes.log_title(self.log), rows=self.log.rows), lang)
        earlier_remain = len(fitted.fitted_figures) > self.fitted_count
        if earlier_remain and own.source and not own.source.startswith(source):
            source = f"{source}; {own.source}"
        return honestly_named(
            fitted.replace(fitted=fitted.fitted.replace(source=quoted(source, MAX_SOURCE_LETTERS - 1)))
        )

    @property
    def methods(self) -> Text:
        return Text("calibration.methods", error=self.speed_error_m_s)

    def inputs(self) -> dict[str, Any]:
        log = self.log
        return {
            "hump": self.hump.to_dict(),
            "log": {"name": log.name, "rows": log.rows, "generated": log.is_generated, "digest": log.digest},
            "speed_error_m_s": self.speed_error_m_s,
            "weather": log.weather.to_dict(),
            "seed": self.seed,
        }

    def findings(self) -> dict[str, Any]:
        check, shape = self.resistance.check, self.resistance.shape
        return {
            "laws": self.laws,
            "bend_factor": self.bend_factor,
            "exit_error_m_s": self.exit_error_m_s,
            "rows_set_aside": self.rows_set_aside,
            "stopped_cuts": self.resistance.stopped,
            "check": check and _check_findings(check),
            "gamma": {"holds": shape.is_gamma, "p_value": shape.p_value, "failing": shape.categories},
            "warnings": self.warnings,
        }

    def tables(self) -> list[Table]:
        check = self.resistance.check
        return [tables.laws(self), tables.others(self), *([tables.checked(check)] if check else [])]

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        found = {"set_aside": lambda: tables.set_aside(self.rows_set_aside)}
        if check := self.resistance.check:
            found["predictions"] = lambda: tables.predictions(check)
        return found

    def notes(self) -> list[Text]:
        return [*notes.verdict(self), *self.warnings, *notes.remarks(self)]


def _check_findings(check: Check) -> dict[str, Any]:
    return {"cuts": len(check.rows), "band": BAND} | {
        when: {"share_inside": predicted.share_inside, "rms_error_m_s": check.error_m_s(predicted)}
        for when, predicted in (("before", check.before), ("after", check.after))
    }
