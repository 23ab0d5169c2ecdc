"""A stage is one job's folder in the cache. Its path holds a digest of all that it is made from.

So a stage is up to date if its receipt exists, and a study and an alternative that need the same
stage ask for the same file. Snakemake has to compare nothing but names.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from agglom.core.versions import FORMAT_VERSION
from agglom.workflow.layout import RECEIPT, STAGES

_DIGEST_LENGTH = 20


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    script: str
    inputs: Mapping[str, "Stage"]
    params: Mapping[str, Any]
    """All that the job is told, with hashes of its code and of the user's files."""
    config: Mapping[str, Any]
    """What the job is told besides, and what has no bearing on its results."""
    alternative: str
    """The folder name of the first alternative that needs it. Empty if the study does."""

    @cached_property
    def digest(self) -> str:
        input_digests = {key: stage.digest for key, stage in self.inputs.items()}
        return digest_of(self.params, input_digests)

    @property
    def folder(self) -> Path:
        return STAGES / self.name / self.digest

    @property
    def receipt(self) -> Path:
        return self.folder / RECEIPT

    def with_predecessors(self) -> list["Stage"]:
        """This stage and all that it needs, in an order in which they can run."""
        ordered: list[Stage] = []
        for stage in self.inputs.values():
            ordered += stage.with_predecessors()
        ordered.append(self)
        return list(dict.fromkeys(ordered))


@dataclass(frozen=True)
class RuleParts:
    """What a rule needs to make a stage."""

    inputs: dict[str, Any]
    receipt: Path
    log: Path
    params: Mapping[str, Any]


def digest_of(params: Mapping[str, Any], input_digests: Mapping[str, str]) -> str:
    text = json.dumps([FORMAT_VERSION, params, input_digests], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:_DIGEST_LENGTH]


def stage_name(folder: Path) -> str:
    """`counts`, for the folder cache/stages/counts/<digest>."""
    return folder.parent.name
