"""A pinned plan beside the present one."""

from collections.abc import Iterable, Iterator

from hump.figures import train as figures
from hump.figures.compare import overlay, overlay_run, to_the_left
from hump.figures.description import Figure, Layer, Line, Points
from hump.figures.differences import Difference, changed_fields
from hump.figures.findings import Finding
from hump.model import Mode
from hump.modes.results.columns import held_text
from hump.text import Label, Text
from hump.trains.report import Plan
from hump.trains.settings import PlanSettings
from hump.trains.tables import method_name, train_totals

from .runs import View


def changed_inputs(pinned: Plan, present: Plan) -> list[Difference]:
    """The wagons and the hump come last, since they may differ in hundreds of rows."""
    cuts = sorted({*pinned.settings.overrides, *present.settings.overrides})
    was, now = (_chosen(plan.settings, cuts) for plan in (pinned, present))
    return [
        *((name, was[name], now[name]) for name in now if was[name] != now[name]),
        *changed_fields(pinned.scenario, present.scenario, ("weather", "replicas", "seed")),
        *changed_fields(pinned.train, present.train),
        *changed_fields(pinned.scenario, present.scenario, ("hump",)),
    ]


def _chosen(settings: PlanSettings, cuts: list[int]) -> dict[Text, object]:
    return {
        Text("train.method"): method_name(settings),
        Text("train_page.max_cut_wagons"): settings.max_cut_wagons,
        **{Text("compare.own_mode", cut=cut): _written(settings.overrides.get(cut)) for cut in cuts},
        Text("compare.planned_around"): bool(settings.overrides) and not settings.keep_others,
    }


def _written(mode: Mode | None) -> Label:
    if not mode:
        return Text("field.absent")
    speeds = ("free" if speed is None else speed for _, speed in mode)
    words = [Text(f"page_view.{speed}") if isinstance(speed, str) else speed for speed in speeds]
    return Text("field.listed", items=words)


def findings(pinned: Plan, present: Plan) -> list[Finding]:
    was, now = train_totals(pinned), train_totals(present)
    return [
        Finding(Text("train.is_safe"), held_text(pinned.holds), held_text(present.holds)),
        Finding(Text("compare.cuts"), len(pinned.cuts), len(present.cuts), 0),
        *(
            Finding(Text(f"train.{key}"), was[key][0], value, int(spec.strip(".f")))
            for key, (value, spec) in now.items()
        ),
    ]


def overlaid(pinned: View, present: Iterable[Figure]) -> Iterator[Figure]:
    twins = {figure.name: figure for figure in figures.plan_figures(pinned.plan, pinned.along)}
    for figure in present:
        redraw = _leading_axles if figure.name == "train-diagram" else to_the_left
        yield overlay_run(twins[figure.name], figure, redraw) if figure.name in twins else figure


def _leading_axles(layer: Layer) -> Layer | None:
    """With the pairs at fault. Two trains' bands and boxes could not be told apart."""
    return layer if isinstance(layer, Points) or (isinstance(layer, Line) and layer.dash == "solid") else None


def cut_polygon(pinned: Plan | None, present: Plan, number: int) -> Figure:
    """Over the pinned plan's, if that has a cut of this number with the same wagons."""
    figure, consist = figures.cut_polygon(present, number), present.cuts[number - 1].consist
    if pinned and any(cut.mode and cut.consist == consist for cut in pinned.cuts[number - 1 : number]):
        return overlay(figures.cut_polygon(pinned, number), figure)
    return figure
