"""`hump train`: a braking mode for every cut of a train."""

import os
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

import hump
from hump.cli import flags
from hump.cli.console import printable, progress_on_stderr, tell, write
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.files.train.destinations import read_destinations, write_destinations
from hump.files.train.train_file import TrainReading, read_train
from hump.files.writing import check_writable, format_of, replacing
from hump.model import Hump, Mode
from hump.model.train import CUT_WAGONS, DEFAULT_CUT_WAGONS
from hump.model.value import Within
from hump.text import InputError, Label, Text, quoted
from hump.trains.settings import JUDGING, JUDGING_REPLICAS, METHODS

if TYPE_CHECKING:
    from hump.figures.description import Figure
    from hump.trains.report import Plan

SUMMARY = Text("train_cli.summary")
_SETTINGS = ("method", "switches_only", "max_cut_wagons", "keep_others", "judging_replicas")


def add_flags(parser: Parser) -> None:
    parser.flag("file", Text("train_cli.file"), metavar="FILE", stored_as="train")
    parser.flag("--destinations", Text("train_cli.destinations"), metavar="FILE", stored_as="destinations")
    parser.flag("--save-destinations", Text("train_cli.save_destinations"), _csv_path, metavar="FILE")
    parser.flag("--reverse", Text("train_cli.reverse"), nargs=0)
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
    reading = _read(args, scenario.hump)
    overrides = _overrides(args, len(reading.train.cuts(args.max_cut_wagons)))
    read: list[Label] = [reading.summary, *reading.notes]
    if args.save_destinations:
        _save_destinations(args, reading)
    elif Text("destinations.in_order") in reading.notes:
        read += [Text("train_cli.how_to_edit"), *write_destinations(reading.destinations).splitlines()]
    if args.json:
        for line in read:
            tell(line, args.lang)
    else:
        write("".join(f"{printable(line, args.lang)}\n" for line in read) + "\n")
    with progress_on_stderr(args.lang) as progress:
        given = {name: getattr(args, name) for name in _SETTINGS}
        plan = hump.plan_train(reading.train, scenario, **given, overrides=overrides, progress=progress)
    _deliver(args, plan)


def _read(args: Namespace, yard: Hump) -> TrainReading:
    table = None if args.destinations is None else flags.read_file(args.destinations, read_destinations)
    return flags.read_file(
        args.file,
        lambda data: read_train(data, yard, args.max_cut_wagons, destinations=table, reverse=args.reverse),
    )


def _csv_path(word: str) -> Path:
    if format_of(path := Path(word)) != "csv":
        raise InputError(Text("cli.ending", value=quoted(word, 200), allowed=[".csv"]))
    check_writable(path)
    return path


def _save_destinations(args: Namespace, reading: TrainReading) -> None:
    path, where = args.save_destinations, ("--save-destinations",)
    others = [
        word for typed in args.typed if typed.stored_as or typed.flag == "--output" for word in typed.words
    ]
    if os.path.realpath(path) in map(os.path.realpath, others):
        raise InputError(Text("cli.is_input", value=quoted(path, 200)), where)
    if not reading.destinations:
        raise InputError(Text("train_cli.no_destinations"), where)
    with replacing(path) as file:
        file.write(write_destinations(reading.destinations).encode("utf-8-sig"))
    tell(Text("cli.written", path=quoted(path, 200)), args.lang)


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
