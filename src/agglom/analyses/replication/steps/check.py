"""What `agglom check` looks at."""

from agglom.checking.context import CheckContext
from agglom.core.phrases import counted


def check(context: CheckContext, experiments: list[str]) -> None:
    context.notes.inform("replication", f"{counted(len(experiments), 'experiment')} with no input.")
