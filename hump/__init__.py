"""Wagons rolling off a marshalling hump, with uncertain properties.

The names listed here are the public API. Each loads on first use, so that importing hump costs nothing.
"""

from importlib import import_module
from typing import Any

from hump.version import __version__

_MODULES = {
    "model": ("Cut", "Hump", "Mode", "Scenario", "Weather", "example_hump"),
    "text": ("InputError",),
    "work": ("threads",),
    "modes.roll": ("roll",),
    "modes.sweep": ("sweep",),
    "modes.domain": ("domain",),
    "trains.group": ("group",),
    "figures.gallery": ("save_figure",),
    "trains.plan": ("plan_train",),
    "model.random_train": ("random_train",),
    "files.train.train_file": ("load_train",),
    "files.yard.hump_file": ("load_hump", "save_hump"),
    "files.scenario.scenario_file": ("load_scenario", "save_scenario"),
    "studies.run": ("run_study",),
    "station.settings": ("example_station",),
    "station.simulate": ("simulate_station",),
    "files.station.station_file": ("load_station", "save_station"),
    "files.station.tables": ("load_observed", "load_timetable"),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name == "cli":  # for `hump.cli.main` after a plain `import hump`
        return import_module("hump.cli")
    if name not in _HOMES:
        raise AttributeError(f"module 'hump' has no attribute {name!r}")
    return getattr(import_module(f"hump.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
