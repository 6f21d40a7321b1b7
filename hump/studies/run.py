"""The way in to every study."""

from concurrent.futures import Executor
from importlib import import_module
from typing import TYPE_CHECKING, Any

from hump.model import Scenario
from hump.model.scenario import scenario_or_default
from hump.studies.settings import checked
from hump.text import Text
from hump.work import Progress

if TYPE_CHECKING:
    from hump.studies.result import Study


def run_study(
    name: str,
    scenario: Scenario | None = None,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> "Study":
    """Run a study on the scenario's hump, weather and seed. Its numbers do not depend on the executor.

    The studies, with their options:
        "speed-scatter", "five-zones": runs
        "intervals": runs, replicas
        "retarder-intervals": trains, cuts, longest
        "sensitivity": runs, samples
        "humping-speed": trains, cuts, longest, speeds, risk
        "custom": factors (levels by name), response, fraction, runs
    """
    scenario = scenario_or_default(scenario)
    settings = checked(name, scenario, options)
    progress = progress or Progress()
    progress.step(0, Text(f"studies.{name}"))
    # Only now, so that bad input is refused before numba and SciPy load.
    module = import_module(f"hump.studies.{name.replace('-', '_')}")
    return module.study(scenario, settings, executor, progress)
