"""`hump domain`: a cut's admissible modes."""

from argparse import Namespace

import hump
from hump.cli import flags
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.figures.gallery import FIGURES
from hump.text import Text

SUMMARY = Text("cli.domain")
_FIGURES = ("domain",)


def add_flags(parser: Parser) -> None:
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser)
    flags.add_common(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    deliver(args, hump.domain(scenario), lambda: (FIGURES[name](scenario) for name in _FIGURES))
