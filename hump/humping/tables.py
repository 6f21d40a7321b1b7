"""A simulation's tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from hump.humping.outcome import EVENTS, FIGURES, Outcome
from hump.humping.replay import Event, Replay
from hump.humping.tally import OF_CUTS, OF_HUMPINGS
from hump.humping.verdict import LEADING, control_name, digits, estimate_text
from hump.modes.results.columns import in_files_only, probability_columns
from hump.results import Column, Table, interval_columns
from hump.rolling.statistics import Estimate
from hump.text import Text
from hump.version import __version__

_SHOWN_EVENTS = ("hard_impact", "misrouted")
_SHOWN_BY_TRACK = (*LEADING, "trims")


def short_tables(outcome: Outcome) -> list[Table]:
    tables = [totals(outcome)]
    if single := outcome.single:
        listed = [event for event in single.events if event.kind != "braking"]
        tables += [_rests(outcome, single), _events(listed), final_tracks(single)]
    else:
        tables += [by_cut(outcome), by_track(outcome)]
    return [*tables, *(compared(outcome) if outcome.levels else ()), _rules(outcome)]


def long_tables(outcome: Outcome) -> dict[str, Callable[[], Table]]:
    if single := outcome.single:
        return {"brakings": partial(_brakings, single), "motion": partial(_motion, single)}
    return {"humpings": partial(_humpings, outcome)}


def figure_name(figure: str) -> Text:
    return Text(f"humping.{figure}")


def _by_figure(key: str, label: Text, estimates: Mapping[str, Estimate]) -> list[Column]:
    """Each row has a figure of its own, and so its own digits."""
    means, *ends = interval_columns(key, label, estimates.values())
    shown = [estimate_text(figure, one) for figure, one in estimates.items()]
    return [replace(means, shown=shown), *in_files_only(ends)]


def _figure_names() -> Column:
    return Column("figure", Text("train.figure"), list(map(figure_name, FIGURES)))


def totals(outcome: Outcome) -> Table:
    label = Text("humping.value" if outcome.single else "humping.mean")
    columns = [_figure_names(), *_by_figure("mean", label, outcome.per_humping)]
    return Table("per_humping", Text("humping.per_humping", control=control_name(outcome)), columns)


def compared(outcome: Outcome) -> list[Table]:
    levels, means, changes = outcome.levels, [_figure_names()], [_figure_names()]
    for level, own in levels.items():
        means += _by_figure(level, control_name(own), own.per_humping)
    for before, after in combinations(levels, 2):
        label = Text("humping.less", after=control_name(levels[after]), before=control_name(levels[before]))
        changes += _by_figure(f"{after}_less_{before}", label, levels[after].change_from(levels[before]))
    return [
        Table("controls", Text("humping.controls"), means),
        Table("differences", Text("humping.differences"), changes),
    ]


def estimate_columns(figure: str, estimates: Sequence[Estimate], shown: bool) -> list[Column]:
    means, *ends = interval_columns(figure, figure_name(figure), estimates, digits(figure, estimates))
    texts = [estimate_text(figure, one) for one in estimates] if shown else None
    return [replace(means, shown=texts, in_files_only=not shown), *in_files_only(ends)]


def _cut_columns(outcome: Outcome) -> list[Column]:
    cuts = outcome.order.cuts
    return [
        Column("cut", Text("train.cut"), list(range(1, len(cuts) + 1))),
        Column(
            "train", Text("humping.train"), [one.train for one in cuts], in_files_only=cuts[-1].train == 1
        ),
        Column("track", Text("train.track"), [one.cut.track for one in cuts]),
        Column("wagons", Text("train.wagons"), [one.cut.wagons for one in cuts]),
    ]


def by_cut(outcome: Outcome) -> Table:
    columns, places = _cut_columns(outcome), range(len(outcome.order.cuts))
    for event in EVENTS:
        own = probability_columns(f"p_{event}", Text(f"humping.p_{event}"), outcome.chances(event))
        columns += own if event in _SHOWN_EVENTS else in_files_only(own)
    for figure in ("windows_m", "impacts"):
        columns += estimate_columns(
            figure, [outcome.of_cut(place, figure) for place in places], figure == "windows_m"
        )
    return Table("cuts", Text("humping.by_cut"), columns)


def by_track(outcome: Outcome) -> Table:
    tracks = outcome.order.tracks
    columns = [Column("track", Text("train.track"), tracks)]
    for figure in (name for name in FIGURES if name in OF_CUTS):
        shown = figure in _SHOWN_BY_TRACK or (figure == "set_aside_wagons" and not outcome.fits)
        columns += estimate_columns(figure, [outcome.of_track(track, figure) for track in tracks], shown)
    return Table("tracks", Text("humping.by_track"), columns)


def _rests(outcome: Outcome, replay: Replay) -> Table:
    columns = [
        *_cut_columns(outcome),
        Column("reached_track", Text("humping.reached_track"), [cut.reached_track for cut in replay.cuts]),
        Column("rest_m", Text("humping.rest_m"), [cut.rest_m for cut in replay.cuts], ".1f"),
        Column("window_m", Text("humping.window_m"), [cut.window_m for cut in replay.cuts], ".1f"),
        Column("fate", Text("humping.fate"), [Text(f"humping.fate_{cut.fate}") for cut in replay.cuts]),
    ]
    return Table("cuts", Text("humping.by_cut"), columns)


def event_name(event: Event) -> Text:
    return Text(f"humping.event_{event.severity if event.kind == 'impact' else event.kind}")


def _event_columns(events: Sequence[Event], **specs: str) -> list[Column]:
    labels = {"cut": Text("train.cut"), "track": Text("train.track"), "element": Text("group.element")}
    return [
        Column(
            key, labels.get(key) or Text(f"humping.{key}"), [getattr(event, key) for event in events], spec
        )
        for key, spec in specs.items()
    ]


def _events(events: Sequence[Event]) -> Table:
    time, *others = _event_columns(
        events,
        time_s=".1f",
        cut="",
        other="",
        track="",
        at_m=".1f",
        speed_m_s=".2f",
        energy_kj=".0f",
        element="",
    )
    kinds = Column("kind", Text("humping.event"), list(map(event_name, events)))
    return Table("events", Text("humping.events"), [time, kinds, *others])


def _brakings(replay: Replay) -> Table:
    *columns, speed = _event_columns(
        replay.of_kind("braking"),
        time_s=".1f",
        until_s=".1f",
        cut="",
        element="",
        share=".2f",
        command_m_s=".2f",
        speed_m_s=".2f",
    )
    return Table(
        "brakings", Text("humping.brakings"), [*columns, replace(speed, label=Text("humping.exit_m_s"))]
    )


def final_tracks(replay: Replay) -> Table:
    """Those that got any wagons, or were meant to."""
    used = {cut.track for cut in replay.cuts}
    tracks = [track for track in replay.tracks if track.track in used]
    columns = [
        Column("track", Text("train.track"), [track.track for track in tracks]),
        Column("wagons", Text("train.wagons"), [track.wagons for track in tracks]),
        Column("bodies", Text("humping.bodies"), [len(track.bodies) for track in tracks]),
        Column("windows_m", figure_name("windows_m"), [track.windows_m for track in tracks], ".0f"),
        Column("free_m", Text("humping.free_m"), [track.free_m for track in tracks], ".0f"),
    ]
    return Table("tracks", Text("humping.final_tracks"), columns)


def _motion(replay: Replay) -> Table:
    cuts = replay.cuts
    columns = [Column("cut", Text("train.cut"), [cut.number for cut in cuts for _ in cut.motion.time_s])]
    for key, label in (("time_s", "time_s"), ("at_m", "at_m"), ("speed_m_s", "own_speed_m_s")):
        values = [value for cut in cuts for value in getattr(cut.motion, key).tolist()]
        columns.append(Column(key, Text(f"humping.{label}"), values))
    return Table("motion", Text("humping.motion"), columns)


def _humpings(outcome: Outcome) -> Table:
    columns = [Column("humping", Text("humping.number"), range(1, outcome.humpings + 1))]
    columns += [
        Column(name, figure_name(name), outcome.tally.of(name)) for name in FIGURES if name in OF_HUMPINGS
    ]
    return Table("humpings", Text("humping.each"), columns)


def _rules(outcome: Outcome) -> Table:
    rules = outcome.order.rules.to_dict()
    names = Column("rule", Text("humping.rule"), [Text(f"humping.rule_{key}") for key in rules])
    return Table(
        "rules",
        Text("humping.rules"),
        [names, Column("value", Text("humping.value"), list(rules.values()), "g")],
    )


def methods_paragraph(outcome: Outcome) -> Text:
    """For a bundle."""
    values = {
        "humpings": outcome.humpings,
        "seed": outcome.order.scenario.seed,
        "control": control_name(outcome),
    }
    return Text("humping.methods_paragraph", version=__version__, **values)
