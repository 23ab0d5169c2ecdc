"""The strata of a study with `by`: each is a study of its own plants."""

import pandas as pd

from agglom.core.results import STRATUM, grouped
from agglom.inputs.cells.codes import ordered


def strata_of(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Without `by`, the whole table is the one stratum, and has no name."""
    if STRATUM not in table:
        return {"": table}
    parts = grouped(table, STRATUM)
    return {stratum: parts[stratum] for stratum in ordered(parts)}


def subject_in(subject: str, stratum: str) -> str:
    """What a note about one stratum is headed with."""
    return f"{subject} ({stratum})" if stratum else subject
