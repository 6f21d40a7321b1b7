"""How every command hands over its result: on stdout, and with `-o` as a table, a figure or a bundle."""

import os
import re
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hump.cli.console import progress_on_stderr, tell_written
from hump.cli.flags import FIELDS
from hump.cli.parser import Parser
from hump.cli.printing import print_json, print_result
from hump.figures.render.fonts import BUILT_IN, font_name
from hump.figures.render.look import PICTURE_ENDINGS, STYLES, Look
from hump.files.reading import read_path
from hump.files.tables.table_file import TABLE_FORMATS, write_csv, write_xlsx
from hump.files.writing import check_writable, format_of, replacing
from hump.results import Result, Table, table_named
from hump.text import InputError, Label, Text, about_field, chosen, quoted_path
from hump.work import Progress

if TYPE_CHECKING:
    from hump.figures.description import Figure


_FORMATS = (*TABLE_FORMATS, *PICTURE_ENDINGS, "zip")
# A bundle's command leaves out what cannot change the result, and what its scenario file holds.
_LOOK = {"--width", "--dpi", "--style", "--font", "--font-size", "--no-titles"}
_NOT_REPEATED = {
    "--output",
    "--json",
    "--threads",
    "--scheduler",
    "--save-destinations",
    "--save-train",
    *_LOOK,
}
_IN_SCENARIO = {*FIELDS, "--scenario", "--hump"} - {"--at", "--track", "--aim-point"}


def add_output(parser: Parser, *, by_name: bool = True, also: Mapping[str, Text] | None = None) -> None:
    """`-o` and the look of figures; with `by_name`, also `--table` and `--figure` to pick what is written.

    `also` has endings that the command writes itself, each with its help.
    """
    parser.section(Text("cli.output"))
    help = Text("field.listed", items=[Text("cli.output_file"), *(also or {}).values()])
    parser.flag("-o --output", help, writable_as((*(also or ()), *_FORMATS)), metavar="FILE")
    if by_name:
        parser.flag("--table", Text("cli.table"), metavar="NAME")
        parser.flag("--figure", Text("cli.figure_name"), metavar="NAME")
    add_look(parser)


def add_look(parser: Parser) -> None:
    usual = Look()
    parser.flag("--width", Text("cli.width"), Look.limits("width_mm"), metavar="MM", default=usual.width_mm)
    parser.flag("--dpi", Text("cli.dpi"), Look.limits("dpi"), metavar="N", default=usual.dpi)
    parser.flag("--style", Text("cli.style"), choices=STYLES, default=usual.style)
    fonts = Text("journal.font_flag", fonts=list(BUILT_IN))
    parser.flag("--font", fonts, font_name, metavar="NAME", default=usual.font)
    sizes = Text("journal.font_size_flag")
    parser.flag("--font-size", sizes, Look.limits("font_pt"), metavar="PT", default=usual.font_pt)
    parser.flag("--no-titles", Text("cli.no_titles"), nargs=0)


def look_from(args: Namespace) -> Look:
    text = {"font": args.font, "font_pt": args.font_size, "titles": not args.no_titles}
    with about_field("--font-size"):  # each flag was checked alone; this is the size against the width
        return Look(width_mm=args.width, dpi=args.dpi, style=args.style, **text)


def writable_as(formats: Sequence[str]) -> Callable[[str], Path]:
    def check(word: str) -> Path:
        path = Path(word)
        if format_of(path) not in formats:
            raise InputError(
                Text("cli.ending", value=quoted_path(word), allowed=[f".{end}" for end in formats])
            )
        check_writable(path)
        return path

    return check


def check_output(args: Namespace) -> None:
    """Refuse, before the work, an output that would replace an input, or a choice that would go unheeded."""
    path: Path | None = getattr(args, "output", None)
    for flag, formats in (("table", TABLE_FORMATS), ("figure", (*PICTURE_ENDINGS, *TABLE_FORMATS))):
        if getattr(args, flag, None) and not (path and format_of(path) in formats):
            raise InputError(Text("cli.needs_output", allowed=[f".{end}" for end in formats]), (f"--{flag}",))
    if hasattr(args, "font_size"):
        look_from(args)
    if getattr(args, "table", None) and args.figure:
        raise InputError(Text("cli.table_or_figure"), ("--figure",))
    if path:
        check_not_input(args, "--output", path)


def check_not_input(args: Namespace, flag: str, path: Path, outputs: Collection[str] = ()) -> None:
    """Refuse to save over a file that the command reads, or writes for another of `outputs`."""
    others = (one for one in args.typed if one.stored_as or (one.flag in outputs and one.flag != flag))
    taken = [os.path.realpath(word) for one in others for word in one.words if "\0" not in word]
    if os.path.realpath(path) in taken:
        raise InputError(Text("cli.is_input", value=quoted_path(path)), (flag,))


def deliver(
    args: Namespace,
    result: Result,
    figures: "Callable[[], Iterable[Figure]] | None" = None,
    *,
    heading: Label = "",
) -> None:
    """Write what `-o` asks for, and print the result.

    `figures` replace the result's own. A file with an ending of `also` is left to the command.
    """

    def drawn() -> "list[Figure]":
        from hump.figures.of_results import figures_of  # slow to load

        return list(figures()) if figures else figures_of(result)

    path = args.output if args.output and format_of(args.output) in _FORMATS else None
    if path:
        if format_of(path) == "zip":
            with progress_on_stderr(args.lang) as progress:
                save_bundle(args, drawn(), [result], progress)
        elif args.figure or format_of(path) in PICTURE_ENDINGS:
            save_figure(args, _chosen_figure(args, drawn()))
        else:
            _save_tables(args, result)
    show(args, result, heading, path)


def show(args: Namespace, result: Result, heading: Label, written: Path | None) -> None:
    """Print the result as tables or as JSON, and then say what file was written."""
    if args.json:
        print_json(result.to_dict(args.lang))
    else:
        print_result(result, args.lang, heading)
    if written:
        tell_written(written, args.lang)


def _chosen_figure(args: Namespace, figures: "list[Figure]") -> "Figure":
    if not figures:
        raise InputError(Text("cli.no_figures"), ("--output",))
    return chosen(args.figure or figures[0].name, {figure.name: figure for figure in figures}, "--figure")


def _save_tables(args: Namespace, result: Result) -> None:
    tables = result.tables()
    if args.table:
        with about_field("--table"):
            tables = [table_named(args.table, tables, result.long_tables())]
    with replacing(args.output) as file, progress_on_stderr(args.lang) as progress:
        if format_of(args.output) == "csv":
            write_csv(tables[0], file, args.lang, progress)
        else:
            write_xlsx(tables, file, args.lang, progress)


def save_figure(args: Namespace, figure: "Figure") -> None:
    from hump.figures.render import export

    export.save_figure(figure, args.output, args.lang, look_from(args))


def save_bundle(
    args: Namespace,
    figures: "Sequence[Figure]",
    results: Sequence[Result],
    progress: Progress,
    *,
    tables: Sequence[Table] = (),
) -> None:
    from hump.figures.render.bundle import bundle

    command, files = _repeated(args)
    with replacing(args.output) as file:
        content = bundle(
            figures,
            results,
            scenario=getattr(args, "in_effect", None),
            command=command,
            files=files,
            tables=tables,
            lang=args.lang,
            look=look_from(args),
            progress=progress,
        )
        file.write(content)


def _repeated(args: Namespace) -> tuple[list[str], dict[str, bytes]]:
    """The command as it runs inside the unpacked bundle, and the input files that it reads there."""
    left_out = _NOT_REPEATED | (_IN_SCENARIO if hasattr(args, "in_effect") else set())
    command, files = [args.command], dict[str, bytes]()
    for flag, words, stored_as in sorted(args.typed, key=lambda typed: typed.flag != ""):
        if flag in left_out:
            continue
        if stored_as:
            stems = [f"{stored_as}-{at + 1}" for at in range(len(words))] if len(words) != 1 else [stored_as]
            names = [stem + _ending(word) for stem, word in zip(stems, words, strict=True)]
            files |= dict(zip(names, map(read_path, words), strict=True))
            words = names
        command += [flag, *words] if flag else words
    return command, files


def _ending(path: str) -> str:
    found = re.search(r"\.[a-z]{1,4}$", path.lower())
    return found[0] if found else ""
