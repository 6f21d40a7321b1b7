"""The result of `check_design`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hump.design.checked import CheckedHump
from hump.design.checks import Check
from hump.design.report import tables
from hump.design.report.working import working_tables
from hump.model import Hump
from hump.model.naming import fitted_notes
from hump.model.tracks import write_tracks
from hump.modes.region import find_region
from hump.modes.verdict import limit_name
from hump.results import Result, Table
from hump.rolling.series import Series
from hump.rolling.statistics import Probability
from hump.text import Text
from hump.trains.intervals import route_elements


@dataclass(frozen=True)
class DesignCheck(CheckedHump, Result):
    """What `check_design` found. Its tables hold the working, line by line.

    Attributes
    ----------
    checks : list
        Every check on every track: `name`, `track`, `holds`, `value`, `limit`, and the `risk` that real
        wagons fail it.
    worst : dict
        By name, each check on the track where it has least to spare.
    holds : bool
        Whether every check holds.
    hard_track, easy_track : int
        Where the very bad runner loses most, and least.
    height_m, required_height_m : float
        The crest above the hard track's design point, and the least height that would do, in m.
    design_margin_s : float
        The smallest interval less the time required, in s. NaN if the good runner has no admissible mode.
    highest_speed_m_s : float
        The highest humping speed that keeps the margin, in m/s. NaN if there is none.

    Examples
    --------
    >>> checked = hump.check_design(hump.example_hump("branched"))
    >>> checked.hard_track, checked.easy_track
    (11, 3)
    >>> checked.table("height")["quantity"][0]
    'Distance to the design point'
    """

    def inputs(self) -> dict[str, Any]:
        return {"hump": self.hump, "track": self.track, **self.settings.to_dict()}

    def findings(self) -> dict[str, Any]:
        hard, speeds_m_s = self.hard_track, (self.hump.humping_speed_m_s, self.highest_speed_m_s)
        own, highest = (self.capacity(speed_m_s).wagons_per_day for speed_m_s in speeds_m_s)
        return {
            "holds": self.holds,
            "checks": self.checks,
            "losses": [self._losses(track) for track in self.routes],
            "hard_track": hard,
            "easy_track": self.easy_track,
            "height_m": self.height_m,
            "required_height_m": self.required_height_m,
            "textbook_height_m": self.textbook_height_m(hard),
            "design_margin_s": self.design_margin_s,
            "tightest_track": self.tightest_track,
            "highest_humping_speed_m_s": self.highest_speed_m_s,
            "wagons_per_day": own,
            "wagons_per_day_at_highest_speed": highest,
            "falling_short": self.routes[hard].checks["height"].risk,
            "non_separation": self._riskiest("margin").risk if "margin" in self.worst else None,
            "warnings": self.warnings,
        }

    def _losses(self, track: int) -> dict[str, float]:
        energy = self.routes[track].energy
        by_cause = {f"{cause}_m": lost_m for cause, lost_m in energy.totals_m.items()}
        places = {"design_point_m": energy.at_m[-1], "stop_m": energy.stop_m}
        return {"track": track, **by_cause, "total_m": energy.lost_m[-1], **places}

    def _riskiest(self, name: str) -> Check:
        """A check on the track where real wagons fail it most often."""
        own = [check for check in self.checks if check.name == name]
        return max(own, key=lambda check: (check.risk.value if check.risk else 0, -check.spare))

    def tables(self) -> list[Table]:
        return [
            tables.checks_table(self),
            tables.routes_table(self),
            tables.intervals_table(self),
            *working_tables(self),
            tables.settings_table(self.settings),
        ]

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        return {"every-check": lambda: tables.every_check_table(self)}

    def notes(self) -> list[Text]:
        return [
            self.verdict,
            self._height_note(),
            *self._margin_notes(),
            *self.warnings,
            Text("design.no_norm"),
        ]

    @property
    def verdict(self) -> Text:
        failed = [self._failure(name) for name, check in self.worst.items() if not check.holds]
        if not failed:
            return Text("design.all_hold", count=len(self.worst))
        return Text("design.some_fail", failed=len(failed), count=len(self.worst), checks=failed)

    def _failure(self, name: str) -> Text:
        tracks, check = self.failing(name), tables.check_name(name)
        if len(tracks) == self.hump.tracks:
            return Text("design.fails_everywhere", check=check)
        key = "design.fails_on_one" if len(tracks) == 1 else "design.fails_on"
        return Text(key, check=check, tracks=write_tracks(tracks))

    def _height_note(self) -> Text:
        hard, given = self.hard_track, {"height": self.height_m, "required": self.required_height_m}
        alike = self.hard_track == self.easy_track
        return Text(
            "design.height_note" if math.isfinite(self.required_height_m) else "design.no_height_note",
            routes=Text(
                "design.routes_alike" if alike else "design.routes_differ", hard=hard, easy=self.easy_track
            ),
            textbook=self.textbook_height_m(hard),
            share=percent(self.routes[hard].checks["height"].risk),
            **given,
        )

    def _margin_notes(self) -> list[Text]:
        if "margin" not in self.worst:
            return [Text("design.nothing_to_separate")]
        notes, track, riskiest = [], self.tightest_track, self._riskiest("margin")
        if math.isfinite(self.design_margin_s):
            pair, place = self.margin.tightest
            where = {"pair": Text(f"design.pair_{pair + 1}"), "track": track}
            element = route_elements(self.hump.route(track))[place].name
            notes.append(Text("design.margin_note", margin=self.design_margin_s, element=element, **where))
        key = "design.risk_note" if len(self.yard.tracks) > 1 else "design.alike_risk_note"
        notes.append(Text(key, share=percent(riskiest.risk), track=riskiest.track))
        own, speed_m_s = self.hump.humping_speed_m_s, self.highest_speed_m_s
        unbounded = speed_m_s == Hump.limits("humping_speed_m_s").high
        key = "no_speed" if math.isnan(speed_m_s) else "any_speed" if unbounded else "speed"
        values = {
            "own": own,
            "wagons": self.capacity(own).wagons_per_day,
            "least": self.settings.least_margin_s,
        }
        most = self.capacity(speed_m_s).wagons_per_day
        return [*notes, Text(f"design.{key}_note", speed=speed_m_s, most=most, **values)]

    @property
    def warnings(self) -> list[Text]:
        found = []
        if stopping := [track for track, own in self.routes.items() if math.isfinite(own.energy.stop_m)]:
            stop_m = min(self.routes[track].energy.stop_m for track in stopping)
            found.append(Text("design.stops_short", tracks=write_tracks(stopping), at=stop_m))
        if without := [track for track, own in self.routes.items() if not own.margin.has_mode]:
            route = self.hump.route(without[0])
            region = find_region(Series(route, self.yard.very_good.consist, self.yard.adverse, 1, 0).nominal)
            limits = [limit_name(route, limit) for limit in region.conflict()]
            found.append(Text("design.no_mode", tracks=write_tracks(without), limits=limits))
        return found + fitted_notes(self.hump)

    @property
    def methods(self) -> Text:
        """For a bundle's README."""
        return Text("design.methods", replicas=self.settings.replicas)


def percent(share: Probability | None) -> Text:
    assert share
    return Text("design.percent", **{key: 100 * part for key, part in share._asdict().items()})
