"""`hump optimise`: the profile with the largest design margin."""

from argparse import Namespace

import hump
from hump.cli.check import add_settings, add_source, hump_and_settings
from hump.cli.console import progress_on_stderr, tell
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser
from hump.design.settings import CHECKS, JUDGING_CUTS, JUDGING_TRAINS, SearchSettings, trains_or_none
from hump.files.writing import format_of
from hump.model.naming import marked_title
from hump.model.value import Within
from hump.text import Text, about_field, quoted_path

SUMMARY = Text("optimise_cli.summary")


def add_flags(parser: Parser) -> None:
    add_source(parser)
    earthwork, waivable = SearchSettings.limits("max_earthwork_m"), CHECKS[:-1]
    parser.flag("--max-earthwork", Text("optimise_cli.max_earthwork"), earthwork, metavar="M")
    parser.flag("--pin", Text("optimise_cli.pin"), nargs="+", metavar="ROW", repeat=True)
    parser.flag("--one-out", Text("optimise_cli.one_out"), nargs=0)
    help = Text("optimise_cli.waive", names=waivable)
    parser.flag("--waive", help, choices=waivable, nargs="+", metavar="CHECK", repeat=True)
    help = Text("optimise_cli.trains", usual=JUDGING_TRAINS)
    parser.flag("--trains", help, trains_or_none, default=JUDGING_TRAINS, metavar="N")
    help = Text("optimise_cli.cuts", usual=JUDGING_CUTS)
    parser.flag("--cuts", help, SearchSettings.limits("cuts"), default=JUDGING_CUTS, metavar="N")
    speeds = SearchSettings.limits("trial_speed_m_s")
    parser.flag("--trial-speed", Text("optimise_cli.trial_speed"), speeds, metavar="M_S")
    add_output(parser, also={"toml": Text("optimise_cli.output")})
    add_settings(parser)


def run(args: Namespace) -> None:
    yard, settings = hump_and_settings(args)
    with about_field("--pin"):
        rows = [Within(1, len(yard.profile), whole=True)(word) for words in args.pin or () for word in words]
    with progress_on_stderr(args.lang) as progress:
        found = hump.optimise_profile(
            yard,
            max_earthwork_m=args.max_earthwork,
            pinned_rows=rows,
            one_out=args.one_out,
            waive=[name for names in args.waive or () for name in names],
            trains=args.trains,
            cuts=args.cuts,
            trial_speed_m_s=args.trial_speed,
            progress=progress,
            **settings,
        )
    saves_hump = args.output and format_of(args.output) == "toml"
    if saves_hump and found.hump:
        hump.save_hump(found.hump, args.output)
    deliver(args, found, heading=marked_title(yard))
    if saves_hump:
        key = "cli.written" if found.hump else "optimise_cli.not_written"
        tell(Text(key, path=quoted_path(args.output)), args.lang)
