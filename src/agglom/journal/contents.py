"""The layout of a replication package, and its record of what it holds."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field

from agglom.workflow.published import declared_beside, within_study

CONTENTS = "contents.json"
README = "README.md"
LICENCE = "LICENSE.txt"
STUDY = "study.yaml"
DATA = "data"
RESULTS = "results"
SOFTWARE = "software"

_Hashes = dict[str, Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]]


class PackageIndex(BaseModel):
    package_format: Literal[1]
    versions: dict[str, str]
    """Of the software that made the results."""
    code: str
    """A hash of agglom's own files, since a checkout can change and keep its version."""
    files: _Hashes
    """The SHA-256 of every other file in the package."""
    left_out: _Hashes
    """The same of the inputs and results that `--without-data` left out."""


def discloses_input(result: str) -> bool:
    """Whether a result gives an input's rows away, or is a figure that is named after one."""
    name = within_study(result).name
    return any(
        name == table.file or name.startswith(f"{table.name}_")
        for table in declared_beside(result)
        if table.discloses_input
    )
