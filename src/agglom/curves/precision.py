"""When a ratio is too uncertain to be quoted."""

from typing import Any

import numpy as np

TOO_FEW = "Too few {} to say how much."
_WIDEST = 10


def is_imprecise(low: Any, high: Any) -> Any:
    """Whether the interval spans more than a factor of ten, or is missing."""
    return np.logical_not(high <= _WIDEST * low)
