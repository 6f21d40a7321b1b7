"""What a notebook shows of a hump, a scenario and a train."""

from collections.abc import Iterator

from hump.model.assumptions import type_name
from hump.model.hump import Hump
from hump.model.naming import fitted_notes, hump_title, is_illustrative
from hump.model.scenario import Scenario
from hump.model.train import Train
from hump.text import Label, Text
from hump.text.display import Card, Field, Listing


def yard_name(hump: Hump) -> Label:
    title = hump_title(hump) or Text("field.hump")
    return Text("notebook.illustrative", name=title) if is_illustrative(hump) else title


def on_route(scenario: Scenario) -> Text:
    route = Text("route.title", track=scenario.track_number, aim=scenario.route.aim_point_m)
    return Text("notebook.on_route", yard=yard_name(scenario.hump), route=route)


def hump_card(hump: Hump) -> Card:
    tracks = hump.track_numbers if hump.format > 1 else hump.track_numbers[:1]
    routes = [hump.route(track) for track in tracks]
    fields = [
        Field(Text("train.track"), tracks if hump.format > 1 else [f"1–{hump.tracks}"]),
        Field(Text("yard_cli.switch_count"), [len(route.switches) for route in routes]),
        Field(Text("yard_cli.angle"), [float(route.angle_deg) for route in routes], ".2f"),
        Field(Text("yard_cli.positions"), [list(route.positions) for route in routes]),
        Field(Text("yard_book.column_aim_point"), [route.aim_point_m for route in routes]),
    ]
    profile = [
        Field(Text("yard_book.column_from"), [slope.from_m for slope in routes[0].profile]),
        Field(Text("yard_book.column_gradient"), [slope.gradient_permille for slope in routes[0].profile]),
    ]
    return Card(
        yard_name(hump),
        [Text("notebook.yard", tracks=hump.tracks, speed=hump.humping_speed_m_s), *fitted_notes(hump)],
        [
            Listing(Text("yard_cli.routes"), fields),
            Listing(Text("notebook.profile", track=tracks[0]), profile),
        ],
    )


def scenario_card(scenario: Scenario) -> Card:
    names, values = zip(*_settings(scenario), strict=True)
    fields = [Field(Text("notebook.setting"), names), Field(Text("yard_book.column_value"), values)]
    return Card(on_route(scenario), fitted_notes(scenario.hump), [Listing(Text("notebook.scenario"), fields)])


def _settings(scenario: Scenario) -> Iterator[tuple[Label, object]]:
    words = {"category": Text(f"term.{scenario.cut.category}"), "type": type_name(scenario.cut.type)}
    for part in ("cut", "weather"):
        for key, value in getattr(scenario, part):
            name = Text("field.within", part=Text(f"field.{part}"), name=Text(f"field.{key}"))
            yield name, words.get(key, Text("field.random") if value is None else value)
    for number in scenario.route.positions:
        command = getattr(scenario.mode, f"v{number}")
        name = Text("notebook.command", command=Text(f"term.v{number}"))
        yield name, Text(f"term.{command}") if isinstance(command, str) else command
    for key in ("switches", "at_m", "vary", "band_sigmas", "replicas", "seed"):
        value = Text(f"term.{scenario.vary}") if key == "vary" else getattr(scenario, key)
        yield Text(f"field.{key}"), Text("field.automatic") if value is None else value


def train_card(train: Train, with_cuts: bool = True) -> Card:
    """The cuts are those of the usual longest cut. A column that would be empty is left out."""
    wagons = train.wagons
    cut_of = {cut.first + at: place for place, cut in enumerate(train.cuts(), 1) for at in range(cut.wagons)}
    cuts = [cut_of.get(at, Text("notebook.not_humped")) for at in range(len(wagons))]
    fields = [
        Field(Text("train.wagon"), range(1, len(wagons) + 1)),
        Field(Text("field.cut"), cuts if with_cuts else []),
        Field(Text("train.track"), [wagon.track for wagon in wagons]),
        Field(Text("notebook.type"), [type_name(wagon.type) for wagon in wagons]),
        Field(Text("notebook.category"), [Text(f"term.{wagon.category}") for wagon in wagons]),
        Field(Text("notebook.mass"), [wagon.mass_t for wagon in wagons], ".1f"),
        Field(Text("notebook.axles"), [wagon.axles for wagon in wagons]),
        Field(Text("train.number"), [wagon.number or None for wagon in wagons]),
        Field(Text("notebook.destination"), [wagon.destination or None for wagon in wagons]),
    ]
    title = Text("notebook.train", wagons=len(wagons), cuts=len(train.cuts()))
    return Card(title, (), [Listing(Text("train.wagons"), [one for one in fields if any(one.cells)])])
