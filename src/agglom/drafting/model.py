"""A study in the making, with the reason for each guess."""

from dataclasses import dataclass, field
from typing import Any

from agglom.drafting.roles import FilePreview
from agglom.inputs.remedies import Options, merged
from agglom.study.model import Study


@dataclass
class DraftInput:
    """Files of one layout, read as one input."""

    files: list[FilePreview]
    roles: list[str]
    """The inputs that they might still be."""
    options: Options = field(default_factory=dict)
    reasons: dict[str, list[str]] = field(default_factory=dict)
    """Why each option is there."""
    choices: list[str] = field(default_factory=list)
    """What the files leave open, for the user to decide."""
    alternatives: list["DraftInput"] = field(default_factory=list)
    """Other files that could be this input."""
    outcome: str = ""

    def add(self, options: Options, reason: str) -> None:
        self.options = merged(self.options, options)
        for option in options:
            self.reasons.setdefault(option, []).append(reason)


@dataclass
class Draft:
    inputs: dict[str, DraftInput] = field(default_factory=dict)
    by: str | None = None
    by_reason: str = ""
    analyses: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The settings of those that the files allow."""
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """Beside an analysis: why it has its settings and what it costs, or why it is off."""
    left_out: list[str] = field(default_factory=list)
    """Each file that is not used, with the reason."""

    def study(self) -> Study:
        inputs = {
            name: {"path": [str(file.path) for file in given.files], **given.options}
            for name, given in self.inputs.items()
        }
        return Study.model_validate({"inputs": inputs, "by": self.by})
