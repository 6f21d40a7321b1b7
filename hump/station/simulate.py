"""The way in: run a station under one policy, or under all three on common random numbers."""

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

from hump.executors import map_tasks
from hump.model.hump import Hump
from hump.station.names import policy_name
from hump.station.observed import Observed
from hump.station.process import Policy
from hump.station.settings import Experiment, Station, example_station
from hump.text import InputError, Text, about_field, quoted
from hump.work import Progress

if TYPE_CHECKING:
    from hump.humping.outcome import Outcome
    from hump.station.result import StationResult


def simulate_station(
    station: Station | None = None,
    *,
    policy: Policy | None = None,
    days: int = 30,
    runs: int = 10,
    seed: int = 1,
    observed: Observed | Mapping[str, Any] | None = None,
    hump: Hump | None = None,
    humping: "Outcome | None" = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> "StationResult":
    """Simulate a station's work, and compare the ways of exchanging a two-group train's wagons.

    Parameters
    ----------
    station
        None is the illustrative station.
    policy
        "dispatcher", "receiving-departure" or "receiving". With None the result is the dispatcher's, and
        both fixed policies are run beside it on the same trains.
    days
        How many are counted in a run, after the warm-up.
    runs
        How many independent runs give the means and their intervals.
    seed
        The same seed gives the same runs.
    observed
        Dwell times in minutes to test the model against: from `load_observed`, or lists by the dwell's name.
    hump
        A yard whose humping speed gives the humping time.
    humping
        What `simulate_humping` gave, for the humping and trimming times. It takes the place of `hump`.
    executor
        Where the runs are made, such as a `ProcessPoolExecutor`. No number depends on it.
    progress
        To watch or cancel the work.

    Returns
    -------
    StationResult

    Raises
    ------
    InputError
        If the station is overloaded or deadlocks under the result's own policy.

    Examples
    --------
    >>> hump.simulate_station(days=1, runs=2, policy="receiving").policy
    'receiving'
    """
    experiment = Experiment(policy=policy, days=days, runs=runs, seed=seed)
    if not isinstance(observed, Observed):
        if observed is not None and not hasattr(observed, "keys"):
            raise InputError(Text("input.not_table", value=quoted(observed)), ("observed",))
        observed = Observed(**({} if observed is None else observed))
    for name, given, kind in (("station", station, Station), ("hump", hump, Hump)):
        if not isinstance(given, kind | None):
            raise InputError(Text("station_input.not_loaded", value=quoted(given), name=name), (name,))
    station = station or example_station()
    station.check_has_arrivals()
    if hump:
        station = station.with_hump(hump)
    if humping is not None:
        with about_field("humping"):
            station = station.with_simulation(humping)

    # Only now, so that bad input is refused before numpy, SciPy and SimPy load.
    from hump.station.faults import StationFault
    from hump.station.outcomes import KEPT_DAYS, gathered
    from hump.station.result import StationResult
    from hump.station.run import Task, simulate_run

    progress = progress or Progress()
    policies = experiment.policies(station)
    found = {}
    for index, name in enumerate(policies):
        tasks = [
            Task(station, name, experiment.days, experiment.seed, run, None if run else (1, KEPT_DAYS))
            for run in range(experiment.runs)
        ]
        part = progress.part(index / len(policies), (index + 1) / len(policies))
        part.step(0, Text("station.stage", policy=policy_name(name)))
        found[name] = outcome = gathered(station, experiment, map_tasks(simulate_run, tasks, executor, part))
        if not index and isinstance(outcome, Text):
            raise StationFault(outcome)
    return StationResult(
        station,
        experiment,
        observed,
        {name: outcome for name, outcome in found.items() if not isinstance(outcome, Text)},
        {name: outcome for name, outcome in found.items() if isinstance(outcome, Text)},
    )
