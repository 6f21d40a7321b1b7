"""`hump check`: the designer's calculation, with its working."""

from argparse import Namespace

import hump
from hump.cli.console import progress_on_stderr
from hump.cli.flags import add_general, hump_from, read_file
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser, typed_values
from hump.design.settings import SECTIONS, DesignSettings, flag_of, origin, setting_label
from hump.files.scenario.scenario_file import read_scenario
from hump.model import Hump, example_hump
from hump.model.naming import marked_title
from hump.model.tracks import TRACK_NUMBER
from hump.text import Text, about_field

SUMMARY = Text("design_cli.check")


def add_flags(parser: Parser) -> None:
    add_source(parser)
    parser.flag("--track", Text("design_cli.track"), TRACK_NUMBER, metavar="N")
    add_output(parser)
    add_settings(parser)


def add_source(parser: Parser) -> None:
    parser.flag("--hump", Text("cli.hump"), metavar="FILE", stored_as="hump")
    parser.flag("--scenario", Text("design_cli.scenario"), metavar="FILE", stored_as="scenario")


def add_settings(parser: Parser) -> None:
    """A flag for each of the design's settings, and `--threads` and `--json`."""
    usual = DesignSettings()
    for section, fields in SECTIONS.items():
        parser.section(Text(f"design_setting.{section}"))
        for field in fields:
            label, value = setting_label(field), getattr(usual, field)
            help = Text("design_cli.setting", label=label, usual=value, origin=origin(usual, field))
            parser.flag(flag_of(field), help, DesignSettings.limits(field), metavar="N", dest=field)
    add_general(parser)


def hump_and_settings(args: Namespace) -> tuple[Hump, dict[str, float]]:
    yard, settings = example_hump(), dict[str, float]()
    if args.scenario is not None:
        stored = read_file(args.scenario, read_scenario)
        yard, settings = stored.hump, {"replicas": stored.replicas, "seed": stored.seed}
    return hump_from(args, yard), settings | typed_values(args, DesignSettings.model_fields)


def run(args: Namespace) -> None:
    yard, settings = hump_and_settings(args)
    if args.track:
        with about_field("--track"):
            yard.check_track(args.track)
    with progress_on_stderr(args.lang) as progress:
        checked = hump.check_design(yard, track=args.track, progress=progress, **settings)
    deliver(args, checked, heading=marked_title(yard))
