"""Which stages are out of date, by their receipts alone.

Snakemake remembers a job's parameters in `.snakemake`, which a copy of the results may lack. So
each receipt holds a digest of what its stage was made from, and that is compared with the study.
"""

from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from agglom.core.atomic import read_json
from agglom.workflow.receipts import RECEIPT, is_whole, recipe_digest


@dataclass(frozen=True)
class Recipe:
    """The job that makes a stage."""

    script: str
    """Its name, which is also that of the rule in the study itself."""
    config: dict[str, Any]
    wildcards: dict[str, str]
    params: dict[str, Any]
    inputs: dict[str, Path]


class Recipes:
    """What each stage would be made from now, according to Snakemake's rules."""

    def __init__(self, rules: Any) -> None:
        self._rules = list(rules)
        self._recipes: dict[Path, Recipe] = {}
        self._digests: dict[Path, str] = {}

    def of(self, stage: Path) -> Recipe:
        if stage not in self._recipes:
            rule = next(rule for rule in self._rules if rule.is_producer(str(stage)))
            wildcards = dict(rule.get_wildcards(str(stage)))
            params = {
                name: value(SimpleNamespace(**wildcards)) if callable(value) else value
                for name, value in rule.params.items()
            }
            inputs = {name: Path(path) for name, path in rule.input.items()}
            self._recipes[stage] = Recipe(
                Path(rule.script).stem, rule.module_globals["config"], wildcards, params, inputs
            )
        return self._recipes[stage]

    def digest(self, stage: Path) -> str:
        if stage not in self._digests:
            recipe = self.of(stage)
            made_from = {name: self.digest(path) for name, path in recipe.inputs.items()}
            self._digests[stage] = recipe_digest(recipe.params, made_from)
        return self._digests[stage]

    def leading_to(self, stage: Path) -> set[Path]:
        """This stage, and all that it needs."""
        return {stage}.union(*map(self.leading_to, self.of(stage).inputs.values()))

    def outdated(self, target: Path, output: Path) -> list[Path]:
        """The stages on the way to `target` that are missing, damaged or made from other things."""
        found = []
        for stage in sorted(self.leading_to(target)):
            receipt = read_json(output / stage / RECEIPT)
            if receipt.get("made_from") != self.digest(stage) or not is_whole(receipt, output):
                found.append(stage)
        return found
