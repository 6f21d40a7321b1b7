"""A simulation of humping, as a result."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, Self

from hump.humping import tables
from hump.humping.outcome import EVENTS, Outcome
from hump.humping.replay import Replay
from hump.humping.tables import methods_paragraph
from hump.humping.tally import OF_CUTS, Tally
from hump.humping.trade import TradePoint, trade_points, trade_table, usual_speeds
from hump.humping.verdict import comparison, verdict, warnings
from hump.modes.results.columns import probability_keys
from hump.results import Result, Table
from hump.text import Text
from hump.work import Progress


@dataclass(frozen=True)
class Simulation(Outcome, Result):
    """What `simulate_humping` gives.

    Its tables are "per_humping", "cuts", "tracks", "rules" and "humpings". One humping has "events",
    "brakings" and "motion" in place of the last, and a comparison adds "controls" and "differences".
    `with_trade` adds "trade".

    Attributes
    ----------
    per_humping
        By figure, such as "hard_impacts", its `mean` and the `low` and `high` ends of its 95 % interval.
    verdict
        "within_limits", "over_limits", or "undecided" if the humpings show neither for every cut.
    fits
        Whether no wagon had to be set aside.
    levels
        If they were compared, the outcome under each level of control.
    warnings
        What limits the findings.

    Examples
    --------
    >>> result = hump.simulate_humping(hump.random_train(cuts=3), humpings=100)
    >>> len(result.table("cuts")), result.fits
    (3, True)
    """

    planning: Mapping[str, Any] = field(default_factory=dict, repr=False)  # the settings that chose V1 and V2
    plan_warnings: Sequence[Text] = field(default=(), repr=False)
    traded: tuple[Tally | None, Sequence[TradePoint]] = field(default=(None, ()), repr=False)

    @property
    def trade(self) -> Sequence[TradePoint]:
        """What `with_trade` found. It does not pass on to other humpings, such as those of `again`."""
        found_for, points = self.traded
        return points if found_for is self.tally else ()

    @property
    def planned_speed_m_s(self) -> float:
        """The humping speed that V1 and V2 were chosen for."""
        return float(self.planning.get("planned_speed_m_s", self.order.hump.humping_speed_m_s))

    def with_trade(
        self,
        speeds_m_s: Sequence[float] | None = None,
        *,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """Also hump at other speeds, with the same luck, V1 and V2: wagons an hour against what goes wrong.

        Parameters
        ----------
        speeds_m_s
            Up to 20 humping speeds, in m/s. None is six, from 0.6 to 1.6 times the one that was planned for.
        executor, progress
            As in `simulate_humping`.

        Returns
        -------
        Simulation
            The same, with the table and the figure "trade". Both have each level that was compared.

        Examples
        --------
        >>> result = hump.simulate_humping(hump.random_train(cuts=3), humpings=100)
        >>> list(result.with_trade([1.4, 2]).table("trade")["humping_speed_m_s"])
        [1.4, 2.0]
        """
        speeds_m_s = usual_speeds(self.planned_speed_m_s) if speeds_m_s is None else speeds_m_s
        points = trade_points(self, speeds_m_s, executor, progress or Progress())
        return replace(self, traded=(self.tally, points))

    def inputs(self) -> dict[str, Any]:
        order, scenario = self.order, self.order.scenario.to_dict()
        return {
            **{key: scenario[key] for key in ("hump", "weather", "replicas", "seed")},
            **self.planning,
            "control": order.control,
            "humpings": self.humpings,
            "nominal": bool(self.single and not self.single.number),
            "replay": self.single and self.single.number,
            "compare": bool(self.levels),
            "trade": sorted({point.humping_speed_m_s for point in self.trade}),
            "occupation": [{"track": track, "aim_point_m": at_m} for track, at_m in order.occupation.items()],
            "rules": order.rules,
            "trains": [train.to_dict()["wagons"] for train in order.trains],
        }

    def findings(self) -> dict[str, Any]:
        keys: dict[str, object] = {
            "control": self.order.level,
            "humpings": self.humpings,
            "humping_speed_m_s": self.order.hump.humping_speed_m_s,
            "verdict": self.verdict,
            "fits": self.fits,
            "per_humping": self.per_humping,
            "cuts": list(self._cut_keys()),
            "tracks": [
                {"track": track} | {figure: self.of_track(track, figure) for figure in OF_CUTS}
                for track in self.order.tracks
            ],
            "warnings": self.warnings,
        }
        if self.levels:
            keys["controls"] = {level: outcome.per_humping for level, outcome in self.levels.items()}
            keys["differences"] = [
                {
                    "from": before,
                    "to": after,
                    "per_humping": self.levels[after].change_from(self.levels[before]),
                }
                for before, after in combinations(self.levels, 2)
            ]
        if self.trade:
            kept = ("control", "humping_speed_m_s", "per_humping")
            keys["trade"] = [{key: getattr(point, key) for key in kept} for point in self.trade]
        if self.single:
            return keys | _replay_keys(self.single)
        return keys | {"median_humping": self.number_of("median"), "worst_humping": self.number_of("worst")}

    def _cut_keys(self) -> Iterator[dict[str, Any]]:
        chances = {event: self.chances(event) for event in EVENTS}
        for place, one in enumerate(self.order.cuts):
            keys = {"cut": place + 1, "train": one.train, "track": one.cut.track, "wagons": one.cut.wagons}
            keys |= {"first_wagon": one.cut.first + 1}
            own: dict[str, Any] = {figure: self.of_cut(place, figure) for figure in ("impacts", "windows_m")}
            if self.single:
                cut = self.single.cuts[place]
                own |= {"reached_track": cut.reached_track, "rest_m": cut.rest_m, "fate": cut.fate}
                own |= {"length_m": cut.length_m, "crest_s": cut.crest_s}
            yield keys | own | probability_keys({event: chances[event][place] for event in EVENTS})

    @property
    def warnings(self) -> list[Text]:
        speeds = {"planned": self.planned_speed_m_s, "speed": self.order.hump.humping_speed_m_s}
        kept = [Text("humping_figure.plan_kept", **speeds)] if speeds["planned"] != speeds["speed"] else []
        return [*warnings(self), *self.plan_warnings, *kept]

    def notes(self) -> list[Text]:
        return [*verdict(self), *comparison(self), *self.warnings, Text("humping.scope")]

    @property
    def methods(self) -> Text:
        return methods_paragraph(self)

    def tables(self) -> list[Table]:
        return [*tables.short_tables(self), *([trade_table(self.trade)] if self.trade else [])]

    def long_tables(self) -> dict[str, Any]:
        return tables.long_tables(self)


def _replay_keys(replay: Replay) -> dict[str, Any]:
    return {
        "humping": replay.number,
        "impacts": [
            {
                key: getattr(event, key)
                for key in ("cut", "at_m", "speed_m_s", "time_s", "track", "other", "energy_kj")
            }
            for event in replay.of_kind("impact")
        ],
        "events": [
            {key: value for key, value in event._asdict().items() if value is not None}
            for event in replay.events
        ],
        "final_tracks": [
            track._asdict() | {"windows_m": track.windows_m, "free_m": track.free_m}
            for track in replay.tracks
        ],
    }
