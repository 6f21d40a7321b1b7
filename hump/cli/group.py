"""`hump group`: the intervals in a group of three cuts."""

from argparse import Namespace

from hump.cli import flags, one_cut
from hump.cli.parser import Parser
from hump.figures.gallery import result_of
from hump.text import Text

SUMMARY = Text("cli.group")


def add_flags(parser: Parser) -> None:
    flags.add_switches(parser)
    one_cut.add_flags(parser)


def run(args: Namespace) -> None:
    result = result_of("group", flags.scenario_from(args))
    one_cut.deliver_with(args, result, "time-distance", "intervals", "interval-map")
