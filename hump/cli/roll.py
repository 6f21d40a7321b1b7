"""`hump roll`: one series of a cut in one mode."""

from argparse import Namespace

import hump
from hump.cli import flags, one_cut
from hump.cli.parser import Parser
from hump.text import Text

SUMMARY = Text("cli.roll")


def add_flags(parser: Parser) -> None:
    flags.add_at(parser, Text("cli.at_points"))
    one_cut.add_flags(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    result = hump.roll(scenario, flags.points(args, scenario))
    one_cut.deliver_with(
        args, result, "scatter", "dots", "scatter-time", "histogram", "histogram-time", "scatter-route"
    )
