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
    """Run a published experiment again, or one of your own.

    Parameters
    ----------
    name
        "speed-scatter", "five-zones", "intervals", "retarder-intervals", "sensitivity", "humping-speed" or
        "custom".
    scenario
        It gives the hump, the weather and the seed. None is `Scenario()`.
    executor
        Where the work is done, such as a dask cluster's executor. No number depends on it.
    progress
        To watch or cancel the work.
    **options
        The study's own:

        - "speed-scatter", "five-zones": `runs`
        - "intervals": `runs`, `replicas`
        - "retarder-intervals": `trains`, `cuts`, `longest` (cut, in wagons)
        - "sensitivity": `runs`, `samples`
        - "humping-speed": `trains`, `cuts`, `longest`, `speeds` (in m/s), `risk`
        - "custom": `factors` (levels by name), `response`, `fraction`, `runs`

    Returns
    -------
    Study

    Examples
    --------
    >>> study = hump.run_study("custom", factors={"wind": [0, 4], "wagons": [1, 2]}, runs=2)
    >>> len(study.table("points"))
    4
    """
    scenario = scenario_or_default(scenario)
    settings = checked(name, scenario, options)
    progress = progress or Progress()
    progress.step(0, Text(f"studies.{name}"))
    # Only now, so that bad input is refused before numba and SciPy load.
    module = import_module(f"hump.studies.{name.replace('-', '_')}")
    return module.study(scenario, settings, executor, progress)
