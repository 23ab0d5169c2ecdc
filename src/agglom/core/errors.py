"""Errors that a user can act on. The command line prints them without a traceback."""

import errno
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Problem:
    """What an error or a warning is about, as data and in words.

    Two problems are equal if they have the same `code`, `subject` and `fields`. The words play no
    part, so a message can be reworded without changing what any caller decides.
    """

    code: str
    """The kind of problem, such as "missing_column"."""
    subject: str
    """The file, or the key of the study, that has the problem."""
    finding: str = field(compare=False)
    """A sentence that says what is wrong."""
    details: str = field(default="", compare=False)
    """Any further sentences, such as what to do."""
    fields: Mapping[str, object] = field(default_factory=dict, hash=False)
    """The facts that tell this problem from another with the same code."""
    short_finding: str = field(default="", compare=False)
    """The finding without its row numbers, if it has any."""

    @property
    def message(self) -> str:
        return f"{self.finding} {self.details}" if self.details else self.finding

    @property
    def summary(self) -> str:
        """What is wrong, without the file, the row numbers or what to do."""
        text = self.short_finding or self.finding
        return text[:1].upper() + text[1:]

    def __str__(self) -> str:
        return f"{self.subject}: {self.message}" if self.subject else self.message


class AgglomError(Exception):
    """A failure whose message names the cause and the remedy."""

    exit_status = 1


class InputError(AgglomError, ValueError):
    """The study, an argument or an input file cannot be used as it is.

    It takes a message, or a `Problem` if a caller needs to know more than the words.
    """

    exit_status = 2

    def __init__(self, *args: object) -> None:
        self.problem: Problem | None = None
        if args and isinstance(args[0], Problem):
            self.problem = args[0]
            args = (str(self.problem),)
        super().__init__(*args)


class ComputeError(AgglomError):
    """The machine or the cluster cannot do the work."""

    exit_status = 2


class DataWarning(UserWarning):
    """Something was repaired, dropped or assumed in a notebook call's data."""


def explain_os_error(error: OSError) -> str:
    where = f" ({error.filename})" if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return (
            f"No space is left on the disk{where}. Free some and run again: earlier results and "
            "finished shards are kept."
        )
    return f"{error.strerror or error}{where}."
