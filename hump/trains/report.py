"""A train's plan, as a result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hump.humping.verdict import does_not_fit, leading_figures, over_limits, some
from hump.modes.limits import HARMFUL, LEAST_REPLICAS
from hump.modes.results.columns import probability_keys
from hump.modes.verdict import limit_name, too_short, verdict_word
from hump.results import Result, Table
from hump.rolling.statistics import Probability
from hump.text import Text
from hump.trains.intervals import interval_keys
from hump.trains.judge import Pair
from hump.trains.planned import PlannedCut, PlannedTrain
from hump.trains.tables import methods_paragraph, plan_tables

_IN_A_HUMPING = ("hard_impact", "damaging_impact", "misrouted", "catch_up")


@dataclass(frozen=True)
class Plan(PlannedTrain, Result):
    """What `plan_train` gives.

    Its tables are "plan", "humping" and "arrivals", and where there are any, "pairs", "meetings" and
    "not_humped".

    Attributes
    ----------
    cuts
        Each with its `number`, its `mass_t`, its `mode`, and whether that is `admissible`.
    pairs
        Neighbouring cuts: `leader`, `follower`, their `intervals`, and the probability of `non_separation`.
    humping
        What its commands give when the cuts meet: `per_humping` and `verdict`, as in a `Simulation`.
    safe
        Whether every limit is shown to hold for cuts that each roll alone. None with too few replicas.
    verdict
        "safe", "unsafe", or "undecided" if the replicas show neither.
    expected_non_separations
        Among neighbours, in one humping of the train.
    smallest_interval_s
        The smallest nominal interval between neighbours, in s.
    safe_speed_m_s
        A lower humping speed that is safe, in m/s. None if it was not looked for, and NaN if none was found.
    warnings
        The cuts and pairs at fault, and what limits the findings.

    Examples
    --------
    >>> plan = hump.plan_train(hump.random_train(cuts=2))
    >>> [cut.number for cut in plan.cuts], len(plan.table())
    ([1, 2], 2)
    """

    def inputs(self) -> dict[str, Any]:
        scenario = self.scenario.to_dict()
        used = {key: scenario[key] for key in ("hump", "weather", "replicas", "seed")}
        return used | self.settings.to_dict() | {"train": self.train.to_dict()["wagons"]}

    def findings(self) -> dict[str, Any]:
        return {
            "method": self.settings.method,
            "safe": self.safe,
            "verdict": self.verdict,
            "humping": self._humping_keys(),
            "cuts": [
                self._cut_keys(cut, chances) for cut, chances in zip(self.cuts, self._chances(), strict=True)
            ],
            "pairs": [_pair_keys(pair) for pair in self.pairs],
            "meetings": [_pair_keys(pair) for pair in self.meetings],
            "expected_non_separations": self.expected_non_separations,
            "expected_meetings": self.expected_meetings,
            "smallest_interval_s": self.smallest_interval_s,
            "safe_humping_speed_m_s": self.safe_speed_m_s,
            "not_humped": [place + 1 for place in self.train.not_humped],
            "warnings": self.warnings,
        }

    def _humping_keys(self) -> dict[str, object] | None:
        keys = ("humpings", "verdict", "fits", "per_humping")
        return (
            {"control": "fixed", **{key: getattr(self.humping, key) for key in keys}}
            if self.humping
            else None
        )

    def _chances(self) -> list[dict[str, Probability]]:
        """Each cut's in a humping."""
        by_event = {event: self.humping.chances(event) for event in _IN_A_HUMPING} if self.humping else {}
        return [{event: own[at] for event, own in by_event.items()} for at in range(len(self.cuts))]

    def _cut_keys(self, cut: PlannedCut, chances: dict[str, Probability]) -> dict[str, Any]:
        coupling, window, broken, arriving, replicas, _ = cut.arrival or (None, None, {}, None, 0, None)
        return {
            "track": cut.cut.track,
            "wagons": cut.cut.wagons,
            "mass_t": round(cut.mass_t, 6),
            "mode": cut.mode,
            "first_wagon": cut.cut.first + 1,
            "admissible": cut.admissible,
            "verdict": verdict_word(cut.holds),
            "replicas": replicas,
            "conflict": cut.conflict,
            "arriving": arriving,
            "coupling_m_s": coupling,
            "window_m": window,
            **probability_keys(broken | chances),
        }

    @property
    def warnings(self) -> list[Text]:
        warnings = list(self._faults())
        if self.settings.switches_only:
            warnings.append(Text("train.retarders_ignored"))
        if self.train.not_humped:
            warnings.append(Text("train.breaks", wagons=some([at + 1 for at in self.train.not_humped])))
        return warnings

    def notes(self) -> list[Text]:
        alone, *more = self._verdict()
        if not (humping := self.humping):
            return [alone, *more, *self.warnings]
        lead = Text("train.in_a_humping", figures=leading_figures(humping), alone=alone)
        # Where the plan fails for cuts alone, its own warnings already name those at fault.
        over = [Text("train.when_they_meet", over=over) for over in over_limits(humping) if self.holds]
        hint = [Text("train.try_control")] if self.holds and False in humping.keeps("hard_impact") else []
        return [lead, *over, *hint, *does_not_fit(humping), *more, *self.warnings]

    def _verdict(self) -> Iterator[Text]:
        settings, speed_m_s = self.settings, self.scenario.hump.humping_speed_m_s
        values = {"expected": self.expected_non_separations, "replicas": settings.judging_replicas}
        risk = Text(
            "train.expected_too" if self.meetings else "train.expected",
            **values,
            distant=self.expected_meetings,
        )
        if not settings.judging_replicas:
            yield Text("train.not_judged")
        elif self.safe is None and self.verdict != "unsafe":
            yield from too_short(self.scenario.replicas)
        elif self.safe:
            yield Text("train.safe" if self.pairs else "train.safe_alone", risk=risk)
        else:
            found = Text("train.none_found", speed=speed_m_s) if settings.seeks_safety else ""
            yield Text(
                "train.unsafe" if self.verdict == "unsafe" else "train.undecided", found=found, risk=risk
            )
            if settings.method != "risk":
                yield Text("train.nominal_only")
            elif self.safe is None:
                yield Text("train.chosen_on_few", replicas=self.scenario.replicas, least=LEAST_REPLICAS)
        if self.safe_speed_m_s is not None:
            key = "train.no_safe_speed" if math.isnan(self.safe_speed_m_s) else "train.safe_speed"
            yield Text(key, speed=self.safe_speed_m_s)

    def _faults(self) -> Iterator[Text]:
        region = Text("train.d_st" if self.settings.method == "risk" else "train.d_det")
        if long := [cut.number for cut in self.cuts if cut.mode is None]:
            yield Text("train.too_long", cuts=some(long))
        empty: dict[tuple[Text, ...], list[int]] = {}
        for cut in (cut for cut in self.cuts if cut.conflict):
            route = self.scenario.hump.route(cut.cut.track)
            empty.setdefault(tuple(limit_name(route, limit) for limit in cut.conflict), []).append(cut.number)
        for limits, numbers in empty.items():
            yield Text("train.empty", cuts=some(numbers), region=region, limits=limits)
        for held, state in ((False, "broken"), (None, "open")):
            judged = (cut for cut in self.cuts if cut.admissible is False and not cut.conflict)
            if numbers := [cut.number for cut in judged if cut.holds is held]:
                yield Text(f"train.cuts_{state}", cuts=some(numbers))
            for kind, pairs in (("pairs", self.pairs), ("meetings", self.distant)):
                doubted = [pair for pair in pairs if pair.at_fault and pair.holds is held]
                doubted.sort(key=lambda pair: -pair.non_separation.value)
                if doubted:
                    yield Text(
                        f"train.{kind}_{state}", limit=100 * HARMFUL, pairs=some([*map(_named, doubted)])
                    )

    @property
    def methods(self) -> Text:
        return methods_paragraph(self)

    def tables(self) -> list[Table]:
        return plan_tables(self)


def _pair_keys(pair: Pair) -> dict[str, Any]:
    return {
        "leader": pair.leader,
        "follower": pair.follower,
        "interval_s": pair.smallest.interval_s.nominal,
        "element": pair.smallest.element.key,
        "element_name": pair.smallest.element.name,
        **probability_keys({"non_separation": pair.non_separation}),
        "verdict": verdict_word(pair.holds),
        "replicas": pair.replicas,
        "intervals": [interval_keys(*one) for one in pair.intervals],
    }


def _named(pair: Pair) -> Text:
    values = {"element": pair.riskiest.element.name, "share": 100 * pair.non_separation.value}
    return Text("train.pair_fails", leader=pair.leader, follower=pair.follower, **values)
