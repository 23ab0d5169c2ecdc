"""The largest industries, among which a total or a column of jobs is plain to see."""

import pandas as pd

from agglom.core.phrases import shorten

_SHOWN = 5


def largest_industries(sizes: pd.Series) -> str:
    largest = sizes.sort_index().nlargest(_SHOWN).items()
    shown = ", ".join(f"{shorten(str(code), 40)} ({size:,.0f})" for code, size in largest)
    return f"The largest industries: {shown}."
