"""Errors that a user can act on. The command line prints them without a traceback."""

import errno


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


def explain_os_error(error: OSError) -> str:
    where = f" ({error.filename})" if error.filename else ""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return (
            f"No space is left on the disk{where}. Free some and run again: earlier results and "
            "finished shards are kept."
        )
    return f"{error.strerror or error}{where}."
