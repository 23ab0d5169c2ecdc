"""Intervals and tests from a standard error."""

from typing import Any

import numpy as np
from scipy.special import ndtr

Z = 1.959964
"""Standard errors on each side of a 95% interval."""


def two_sided_p(estimate: Any, standard_error: Any) -> Any:
    return 2 * ndtr(-np.abs(estimate / standard_error))
