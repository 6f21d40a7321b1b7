"""`hump calibrate`: resistance laws and exit errors from a log of measured speeds."""

from argparse import Namespace

from hump.calibration.run import file_name, fit_log
from hump.cli import flags
from hump.cli.console import progress_on_stderr, tell, tell_written
from hump.cli.output import add_output, deliver, writable_as
from hump.cli.parser import Parser
from hump.files.speed_log.log_file import EXAMPLE_NAME, example_log, read_log
from hump.files.writing import format_of, write_path
from hump.files.yard.hump_file import write_hump
from hump.model.laws import Fitted
from hump.model.speed_log import SPEED_ERROR, USUAL_SPEED_ERROR_M_S
from hump.text import InputError, Text, quoted_path

SUMMARY = Text("calibration_cli.summary")


def add_flags(parser: Parser) -> None:
    parser.flag("log", Text("calibration_cli.log"), metavar="LOG", nargs="?", stored_as="log")
    parser.flag("--example", Text("calibration_cli.example"), nargs=0)
    parser.flag("--template", Text("calibration_cli.template"), writable_as(["csv"]), metavar="FILE")
    help = Text("calibration_cli.speed_error", usual=USUAL_SPEED_ERROR_M_S)
    parser.flag("--speed-error", help, SPEED_ERROR, default=USUAL_SPEED_ERROR_M_S, metavar="M_S")
    add_output(parser, also={"toml": Text("calibration_cli.output")})
    flags.add_common(parser, replicas=False)


def run(args: Namespace) -> None:
    if sum(map(bool, (args.log, args.example, args.template))) != 1:
        raise InputError(Text("calibration_cli.one_source"))
    if args.template:
        if args.template.exists():  # it may be the user's real log
            raise InputError(Text("calibration_cli.exists", path=quoted_path(args.template)), ("--template",))
        write_path(args.template, example_log())
        tell_written(args.template, args.lang)
        return
    scenario = flags.scenario_from(args)
    hump, weather = scenario.hump, scenario.weather
    saves_hump = args.output and format_of(args.output) == "toml"
    if saves_hump:
        hump.with_fitted(Fitted())  # one with too many tracks is refused before the work
    with progress_on_stderr(args.lang) as progress:
        reading = progress.part(0, 0.1)
        if args.example:
            log = read_log(example_log(), hump, weather, EXAMPLE_NAME, reading)
        else:
            log = flags.read_file(
                args.log, lambda data: read_log(data, hump, weather, file_name(args.log), reading)
            )
        result = fit_log(log, hump, args.speed_error, scenario.seed, progress.part(0.1, 1))
    if not saves_hump:
        deliver(args, result)
        return
    fitted = result.applied_to(result.hump, args.lang)
    write_path(args.output, write_hump(fitted))
    deliver(args, result)
    if fitted.format != result.hump.format:
        tell(Text("calibration.converted"), args.lang)
    tell_written(args.output, args.lang)
