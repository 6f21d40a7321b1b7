"""`hump roll`: one series of a cut in one mode."""

from argparse import Namespace

import hump
from hump.cli import flags
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.figures.gallery import FIGURES
from hump.text import Text

SUMMARY = Text("cli.roll")
_FIGURES = ("scatter", "histogram", "histogram-time")


def add_flags(parser: Parser) -> None:
    flags.add_at(parser, Text("cli.at_points"))
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser)
    flags.add_common(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    deliver(
        args,
        hump.roll(scenario, flags.points(args, scenario)),
        lambda: (FIGURES[name](scenario) for name in _FIGURES),
    )
