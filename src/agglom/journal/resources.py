"""What a study's run took: its steps, with their time, memory, processor and storage."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from agglom.core.atomic import read_json
from agglom.workflow.clean import shards_of
from agglom.workflow.plan import Plan

_TIME_CLASSES = {
    10 * 60: "under 10 minutes",
    3600: "10 to 60 minutes",
    2 * 3600: "1 to 2 hours",
    8 * 3600: "2 to 8 hours",
    24 * 3600: "8 to 24 hours",
    3 * 24 * 3600: "1 to 3 days",
    14 * 24 * 3600: "3 to 14 days",
}
"""Those that the AEA's template asks for, by their upper limits in seconds."""


@dataclass(frozen=True)
class Step:
    script: str
    subject: str
    """The input that it reads, or the alternative that it is for."""
    receipt: dict[str, Any]


@dataclass(frozen=True)
class Resources:
    steps: list[Step]
    """In an order in which they can run."""
    stored_bytes: int
    """Of the results and the cache."""

    @classmethod
    def of(cls, plan: Plan) -> Self:
        stages = sorted(plan.needed_stages(), key=lambda stage: (stage.alternative, stage.name))
        stages.sort(key=lambda stage: len(stage.with_predecessors()))
        steps = []
        stored: set[Path] = set()
        for stage in stages:
            subjects = [stage.params.get("name_of_input"), stage.config["alternative"]]
            receipt = read_json(plan.output / stage.receipt)
            steps.append(Step(stage.script, ", ".join(filter(None, subjects)), receipt))
            stored.update(plan.output / name for name in receipt["files"])
            stored.update(shards_of(plan.output, stage.folder))
        return cls(steps, sum(path.stat().st_size for path in stored if path.exists()))

    @property
    def seconds(self) -> float:
        return float(sum(self._recorded("seconds")))

    @property
    def time_class(self) -> str:
        fitting = (name for limit, name in _TIME_CLASSES.items() if self.seconds < limit)
        return next(fitting, "over 14 days")

    @property
    def megabytes(self) -> int:
        return int(max(self._recorded("peak_megabytes")))

    @property
    def threads(self) -> int:
        return int(max(self._recorded("threads")))

    @property
    def processors(self) -> list[str]:
        return sorted(set(self._recorded("processor")))

    @property
    def reused_earlier_work(self) -> bool:
        return any(self._recorded("kept_shards"))

    def _recorded(self, key: str) -> list[Any]:
        return [step.receipt[key] for step in self.steps]
