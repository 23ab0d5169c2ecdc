"""Which stages are out of date, by their receipts alone.

Snakemake remembers a job's parameters in `.snakemake`, which a copy of the results may lack. So
each receipt holds a digest of what its stage was made from, and that is compared with the study.
"""

from pathlib import Path
from types import SimpleNamespace
from typing import Any

from agglom.core.atomic import read_json
from agglom.workflow.receipts import RECEIPT, is_whole, recipe_digest


class Recipes:
    """What each stage would be made from now, according to Snakemake's rules."""

    def __init__(self, rules: Any) -> None:
        self._rules = list(rules)
        self._digests: dict[Path, str] = {}

    def digest(self, stage: Path) -> str:
        if stage not in self._digests:
            params, inputs = self._evaluated(stage)
            made_from = {name: self.digest(Path(path)) for name, path in inputs.items()}
            self._digests[stage] = recipe_digest(params, made_from)
        return self._digests[stage]

    def leading_to(self, stage: Path) -> set[Path]:
        """This stage, and all that it needs."""
        _, inputs = self._evaluated(stage)
        return {stage}.union(*(self.leading_to(Path(path)) for path in inputs.values()))

    def outdated(self, target: Path, output: Path) -> list[Path]:
        """The stages on the way to `target` that are missing, damaged or made from other things."""
        found = []
        for stage in sorted(self.leading_to(target)):
            receipt = read_json(output / stage / RECEIPT)
            if receipt.get("made_from") != self.digest(stage) or not is_whole(receipt, output):
                found.append(stage)
        return found

    def _evaluated(self, stage: Path) -> tuple[dict[str, Any], dict[str, Any]]:
        """The parameters and the inputs of the job that makes a stage."""
        rule = next(rule for rule in self._rules if rule.is_producer(str(stage)))
        wildcards = SimpleNamespace(**rule.get_wildcards(str(stage)))
        params = {
            name: value(wildcards) if callable(value) else value
            for name, value in rule.params.items()
        }
        return params, dict(rule.input.items())
