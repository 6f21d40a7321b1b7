"""`hump domain`: a cut's admissible modes."""

from argparse import Namespace

import hump
from hump.cli import flags, one_cut
from hump.cli.parser import Parser
from hump.text import Text

SUMMARY = Text("cli.domain")


def add_flags(parser: Parser) -> None:
    flags.add_overlay(parser)
    one_cut.add_flags(parser)


def run(args: Namespace) -> None:
    one_cut.deliver_with(args, hump.domain(flags.scenario_from(args)), "domain")
