"""Shard functions that record where they ran."""

import os
import time
from pathlib import Path

_copies = []


def logged(array, number, log, seconds):
    _copies.append(array)  # Held, so that no second copy can get the same id.
    with Path(log).open("a") as stream:
        stream.write(f"{number} {os.getpid()} {id(array)}\n")
    time.sleep(seconds)
    return float(array.sum() + number)


def calls(log):
    """For each call: its number, its process, and which copy of the array it saw."""
    return [tuple(map(int, line.split())) for line in Path(log).read_text().splitlines()]
