"""The rows of the table in docs/calibration.md."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.stats import binom

ALPHA = 0.05
DRAWS = 99
"""A Monte Carlo test's size does not depend on its draws, so trials use fewer than studies do."""


def size(case: str, rejections: Mapping[str, Any]) -> None:
    """A rate that chance exceeds once in a hundred times is marked."""
    for test, rejected in rejections.items():
        high = np.sum(rejected) > binom.isf(0.01, len(rejected), ALPHA)
        _row(test, f"Size: {case}", rejected, " (too high)" if high else "")


def power(case: str, rejections: Mapping[str, Any]) -> None:
    for test, rejected in rejections.items():
        _row(test, f"Power: {case}", rejected, "")


def coverage(case: str, covered: Mapping[str, Any]) -> None:
    for interval, covers in covered.items():
        misses = len(covers) - np.sum(covers)
        low = misses > binom.isf(0.01, len(covers), ALPHA)
        _row(interval, f"Coverage: {case}", covers, " (too low)" if low else "")


def _row(test: str, case: str, rejections: Any, mark: str) -> None:
    print(
        f"| {test} | {case} | {len(rejections):,} | {np.mean(rejections):.1%}{mark} |", flush=True
    )
