"""What the page's fields ask for, checked."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from hump.model import Scenario
from hump.studies.result import Study
from hump.studies.run import run_study
from hump.studies.settings import CONDITIONS, MAX_BROWSER_ROLLS, ROUTE, STUDIES, StudySettings, checked
from hump.text import InputError, Text
from hump.work import Progress

from ..shared import Visit


def study_of(visit: Visit) -> str:
    return visit.topic if visit.topic in STUDIES else next(iter(STUDIES))


class Order(NamedTuple):
    name: str
    scenario: Scenario  # only what the study takes from the visit's
    options: StudySettings

    @classmethod
    def of(cls, visit: Visit, typed: Mapping[str, Any]) -> Self:
        """`typed` is by field: an option's name, `at_m`, or the name of a factor for its levels."""
        name = study_of(visit)
        given = {key: typed.get(key) for key in STUDIES[name].model_fields}
        taken = [*CONDITIONS, *(("cut", "mode") if STUDIES[name].uses_cut else ())]
        unused = () if STUDIES[name].uses_route else ROUTE
        fields = {key: getattr(visit.scenario, key) for key in taken if key not in unused}
        if name == "custom":
            if not isinstance(chosen := given["factors"] or [], list):
                raise InputError(Text("input.missing"), ("factors",))
            given["factors"] = {str(factor): typed.get(str(factor)) for factor in chosen}
            fields["switches"] = visit.scenario.switches
            fields["at_m"] = str(typed.get("at_m") or "").strip() or None
        scenario = Scenario(**fields)
        return cls(name, scenario, checked(name, scenario, given, MAX_BROWSER_ROLLS))

    def run(self, progress: Progress) -> Study:
        return run_study(self.name, self.scenario, progress=progress, **self.options.to_dict())

    def gave(self, study: Study) -> bool:
        return (study.scenario, study.options.to_dict()) == (self.scenario, self.options.to_dict())


def command_of(study: Study) -> list[str]:
    """The words after `hump` that run it again, given its scenario."""
    words = ["study", study.name]
    for option, value in study.options.to_dict().items():
        if option == "factors":
            words += [str(word) for name, levels in value.items() for word in ("--factor", name, *levels)]
        else:
            words += [f"--{option}", *map(str, value if isinstance(value, list) else [value])]
    return words
