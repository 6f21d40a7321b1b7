"""What decides a plan, besides the train and the scenario. It loads without the kernels."""

from typing import Annotated, Literal, get_args

from pydantic import field_validator

from hump.model import Mode
from hump.model.scenario import MAX_REPLICAS
from hump.model.train import CUT_WAGONS, DEFAULT_CUT_WAGONS, MAX_TRAIN_WAGONS
from hump.model.value import Value, Within
from hump.text import InputError, Text

Method = Literal["risk", "exact", "iterative"]
METHODS: tuple[Method, ...] = get_args(Method)
JUDGING_REPLICAS = 2000
JUDGING = Within(JUDGING_REPLICAS, MAX_REPLICAS, whole=True)
CutNumber = Annotated[int, Within(1, MAX_TRAIN_WAGONS, whole=True)]


class PlanSettings(Value):
    method: Method = "risk"
    switches_only: bool = False
    max_cut_wagons: Annotated[int, CUT_WAGONS] = DEFAULT_CUT_WAGONS
    overrides: dict[CutNumber, Mode] = {}  # noqa: RUF012  # pydantic copies it
    keep_others: bool = False  # as they were without the overrides, and not planned around them
    judging_replicas: int = JUDGING_REPLICAS  # 0 leaves the plan unjudged

    @field_validator("judging_replicas", mode="before")
    @classmethod
    def _none_or_enough(cls, replicas: object) -> object:
        return 0 if replicas == 0 else JUDGING(replicas)

    @property
    def seeks_safety(self) -> bool:
        """Whether the plan comes from a full search for a safe one."""
        return self.method == "risk" and not (self.switches_only or self.overrides)

    def check_overrides(self, cuts: int) -> None:
        for number in self.overrides:
            if number > cuts:
                raise InputError(Text("train.no_such_cut", number=number, cuts=cuts), ("overrides",))
