"""Errors that a user can act on. The command line prints them without a traceback."""

import errno
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches


class AgglomError(Exception):
    """A failure whose message names the cause and the remedy."""

    exit_status = 1


class InputError(AgglomError, ValueError):
    """The study, an argument or an input file cannot be used as it is."""

    exit_status = 2


class ComputeError(AgglomError):
    """The machine or the cluster cannot do the work."""

    exit_status = 2


class DataWarning(UserWarning):
    """Something was repaired, dropped or assumed in a notebook call's data."""


_IN_NOTEBOOK = ContextVar("in_notebook", default=False)


@contextmanager
def advising_notebook() -> Iterator[None]:
    token = _IN_NOTEBOOK.set(True)
    try:
        yield
    finally:
        _IN_NOTEBOOK.reset(token)


def advice(in_study: str, in_notebook: str = "") -> str:
    """What to do. A notebook call has no options of an input: there, the frame is changed."""
    return in_notebook if _IN_NOTEBOOK.get() else in_study


def examples(values: Iterable[object], most: int = 5) -> str:
    """List the first few values for a message."""
    shown = [shorten(str(value)) for value in values]
    rest = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest


def shorten(text: str, most: int = 60) -> str:
    """Fit a user's text on one line of a message."""
    line = "".join(letter if letter.isprintable() else " " for letter in text[: most + 1])
    return line if len(line) <= most else line[: most - 1] + "…"


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Write '1 row' or '1,200 rows'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing."""
    close = get_close_matches(word, list(known), n=1)
    return f" Did you mean '{close[0]}'?" if close else ""


def explain_os_error(error: OSError) -> str:
    where = f" ({error.filename})" if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return (
            f"No space is left on the disk{where}. Free some and run again: earlier results and "
            "finished shards are kept."
        )
    return f"{error.strerror or error}{where}."
