"""Carrying a scenario over to another hump or track."""

from collections.abc import Iterator

from hump.model.assumptions import type_name
from hump.model.cut import Cut, check_wagon, geometry, room_m, wagons_that_fit
from hump.model.hump import Hump
from hump.model.route import Route
from hump.model.scenario import Mode, Scenario
from hump.text import InputError, Text


def carried_over(
    scenario: Scenario, *, hump: Hump | None = None, track: int | None = None
) -> tuple[Scenario, list[Text]]:
    """The scenario on another hump or track, and a note of each thing that had to give.

    Refuses a track that the hump lacks, and a route with no room for even one wagon.
    """
    hump, notes = hump or scenario.hump, list[Text]()
    if track is None and (track := scenario.track) not in (None, *hump.track_numbers):
        notes.append(Text("carrying.track_gone", track=track, first=hump.track_numbers[0]))
        track = None
    route, aim_point_m = hump.route(track), scenario.aim_point_m
    try:
        route = hump.route(track, aim_point_m)
    except InputError:
        notes.append(Text("carrying.aim_dropped", at=aim_point_m, own=route.aim_point_m))
        aim_point_m = None
    changes: dict[str, object] = {"hump": hump, "track": track, "aim_point_m": aim_point_m}
    for field, value, note in _giving_way(scenario, route):
        changes[field] = value
        notes.append(note)
    return scenario.replace(**changes), notes


def _giving_way(scenario: Scenario, route: Route) -> Iterator[tuple[str, object, Text]]:
    """A field, its new value and the reason. A later value of a field includes the earlier ones."""
    if scenario.switches and not set(scenario.switches) <= set(route.parting_switches):
        first, second = map(route.parting_nearest, scenario.switches)
        if first is None:
            yield "switches", None, Text("carrying.nothing_parts")
        else:
            yield "switches", (first, second), Text("carrying.other_switches", first=first, second=second)
    if scenario.at_m is not None and scenario.at_m > route.aim_point_m:
        yield "at_m", None, Text("carrying.point_dropped", at=scenario.at_m)
    for mode, note in _freed(scenario.mode, route):
        yield "mode", mode, note
    for cut, note in _cut_down(scenario.cut, route):
        yield "cut", cut, note


def _freed(mode: Mode, route: Route) -> Iterator[tuple[Mode, Text]]:
    for number, command in enumerate((mode.v1, mode.v2), 1):
        if number not in route.positions and command != "free":
            mode = mode.replace(**{f"v{number}": "free"})
            yield mode, Text("carrying.position_absent", number=number)


def _cut_down(cut: Cut, route: Route) -> Iterator[tuple[Cut, Text]]:
    try:
        check_wagon(route.assumptions, cut.consist[0])
    except InputError:
        key = "type_unsuited" if cut.type in route.assumptions.type_names else "type_gone"
        note = Text(f"carrying.{key}", type=type_name(cut.type), usual=type_name(Cut().type))
        cut = cut.replace(type=Cut().type)
        yield cut, note
    wagons = wagons_that_fit(cut.consist, route)
    if not wagons:
        length_m = geometry(cut.consist[:1], route.assumptions).wheelbase_m
        raise InputError(Text("carrying.no_room", room=room_m(route), length=length_m), ("aim_point",))
    if wagons < cut.wagons:
        yield cut.replace(wagons=wagons), Text("carrying.fewer_wagons", before=cut.wagons, wagons=wagons)
