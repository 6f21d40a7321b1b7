"""`hump yard`: check a yard, list its routes, convert it or draw its plan."""

from argparse import Namespace
from typing import get_args

from hump.cli import flags
from hump.cli.output import add_look, save_figure, show, writable_as
from hump.cli.parser import Parser, typed_values
from hump.figures.render.look import PICTURE_ENDINGS
from hump.files.tables.table_file import table_file
from hump.files.writing import format_of, write_path
from hump.files.yard.hump_file import read_yard, write_hump
from hump.files.yard.summary import YardSummary
from hump.files.yard.workbook import yard_workbook
from hump.files.yard.workbook_reader import YardReading
from hump.model.generated_yards import Layout, QuickStart, quick_start
from hump.model.hump import EXAMPLES, example_hump
from hump.model.naming import marked_title
from hump.model.tracks import TRACK_NUMBER
from hump.text import InputError, Text, about_field

SUMMARY = Text("yard_cli.summary")

_NUMBERS = {  # of the quick start
    "--tracks": ("tracks", "N"),
    "--height": ("height_m", "M"),
    "--humping-speed": ("humping_speed_m_s", "M_S"),
    "--track-length": ("track_length_m", "M"),
}


def add_flags(parser: Parser) -> None:
    parser.flag("file", Text("yard_cli.file"), metavar="FILE", nargs="?", stored_as="hump")
    parser.flag("--example", Text("yard_cli.example"), choices=EXAMPLES)
    parser.flag("--track", Text("yard_cli.track"), TRACK_NUMBER, metavar="N")
    parser.section(Text("yard_cli.quick_start"))
    parser.flag("--generate", Text("yard_cli.generate"), choices=get_args(Layout))
    for flag, (field, unit) in _NUMBERS.items():
        help = Text(f"yard_cli.{flag[2:].replace('-', '_')}", usual=QuickStart.model_fields[field].default)
        parser.flag(flag, help, QuickStart.limits(field), metavar=unit, dest=field)
    for number in (1, 2):
        parser.flag(f"--no-position-{number}", Text("yard_cli.without", number=number), nargs=0)
    parser.section(Text("cli.output"))
    formats = ("toml", "xlsx", *PICTURE_ENDINGS, "csv")
    parser.flag("-o --output", Text("yard_cli.output"), writable_as(formats), metavar="FILE")
    add_look(parser)
    parser.section(Text("cli.general"))
    parser.flag("--json", Text("cli.json"), nargs=0)


def run(args: Namespace) -> None:
    hump, notes = _yard(args)
    with about_field("--track"):
        summary = YardSummary(hump, hump.check_track(args.track or hump.track_numbers[0]), notes)
    if args.output:
        _save(args, summary)
    show(args, summary, marked_title(hump), args.output)


def _yard(args: Namespace) -> YardReading:
    if sum(source is not None for source in (args.file, args.example, args.generate)) != 1:
        raise InputError(Text("yard_cli.one_source"))
    if args.generate:
        settings = typed_values(args, (field for field, _ in _NUMBERS.values()))
        settings |= {"position_1": not args.no_position_1, "position_2": not args.no_position_2}
        return YardReading(quick_start(QuickStart(layout=args.generate, **settings), args.lang), ())
    for typed in args.typed:
        if typed.flag in _NUMBERS or typed.flag.startswith("--no-position"):
            raise InputError(Text("yard_cli.needs_generate"), (typed.flag,))
    if args.example:
        return YardReading(example_hump(args.example), ())
    return flags.read_file(args.file, read_yard)


def _save(args: Namespace, summary: YardSummary) -> None:
    match format_of(args.output):
        case "toml":
            write_path(args.output, write_hump(summary.hump))
        case "xlsx":
            write_path(args.output, yard_workbook(summary.hump, args.lang))
        case "csv":
            write_path(args.output, table_file(summary.tables(), "csv", args.lang))
        case _:
            from hump.figures.yard.plan import yard_plan

            save_figure(args, yard_plan(summary.hump, summary.track))
