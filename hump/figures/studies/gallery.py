"""Which figures each study has."""

from collections.abc import Callable

from hump.figures.description import Figure
from hump.figures.studies import beyond, papers
from hump.studies.result import Study

_FIGURES: dict[str, Callable[[Study], list[Figure]]] = {
    "speed-scatter": papers.speed_scatter,
    "five-zones": papers.five_zones,
    "intervals": papers.intervals,
    "retarder-intervals": papers.retarder_intervals,
    "sensitivity": beyond.sensitivity,
    "humping-speed": beyond.humping_speed,
    "custom": beyond.custom,
}


def study_figures(study: Study) -> list[Figure]:
    """The main one first."""
    return _FIGURES[study.name](study)
