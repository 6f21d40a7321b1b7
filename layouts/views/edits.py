"""From controls to a scenario, and back. An edit is a control's name and its value as typed."""

from collections.abc import Mapping
from typing import Any, get_args

import hump
from hump.figures.cut.replicas import in_category
from hump.model import Cut, Mode, Scenario, Weather, design_runner
from hump.model.assumptions import type_name
from hump.model.carrying import carried_over
from hump.model.scenario import COMMAND_SPEED
from hump.model.tables import CATEGORIES, Runner
from hump.model.tracks import TRACK_NUMBER
from hump.model.value import Value
from hump.modes.results.domain import NAMED_MODES
from hump.text import InputError, Label, Text, chosen, number
from hump.trains.group import best_mode

from ..shared import Visit, options_of
from ..shared.fields import shown_number
from ..shared.visit import browser_replicas, for_browser, opening_scenario

PICKED_MODES = (*NAMED_MODES, "best")
RUNNERS: tuple[Runner, ...] = get_args(Runner)
COMMAND_WORDS = {"v1": ("full", "free"), "v2": ("full", "free"), "v3": ("full", "aim", "free")}
SLIDER_TOPS_M_S = {"v1": 9, "v2": 9, "v3": 7}

_PARTS: dict[str, type[Value]] = {"cut": Cut, "weather": Weather, "mode": Mode}
_PART_OF = {name: part for part, model in _PARTS.items() for name in model.model_fields}
_OWN = ("aim_point_m", "replicas", "seed", "at_m", "vary", "band_sigmas", "overlay")
_SWITCHES = ("switch_1", "switch_2")
_OPTIONAL = ("mass_t", "resistance_n_kn", "at_m", "aim_point_m")
COMPARED = {f"compare_{category}": category for category in CATEGORIES}
_NAMES = {
    name: name for name in (*_PART_OF, *_OWN, *_SWITCHES, *COMPARED, "track", "runner", "pick", "reset")
}


def edited(scenario: Scenario, edits: Mapping[str, Any]) -> tuple[Scenario, dict[str, Text], list[Text]]:
    """The scenario with each valid edit, the reason against each other, and what gave way to a new track."""
    notes: list[Text] = []
    refused: dict[str, Text] = {}
    for name in edits:
        chosen(name, _NAMES)
    # Twice: a later edit may make room for an earlier one, as a shorter type does for more wagons.
    for _ in range(2):
        for name in list(refused or edits):
            try:
                if name == "track":
                    scenario, notes = carried_over(scenario, track=TRACK_NUMBER(edits[name]))
                else:
                    scenario = for_browser(_with(scenario, name, edits[name]))
                refused.pop(name, None)
            except InputError as error:
                refused[name] = error.reason
        if len(refused) in (0, len(edits)):
            break
    return scenario, refused, notes


def _with(scenario: Scenario, name: str, value: Any) -> Scenario:
    if name in _OPTIONAL and isinstance(value, str) and not value.strip():
        value = None
    if name == "overlay" and value == "none":
        value = None
    if (name, value) == ("pick", "suggested"):
        return scenario.replace(mode=hump.roll(scenario).suggested_mode or scenario.mode)
    if name == "reset":
        return opening_scenario()
    if name == "pick":
        return scenario.replace(mode=_picked(scenario, chosen(value, {mode: mode for mode in PICKED_MODES})))
    if name == "runner":
        runner = chosen(value, {"random": None} | {runner: runner for runner in RUNNERS})
        unknown = scenario.cut.replace(mass_t=None, resistance_n_kn=None)
        return scenario.replace(cut=design_runner(scenario.hump.assumptions, runner) if runner else unknown)
    if name in COMPARED:
        others = [category for category in scenario.compared if category != COMPARED[name]]
        added = [in_category(scenario, COMPARED[name]).cut.category] if value is True else []
        return scenario.replace(compared=[*others, *added])
    if name in _SWITCHES:
        return scenario.replace(
            switches=[*(dict(zip(_SWITCHES, scenario.parting, strict=True)) | {name: value}).values()]
        )
    if name == "replicas":  # before the wider limit of the library could be quoted
        value = browser_replicas(value)
    if name in SLIDER_TOPS_M_S and value not in COMMAND_WORDS[name]:
        value = COMMAND_SPEED(value)  # a refusal need not list the words, which have buttons
    if name in _OWN:
        return scenario.replace(**{name: value})
    # A known mass would overrule the category.
    changes = {name: value} | ({"mass_t": None} if name == "category" else {})
    return scenario.replace(**{_PART_OF[name]: getattr(scenario, _PART_OF[name]).replace(**changes)})


def _picked(scenario: Scenario, name: str) -> Mode:
    mode = best_mode(scenario)[0] if name == "best" else getattr(hump.domain(scenario), name)
    if mode is None:
        raise InputError(Text("page_view.no_mode", cause=hump.domain(scenario).warnings[0]))
    return Mode(v1=mode.v1, v2=mode.v2)


def control_values(visit: Visit, speeds: Mode | None = None) -> dict[str, dict[str, Any]]:
    """Each control's properties. `speeds` are what `free`, `full` and `aim` come to, once that is known."""
    scenario = visit.scenario
    values = {name: getattr(getattr(scenario, part), name) for name, part in _PART_OF.items()}
    values |= {name: getattr(scenario, name) for name in _OWN}
    props = {name: {"value": shown_number(visit, value)} for name, value in values.items()}
    props["overlay"]["value"] = scenario.overlay or "none"
    props["aim_point_m"]["placeholder"] = shown_number(visit, scenario.hump.route(scenario.track).aim_point_m)
    for name in SLIDER_TOPS_M_S:
        props |= _command_values(visit, name, speeds)
    return props | _route_choices(visit)


def _command_values(visit: Visit, name: str, speeds: Mode | None) -> dict[str, dict[str, Any]]:
    """Of a command's field and its slider."""
    scenario, position = visit.scenario, int(name[1])
    command, absent = getattr(scenario.mode, name), position not in scenario.route.positions
    worded = isinstance(command, str)
    speed_m_s = (getattr(speeds, name, 0) or 0) if worded else command
    reason = Text("route.position_absent", number=position, track=scenario.track_number)
    field = {
        "value": "" if worded else shown_number(visit, command),
        "placeholder": number(speed_m_s, visit.lang, ".2f") if worded and speeds and not absent else "",
        "disabled": absent,
        "description": visit.say(reason) if absent else None,
    }
    return {name: field, f"{name}-slider": {"value": min(speed_m_s, SLIDER_TOPS_M_S[name])}}


def _route_choices(visit: Visit) -> dict[str, dict[str, Any]]:
    """The lists whose options depend on the hump or the route."""

    def choice(value: object, options: Mapping[Any, Label]) -> dict[str, Any]:
        data = options_of(visit, options)
        return {"value": str(value) if options else None, "data": data, "disabled": len(options) < 2}

    scenario, route = visit.scenario, visit.scenario.route
    named = {n: route.switches[n - 1].name for n in route.parting_switches}
    switches: dict[int, Label] = {
        n: Text("yard.named", element=n, name=name) if name else str(n) for n, name in named.items()
    }
    parting = scenario.parting if switches else (None, None)
    varied = {f"v{position}": f"V{position}" for position in route.upper_positions or (3,)}
    return {
        "track": choice(
            scenario.track_number, {track: str(track) for track in sorted(scenario.hump.track_numbers)}
        ),
        "type": choice(scenario.cut.type, {kind: type_name(kind) for kind in route.assumptions.type_names}),
        "vary": choice(f"v{scenario.varied_position}", varied),
        **{name: choice(switch, switches) for name, switch in zip(_SWITCHES, parting, strict=True)},
    }


def pressed(scenario: Scenario) -> dict[str, Any]:
    """The edits whose buttons are lit."""
    runners = (name for name in RUNNERS if scenario.cut == design_runner(scenario.hump.assumptions, name))
    drawn = scenario.cut.mass_t is None and scenario.cut.resistance_n_kn is None
    overlaid = {name: category in scenario.compared for name, category in COMPARED.items()}
    return scenario.mode.to_dict() | overlaid | {"runner": "random" if drawn else next(runners, None)}
