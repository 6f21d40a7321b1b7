"""The page's long work: the humpings under all three levels of control, and then the trade."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from weakref import WeakValueDictionary

from dash import set_props

from hump.humping.report import Simulation
from hump.humping.settings import CONTROLS, Control
from hump.humping.trade import TradePoint
from hump.model.naming import hump_title
from hump.text import Text, check_choice
from hump.trains.settings import PlanSettings
from hump.trains.simulate import simulate_humping
from hump.work import Progress

from ..shared import Job, Visit
from .layout import RUN, STARTED, TRADE
from .order import Asked


@dataclass(frozen=True, eq=False)
class Humped:
    asked: Asked
    planned: Simulation  # at the speed that the plan is for
    result: Simulation  # at the what-if speed

    @property
    def stamp(self) -> str:
        return stamp(self.asked, self.result.order.hump.humping_speed_m_s)


@dataclass(frozen=True, eq=False)
class Traded:
    stamp: str
    points: Sequence[TradePoint]


# What some finished run still holds. A whole class opens the page on the same, and a slider comes back.
_HUMPED: WeakValueDictionary[tuple[Asked, float], Simulation] = WeakValueDictionary()
_TRADED: WeakValueDictionary[Asked, Traded] = WeakValueDictionary()


def stamp(*wanted: object) -> str:
    """It need last only as long as the server's runs do."""
    return str(hash(wanted))


def start(asked: Asked, speed_m_s: float, started: object, done: object) -> str:
    planned_m_s = asked.scenario.hump.humping_speed_m_s

    def work(progress: Progress) -> Humped:
        share = 0.0  # of the progress, for the planned speed
        if not (planned := _HUMPED.get((asked, planned_m_s))):
            share = 1.0 if speed_m_s == planned_m_s else 0.7
            planned = _HUMPED[asked, planned_m_s] = _simulated(asked, progress.part(0, share))
        if not (result := _HUMPED.get((asked, speed_m_s))):
            result = planned.again(
                humping_speed_m_s=speed_m_s, compare=True, progress=progress.part(share, 1)
            )
            _HUMPED[asked, speed_m_s] = result
        return Humped(asked, planned, result)

    return _start(RUN, work, stamp(asked, speed_m_s), started, done)


def settings_in(asked: Asked) -> PlanSettings:
    return PlanSettings(**json.loads(asked.planning))


def _simulated(asked: Asked, progress: Progress) -> Simulation:
    return simulate_humping(
        asked.trains,
        asked.scenario,
        control="track",
        compare=True,
        humpings=asked.humpings,
        occupation=dict(asked.occupation),
        rules=asked.rules,
        progress=progress,
        **dict(settings_in(asked)),
    )


def start_trade(run: Humped, started: object, done: object) -> str:
    def work(progress: Progress) -> Traded:
        named = replace(progress, on_step=lambda share, _: progress.step(share, Text("humping_page.trading")))
        if not (traded := _TRADED.get(run.asked)):
            traded = _TRADED[run.asked] = Traded(
                stamp(run.asked), run.planned.with_trade(progress=named).trade
            )
        return traded

    return _start(TRADE, work, stamp(run.asked), started, done)


def _start(
    job: Job, work: Callable[[Progress], Humped | Traded], wanted: str, started: object, done: object
) -> str:
    """Work that was asked for before a reload, and is still going, is left to go on."""
    finished = job.finished(done)
    if wanted != started or not finished or finished.stamp != wanted:
        job.start(work, keep_last=True, unasked=wanted == started)
        set_props(STARTED[job], {"data": wanted})
    return wanted


def of_this_yard(visit: Visit, job: object) -> Humped | None:
    """Results of earlier settings may stay in sight, but not under another yard's name."""
    humped: Humped | None = RUN.finished(job)
    if humped and hump_title(humped.asked.scenario.hump) == hump_title(visit.scenario.hump):
        return humped
    return None


def result_of(job: object, control: Control) -> Simulation:
    check_choice(control, CONTROLS, "control")
    result: Simulation = RUN.result(job).result
    level = result.levels[control]
    return replace(result, setup=level.setup, tally=level.tally)


def trade_of(run: Humped, job: object) -> Sequence[TradePoint]:
    traded = TRADE.finished(job)
    return traded.points if traded and traded.stamp == stamp(run.asked) else ()
