"""`hump sweep`: the S-curves of one command."""

from argparse import Namespace

from hump.cli import flags, one_cut
from hump.cli.console import tell
from hump.cli.parser import Parser
from hump.figures.gallery import result_of
from hump.text import Text

SUMMARY = Text("cli.sweep")


def add_flags(parser: Parser) -> None:
    flags.add_vary(parser)
    flags.add_at(parser, Text("cli.at_sweep"))
    one_cut.add_flags(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    if passed_over := flags.points(args, scenario)[1:]:
        tell(Text("cli.first_point", at=scenario.at_m, others=passed_over), args.lang)
    one_cut.deliver_with(args, result_of("sweep", scenario), "s-curves", "s-curves-time")
