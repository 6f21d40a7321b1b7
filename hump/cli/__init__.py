"""The `hump` command: arguments in, tables or JSON out.

A command is a module of this package, named in `COMMANDS`, with `SUMMARY` (a Text), `add_flags(parser)` and
`run(args)`. It imports what is heavy inside `run`, after its input has been checked.
"""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from hump.cli.console import complain, tell, write
from hump.cli.output import check_output
from hump.cli.parser import Parser, language_in
from hump.kernels.cache import before_compiling
from hump.text import InputError, Language, Text, quoted, say
from hump.version import __version__
from hump.work import Cancelled, threads

COMMANDS = (
    "serve",
    "yard",
    "check",
    "optimise",
    "calibrate",
    "roll",
    "sweep",
    "domain",
    "group",
    "train",
    "simulate",
    "study",
    "figure",
    "station",
)

_FAILED, _BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    lang: Language = "en"
    try:
        lang, words = language_in(sys.argv[1:] if argv is None else [str(word) for word in argv])
        _dispatch(words, lang)
    except SystemExit as stop:  # how argparse ends --help
        return int(stop.code or 0)
    except InputError as error:
        complain(error.text, lang)
        return _BAD_INPUT
    except (KeyboardInterrupt, Cancelled):
        complain(Text("cli.interrupted"), lang)
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes stdout on its way out, and would meet the closed pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except (OSError, MemoryError) as error:
        complain(Text("cli.failed", cause=quoted(str(error) or type(error).__name__, 200)), lang)
        return _FAILED
    return 0


def _dispatch(words: list[str], lang: Language) -> None:
    name, *rest = words or ["--help"]
    if name in ("-h", "--help"):
        write(_overview(lang))
    elif name == "--version":
        write(f"hump {__version__}\n")
    elif name not in COMMANDS:
        raise InputError(Text("cli.no_command", value=quoted(name), allowed=COMMANDS))
    else:
        command = _command(name)
        parser = Parser(name, command.SUMMARY, lang)
        command.add_flags(parser)
        args = parser.read(rest)
        check_output(args)
        if name == "serve" or sys.stderr.isatty():  # a script's log is not told
            before_compiling[:] = [lambda: tell(Text("page.compiling"), lang)]
        with threads(getattr(args, "threads", None)):
            command.run(args)


def _command(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def _overview(lang: Language) -> str:
    commands = "\n".join(f"  {name:<11}{say(_command(name).SUMMARY, lang)}" for name in COMMANDS)
    return say(Text("cli.overview", commands=commands), lang) + "\n"
