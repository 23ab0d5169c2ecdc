"""Alternatives in the one graph. Each has a copy of the rules, and runs only those that differ."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from agglom.workflow.receipts import STAGES
from agglom.workflow.recipes import Recipes


def share_stages(rules: Iterable[Any], last_stages: Iterable[Path]) -> None:
    """Point each rule's inputs at the first stage that is made from the same things.

    `last_stages` begins with the study's own. No rule then asks for the later copies of a stage,
    so Snakemake leaves them out.
    """
    rules = list(rules)
    recipes = Recipes(rules)
    first: dict[tuple[str, str], Path] = {}
    shared: dict[Path, Path] = {}
    for last in last_stages:
        for stage in sorted(recipes.leading_to(last)):
            shared[stage] = first.setdefault((stage.name, recipes.digest(stage)), stage)
    for rule in rules:
        inputs = {name: Path(path) for name, path in rule.input.items() if isinstance(path, str)}
        if inputs:
            _require_own_inputs(rule, inputs.values())
            _replace_inputs(rule, {name: shared.get(path, path) for name, path in inputs.items()})
            _wait_for_study(rule, shared)


def _require_own_inputs(rule: Any, inputs: Iterable[Path]) -> None:
    """An alternative that named a stage of the study would read it even where the two differ."""
    stages = Path(rule.output.folder).parent
    if stages != STAGES and any(path.parent != stages for path in inputs):
        raise ValueError(f"The inputs of the rule {rule.name} must lie in its plan's stages.")


def _replace_inputs(rule: Any, inputs: dict[str, Path]) -> None:
    rule._input = type(rule.input)()  # Snakemake can only add to them.
    rule.set_input(**inputs)


def _wait_for_study(rule: Any, stages: Iterable[Path]) -> None:
    """The copies of a stage have one store of shards. Side by side, each would compute them all.

    This input has no name, so it is no part of the recipe, and being ancient it reruns nothing.
    """
    folder = Path(rule.output.folder)
    of_study = STAGES / folder.name
    if folder != of_study and of_study in stages:
        rule.set_input(ancient(str(of_study)))
