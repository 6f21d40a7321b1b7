"""A station's simulation as a `Result`: its JSON, tables and notes."""

from collections.abc import Callable, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from hump.results import Result, Table
from hump.station import notes, tables
from hump.station.card import station_name
from hump.station.dispatcher import Decision
from hump.station.outcomes import Runs, StationRuns
from hump.station.run import Key
from hump.station.settings import DWELLS
from hump.text import Label, Text

_SCALARS = {  # JSON key: figure
    "mean_wagons_on_station": "mean_wagons_on_station",
    "mean_wagon_stay_h": "mean_wagon_stay_h",
    "wagons_per_h": "wagons_per_h",
    "signal_wait_min": "signal",
    "exchange_min": "exchange",
    "cost_per_exchange": "exchange_cost",
    "share_over_hump": "over_hump",
}


class StationResult(StationRuns, Result):
    """What `simulate_station` gives.

    Its tables are "summary", "performers" and "decisions"; with several policies, "policies" and
    "differences"; and with observed times, "adequacy".

    Attributes
    ----------
    station
        What was simulated.
    policy
        The one that the summary is about.
    faults
        For each other policy under which the station does not work, why.
    adequacy
        The U-test of each observed dwell time, with its `p_value` and whether the model `agrees`.

    Examples
    --------
    >>> result = hump.simulate_station(days=1, runs=2)
    >>> result.policy, len(result.table("policies"))
    ('dispatcher', 3)
    """

    def inputs(self) -> dict[str, Any]:
        return {"station": self.station, **self.experiment.to_dict(), "observed": self.observed}

    def findings(self) -> dict[str, Any]:
        compared = ("cost_per_day", "mean_wagon_stay_h", "mean_wagons_on_station")
        return {
            "policy": self.policy,
            **self._findings(self.runs()),
            "policies": {name: self._findings(runs) for name, runs in self.policies.items()},
            "faults": self.faults,
            "differences": [
                {"policy": one, "minus": other} | {key: self.difference(one, other, key) for key in compared}
                for one, other in combinations(self.policies, 2)
            ],
            "adequacy": self.adequacy,
            "decisions": [self._decision(decision) for decision in self.decisions],
        }

    def _findings(self, runs: Runs) -> dict[str, object]:
        def with_intervals(keys: Mapping[str, Key]) -> dict[str, object]:
            """Each figure's mean under its JSON key, and its interval under `KEY_ci`."""
            found = {name: runs.estimate(key) for name, key in keys.items()}
            return {name: value.mean for name, value in found.items()} | {
                f"{name}_ci": {"low": value.low, "high": value.high} for name, value in found.items()
            }

        dwells = with_intervals({dwell: dwell for dwell in DWELLS})
        counts = np.sum([outcome.wagons for outcome in runs.outcomes], axis=0)
        return {
            "wagons": dict(zip(("arrived", "departed", "on_station"), counts, strict=True)),
            **with_intervals(_SCALARS),
            "cost_per_day": runs.estimate("cost_per_day"),
            "cost_parts": with_intervals({part: ("cost", part) for part in tables.COST_PARTS}),
            "dwell_min": {dwell: dwells[dwell] for dwell in DWELLS},
            "dwell_min_ci": {dwell: dwells[f"{dwell}_ci"] for dwell in DWELLS},
            "performers": [
                {"name": name, "count": performer.count}
                | with_intervals({"use": ("use", name), "queue": ("queue", name)})
                for name, performer in self.station.performers.items()
            ],
        }

    def _decision(self, decision: Decision) -> dict[str, object]:
        return {
            "at_min": decision.at_min - self.start_min,
            "train": decision.train.number,
            **decision.train.sizes._asdict(),
            "chosen": decision.way,
            "reason": decision.reason,
            "prices": {
                way: {"total": price.total, **price._asdict()} for way, price in decision.prices.items()
            },
        }

    def heading(self) -> Label:
        return station_name(self.station)

    @property
    def methods(self) -> Text:
        return notes.methods(self)

    def tables(self) -> list[Table]:
        return tables.short_tables(self)

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        return {"decisions": lambda: tables.decisions_table(self)}

    def notes(self) -> list[Text]:
        return notes.notes(self)
