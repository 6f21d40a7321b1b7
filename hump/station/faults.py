"""A station that cannot work: deadlock, and overload with its bottleneck."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from hump.station.names import named
from hump.station.settings import Station
from hump.station.yard import AHEAD, DONE, ENDING, WAITING, Job, Yard
from hump.text import InputError, Text, quoted

MAX_BACKLOG = 400  # trains at once; a run that passes it is stopped
SATURATED = 0.98  # share of time busy
NEAR_LIMIT = 0.9


class StationFault(InputError):
    """The station has no steady state to report on."""


class Strain(NamedTuple):
    """How one performer fared in the second half of a run."""

    use: float
    queue_growth: int
    never_cleared: bool


def fault(station: Station, reason: Text, depth: int) -> StationFault:
    """`depth` counts the stations back along the line."""
    if depth:
        reason = Text("station.on_line", depth=depth, name=quoted(station.name) or "—", reason=reason)
    return StationFault(reason)


def deadlock(yard: Yard) -> Text | None:
    """Name the operations that can never start, even if all the others are as lucky as can be."""
    states = _at_best(yard)
    names = list(yard.station.performers)
    held = {
        job: [
            performer
            for step in job.plan.steps
            for taker, performer in step.frees
            if job.states[taker] > WAITING and states[job][step.index] != DONE
        ]
        for job in yard.jobs
    }
    counts = [performer.count for performer in yard.station.performers.values()]
    lost = {n for n, count in enumerate(counts) if sum(own.count(n) for own in held.values()) == count}
    stuck = {
        (job.plan.name, step.name): Text(
            "station.stuck",
            operation=quoted(step.name),
            process=quoted(job.plan.name),
            wanted=[quoted(names[n]) for n in step.takes if n in lost],
            held=[quoted(names[n]) for n in held[job] if n in lost],
        )
        for job in yard.jobs
        for step in job.plan.steps
        if states[job][step.index] == WAITING and lost.intersection(held[job])
    }
    if not stuck:
        return None
    return Text("station.deadlock", stuck=list(stuck.values()))


def _at_best(yard: Yard) -> dict[Job, list[int]]:
    """The furthest state of every operation, if those that start from now on use up no performer."""
    states = {job: job.states.copy() for job in yard.jobs}
    exhausted, moved = yard.exhausted, True
    while moved:
        moved = False
        for job, state in states.items():
            done = {step.name for step in job.plan.steps if state[step.index] == DONE}
            for step, operation in zip(job.plan.steps, job.plan.operations, strict=True):
                was = state[step.index]
                if was == AHEAD and done.issuperset(operation.after):
                    state[step.index] = WAITING
                can_run = state[step.index] > WAITING or not step.mask & exhausted
                if AHEAD < state[step.index] < DONE and can_run:
                    state[step.index] = DONE if done.issuperset(operation.until) else ENDING
                    if state[step.index] == DONE:
                        done.add(step.name)
                        exhausted &= ~sum({1 << performer for _, performer in step.frees})
                moved |= state[step.index] != was
    return states


def overload(station: Station, runs: Sequence[Sequence[Strain]], certain: bool = False) -> Text | None:
    """A queue that grows while it never clears, or while its performer never rests, in most runs."""
    by_performer = dict(zip(station.performers, zip(*runs, strict=True), strict=True))
    use = {name: fmean(run.use for run in strains) for name, strains in by_performer.items()}
    growth = {name: fmean(run.queue_growth for run in strains) for name, strains in by_performer.items()}
    growing = any(
        growth[name] > 1 and (use[name] >= SATURATED or fmean(run.never_cleared for run in strains) >= 0.5)
        for name, strains in by_performer.items()
    )
    if not (growing or certain):
        return None
    # Tracks fill up, and locomotives stand, behind whatever is slow; so another busy performer is the cause.
    working = [name for name, who in station.performers.items() if who.kind not in ("track", "locomotive")]
    bottleneck = max([name for name in working if use[name] >= NEAR_LIMIT] or use, key=use.__getitem__)
    count = station.performers[bottleneck].count
    reason = Text("station.overloaded", performer=named(bottleneck), count=count, use=100 * use[bottleneck])
    if others := [named(name) for name in working if use[name] >= NEAR_LIMIT and name != bottleneck]:
        return Text("station.also_at_limit", reason=reason, others=others)
    return reason
