"""What is to be humped: the cuts with their commands, the yard as it stands, and the control."""

import math
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from hump.humping.settings import Control, Rules
from hump.model import Consist, Hump, Mode, Route, Scenario
from hump.model.cut import wagons_that_fit
from hump.model.train import Train, TrainCut
from hump.modes.limits import aimed
from hump.rolling.series import FREE, FULL, Series

Commands = tuple[float, float, float]  # m/s; infinite is `free`, and zero `full`
_WORDS: dict[object, float] = {"free": FREE, None: FREE, "full": FULL, "aim": math.nan}


def commands_in(mode: Mode) -> Commands:
    v1, v2, v3 = (_WORDS[command] if command in _WORDS else float(command) for _, command in mode)
    return v1, v2, v3


class OrderedCut(NamedTuple):
    train: int  # from 1
    cut: TrainCut
    commands_m_s: Commands | None  # None if it is too long for the hump. V3 is NaN if it is left open.
    is_given: bool = False  # V3 is the user's own, and not the plan's


@dataclass(frozen=True)
class Order:
    scenario: Scenario = field(repr=False)  # the hump, the weather, the seed, and the replicas that aim V3
    trains: tuple[Train, ...] = field(repr=False)
    cuts: tuple[OrderedCut, ...] = field(repr=False)
    control: Control | None = None  # None is `track`, but for the cuts whose V3 is given
    occupation: dict[int, float] = field(default_factory=dict)  # aim points, where they are not the hump's
    rules: Rules = field(default_factory=Rules)

    @property
    def hump(self) -> Hump:
        return self.scenario.hump

    @property
    def level(self) -> Control:
        """The control as it works out."""
        return self.control or ("fixed" if all(one.is_given for one in self.cuts) else "track")

    def keeps_v3(self, one: OrderedCut) -> bool:
        return one.is_given and self.control is None

    @cached_property
    def tracks(self) -> list[int]:
        """Those in use. A misrouted cut follows another, so no others are reached."""
        used = {one.cut.track for one in self.cuts}
        return [track for track in self.hump.track_numbers if track in used]

    def face_m(self, track: int) -> float:
        """The rear coupler of the wagons that stand on a track at the start."""
        aim_point_m = self.occupation.get(track, self.hump.route(track).aim_point_m)
        face_m = aim_point_m + self.hump.assumptions.overhang_m("gondola")
        return min(face_m, self.hump.track_end_m(track) or face_m)

    def end_m(self, track: int) -> float:
        """Where the held face is once the track has been pulled out."""
        return self.hump.track_end_m(track) or self.face_m(track)

    def commands_m_s(self) -> list[Commands | None]:
        """Each cut's at the crest. Under `fixed`, V3 is for the aim point that its track starts with."""
        scenario = self.scenario

        @cache
        def aimed_m_s(route: Route, consist: Consist, *v1_v2_m_s: float) -> float:
            series = Series(route, consist, scenario.weather, scenario.replicas, scenario.seed)
            return float(aimed(series, np.array(v1_v2_m_s))[0, 2])

        def of(one: OrderedCut) -> Commands | None:
            if one.commands_m_s is None or self.keeps_v3(one):
                return one.commands_m_s
            (v1, v2, v3), (track, consist, *_) = one.commands_m_s, one.cut
            if self.control == "fixed" and (one.is_given or math.isnan(v3) or track in self.occupation):
                own = self.hump.route(track)
                route = replace(own, aim_point_m=self.occupation.get(track, own.aim_point_m))
                fits = wagons_that_fit(consist, route, clear_of_switches=True) == len(consist)
                v3 = aimed_m_s(route if fits else own, consist, v1, v2)
            return v1, v2, FREE if math.isnan(v3) else v3

        return list(map(of, self.cuts))
