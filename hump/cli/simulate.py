"""`hump simulate`: whole trains, humped many times over."""

from argparse import Namespace
from contextlib import nullcontext
from functools import partial

import hump
from hump.cli import flags, train
from hump.cli.console import progress_on_stderr
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser, typed_values
from hump.executors import open_executor
from hump.files.train.occupation import OccupationReading, read_occupation
from hump.humping.settings import (
    CONTROLS,
    HUMPINGS,
    MAX_TRAINS,
    USUAL_HUMPINGS,
    Rules,
    check_size,
    check_speeds,
    check_which,
)
from hump.model import Hump
from hump.text import InputError, Text, about_field

SUMMARY = Text("humping_cli.summary")
_SETTINGS = ("control", "humpings", "nominal", "replay", "compare", "keep_plan")
_BEFORE_TRADE = 0.4  # of the work
RULE_FLAGS = {
    "pause_min": ("--pause", "MIN"),
    "stall_min": ("--stall-wait", "MIN"),
    "trim_min": ("--trim-wait", "MIN"),
    "break_min": ("--break-wait", "MIN"),
    "pull_out_share": ("--pull-out-share", "SHARE"),
    "reading_sd_n_kn": ("--reading-sd", "N_PER_KN"),
    "slowest_v3_m_s": ("--slowest-v3", "M_S"),
}


def add_flags(parser: Parser) -> None:
    parser.flag("trains", Text("humping_cli.trains"), nargs="+", metavar="TRAIN", stored_as="train")
    parser.flag("--control", Text("humping_cli.control"), choices=CONTROLS)
    parser.flag("--compare", Text("humping_cli.compare"), nargs=0)
    parser.flag("--humpings", Text("humping_cli.humpings"), HUMPINGS, default=USUAL_HUMPINGS, metavar="N")
    parser.flag("--nominal", Text("humping_cli.nominal"), nargs=0)
    parser.flag("--replay", Text("humping_cli.replay"), check_which, metavar="N|median|worst")
    speeds = Hump.limits("humping_speed_m_s")
    parser.flag("--trade", Text("humping_figure.trade_flag"), speeds, nargs="*", metavar="M_S")
    train.add_plan_flags(parser)
    parser.section(Text("humping.rules"))
    for name, (flag, unit) in RULE_FLAGS.items():
        help = Text("humping_cli.rule", rule=Text(f"humping.rule_{name}"), usual=getattr(Rules(), name))
        parser.flag(flag, help, Rules.limits(name), dest=name, metavar=unit)
    add_output(parser)
    flags.add_common(parser)
    parser.flag("--scheduler", Text("study_cli.scheduler"), metavar="ADDRESS")
    parser.section(Text("cli.conditions"))
    parser.flag("--humping-speed", Text("humping_cli.speed"), speeds, metavar="M_S")
    parser.flag("--keep-plan", Text("humping_figure.keep_plan_flag"), nargs=0)
    parser.flag("--occupation", Text("humping_cli.occupation"), metavar="FILE", stored_as="occupation")


def run(args: Namespace) -> None:
    _check(args)
    scenario = flags.scenario_from(args)
    readings = train.read_trains(args, args.trains, scenario.hump, must_fit=False)
    trains = [reading.train for reading in readings]
    try:
        check_size(trains, 1 if args.nominal or isinstance(args.replay, int) else args.humpings)
    except InputError as error:
        raise InputError(error.reason, ("--humpings",) if error.where == ("humpings",) else ()) from None
    occupation, notes = OccupationReading({}, ())
    if args.occupation is not None:
        occupation, notes = flags.read_file(args.occupation, partial(read_occupation, hump=scenario.hump))
    planning = train.plan_settings(args, trains)
    train.tell_reading(
        args, args.trains, readings, [Text("humping.of_occupation", note=note) for note in notes]
    )
    cluster = nullcontext() if args.scheduler is None else open_executor(args.scheduler)
    with cluster as executor, progress_on_stderr(args.lang) as progress:
        share = 1 if args.trade is None else _BEFORE_TRADE
        result = hump.simulate_humping(
            trains,
            scenario,
            **{name: getattr(args, name) for name in _SETTINGS} | planning,
            occupation=occupation,
            humping_speed_m_s=args.humping_speed,
            rules=typed_values(args, RULE_FLAGS),
            executor=executor,
            progress=progress.part(0, share),
        )
        if args.trade is not None:
            result = result.with_trade(
                args.trade or None, executor=executor, progress=progress.part(share, 1)
            )
    deliver(args, result)


def _check(args: Namespace) -> None:
    if len(args.trains) > MAX_TRAINS:
        raise InputError(Text("humping.too_many_trains", count=len(args.trains), limit=MAX_TRAINS))
    with about_field("--trade"):
        if args.trade is not None and (args.nominal or args.replay):
            raise InputError(Text("humping_figure.trade_of_one"))
        if args.trade:
            check_speeds(args.trade)
    with about_field("--replay"):
        if args.replay and args.nominal:
            raise InputError(Text("humping.nominal_or_replay"))
        check_which(args.replay or 1, args.humpings)
