"""The flags that commands share, and the scenario that they describe."""

from argparse import Namespace
from collections.abc import Callable
from functools import reduce
from typing import Any, TypeVar, get_args

from hump.cli.console import tell, tell_all
from hump.cli.parser import Parser, one_of
from hump.files.reading import read_path
from hump.files.scenario.scenario_file import read_scenario
from hump.files.yard.hump_file import read_yard
from hump.model import Cut, Hump, Scenario, Weather
from hump.model.carrying import carried_over
from hump.model.scenario import Overlay
from hump.model.tables import AXLE_COUNTS, SHAPES, Category
from hump.model.tracks import TRACK_NUMBER
from hump.model.value import Within
from hump.text import InputError, Text, about_field, quoted_path, retold
from hump.work import THREADS

Read = TypeVar("Read")

# Where each flag's value goes in a scenario.
FIELDS = {
    "--track": ("track",),
    "--aim-point": ("aim_point_m",),
    "--category": ("cut", "category"),
    "--wagons": ("cut", "wagons"),
    "--type": ("cut", "type"),
    "--axles": ("cut", "axles"),
    "--mass": ("cut", "mass_t"),
    "--resistance": ("cut", "resistance_n_kn"),
    "--v1": ("mode", "v1"),
    "--v2": ("mode", "v2"),
    "--v3": ("mode", "v3"),
    "--wind": ("weather", "wind_m_s"),
    "--wind-angle": ("weather", "wind_angle_deg"),
    "--temperature": ("weather", "temperature_c"),
    "--snow": ("weather", "snow_n_kn"),
    "--replicas": ("replicas",),
    "--seed": ("seed",),
    "--switches": ("switches",),
    "--vary": ("vary",),
    "--overlay": ("overlay",),
    "--at": ("at_m",),
    "--compare": ("compared",),
}
_LATIN = str.maketrans("ЛСТлст", "LSTlst")


def _dest(flag: str) -> str:
    """Its name among the parsed arguments, apart from a command's own `--seed` or `--track`."""
    return ".".join(("scenario", *FIELDS[flag]))


def _put(fields: dict[str, Any], flag: str, value: object) -> None:
    """Set the flag's field among a scenario's, whose cut, mode and weather are dicts."""
    *part, name = FIELDS[flag]
    (fields[part[0]] if part else fields)[name] = value


def _field(parser: Parser, flag: str, help: Text, *check: Any, **options: Any) -> None:
    parser.flag(flag, help, *check, dest=_dest(flag), **options)


def _category(word: str) -> Category:
    return one_of(get_args(Category))(word.translate(_LATIN))


def add_route(parser: Parser) -> None:
    parser.section(Text("route.section"))
    _field(parser, "--track", Text("route.track_flag"), TRACK_NUMBER, metavar="N")
    _field(parser, "--aim-point", Text("route.aim_flag"), metavar="M")


def add_cut(parser: Parser) -> None:
    parser.section(Text("cli.cut"))
    _field(parser, "--category", Text("cli.category"), _category, metavar="|".join(get_args(Category)))
    _field(parser, "--wagons", Text("cli.wagons"), Cut.limits("wagons"), metavar="N")
    _field(parser, "--type", Text("cli.type", types=list(SHAPES)), metavar="NAME")
    _field(parser, "--axles", Text("route.axles_flag"), choices=AXLE_COUNTS)
    _field(parser, "--mass", Text("cli.mass"), metavar="T")
    _field(parser, "--resistance", Text("cli.resistance"), Cut.limits("resistance_n_kn"), metavar="N_PER_KN")


def add_mode(parser: Parser) -> None:
    parser.section(Text("cli.mode"))
    _field(parser, "--v1", Text("cli.exit_speed", number=1), metavar="M_S|free|full")
    _field(parser, "--v2", Text("cli.exit_speed", number=2), metavar="M_S|free|full")
    _field(parser, "--v3", Text("cli.v3"), metavar="M_S|free|full|aim")


def add_at(parser: Parser, help: Text) -> None:
    _field(parser, "--at", help, nargs="+", metavar="M", repeat=True)


def add_vary(parser: Parser) -> None:
    _field(parser, "--vary", Text("cli.vary"), choices=("v1", "v2"))


def add_overlay(parser: Parser) -> None:
    _field(parser, "--overlay", Text("polygon.overlay_flag"), choices=get_args(Overlay))


def add_compare(parser: Parser) -> None:
    _field(parser, "--compare", Text("overview.compare_flag"), _category, nargs="+", metavar="CATEGORY")


def add_switches(parser: Parser) -> None:
    _field(parser, "--switches", Text("cli.switches"), nargs=2, metavar="N")


def add_common(parser: Parser, *, replicas: bool = True) -> None:
    """The hump, the weather, the series, `--scenario`, `--threads` and `--json`."""
    parser.section(Text("cli.conditions"))
    parser.flag("--scenario", Text("cli.scenario"), metavar="FILE", stored_as="scenario")
    parser.flag("--hump", Text("cli.hump"), metavar="FILE", stored_as="hump")
    for flag, help, unit in (
        ("--wind", Text("cli.wind"), "M_S"),
        ("--wind-angle", Text("cli.wind_angle"), "DEGREES"),
        ("--temperature", Text("cli.temperature"), "CELSIUS"),
        ("--snow", Text("cli.snow"), "N_PER_KN"),
    ):
        _field(parser, flag, help, Weather.limits(FIELDS[flag][1]), metavar=unit)
    if replicas:
        _field(parser, "--replicas", Text("cli.replicas"), Scenario.limits("replicas"), metavar="N")
    _field(parser, "--seed", Text("cli.seed"), Scenario.limits("seed"), metavar="N")
    add_general(parser)


def add_general(parser: Parser) -> None:
    parser.section(Text("cli.general"))
    parser.flag("--threads", Text("cli.threads"), THREADS, metavar="N")
    parser.flag("--json", Text("cli.json"), nargs=0)


def given(args: Namespace, flag: str) -> Any:
    """The value of one of the scenario's flags; None if it was not typed."""
    return getattr(args, _dest(flag), None)


def points(args: Namespace, scenario: Scenario) -> list[float]:
    """Every distance given with `--at`."""
    with about_field("--at"):
        return [scenario.check_point(word) for words in given(args, "--at") or () for word in words]


def read_file(path: str, read: Callable[[bytes], Read]) -> Read:
    """What `read` makes of a file, with the file named in any complaint about its content."""
    data = read_path(path)
    with retold("input.at", field=quoted_path(path)):
        return read(data)


def hump_from(args: Namespace, otherwise: Hump) -> Hump:
    """That of `--hump`, if it was typed. What its file passed over is told."""
    if args.hump is None:
        return otherwise
    hump, passed_over = read_file(args.hump, read_yard)
    tell_all(passed_over, args.lang)
    return hump


def scenario_from(args: Namespace) -> Scenario:
    """The `--scenario` file or the defaults, changed by every flag that was typed."""
    base = Scenario() if args.scenario is None else read_file(args.scenario, read_scenario)
    hump = hump_from(args, base.hump)
    if args.scenario is not None:
        base = _carried_over(args, base, hump)
    fields = {name: getattr(base, name) for name in Scenario.model_fields}
    fields |= {name: fields[name].to_dict() for name in ("cut", "mode", "weather")}
    fields["hump"] = hump
    if category := given(args, "--category"):
        fields["cut"]["mass_t"] = None  # a mass from the file would overrule it
    typed = {flag: value for flag in FIELDS if flag != "--at" and (value := given(args, flag)) is not None}
    for flag, value in typed.items():
        _put(fields, flag, value)
    if "--type" in typed:
        with about_field("--type"):
            fields["cut"]["type"] = one_of(hump.assumptions.type_names)(typed["--type"])
    if given(args, "--at"):
        fields["at_m"] = None
    scenario = _checked(fields, list(typed))
    if "--vary" in typed and (asked := int(scenario.vary[1])) != scenario.varied_position:
        raise InputError(Text("route.cannot_vary", number=asked, track=scenario.track_number), ("--vary",))
    if category and category != scenario.cut.category:
        tell(Text("cli.mass_decides", mass=scenario.cut.mass_t, category=scenario.cut.category), args.lang)
    at = points(args, scenario)
    args.in_effect = scenario.replace(at_m=at[0]) if at else scenario
    return args.in_effect


def _carried_over(args: Namespace, stored: Scenario, hump: Hump) -> Scenario:
    """A stored scenario on the hump and track that were typed. What has to give is told."""
    if (track := given(args, "--track")) is not None:
        with about_field("--track"):
            hump.check_track(track)
    fields: dict[str, Any] = {"cut": stored.cut.to_dict(), "mode": stored.mode.to_dict()}
    for flag in ("--aim-point", "--switches", "--at", "--v1", "--v2", "--wagons"):
        if given(args, flag) is not None:  # it is about to be replaced, and needs no note
            _put(fields, flag, reduce(getattr, FIELDS[flag], Scenario()))
    scenario, notes = carried_over(stored.replace(**fields), hump=hump, track=track)
    tell_all(notes, args.lang)
    return scenario


def _checked(fields: dict[str, Any], typed: list[str]) -> Scenario:
    try:
        if "--switches" in typed:  # against the route's own count, before any wider limit could be quoted
            route = Scenario(**{name: fields[name] for name in fields if name != "switches"}).route
            with about_field("switches"):
                for word in fields["switches"] if route.parting_switches else ():
                    Within(1, len(route.switches), whole=True)(word)
        return Scenario(**fields)
    except InputError as error:
        blamed = [flag for flag in typed if error.where[: len(FIELDS[flag])] == FIELDS[flag]]
        raise InputError(error.reason, tuple(blamed) or error.where) from None
