"""Advice in messages, which differs between a study file and a notebook call."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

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
