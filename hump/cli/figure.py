"""`hump figure`: one figure for print, its data, or a bundle of them all."""

from argparse import Namespace
from typing import TYPE_CHECKING

import hump
from hump.cli import flags
from hump.cli.console import progress_on_stderr, tell_written
from hump.cli.output import add_output, save_bundle, save_figure
from hump.cli.parser import Parser, one_of
from hump.cli.printing import print_json
from hump.figures.gallery import FIGURES, figures_for, have_groups
from hump.files.scenario.scenario_file import read_scenario
from hump.files.writing import format_of
from hump.model import Scenario
from hump.results import Result, Table
from hump.text import InputError, Text
from hump.version import __version__

if TYPE_CHECKING:
    from hump.figures.description import Figure

SUMMARY = Text("cli.figure")


def add_flags(parser: Parser) -> None:
    parser.flag(
        "name", Text("cli.figure_which", names=list(FIGURES)), one_of([*FIGURES, "all"]), metavar="NAME"
    )
    parser.flag("--pinned", Text("cli.pinned"), metavar="FILE", stored_as="pinned")
    flags.add_at(parser, Text("cli.at_figure"))
    flags.add_vary(parser)
    flags.add_overlay(parser)
    flags.add_compare(parser)
    flags.add_switches(parser)
    flags.add_route(parser)
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser, by_name=False)
    flags.add_common(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    pinned = None if args.pinned is None else flags.read_file(args.pinned, read_scenario)
    if args.output is None:
        raise InputError(Text("cli.required", command=args.command), ("-o",))
    everything, zipped = args.name == "all", format_of(args.output) == "zip"
    if everything and not zipped:
        raise InputError(Text("cli.needs_output", allowed=".zip"), ("all",))
    compared = [scenario, pinned] if pinned else [scenario]
    names = figures_for(*compared) if everything else [args.name]
    figures = []
    with progress_on_stderr(args.lang) as progress:
        computing = progress.part(0, 0.2)
        for done, name in enumerate(names):
            computing.step(done / len(names), Text("cli.computing"))
            figures.append(_figure(name, scenario, pinned))
        if zipped:
            results = _results(scenario, have_groups(*compared)) if everything else []
            tables = _differences(pinned, scenario, results) if pinned else []
            save_bundle(args, figures, results, progress.part(0.2, 1), tables=tables)
        else:
            save_figure(args, figures[0])
    if args.json:
        record = {"inputs": scenario.to_dict(), "seed": scenario.seed, "version": __version__}
        print_json({"file": str(args.output), "figures": names} | record)
    tell_written(args.output, args.lang)


def _figure(name: str, scenario: Scenario, pinned: Scenario | None) -> "Figure":
    from hump.figures.compare import overlay

    figure = FIGURES[name](scenario)
    return overlay(FIGURES[name](pinned), figure) if pinned else figure


def _results(scenario: Scenario, with_group: bool) -> list[Result]:
    results: list[Result] = [hump.roll(scenario), hump.sweep(scenario), hump.domain(scenario)]
    return [*results, hump.group(scenario)] if with_group else results


def _differences(pinned: Scenario, scenario: Scenario, results: list[Result]) -> list[Table]:
    from hump.figures.differences import input_differences, result_differences

    pairs = zip(_results(pinned, have_groups(pinned, scenario)), results, strict=True) if results else ()
    return [input_differences(pinned, scenario), *(result_differences(*pair) for pair in pairs)]
