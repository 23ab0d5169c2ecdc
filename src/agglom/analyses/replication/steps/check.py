"""What `agglom check` looks at."""

from agglom.core.errors import counted
from agglom.regional.survey import Survey


def check(survey: Survey, experiments: list[str]) -> None:
    survey.notes.inform("replication", f"{counted(len(experiments), 'experiment')} with no input.")
