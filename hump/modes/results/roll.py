"""One series under one mode."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hump.model import Mode
from hump.modes import limits
from hump.modes.advice import Advice, advice
from hump.modes.results.columns import (
    arrival_columns,
    held_text,
    in_files_only,
    per_cent,
    probability_columns,
    spread_columns,
)
from hump.modes.verdict import Verdict, enough_replicas, limit_name, too_short, verdict_word
from hump.results import Column, ScenarioResult, Table
from hump.rolling.series import FREE, FULL, Chunk, Series, series_key
from hump.rolling.statistics import Arriving, NormalFit, Probability, Spread, fit_normal, probability
from hump.text import Text


class Point(NamedTuple):
    at_m: float
    speed_m_s: Spread
    time_s: Spread
    stopped: int  # replicas that count with speed 0, and are left out of the time


class Position(NamedTuple):
    entry_m_s: Spread
    exit_m_s: Spread
    controlled_share: float
    controlled_share_interval: tuple[float, float]

    @property
    def controlled(self) -> Probability:
        return Probability(self.controlled_share, *self.controlled_share_interval)


@dataclass(frozen=True)
class Roll(ScenarioResult):
    """What `roll` gives. A random quantity has a `mean`, an `sd` and a `nominal` value.

    Its tables are "points", "positions", "arrival", "limits" and "replicas".

    Attributes
    ----------
    mode
        The commands, as speeds in m/s.
    points
        At each distance `at_m`: `speed_m_s`, `time_s`, and how many replicas have `stopped`.
    positions
        For each of the three: `entry_m_s`, `exit_m_s` and `controlled_share`. None if it is absent.
    coupling_m_s
        The speed at the aim point, in m/s, with 0 for a replica that stops short.
    window_m
        How far short of the aim point the cut stops, in m, with 0 for a replica that gets there.
    counts, allowed_counts, probabilities
        By limit: the replicas that break it, how many may, and their share with its 95 % interval.
    admissible
        Whether the counts show every limit to hold. None if there are too few replicas.
    verdict
        "admissible", "not_admissible", or "undecided" if the replicas show neither.
    warnings
        What limits the findings.

    Examples
    --------
    >>> result = hump.roll(hump.Scenario(mode=hump.Mode(v1="full", v2="full")))
    >>> result.admissible, len(result.table("replicas"))
    (False, 598)
    """

    mode: Mode
    points: list[Point]
    positions: list[Position | None]
    coupling_m_s: Spread
    arriving: Arriving
    window_m: Spread
    counts: dict[str, int]  # by limit, for those that the route has
    allowed_counts: dict[str, int]
    warnings: list[Text]
    series: Series = field(repr=False, compare=False)
    commands_m_s: np.ndarray = field(repr=False, compare=False)

    @property
    def broken_limits(self) -> list[str]:
        return [limit for limit, count in self.counts.items() if count > self.allowed_counts[limit]]

    @property
    def admissible(self) -> bool | None:
        """Whether the counts show every limit to hold; None if the series is too short. See `verdict`."""
        return not self.broken_limits if self.scenario.replicas >= limits.LEAST_REPLICAS else None

    @property
    def holds(self) -> dict[str, bool | None]:
        """By limit: shown to hold, shown to be broken, or neither."""
        replicas = self.scenario.replicas
        return {
            name: limits.holds(count, replicas, limits.PROBABILITIES[name])
            for name, count in self.counts.items()
        }

    @property
    def verdict(self) -> Verdict:
        """“not_admissible” only where some probability's whole interval lies over its limit."""
        return verdict_word(limits.all_hold(self.holds.values()))

    @property
    def more_replicas(self) -> int | None:
        """How many would probably settle an undecided verdict."""
        shares = {name: self.probabilities[name].value for name, held in self.holds.items() if held is None}
        more = enough_replicas(shares, self.scenario.replicas) if self.verdict == "undecided" else 0
        return more if more > self.scenario.replicas else None

    @property
    def probabilities(self) -> dict[str, Probability]:
        return {limit: probability(count, self.scenario.replicas) for limit, count in self.counts.items()}

    @property
    def histogram_at_m(self) -> float:
        """The scenario's point, or the exit from position 2 or the one that stands for it."""
        position = max(self.series.route.upper_positions, default=3)
        return (
            round(self.series.exit_m[position - 1], 6) if self.scenario.at_m is None else self.scenario.at_m
        )

    @cached_property
    def histograms(self) -> dict[str, NormalFit]:
        rolls = self.series.roll(self.commands_m_s, [self.histogram_at_m])
        return {"speed": fit_normal(rolls.speed_m_s[0, 0]), "time": fit_normal(rolls.time_s[0, 0])}

    def findings(self) -> dict[str, Any]:
        keys: tuple[str, ...] = ("mode", "points", "coupling_m_s", "arriving", "window_m", "warnings")
        keys += ("admissible", "verdict", "more_replicas", "suggested_mode")
        by_limit = ("counts", "allowed_counts", "probabilities")
        positions = [
            one and one._asdict() | {"probabilities": {"controlled": one.controlled}}
            for one in self.positions
        ]
        return (
            {key: getattr(self, key) for key in keys}
            | {"positions": positions}
            | {key: dict.fromkeys(limits.PROBABILITIES) | getattr(self, key) for key in by_limit}
        )

    @property
    def suggested_mode(self) -> Mode | None:
        """A mode that keeps every limit, if this one breaks some and there is any."""
        return self._advice.mode if self.verdict == "not_admissible" else None

    @cached_property
    def _advice(self) -> Advice:
        return advice(series_key(self.scenario), self.scenario.mode)

    @property
    def stopping_short(self) -> int:
        """How many replicas do not reach the aim point."""
        return round((1 - self.arriving.share.value) * self.scenario.replicas)

    def notes(self) -> list[Text]:
        # Even a short series can show a limit broken. Where it cannot, the verdict says that it is short.
        others = [one for one in self.warnings if one not in too_short(self.scenario.replicas)]
        return [self._verdict_in_words(), self._arrival_in_words(), *others]

    def _verdict_in_words(self) -> Text:
        replicas, holds = self.scenario.replicas, self.holds
        nearest_first = sorted(holds, key=lambda limit: -self.counts[limit] / limits.PROBABILITIES[limit])
        held = limits.all_hold(holds.values())
        if held and not any(self.counts.values()):
            return Text("modes.admissible", replicas=replicas)
        if held:
            return Text("modes.admissible_nearest", nearest=self._risk_in_words(nearest_first[0]))
        if held is None and self.admissible is None:
            return too_short(replicas)[0]
        worst, *others = [limit for limit in nearest_first if holds[limit] is held]
        named = self._risk_in_words(worst)
        if others:
            named = Text("modes.and_others", first=named, count=len(others))
        if held is False:
            return Text("modes.inadmissible", broken=named, advice=self._advice.text)
        offer = Text("modes.try_more", replicas=self.more_replicas) if self.more_replicas else ""
        return Text("modes.undecided", open=named, offer=offer)

    def _risk_in_words(self, limit: str) -> Text:
        counts = {"count": self.counts[limit], "replicas": self.scenario.replicas}
        name, allowed = limit_name(self.series.route, limit), 100 * limits.PROBABILITIES[limit]
        return Text(
            "modes.broken", limit=name, **counts, share=per_cent(self.probabilities[limit]), allowed=allowed
        )

    def _arrival_in_words(self) -> Text:
        short, replicas = self.stopping_short, self.scenario.replicas
        values = {"count": short, "replicas": replicas, "speed": self.arriving.speed_m_s.mean}
        if not short:
            return Text("modes.all_arrive", **values)
        key = "modes.some_stop_short" if short < replicas else "modes.all_stop_short"
        return Text(key, **values, window=self.window_m.mean * replicas / short)

    def tables(self) -> list[Table]:
        return [self._points_table(), self._positions_table(), self._arrival_table(), self._limits_table()]

    def _points_table(self) -> Table:
        columns = [
            Column("at_m", Text("term.distance"), [point.at_m for point in self.points]),
            *spread_columns(
                "speed", "m_s", [point.speed_m_s for point in self.points], self.scenario.replicas
            ),
            *spread_columns("time", "s", [point.time_s for point in self.points], self.scenario.replicas),
            Column("stopped", Text("modes.stopped"), [point.stopped for point in self.points]),
        ]
        return Table("points", Text("modes.points"), columns)

    def _positions_table(self) -> Table:
        there = {number: one for number, one in enumerate(self.positions, 1) if one}
        commands_m_s = [getattr(self.mode, f"v{number}") for number in there]
        words = {FREE: Text("term.free"), FULL: Text("term.full")}
        shown = [
            words.get(self.commands_m_s[0, n - 1], speed)
            for n, speed in zip(there, commands_m_s, strict=True)
        ]
        shares, replicas = [one.controlled for one in there.values()], self.scenario.replicas
        columns = [
            Column("position", Text("modes.position"), list(there)),
            Column("command_m_s", Text("modes.any_command"), commands_m_s, ".3f", shown),
            *spread_columns("entry", "m_s", [one.entry_m_s for one in there.values()], replicas)[:2],
            *spread_columns("exit", "m_s", [one.exit_m_s for one in there.values()], replicas)[:2],
            *probability_columns("controlled_share", Text("modes.controlled_share"), shares),
        ]
        if any(names := [retarder.name for retarder in self.series.route.positions.values()]):
            columns.insert(1, Column("name", Text("yard.name"), names))
        return Table("positions", Text("modes.positions"), columns)

    def _arrival_table(self) -> Table:
        replicas = self.scenario.replicas
        columns = in_files_only(spread_columns("coupling", "m_s", [self.coupling_m_s]))
        columns += arrival_columns([self.arriving], replicas)
        columns += spread_columns("window", "m", [self.window_m], replicas)
        return Table("arrival", Text("modes.arrival"), columns)

    def _limits_table(self) -> Table:
        kept = [None if self.admissible is None else name not in self.broken_limits for name in self.counts]
        names = [limit_name(self.series.route, name) for name in self.counts]
        allowed = [limits.PROBABILITIES[name] for name in self.counts]
        columns = [
            Column("limit", Text("modes.event"), names),
            Column("count", Text("modes.count"), list(self.counts.values())),
            Column("allowed_count", Text("modes.allowed_count"), list(self.allowed_counts.values())),
            Column("kept", Text("modes.kept"), kept, shown=[held_text(held) for held in self.holds.values()]),
            *probability_columns("probability", Text("modes.probability"), list(self.probabilities.values())),
            Column("allowed_probability", Text("modes.allowed_probability"), allowed, ".3f"),
        ]
        return Table("limits", Text("modes.limits"), columns)

    def replica_table(self) -> Table:
        """One row a replica: what was drawn, and how it rolled."""
        series, at_m, aim_m = self.series, self.histogram_at_m, self.series.route.aim_point_m
        rolls = series.roll(self.commands_m_s, [*series.entry_m, *series.exit_m, at_m, aim_m])
        speed, time, share = rolls.speed_m_s[0], rolls.time_s[0], rolls.share[0]

        def drawn(chunk: Chunk) -> np.ndarray:
            mass_t = chunk.draws.mass_t[:, : chunk.size]
            resistance = chunk.draws.resistance_n_kn[:, : chunk.size]
            return np.array([mass_t.sum(axis=0), np.average(resistance, axis=0, weights=mass_t)])

        mass_t, resistance = np.concatenate(list(series.over_chunks(drawn)), axis=1)
        columns = [
            Column("replica", Text("modes.replica"), np.arange(1, series.replicas + 1)),
            Column("mass_t", Text("modes.cut_mass"), mass_t),
            Column("resistance_n_kn", Text("modes.cut_resistance"), resistance),
        ]
        for p in (number - 1 for number in series.route.positions):
            columns += [
                Column(f"entry_{p + 1}_m_s", Text("modes.entry_to", number=p + 1), speed[p]),
                Column(f"exit_{p + 1}_m_s", Text("modes.exit_from", number=p + 1), speed[3 + p]),
                Column(
                    f"braking_share_{p + 1}",
                    Text("modes.share_of", number=p + 1),
                    np.where(speed[p] > 0, share[p], np.nan),
                ),
            ]
        columns += [
            Column("speed_m_s", Text("modes.speed_at", at=at_m), speed[6]),
            Column("time_s", Text("modes.time_at", at=at_m), time[6]),
            Column("coupling_m_s", Text("modes.coupling_speed"), speed[7]),
            Column("window_m", Text("modes.window_length"), np.maximum(aim_m - rolls.stop_m[0], 0)),
        ]
        return Table("replicas", Text("modes.replicas"), columns)

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        return {"replicas": self.replica_table}
