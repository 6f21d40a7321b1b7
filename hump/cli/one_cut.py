"""What the commands about one cut share: `roll`, `sweep`, `domain` and `group`."""

from argparse import Namespace

from hump.cli import flags
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.figures.gallery import FIGURES
from hump.model.naming import route_title
from hump.results import ScenarioResult


def add_flags(parser: Parser) -> None:
    flags.add_route(parser)
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser)
    flags.add_common(parser)


def deliver_with(args: Namespace, result: ScenarioResult, *figures: str) -> None:
    scenario = result.scenario
    deliver(
        args, result, lambda: (FIGURES[name](scenario) for name in figures), heading=route_title(scenario)
    )
