"""What a script can see of hump: names, arguments, flags, JSON keys and seeded numbers.

`python -m tests.released.surface` prints it, which is how `release-1.json` was taken from the first release.
"""

import contextlib
import inspect
import io
import json
import shlex
from importlib import import_module
from importlib.resources import files

from pydantic import BaseModel

import hump
from hump.cli import COMMANDS, main
from hump.cli.parser import Parser

DATA = files("hump") / "data"
LINES = [
    "roll --v1 5.5 --v2 4.5 --at 100 400",
    "roll --category L --wagons 5 --type tank --v1 5 --v2 4.6 --v3 2 --wind 6 --wind-angle 40 --seed 9",
    "roll --hump {data}/small-hump.toml --mass 50 --snow 0.2 --temperature -20 --replicas 20000",
    "sweep --vary v2 --v1 5.5",
    "domain",
    "group --v1 5.9 --v2 5.6 --switches 2 4",
    "train {data}/example-train.csv --method exact",
    "train {data}/example-train.csv",
    "study speed-scatter",
    "study five-zones",
    "station --days 2 --runs 2",
]


def arguments(name):
    """A function's parameters or a value's fields, each with its kind and its default."""
    thing = getattr(hump, name)
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        return {field: [info.alias or field] for field, info in thing.model_fields.items()}
    if not inspect.isfunction(thing):
        return {}
    return {
        one.name: [
            one.kind.name,
            None if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) else place,
            repr(one.default),
        ]
        for place, one in enumerate(inspect.signature(thing).parameters.values())
    }


def flags(command):
    parser = Parser(command)
    import_module(f"hump.cli.{command}").add_flags(parser)
    return {name: action.nargs for action in parser._actions for name in action.option_strings}


def printed(line):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        assert main([*(word.format(data=DATA) for word in shlex.split(line)), "--json"]) == 0
    return json.loads(out.getvalue())


def leaves(data, path=""):
    """Values by their paths. A list's first three items stand for it."""
    if isinstance(data, dict | list) and data:
        items = data.items() if isinstance(data, dict) else enumerate(data[:3])
        return {at: leaf for key, item in items for at, leaf in leaves(item, f"{path}/{key}").items()}
    return {path: data}


def numbers(line):
    """Wording may change, so of a sentence only its place is kept."""
    found = leaves(printed(line))
    worded = ("/notes", "/warnings", "/version", "/claims", "/inputs/hump/", "/inputs/station/")
    return {path: value for path, value in found.items() if not path.startswith(worded)} | {
        "/" + path.split("/")[1]: "any" for path in found if path.startswith(worded)
    }


if __name__ == "__main__":
    surface = {
        "names": {name: arguments(name) for name in hump.__all__},
        "flags": {command: flags(command) for command in COMMANDS},
        "json": {line: numbers(line) for line in LINES},
    }
    print(json.dumps(surface, indent=0, ensure_ascii=False))
