"""The page's long work, and the plan that is on view."""

import json
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from weakref import WeakValueDictionary

from hump.figures.train import shown_m
from hump.model import Scenario
from hump.model.train import Train
from hump.text import Text
from hump.trains.plan import overridden, plan_train
from hump.trains.report import Plan
from hump.trains.settings import METHODS, PlanSettings
from hump.trains.tables import method_name
from hump.trains.timeline import Passage, passages
from hump.work import Progress

from ..shared.load import heavy
from ..shared.reports import key_parts
from .layout import RUN

# Plans that some finished run still holds. A whole class opens the page on the same one.
_HELD: WeakValueDictionary[tuple[Train, Scenario, str], Plan] = WeakValueDictionary()
_QUICK_REPLICAS, _QUICK_CUTS = 10_000, 80


@dataclass(frozen=True, eq=False)
class Planned:
    """A finished run."""

    plans: list[Plan]  # one, or the methods side by side; none has overrides
    asked: int = 0  # the one whose method was selected
    around: Plan | None = None  # one of them, planned again around the user's overrides

    def by(self, settings: PlanSettings) -> Plan | None:
        """The plan of that method, if the run made one."""
        return next((plan for plan in self.plans if _method(plan.settings) == _method(settings)), None)


def _method(settings: PlanSettings) -> tuple[str, bool]:
    return settings.method, settings.switches_only


def conditions_of(scenario: Scenario) -> Scenario:
    """Without what the other pages set, and a plan does not depend on."""
    return Scenario(**{name: getattr(scenario, name) for name in ("hump", "weather", "replicas", "seed")})


def start(train: Train, scenario: Scenario, settings: PlanSettings, *, compare: bool = False) -> None:
    methods = [_method(settings)]
    if compare:
        older = methods if settings.switches_only else [("iterative", True)]
        methods = [*((method, False) for method in METHODS), *older]

    def work(progress: Progress) -> Planned:
        plans = []
        for done, (method, only) in enumerate(methods):
            part = progress.part(done / len(methods), (done + 1) / len(methods))
            plans.append(_plan(train, scenario, settings.replace(method=method, switches_only=only), part))
        return Planned(plans, methods.index(_method(settings)))

    RUN.start(work)


def start_around(view: "View") -> None:
    plan, settings = view.plan, view.plan.settings.replace(keep_others=False)
    RUN.start(
        lambda progress: replace(view.run, around=_plan(plan.train, plan.scenario, settings, progress)),
        keep_last=True,
    )


def _plan(train: Train, scenario: Scenario, settings: PlanSettings, progress: Progress) -> Plan:
    name = method_name(settings)

    def step(share: float, stage: Text | None) -> None:
        progress.step(share, Text("train_page.stage", method=name, stage=stage or ""))

    scenario, named = conditions_of(scenario), replace(progress, on_step=step)
    key = train, scenario, settings.model_dump_json()
    plan = _HELD[key] = _HELD.get(key) or plan_train(train, scenario, **dict(settings), progress=named)
    return plan


@dataclass(frozen=True)
class View:
    run: Planned
    base: Plan
    plan: Plan = field(repr=False)  # the base with the user's overrides

    def drawing(self) -> AbstractContextManager[None]:
        """A large plan takes its turn with the server's other slow requests."""
        quick = self.plan.scenario.replicas <= _QUICK_REPLICAS and len(self.plan.cuts) <= _QUICK_CUTS
        return nullcontext() if quick else heavy()

    @cached_property
    def along(self) -> list[Passage]:
        return passages(self.plan, shown_m(self.plan))


def view_of(key: object) -> View:
    """`key` is [the run's id, method, switches only, overrides], as the browser holds them."""
    job, method, only, overrides = key_parts(key, 4)
    settings = PlanSettings(method=method, switches_only=only, overrides=overrides or {})
    return _view(RUN.result(job), settings.model_dump_json())


@lru_cache(16)
def _view(run: Planned, asked: str) -> View:
    settings = PlanSettings(**json.loads(asked))
    base = run.by(settings) or run.plans[run.asked]
    if run.around and run.around.settings == base.settings.replace(overrides=settings.overrides):
        return View(run, base, run.around)
    return View(run, base, overridden(base, settings.overrides) if settings.overrides else base)
