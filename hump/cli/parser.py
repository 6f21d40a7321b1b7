"""argparse in the user's language, whose every complaint is an `InputError` that names the flag."""

import argparse
import re
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple, NoReturn

from hump.cli.console import write
from hump.text import LANGUAGES, InputError, Label, Language, Text, not_one_of, quoted, say

Check = Callable[[str], Any]


class Typed(NamedTuple):
    """An argument as it was typed, for a bundle to repeat."""

    flag: str  # empty for a positional one
    words: list[str]
    stored_as: str  # for an input file, the stem of its copy in a bundle


def one_of(allowed: Iterable[Any]) -> Check:
    """A check that takes any of `allowed`, in any letter case."""
    by_name = {str(option).lower(): option for option in allowed}

    def check(word: str) -> Any:
        if (name := word.strip().lower()) not in by_name:
            raise not_one_of(word, map(str, by_name.values()))
        return by_name[name]

    return check


def typed_values(args: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Those of these arguments that were given, so that the others keep the library's defaults."""
    return {name: value for name in names if (value := getattr(args, name)) is not None}


class Parser(argparse.ArgumentParser):
    """The flags of one command. Each has `--lang` and `--help` without asking."""

    def __init__(self, command: str, summary: Label = "", lang: Language = "en") -> None:
        super().__init__(
            f"hump {command}", description=say(summary, lang), add_help=False, allow_abbrev=False
        )
        self.command, self.lang = command, lang
        self._negative_number_matcher = re.compile(r"-([\d.,]|inf|nan)", re.IGNORECASE)  # -15,5 is no flag
        self._flags: list[str] = []
        self._sections: dict[Text, Any] = {}
        self.section(Text("cli.arguments"))

    def section(self, title: Text) -> None:
        """Put the flags that follow under this heading of the help."""
        if title not in self._sections:
            self._sections[title] = self.add_argument_group(say(title, self.lang))
        self._section = self._sections[title]

    def flag(
        self,
        names: str,
        help: Label,
        check: Check = str,
        *,
        choices: Iterable[Any] = (),
        repeat: bool = False,
        stored_as: str = "",
        **options: Any,
    ) -> None:
        """Add `"--days"`, `"-o --output"` or a positional `"file"`.

        `check` (a `Within`, say) turns each word into a value or raises `InputError`. `nargs=0` makes an
        on-off flag, and `repeat` a list with an item for each use. A bundle holds a copy of the file that a
        `stored_as` flag names. Other options are argparse's.
        """
        if choices := list(choices):
            check = one_of(choices)
            options.setdefault("metavar", "|".join(map(str, choices)))
        if options.get("nargs") == 0:
            options.setdefault("default", False)
        self._flags += [name for name in names.split() if name.startswith("-")]
        action = self._section.add_argument(
            *names.split(), action=_Checked, help=say(help, self.lang).replace("%", "%%"), **options
        )
        action.check, action.repeat, action.stored_as = check, repeat, stored_as

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """The values, with `command`, `lang` and what was `typed`."""
        self.section(Text("cli.general"))
        self.flag("--lang", Text("cli.lang"), choices=LANGUAGES, default=self.lang)
        self._section.add_argument("-h", "--help", action="help", help=say(Text("cli.help"), self.lang))
        args, extra = self.parse_known_args(words, argparse.Namespace(command=self.command, typed=[]))
        if extra:
            near = get_close_matches(extra[0].partition("=")[0], self._flags, 1, 0.7)
            key = "cli.unknown_near" if near else "cli.unknown"
            raise InputError(Text(key, value=quoted(extra[0]), near=near, command=self.command))
        return args

    def print_help(self, file: Any = None) -> None:
        places = [action.metavar or action.dest.upper() for action in self._get_positional_actions()]
        usage = Text("cli.usage", command=" ".join([self.prog, *map(str, places)]))
        self.usage = argparse.SUPPRESS
        write(f"{say(usage, self.lang)}\n\n{self.format_help()}")

    def error(self, message: str) -> NoReturn:
        if found := re.match(r"argument (\S+): expected (\d+)?", message):
            reason = Text("cli.needs_values", count=found[2]) if found[2] else Text("input.missing")
            raise InputError(reason, (found[1].split("/")[-1],))
        if found := re.match(r"argument (\S+): ignored explicit", message):
            raise InputError(Text("cli.takes_no_value"), (found[1],))
        if found := re.match(r"the following arguments are required: ([^,]+)", message):
            raise InputError(Text("cli.required", command=self.command), (found[1],))
        raise InputError(Text("cli.unknown", value=quoted(message, 200), command=self.command))


class _Checked(argparse.Action):
    check: Check
    repeat: bool
    stored_as: str

    def __call__(self, parser: Any, args: Any, given: Any, flag: str | None = None) -> None:
        if not flag and given is self.default:  # an optional positional that was left out
            return
        words = given if isinstance(given, list) else [given]
        try:
            values = [self.check(word) for word in words]
        except InputError as error:
            raise InputError(error.text, (flag or str(self.metavar or self.dest.upper()),)) from None
        value = True if self.nargs == 0 else values if isinstance(given, list) else values[0]
        setattr(args, self.dest, [*(getattr(args, self.dest) or []), value] if self.repeat else value)
        if hasattr(args, "typed"):
            args.typed.append(Typed(self.option_strings[-1] if flag else "", words, self.stored_as))


def language_in(words: Sequence[str]) -> tuple[Language, list[str]]:
    """The language, wherever `--lang` stands, and the other words: errors in those are already said in it."""
    parser = Parser("")
    parser.flag("--lang", "", choices=LANGUAGES, default="en")
    args, rest = parser.parse_known_args(words)
    return args.lang, rest
