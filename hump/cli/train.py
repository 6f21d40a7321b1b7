"""`hump train`: a braking mode for every cut of a train."""

from argparse import Namespace
from typing import TYPE_CHECKING

import hump
from hump.cli import flags
from hump.cli.console import printable, progress_on_stderr, tell, write
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.files.train.train_file import read_train
from hump.model import Mode
from hump.model.train import CUT_WAGONS, DEFAULT_CUT_WAGONS
from hump.model.value import Within
from hump.text import InputError, Text
from hump.trains.settings import JUDGING, JUDGING_REPLICAS, METHODS

if TYPE_CHECKING:
    from hump.figures.description import Figure
    from hump.trains.report import Plan

SUMMARY = Text("train_cli.summary")
_SETTINGS = ("method", "switches_only", "max_cut_wagons", "keep_others", "judging_replicas")


def add_flags(parser: Parser) -> None:
    parser.flag("file", Text("train_cli.file"), metavar="FILE", stored_as="train")
    parser.flag("--method", Text("train_cli.method"), choices=METHODS, default="risk")
    parser.flag("--switches-only", Text("train_cli.switches_only"), nargs=0)
    for flag, help, limits, usual in (
        ("--max-cut-wagons", Text("train_cli.max_cut_wagons"), CUT_WAGONS, DEFAULT_CUT_WAGONS),
        ("--judging-replicas", Text("train_cli.judging_replicas"), JUDGING, JUDGING_REPLICAS),
    ):
        parser.flag(flag, help, limits, default=usual, metavar="N")
    parser.flag(
        "--override", Text("train_cli.override"), nargs=4, metavar=("CUT", "V1", "V2", "V3"), repeat=True
    )
    parser.flag("--keep-others", Text("train_cli.keep_others"), nargs=0)
    add_output(parser)
    flags.add_common(parser)


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    reading = flags.read_file(args.file, lambda data: read_train(data, scenario.hump, args.max_cut_wagons))
    overrides = _overrides(args, len(reading.train.cuts(args.max_cut_wagons)))
    read = (reading.summary, *reading.notes)
    if args.json:
        for line in read:
            tell(line, args.lang)
    else:
        write("".join(f"{printable(line, args.lang)}\n" for line in read) + "\n")
    with progress_on_stderr(args.lang) as progress:
        given = {name: getattr(args, name) for name in _SETTINGS}
        plan = hump.plan_train(reading.train, scenario, **given, overrides=overrides, progress=progress)
    _deliver(args, plan)


def _overrides(args: Namespace, cuts: int) -> dict[int, Mode]:
    if args.keep_others and not args.override:
        raise InputError(Text("train_cli.needs_override"), ("--keep-others",))
    overrides = {}
    try:
        for word, v1, v2, v3 in args.override or ():
            if (number := Within(1, cuts, whole=True)(word)) in overrides:
                raise InputError(Text("train_cli.twice", number=number))
            overrides[number] = Mode(v1=v1, v2=v2, v3=v3)
    except InputError as error:
        raise InputError(error.text, ("--override",)) from None
    return overrides


def _deliver(args: Namespace, plan: "Plan") -> None:
    from hump.trains.tables import methods_paragraph

    def figures() -> list["Figure"]:
        from hump.figures.train import plan_figures

        return plan_figures(plan)

    deliver(args, plan, figures, methods=methods_paragraph(plan))
