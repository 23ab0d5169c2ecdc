"""Numbers as a finding writes them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from agglom.core.errors import counted


def km(distance: float) -> str:
    """Without the unit, to three figures or to whole km."""
    return (
        f"{distance:,.0f}" if distance >= 100 else significant(distance, 3 if distance >= 10 else 2)
    )


def significant(value: float, figures: int = 2) -> str:
    text = np.format_float_positional(value, figures, unique=False, fractional=False, trim="-")
    return text.replace("-", "−")


def p_is(p_value: float) -> str:
    return f"p = {significant(p_value)}"


def level(alpha: float) -> str:
    return f"{100 * alpha:g}%"


def some(count: int, verb: str = "", plural: str = "") -> str:
    """'none is', '1 is' or '1,200 are'."""
    return f"{f'{count:,}' if count else 'none'} {verb if count < 2 else plural}".strip()


def listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def industries(count: int) -> str:
    return counted(count, "industry", "industries")


def after_many_tests(q_values: pd.Series, alpha: float, found: int, test: str = "") -> str:
    """What is left of several findings once the number of tests is allowed for."""
    if not found or q_values.count() < 2:
        return ""
    left = some(int((q_values <= alpha).sum()), "remains", "remain")
    return f" With the false discovery rate held to {level(alpha)}, {left}{test and f' by {test}'}."


def too_few_draws(draws: int, alpha: float) -> str:
    """Why nothing can be significant, if that is so."""
    few = 1 / (draws + 1) > alpha
    return f"With {counted(draws, 'draw')}, no test can reach the {level(alpha)} level." * few
