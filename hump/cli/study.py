"""`hump study`: a paper's experiment run again, or a study of the user's own."""

from argparse import Namespace
from typing import Any

from hump.cli import flags
from hump.cli.console import progress_on_stderr, tell
from hump.cli.output import add_output, deliver
from hump.cli.parser import Parser, Typed, typed_values
from hump.executors import open_executor
from hump.model import Scenario
from hump.studies.factors import FACTORS, RESPONSES
from hump.studies.run import run_study
from hump.studies.settings import CONDITIONS, STUDIES, checked
from hump.text import InputError, Text, quoted, say

SUMMARY = Text("study_cli.summary")
_OPTIONS = [name for study in STUDIES.values() for name in study.model_fields if name != "replicas"]


def add_flags(parser: Parser) -> None:
    entries = (Text("study_cli.entry", name=name, about=Text(f"studies.about_{name}")) for name in STUDIES)
    parser.flag(
        "name", " ".join(say(entry, parser.lang) for entry in entries), choices=STUDIES, metavar="NAME"
    )
    parser.section(Text("study_cli.options"))
    for name in ("runs", "trains", "cuts", "longest", "samples"):
        parser.flag(f"--{name}", Text(f"study_cli.{name}"), metavar="N")
    parser.flag("--speeds", Text("study_cli.speeds"), nargs="+", metavar="M_S")
    parser.flag("--risk", Text("study_cli.risk"), metavar="SHARE")
    factors = Text("study_cli.factor", factors=list(FACTORS))
    parser.flag("--factor", factors, nargs="+", repeat=True, dest="factors", metavar=("NAME", "LEVEL"))
    parser.flag(
        "--response", Text("study_cli.response", responses=RESPONSES), choices=RESPONSES, metavar="NAME"
    )
    parser.flag("--fraction", Text("study_cli.fraction"), metavar="P")
    flags.add_at(parser, Text("study_cli.at"))
    flags.add_switches(parser)
    flags.add_route(parser)
    flags.add_cut(parser)
    flags.add_mode(parser)
    add_output(parser)
    flags.add_common(parser)
    parser.flag("--scheduler", Text("study_cli.scheduler"), metavar="ADDRESS")


def run(args: Namespace) -> None:
    options = _options(args)
    scenario = flags.scenario_from(args)
    _check(args, scenario, options)
    if args.name == "custom" and "factors" not in options:
        tell(Text("study_cli.example"), args.lang)
    with open_executor(args.scheduler) as executor, progress_on_stderr(args.lang) as progress:
        result = run_study(args.name, scenario, executor=executor, progress=progress, **options)
    deliver(args, result)


def _flag(option: str | int) -> str:
    return "--factor" if option == "factors" else f"--{option}"


def _options(args: Namespace) -> dict[str, Any]:
    """What was typed for the study. A flag that it would pass over is refused."""
    study = STUDIES[args.name]
    options = typed_values(args, _OPTIONS)
    unused = [_flag(name) for name in options if name not in study.model_fields]
    for flag, (part, *_) in flags.FIELDS.items():
        if flags.given(args, flag) is not None and part not in CONDITIONS and args.name != "custom":
            if part not in ("cut", "mode"):
                unused.append(flag)
            elif not study.uses_cut:
                raise InputError(Text("study_input.own_cut", study=args.name), (flag,))
    if unused:
        allowed = [*map(_flag, study.model_fields)]
        raise InputError(Text("study_input.not_an_option", study=args.name, allowed=allowed), (unused[0],))
    if "factors" in options:
        names = [name.lower() for name, *_ in args.factors]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(Text("study_input.twice", value=quoted(twice[0])), ("--factor",))
        options["factors"] = {name.lower(): " ".join(levels) for name, *levels in args.factors}
    if "replicas" in study.model_fields and (replicas := flags.given(args, "--replicas")):
        options["replicas"] = replicas
        args.typed.append(Typed(f"--replicas={replicas}", [], ""))  # a bundle's scenario file does not set it
    return options


def _check(args: Namespace, scenario: Scenario, options: dict[str, Any]) -> None:
    """Before any cluster is asked, and with the flag named."""
    if len(points_m := flags.points(args, scenario)) > 1:
        raise InputError(
            Text("study_input.one_point", points=" ".join(f"{m:g}" for m in points_m[:5])), ("--at",)
        )
    try:
        checked(args.name, scenario, options)
    except InputError as error:
        if not error.where:
            raise
        option, *inside = error.where
        raise InputError(error.reason, (" ".join([_flag(option), *map(str, inside)]),)) from None
