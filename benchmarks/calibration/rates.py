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
    for test, own in rejections.items():
        high = np.sum(own) > binom.isf(0.01, len(own), ALPHA)
        _row(test, f"Size: {case}", own, " (too high)" * bool(high))


def power(case: str, rejections: Mapping[str, Any]) -> None:
    for test, own in rejections.items():
        _row(test, f"Power: {case}", own, "")


def _row(test: str, case: str, rejections: Any, mark: str) -> None:
    print(
        f"| {test} | {case} | {len(rejections):,} | {np.mean(rejections):.1%}{mark} |", flush=True
    )
