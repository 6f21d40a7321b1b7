"""`hump group`: the intervals in a group of three cuts."""

from argparse import Namespace

import hump
from hump.cli import flags
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.figures.gallery import FIGURES
from hump.text import Text

SUMMARY = Text("cli.group")
_FIGURES = ("time-distance", "intervals", "interval-map")


def add_flags(parser: Parser) -> None:
    flags.add_switches(parser)
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser)
    flags.add_common(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    deliver(args, hump.group(scenario), lambda: (FIGURES[name](scenario) for name in _FIGURES))
