"""`hump train`: a braking mode for every cut of a train."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import hump
from hump.cli import flags
from hump.cli.console import printable, progress_on_stderr, tell_all, tell_written, write
from hump.cli.output import add_output, check_not_input, deliver, writable_as
from hump.cli.parser import Parser
from hump.files.train.destinations import in_order, read_destinations, write_destinations
from hump.files.train.train_file import TrainReading, read_train, write_train
from hump.files.writing import write_path
from hump.model import Hump, Mode
from hump.model.train import CUT_WAGONS, DEFAULT_CUT_WAGONS, Train
from hump.model.value import Within
from hump.text import InputError, Label, Text, quoted_path
from hump.trains.settings import JUDGING, JUDGING_REPLICAS, METHODS

SUMMARY = Text("train_cli.summary")
_IN_ORDER = Text("destinations.in_order")
_CSV_FILE = writable_as(["csv"])
_OUTPUTS = ("--output", "--save-destinations", "--save-train")
_SETTINGS = ("method", "switches_only", "max_cut_wagons", "keep_others", "judging_replicas")


def add_flags(parser: Parser) -> None:
    parser.flag("file", Text("train_cli.file"), metavar="FILE", stored_as="train")
    add_plan_flags(parser)
    parser.flag("--save-train", Text("humping_cli.save_train"), _CSV_FILE, metavar="FILE")
    add_output(parser)
    flags.add_common(parser)


def add_plan_flags(parser: Parser) -> None:
    """How trains are read and planned."""
    parser.flag("--destinations", Text("train_cli.destinations"), metavar="FILE", stored_as="destinations")
    parser.flag("--save-destinations", Text("train_cli.save_destinations"), _CSV_FILE, metavar="FILE")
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


def run(args: Namespace) -> None:
    scenario = flags.scenario_from(args)
    readings = read_trains(args, [args.file], scenario.hump)
    settings = plan_settings(args, [readings[0].train])
    if args.save_train:
        check_not_input(args, "--save-train", args.save_train, _OUTPUTS)
    tell_reading(args, [args.file], readings)
    with progress_on_stderr(args.lang) as progress:
        plan = hump.plan_train(readings[0].train, scenario, **settings, progress=progress)
    if args.save_train:
        _save(args, args.save_train, write_train(plan.commanded_train))
    deliver(args, plan)


def read_trains(
    args: Namespace, paths: Sequence[str], yard: Hump, must_fit: bool = True
) -> list[TrainReading]:
    """Without a table of destinations, all the telegrams share one, in order of appearance."""
    table = None if args.destinations is None else flags.read_file(args.destinations, read_destinations)
    read = partial(
        read_train, hump=yard, max_cut_wagons=args.max_cut_wagons, reverse=args.reverse, must_fit=must_fit
    )
    readings = [flags.read_file(path, partial(read, destinations=table)) for path in paths]
    guessed = [at for at, reading in enumerate(readings) if _IN_ORDER in reading.notes]
    if len(guessed) > 1:
        listed = (readings[at].train.wagons[:: -1 if args.reverse else 1] for at in guessed)
        shared, notes = in_order((wagon.destination for wagons in listed for wagon in wagons), yard)
        for at in guessed:
            readings[at] = flags.read_file(paths[at], partial(read, destinations=shared))
        readings[guessed[-1]] = readings[guessed[-1]]._replace(notes=(*readings[guessed[-1]].notes, *notes))
    return readings


def plan_settings(args: Namespace, trains: Sequence[Train]) -> dict[str, Any]:
    """As keyword arguments."""
    cuts = sum(len(train.cuts(args.max_cut_wagons)) for train in trains)
    return {name: getattr(args, name) for name in _SETTINGS} | {"overrides": _overrides(args, cuts)}


def tell_reading(
    args: Namespace, paths: Sequence[str], readings: Sequence[TrainReading], more: Sequence[Text] = ()
) -> None:
    """Say what was read, and save the destinations if that is asked for."""
    read: list[Label] = []
    for path, reading in zip(paths, readings, strict=True):
        named = Text("input.at", field=quoted_path(path), reason=reading.summary)
        read += [named if len(paths) > 1 else reading.summary, *reading.notes]
    tracks = {code: track for reading in readings for code, track in reading.destinations.items()}
    if args.save_destinations:
        check_not_input(args, "--save-destinations", args.save_destinations, _OUTPUTS)
        if not tracks:
            raise InputError(Text("train_cli.no_destinations"), ("--save-destinations",))
        _save(args, args.save_destinations, write_destinations(tracks))
    elif _IN_ORDER in read:
        read += [Text("train_cli.how_to_edit"), *write_destinations(tracks).splitlines()]
    if args.json:
        tell_all((*read, *more), args.lang)
    else:
        write("".join(f"{printable(line, args.lang)}\n" for line in (*read, *more)) + "\n")


def _save(args: Namespace, path: Path, text: str) -> None:
    write_path(path, text.encode("utf-8-sig"))
    tell_written(path, args.lang)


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
