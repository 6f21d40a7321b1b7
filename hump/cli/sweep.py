"""`hump sweep`: the S-curves of one command."""

from argparse import Namespace

import hump
from hump.cli import flags
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.figures.gallery import FIGURES
from hump.text import Text

SUMMARY = Text("cli.sweep")
_FIGURES = ("s-curves", "s-curves-time")


def add_flags(parser: Parser) -> None:
    flags.add_vary(parser)
    flags.add_at(parser, Text("cli.at_sweep"))
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser)
    flags.add_common(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    deliver(args, hump.sweep(scenario), lambda: (FIGURES[name](scenario) for name in _FIGURES))
