"""`hump station`: the technical station around the hump."""

from argparse import Namespace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from hump.cli.console import progress_on_stderr, tell_all, tell_written
from hump.cli.flags import add_general, hump_from, read_file
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.executors import open_executor
from hump.files.station.observed import read_observed
from hump.files.station.station_file import load_station, save_station
from hump.files.station.timetable import read_timetable
from hump.files.train.train_file import read_train
from hump.files.writing import format_of
from hump.humping.settings import CONTROLS
from hump.model import Hump, Scenario, example_hump
from hump.model.train import Train
from hump.model.value import Within
from hump.station.settings import POLICIES, Experiment, Station, example_station
from hump.station.simulate import simulate_station
from hump.text import InputError, Text, about_field, quoted_path

if TYPE_CHECKING:
    from hump.figures.description import Figure
    from hump.station.result import StationResult

SUMMARY = Text("station_cli.summary")
_OF_HUMPING = ("--simulate-humping", "--control", "--hump")


def add_flags(parser: Parser) -> None:
    parser.flag("file", Text("station_cli.file"), nargs="?", metavar="FILE", stored_as="station")
    parser.flag("--policy", Text("station_cli.policy"), choices=POLICIES)
    for name, help in (
        ("days", Text("station_cli.days")),
        ("runs", Text("station_cli.runs")),
        ("seed", Text("cli.seed")),
    ):
        usual = Experiment.model_fields[name].default
        parser.flag(f"--{name}", help, Experiment.limits(name), default=usual, metavar="N")
    parser.flag("--timetable", Text("station_cli.timetable"), metavar="FILE", stored_as="timetable")
    parser.flag("--observed", Text("station_cli.observed"), metavar="FILE", stored_as="observed")
    parser.flag("--hump", Text("station_cli.hump"), metavar="FILE", stored_as="hump")
    parser.flag(
        "--simulate-humping", Text("humping_station.flag"), nargs="*", metavar="TRAIN", stored_as="train"
    )
    parser.flag("--control", Text("humping_station.control"), choices=CONTROLS)
    add_output(parser)
    parser.flag("--day", Text("station_cli.day"), Experiment.limits("days"), default=1, metavar="N")
    parser.flag("--save", Text("station_cli.save"), metavar="FILE")
    add_general(parser)
    parser.flag("--scheduler", Text("station_cli.scheduler"), metavar="ADDRESS")


def run(args: Namespace) -> None:
    with about_field("--day"):
        Within(1, args.days, whole=True)(args.day)
    notes: list[Text] = []
    station = _station(args, notes)
    yard = hump_from(args, example_hump())
    if args.hump is not None:
        station = station.with_hump(yard)
    observed, remarks = (None, ()) if args.observed is None else read_file(args.observed, read_observed)
    tell_all((*notes, *remarks), args.lang)
    if args.save is not None and Path(args.save).exists():  # it may be the user's own, with their comments
        raise InputError(Text("station_cli.exists", path=quoted_path(args.save)), ("--save",))
    humped = _to_hump(args, yard)
    with open_executor(args.scheduler) as executor, progress_on_stderr(args.lang) as progress:
        if humped:
            from hump.station.humping_times import simulated_times

            part, progress = progress.part(0, 0.7), progress.part(0.7, 1)
            station = station.with_times(simulated_times(*humped, args.control, executor, part))
        if args.save is not None:
            save_station(station, args.save)
            tell_written(args.save, args.lang)
            return
        given = {name: getattr(args, name) for name in Experiment.model_fields}
        result = simulate_station(station, **given, observed=observed, executor=executor, progress=progress)
    _deliver(result, args)


def _to_hump(args: Namespace, yard: Hump) -> tuple[Scenario, list[Train]] | None:
    """The hump and the trains of `--simulate-humping`."""
    if args.simulate_humping is None:
        if args.control:
            raise InputError(Text("humping_station.needs_simulation"), ("--control",))
        return None
    read = partial(read_train, hump=yard, must_fit=False)
    readings = [read_file(path, read) for path in args.simulate_humping]
    tell_all((note for reading in readings for note in reading.notes), args.lang)
    return Scenario(hump=yard, seed=args.seed), [reading.train for reading in readings]


def _station(args: Namespace, notes: list[Text]) -> Station:
    station = example_station() if args.file is None else load_station(args.file, notes)
    if args.timetable is not None:
        reading = read_file(args.timetable, lambda data: read_timetable(data, station))
        notes += reading.notes
        station = station.with_timetable(reading.timetable)
    return station


def _deliver(result: "StationResult", args: Namespace) -> None:
    def figures() -> list["Figure"]:
        from hump.figures.station import station_figures

        return station_figures(result, args.day)

    with TemporaryDirectory() as folder:
        if args.file and args.output and format_of(args.output) == "zip":
            # A bundle's copy of the station must not depend on the files that the original names.
            save_station(result.station, whole := str(Path(folder, "station.toml")))
            args.typed = [typed if typed.flag else typed._replace(words=[whole]) for typed in args.typed]
            if args.simulate_humping is not None:  # the copy holds the times
                args.typed = [typed for typed in args.typed if typed.flag not in _OF_HUMPING]
        deliver(args, result, figures)
