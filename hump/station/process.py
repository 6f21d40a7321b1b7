"""A process as data: its operations, their order, and the performers that they need."""

import json
from collections.abc import Collection
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Literal, get_args

from pydantic import Field

from hump.model.value import Check, Value, Within, read_number
from hump.station.durations import FORMULAS
from hump.text import InputError, Text, not_one_of, quoted

Name = Annotated[str, Field(min_length=1, max_length=60)]
Part = Literal["train", "locomotive", "core", "drop", "pick_up", "new_train"]
Effect = Literal["sort", "detach", "depart"]
Scatter = Annotated[float, Within(0, 3)]
MINUTES = Within(0, 10_000, "min")

Policy = Literal["dispatcher", "receiving-departure", "receiving"]
POLICIES: tuple[Policy, ...] = get_args(Policy)
WAYS: tuple[Policy, ...] = POLICIES[1:]  # of exchange; each is also the name of its process
FORMATION = "formation"  # the process of a train that has accumulated


class Setting(Value):
    """A value that may hold tables by name, and is still hashable."""

    def __hash__(self) -> int:
        return hash(json.dumps(self.to_dict(), sort_keys=True))


class Linear(Value):
    """A user's own duration in minutes."""

    base: Annotated[float, MINUTES] = 0.0
    per_wagon: Annotated[float, Within(0, 100, "min")] = 0.0
    per_cut: Annotated[float, Within(0, 100, "min")] = 0.0


class _Duration(Check):
    def __call__(self, value: object) -> object:
        if isinstance(value, Linear) or (isinstance(value, str) and value in FORMULAS):
            return value
        if isinstance(value, dict):
            return Linear(**value)
        try:
            read_number(value)
        except InputError:
            raise InputError(
                Text("station_input.duration", value=quoted(value), allowed=list(FORMULAS))
            ) from None
        return MINUTES(value)


class _Names(Check):
    """One name stands for a list of one."""

    def __call__(self, value: object) -> object:
        return (value,) if isinstance(value, str) else value


Names = Annotated[tuple[Name, ...], Field(max_length=40), _Names()]


class Operation(Setting):
    minutes: Annotated[float | str | Linear, _Duration()]
    part: Part = "train"  # whose wagons the duration counts
    after: Names = ()  # must have ended before it starts
    until: Names = ()  # must have ended before it ends
    needs: Names = ()
    holds: dict[Name, Name] = Field(default_factory=dict)  # performer: the operation whose end frees it
    then: Effect | None = None
    cv: Scatter | None = None


Process = dict[Name, Operation]


def known(name: str, allowed: Collection[str], *where: str | int) -> None:
    if name not in allowed:
        raise not_one_of(name, [*map(quoted, allowed)] or ["—"], *where)


def earlier(process: Process) -> dict[str, set[str]]:
    """For each operation, all those that must end before it can end."""
    links = {name: {*operation.after, *operation.until} for name, operation in process.items()}
    found: dict[str, set[str]] = {}
    for name in TopologicalSorter(links).static_order():
        found[name] = links[name].union(*(found[link] for link in links[name]))
    return found


def check_process(process: Process, performers: Collection[str], *where: str) -> None:
    for name, operation in process.items():
        for key, allowed in (("after", process), ("until", process), ("needs", performers)):
            for given in getattr(operation, key):
                known(given, allowed, *where, name, key)
        if len(set(operation.needs)) < len(operation.needs):
            raise InputError(Text("station_input.needed_twice"), (*where, name, "needs"))
        for performer, last in operation.holds.items():
            known(performer, performers, *where, name, "holds")
            known(last, process, *where, name, "holds", performer)
    try:
        before = earlier(process)
    except CycleError as error:
        cycle = " → ".join(quoted(name) for name in error.args[1])
        raise InputError(Text("station_input.cycle", cycle=cycle), where) from None
    for name, operation in process.items():
        for performer, last in operation.holds.items():
            if last != name and name not in before[last]:
                reason = Text("station_input.held_back", last=quoted(last), first=quoted(name))
                raise InputError(reason, (*where, name, "holds", performer))
    effects = [operation.then for operation in process.values() if operation.then]
    if twice := [effect for effect in effects if effects.count(effect) > 1]:
        raise InputError(Text("station_input.effect_twice", effect=twice[0]), where)
