"""Lessons: a scenario, a few sentences, one thing to try and what to look for.

Every result that a lesson quotes is computed here. tests/test_lessons.py checks what its words claim.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from hump.model import Cut, Mode, Scenario, Weather, design_runner, example_hump
from hump.model.naming import honestly_named
from hump.model.random_train import random_train
from hump.modes.domain import domain
from hump.modes.limits import PROBABILITIES
from hump.modes.roll import roll
from hump.modes.sweep import sweep
from hump.physics.forces import height_m
from hump.text import Text, catalogue
from hump.trains.group import group
from hump.trains.simulate import simulate_humping

Quoted = dict[str, Any]


@dataclass(frozen=True)
class Lesson:
    name: str  # in links, and in the catalogue's keys
    view: str
    scenario: Scenario
    tried: Scenario  # after the thing to try
    quote: Callable[..., Quoted]  # from the three scenarios, the values of the text's fields
    pinned: Scenario | None = None

    @cached_property
    def quoted(self) -> Quoted:
        return self.quote(self.scenario, self.tried, self.pinned)

    @property
    def title(self) -> Text:
        return Text(f"lesson.{self.name}_title")

    def text(self, part: str) -> Text:
        """The "story", what to "try", or what to "look" for."""
        key = f"lesson.{self.name}_{part}"
        # The list of lessons need not wait for figures that a story does not quote.
        return Text(key, **self.quoted) if "{" in catalogue()[key]["en"] else Text(key)


def _area_share(scenario: Scenario, whole: Scenario) -> float:
    """The area of one D_st as a percentage of another's."""
    part, full = (domain(each).region for each in (scenario, whole))
    return float(
        100 * np.trapezoid(part.top - part.bottom, part.v1) / np.trapezoid(full.top - full.bottom, full.v1)
    )


def _runners() -> Lesson:
    good = Scenario(cut=design_runner(example_hump().assumptions, "very_good"), mode=Mode(v3="free"))
    bad = good.replace(cut=design_runner(good.hump.assumptions, "very_bad"))

    def quote(scenario: Scenario, tried: Scenario, pinned: Scenario) -> Quoted:
        fast, slow = roll(scenario), roll(pinned)
        return {
            "good_w": scenario.cut.resistance_n_kn,
            "bad_w": pinned.cut.resistance_n_kn,
            "lead": slow.points[-1].time_s.mean - fast.points[-1].time_s.mean,
            "coupling": fast.arriving.speed_m_s.mean,
            "window": slow.window_m.mean,
            "v1": tried.mode.v1,
            "v2": tried.mode.v2,
        }

    return Lesson("runners", "rolling", good, good.replace(mode=Mode(v1=6, v2=4.5)), quote, bad)


def _s_curve() -> Lesson:
    def quote(scenario: Scenario, tried: Scenario, pinned: None) -> Quoted:
        curves = sweep(scenario)
        before, after = (roll(each, [curves.at_m]).points[0] for each in (scenario, tried))
        controlled = next(zone for zone in curves.zones if zone.zone == 3)
        return {
            "low": controlled.from_m_s,
            "high": controlled.to_m_s,
            "v1": tried.mode.v1,
            "exit": next(filter(None, roll(tried).positions)).exit_m_s.mean,
            "sd_before": before.time_s.sd,
            "sd_after": after.time_s.sd,
        }

    start = Scenario(mode=Mode(v1=6, v2=5.4))
    return Lesson("s-curve", "s-curves", start, start.replace(mode=Mode(v1=2.5, v2=5.4)), quote)


def _winter() -> Lesson:
    summer = Scenario(cut=Cut(category="L"), mode=Mode(v1=5, v2=4.2))
    weather = Weather(temperature_c=-20, snow_n_kn=1, wind_m_s=5)

    def quote(scenario: Scenario, tried: Scenario, pinned: Scenario) -> Quoted:
        return {
            "frost": -weather.temperature_c,
            "wind": weather.wind_m_s,
            "share": _area_share(scenario, pinned),
            "stalled": roll(scenario).counts["stalled"],
            "replicas": scenario.replicas,
            "gale": tried.weather.wind_m_s,
            "unbraked": roll(tried.replace(mode=Mode(v3="free"))).counts["stalled"],
        }

    winter, gale = (summer.replace(weather=each) for each in (weather, weather.replace(wind_m_s=10)))
    return Lesson("winter", "modes", winter, gale, quote, summer)


def _nominal() -> Lesson:
    def quote(scenario: Scenario, tried: Scenario, pinned: None) -> Quoted:
        before, after = roll(scenario), roll(tried)
        return {
            "v3": scenario.mode.v3,
            "nominal": before.coupling_m_s.nominal,
            "replicas": scenario.replicas,
            "hard": before.counts["coupling_1_39"],
            "allowed": 100 * PROBABILITIES["coupling_1_39"],
            "aimed": after.mode.v3,
            "arrive_before": 100 * before.arriving.share.value,
            "arrive_after": 100 * after.arriving.share.value,
            "speed_after": after.arriving.speed_m_s.mean,
            "window_before": before.window_m.mean,
            "window_after": after.window_m.mean,
        }

    start = Scenario(mode=Mode(v1=6, v2=5, v3=2.35))
    return Lesson("nominal", "rolling", start, start.replace(mode=Mode(v1=6, v2=5)), quote)


def _switches() -> Lesson:
    early = Scenario(mode=Mode(v1=6, v2=4.5), switches=(3, 3))
    late = early.replace(switches=(3, 5))

    def on_switch_s(scenario: Scenario, pair: int) -> float:
        return [one for one in group(scenario).intervals if one.pair == pair][-1].interval_s.mean

    def quote(scenario: Scenario, tried: Scenario, pinned: Scenario) -> Quoted:
        return {
            "early": on_switch_s(pinned, 2),
            "late": on_switch_s(scenario, 2),
            "required": scenario.route.switches[4].throw_time_s,
            "share": 100 * group(scenario).non_separation[1].value,
            "v2": tried.mode.v2,
            "behind": on_switch_s(tried, 2),
            "ahead_before": on_switch_s(scenario, 1),
            "ahead": on_switch_s(tried, 1),
        }

    return Lesson("switches", "intervals", late, late.replace(mode=Mode(v1=6, v2=5.4)), quote, early)


def _failure() -> Lesson:
    sound = Scenario(mode=Mode(v1=6, v2=5.4))
    *upper, last = sound.route.retarders
    weak = last.replace(power_m=round(last.power_m * (last.units - 1) / last.units, 6))
    failed = sound.replace(hump=honestly_named(sound.hump.replace(retarders=[*upper, weak])))

    def quote(scenario: Scenario, tried: Scenario, pinned: Scenario) -> Quoted:
        return {
            "power": last.power_m,
            "left": weak.power_m,
            "share": _area_share(scenario, pinned),
            "hard": roll(scenario).counts["coupling_1_39"],
            "replicas": scenario.replicas,
            "v2": tried.mode.v2,
            "delay": roll(tried).points[-1].time_s.mean - roll(scenario).points[-1].time_s.mean,
        }

    return Lesson("failure", "modes", failed, failed.replace(mode=Mode(v1=6, v2=4.4)), quote, sound)


def _design() -> Lesson:
    shaped = Scenario()
    rows, end_m = shaped.hump.profile, shaped.hump.snow_from_m  # where the switching area starts
    even_permille = round(-1000 * float(height_m(shaped.route, np.array(end_m))) / end_m, 1)
    descent = [row for row in rows if 0 <= row.from_m < end_m]
    evened = [row.replace(gradient_permille=even_permille) if row in descent else row for row in rows]

    def quote(scenario: Scenario, tried: Scenario, pinned: None) -> Quoted:
        from hump.design.check import check_design  # SciPy's optimisers would slow the server's start

        before, after = check_design(scenario), check_design(tried)
        return {
            "gradient": even_permille,
            "length": end_m,
            "height": before.height_m,
            "required": before.required_height_m,
            "before": before.design_margin_s,
            "after": after.design_margin_s,
            "slow": before.highest_speed_m_s,
            "fast": after.highest_speed_m_s,
            **{f"row_{number}": row.gradient_permille for number, row in enumerate(descent, 1)},
        }

    even = shaped.replace(hump=honestly_named(shaped.hump.replace(profile=evened)))
    return Lesson("design", "check", even, shaped, quote)


def _control() -> Lesson:
    """What is tried is a control of the page, and so no part of the scenario."""

    def quote(scenario: Scenario, tried: Scenario, pinned: None) -> Quoted:
        train = random_train(scenario.hump, seed=1)  # the example train
        before = simulate_humping(train, scenario, control="track")
        figures = {"windows": "windows_m", "impacts": "impacts", "hard": "hard_impacts"}
        return {
            f"{name}_{when}": result.per_humping[figure].mean
            for when, result in (("before", before), ("after", before.again(control="measured")))
            for name, figure in figures.items()
        }

    return Lesson("control", "humping", Scenario(), Scenario(), quote)


@cache
def lessons() -> dict[str, Lesson]:
    """By name, in the order of teaching."""
    made = (
        make() for make in (_runners, _s_curve, _winter, _nominal, _switches, _failure, _control, _design)
    )
    return {lesson.name: lesson for lesson in made}
