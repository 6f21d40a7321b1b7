"""The result of `optimise_profile`."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hump.design.optimiser.freedom import Bound, level_points_m, rise_m
from hump.design.optimiser.trial import NEGLIGIBLE, Compared
from hump.design.report import comparison
from hump.design.report.check import DesignCheck
from hump.design.report.tables import check_name, settings_table
from hump.design.settings import CHECKS, SearchSettings
from hump.model import Hump
from hump.model.naming import fitted_notes
from hump.results import Result, Table
from hump.text import LANGUAGES, Label, Language, Text, check_choice


@dataclass(frozen=True)
class OptimisedProfile(Result):
    """What `optimise_profile` found.

    Attributes
    ----------
    hump : Hump or None
        With the best profile: the given one if nothing beats it, and None where no profile passes.
    before, after : DesignCheck
        The checks of the old hump and of the new one. `after` is None where no profile passes.
    conflict : list of str
        The checks and other conditions that could not be met together.
    verdict : str or None
        What the random trains say of non-separations: "better", "worse" or "cannot_tell". None without any.
    earthwork_m : float
        The most that any level moves, in m.

    Examples
    --------
    >>> hump.optimise_profile(hump.example_hump("branched")).conflict
    ['under_positions', 'switching_area']
    >>> found = hump.optimise_profile(pinned_rows=[5], trains=0)
    >>> found.hump.profile[4] == found.before.hump.profile[4]
    True
    """

    before: DesignCheck = field(repr=False)
    after: DesignCheck | None = field(repr=False)
    search: SearchSettings
    conflict: Sequence[str] = ()
    clashes: Sequence[tuple[Bound, Bound]] = field(default=(), repr=False)  # of the bounds on single rows
    trial: Mapping[str, Compared] = field(default_factory=dict, repr=False)

    @property
    def hump(self) -> Hump | None:
        return self.after.hump if self.after else None

    @property
    def is_changed(self) -> bool:
        return self.after is not None and self.after.hump.profile != self.before.hump.profile

    @property
    def verdict(self) -> str | None:
        return self.trial["non_separations"].verdict if self.trial else None

    @property
    def is_good(self) -> bool | None:
        """True where the trains show a gain; False where they show a loss, or the margin fails."""
        if not (self.after and self.after.worst["margin"].holds) or self.verdict == "worse":
            return False
        return self.verdict == "better" or None

    def heading(self) -> Label:
        return self.before.heading()

    @cached_property
    def _rises_m(self) -> tuple[float, float]:
        """Of the crest, and the largest either way."""
        if not self.hump:
            return math.nan, math.nan
        pairs = [(self.before.hump.route(track), self.hump.route(track)) for track in self.before.yard.tracks]
        largest_m = max(np.abs(rise_m(old, new, level_points_m(old))).max() for old, new in pairs)
        return float(rise_m(*pairs[0], np.zeros(1))[0]), float(largest_m)

    @property
    def earthwork_m(self) -> float:
        return self._rises_m[1]

    def inputs(self) -> dict[str, Any]:
        return {"hump": self.before.hump, **self.before.settings.to_dict(), **self.search.to_dict()}

    def findings(self) -> dict[str, Any]:
        judged = {
            name: {
                "before": one.before.mean(),
                "after": one.after.mean(),
                "change": one.change,
                "verdict": one.verdict,
            }
            for name, one in self.trial.items()
        }
        return {
            "hump": self.hump,
            "changed": self.is_changed,
            "conflict": self.conflict,
            "crest_rise_m": self._rises_m[0],
            "earthwork_m": self.earthwork_m,
            "verdict": self.verdict,
            "trial": judged or None,
            "warnings": self.warnings,
        }

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        check_choice(lang, LANGUAGES, "lang")
        checks = {"before": self.before.to_dict(lang), "after": self.after and self.after.to_dict(lang)}
        return checks | super().to_dict(lang)

    def tables(self) -> list[Table]:
        if not self.after:
            return [self.before.tables()[0], settings_table(self.before.settings)]
        judged = [comparison.trial_table(self.trial, self.search)] if self.trial else []
        return [
            comparison.profile_table(self.before, self.after, self.search),
            *judged,
            comparison.checks_table(self.before, self.after, self.search),
            settings_table(self.before.settings),
        ]

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        return {"trains": lambda: comparison.trains_table(self.trial)} if self.trial else {}

    def notes(self) -> list[Text]:
        return [*self._outcome(), *self._judgement(), *self.warnings, Text("design.no_norm")]

    def _outcome(self) -> list[Text]:
        if not self.after:
            key = "optimise.impossible" if self.clashes else "optimise.none_found"
            said = Text(key, causes=[cause_name(cause) for cause in self.conflict])
            return [said, *map(self._clash_note, self.clashes), Text("optimise.ways_out")]
        old, new = (comparison.margin_label(one) for one in (self.before, self.after))
        if not self.is_changed:
            return [Text("optimise.kept", margin=old)]
        rise, failed = self._rises_m[0], self.before.failing_of(self.search.binding)
        crest = Text("optimise.crest_rises" if rise > 0 else "optimise.crest_sinks", by=abs(rise))
        notes = [Text("optimise.found", old=old, new=new, crest=crest, earthwork=self.earthwork_m)]
        if math.isfinite(self.before.highest_speed_m_s + self.after.highest_speed_m_s):
            notes.append(
                Text("optimise.speeds", old=self.before.highest_speed_m_s, new=self.after.highest_speed_m_s)
            )
        return notes + ([Text("optimise.mended", checks=list(map(cause_name, failed)))] if failed else [])

    def _clash_note(self, clash: tuple[Bound, Bound]) -> Text:
        (low, high), row = clash, self.before.hump.profile[clash[0].place]
        causes = {"first": cause_name(low.cause), "second": cause_name(high.cause)}
        return Text("optimise.clash", row=low.place + 1, at=row.from_m, low=low.low, high=high.high, **causes)

    def _judgement(self) -> list[Text]:
        if not self.trial:
            return [Text("optimise.not_judged")] if self.is_changed else []
        own, trains = self.trial["non_separations"], self._trains
        if own.is_negligible:
            return [Text("optimise.hardly_any", most=NEGLIGIBLE, **trains), *self._faster_trial()]
        if math.isnan(own.change.low):
            return [Text("optimise.no_difference", **trains)]
        means = {"old": own.before.mean(), "new": own.after.mean()}
        evidence = Text("optimise.evidence", low=own.change.low, high=own.change.high, **means, **trains)
        return [Text(f"optimise.{own.verdict}_note", evidence=evidence)]

    @property
    def _trains(self) -> dict[str, float]:
        speed_m_s = self.search.trial_speed_m_s or self.before.hump.humping_speed_m_s
        return {"trains": self.search.trains, "cuts": self.search.cuts, "speed": speed_m_s}

    def _faster_trial(self) -> list[Text]:
        """Where only the new profile keeps the margin."""
        speed_m_s = self.after.highest_speed_m_s if self.after else math.nan
        is_new = speed_m_s > max(self._trains["speed"], self.before.highest_speed_m_s)
        return [Text("optimise.try_faster", speed=speed_m_s)] if is_new else []

    @property
    def warnings(self) -> list[Text]:
        if not self.after:
            return self.before.warnings
        found = []
        if self.after.margin.rank_s < self.before.margin.rank_s:
            found.append(Text("optimise.margin_fell"))
        for name, (old, new) in self.trial.items():
            if name != "non_separations" and self.trial[name].verdict == "worse":
                measure = Text(f"optimise.{name}")
                found.append(Text("optimise.also_worse", measure=measure, old=old.mean(), new=new.mean()))
        if failed := [name for name, check in self.after.worst.items() if not check.holds]:
            found.append(Text("optimise.still_fail", checks=list(map(check_name, failed))))
        return found + fitted_notes(self.before.hump)

    @property
    def methods(self) -> Text:
        """For a bundle's README."""
        return Text("optimise.methods", check=self.before.methods)


def cause_name(cause: str) -> Text:
    return check_name(cause) if cause in CHECKS else Text(f"optimise.cause_{cause}")
