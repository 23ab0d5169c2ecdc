"""Numbers as a finding writes them."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from agglom.core.phrases import counted


def km(distance: float) -> str:
    """Without the unit, to three figures or to whole km."""
    if distance >= 100:
        return f"{distance:,.0f}"
    return format_number(distance, 3 if distance >= 10 else 2)


def format_number(value: float, figures: int = 2) -> str:
    """To so many significant digits, with a true minus sign."""
    text = np.format_float_positional(value, figures, unique=False, fractional=False, trim="-")
    return text.replace("-", "−")


def p_is(p_value: float) -> str:
    return f"p = {format_number(p_value)}"


def level(alpha: float) -> str:
    return f"{100 * alpha:g}%"


def some(count: int, verb: str = "", plural: str = "") -> str:
    """'none is', '1 is' or '1,200 are'."""
    number = f"{count:,}" if count else "none"
    return f"{number} {verb if count < 2 else plural}".strip()


def industries(count: int) -> str:
    return counted(count, "industry", "industries")


def after_many_tests(
    p_values: pd.Series, q_values: pd.Series, alpha: float, draws: int, test: str = ""
) -> str:
    """What is left of several findings once the number of tests is allowed for."""
    if p_values.count() < 2 or not p_values.min() <= alpha:
        return ""
    left = int((q_values <= alpha).sum())
    remain = some(left, "remains", "remain")
    if test:
        remain += f" by {test}"
    if not left and needs_more_draws(p_values, draws):
        remain += f", though more than {draws:,} draws could change that"
    return f" With the false discovery rate held to {level(alpha)}, {remain}."


def needs_more_draws(p_values: pd.Series, draws: int) -> bool:
    """Whether a p-value is the least that these draws can give, and so may be far too high."""
    return bool(p_values.min() < 1.5 / (draws + 1))


def too_few_draws(draws: int, alpha: float, test: str = "test") -> str:
    """Why nothing can be significant, if that is so."""
    if draws == 0 or 1 / (draws + 1) <= alpha:
        return ""
    return f"With {counted(draws, 'draw')}, no {test} can reach the {level(alpha)} level."


def times(ratio: float) -> str:
    """A ratio as a sentence gives it, such as 0.43, 1.07, 3.4, 12.5 or 250."""
    if ratio >= 19.95:
        return f"{ratio:,.0f}"
    if 0.995 <= ratio < 1.2:
        return f"{ratio:.2f}"
    return f"{ratio:.1f}" if ratio >= 1 else format_number(ratio)


def interval(low: float, high: float, write: Callable[[float], str] = times) -> str:
    start = write(low)
    end = write(high)
    if start == end and write in (times, format_number):
        start = format_number(low, 4)
        end = format_number(high, 4)
    return f"95% interval {start} to {end}"


def percent(share: float) -> str:
    """A share, with decimals only where it is small."""
    if share >= 0.0995 or share == 0:
        return f"{share:.0%}"
    return f"{share:.2%}" if share >= 0.001 else f"{format_number(100 * share)}%"


def signed_percent(factor: float) -> str:
    """The change that multiplies by this factor, such as +28% or −7%."""
    return f"{factor - 1:+z,.0%}".replace("-", "−")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
