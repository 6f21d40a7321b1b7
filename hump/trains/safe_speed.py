"""The highest humping speed at which a train has a safe plan."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count

from hump.model import Hump, Scenario
from hump.modes.region import find_region
from hump.text import Text
from hump.trains.open_modes import in_use, series_of
from hump.trains.report import Plan
from hump.work import Progress

STEP_M_S = 0.05


def safe_speed_m_s(unsafe: Plan, plan_for: Callable[[Scenario, Progress], Plan], progress: Progress) -> float:
    """In whole steps under the speed of an unsafe plan; NaN if there is none."""
    if any(cut.mode is None for cut in unsafe.cuts):
        return math.nan
    scenario, trials = unsafe.scenario, count()

    def is_safe(steps: int) -> bool:
        speed_m_s, left = round(steps * STEP_M_S, 2), 0.75 ** next(trials)
        slower = scenario.replace(hump=scenario.hump.replace(humping_speed_m_s=speed_m_s))
        whole, stage = progress.part(1 - left, 1 - 0.75 * left), Text("train.trying_speed", speed=speed_m_s)
        part = replace(whole, on_step=lambda share, _: whole.step(share, stage))
        for cut in unsafe.cuts:  # one cut that still has no mode settles it, without planning the rest
            part.step(0)
            if cut.conflict and not find_region(in_use(series_of(slower, cut.cut))).exists:
                return False
        return bool(plan_for(slower, part).safe)

    lowest = round(Hump.limits("humping_speed_m_s").low / STEP_M_S)
    found = highest(is_safe, lowest, math.ceil(scenario.hump.humping_speed_m_s / STEP_M_S - 1e-9))
    return math.nan if found is None else round(found * STEP_M_S, 2)


def highest(holds: Callable[[int], bool], lowest: int, fails: int) -> int | None:
    """The last number under `fails` that holds. It is usually near, so strides down start short."""
    stride = 2
    while fails > lowest:
        found = max(fails - stride, lowest)
        if holds(found):
            while fails - found > 1:
                middle = (found + fails) // 2
                found, fails = (middle, fails) if holds(middle) else (found, middle)
            return found
        fails, stride = found, 2 * stride
    return None
