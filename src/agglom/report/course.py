"""One figure over the strata of a study: the course over years, or cities side by side."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from agglom.core.errors import listed
from agglom.report.style import COLUMN, CURVE_NAMES, ESTIMATOR_COLOURS, MARKERS, canvas

_LISTED = 6
_COLOURS: dict[Any, str] = {CURVE_NAMES[name]: own for name, own in ESTIMATOR_COLOURS.items()}


def in_order(strata: pd.Index) -> bool:
    """Whether the strata are numbers, such as years."""
    return bool(strata.str.fullmatch(r"[1-9]\d*").all())


def course_figure(values: pd.DataFrame, by: str, measure: str) -> Figure:
    """`values` has a row for each stratum and a column for each series."""
    if in_order(values.index):
        figure, axes = canvas(COLUMN, 2.4)
        years = values.index.astype(int)
        for (name, own), marker in zip(values.items(), MARKERS, strict=False):
            axes.plot(
                years, own, marker=marker, markersize=3.5, label=name, color=_COLOURS.get(name)
            )
        axes.set(
            xlabel=by, ylabel=measure, ylim=(min(0, axes.get_ylim()[0]), 1.1 * axes.get_ylim()[1])
        )
        axes.set_xticks(years[:: -(-len(years) // 7)])
    else:
        figure, axes = canvas(1.4 * COLUMN, 1 + 0.14 * values.size + 0.1 * len(values))
        height, rows = 0.8 / values.shape[1], np.arange(len(values))
        for at, (name, own) in enumerate(values.items()):
            axes.barh(
                rows - 0.4 + (at + 0.5) * height, own, height, label=name, color=_COLOURS.get(name)
            )
        axes.set_yticks(rows, [name[:30] for name in values.index])
        axes.set(xlabel=measure, ylabel=by, ylim=(len(values) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def course_sentence(
    values: pd.Series, by: str, subject: str, written: Any, tested: pd.Series | None
) -> str:
    if len(values := values.dropna()) < 2:
        return ""
    texts = values.map(written)
    if tested is not None:
        texts += tested[values.index].map(" of {:,}".format)
    each = texts + " in " + values.index
    course = (
        f"is {listed(list(each))}"
        if len(values) <= _LISTED
        else f"ranges from {each[values.idxmin()]} to {each[values.idxmax()]}"
    )
    power = " More plants give the test more power." * (tested is not None)
    return f"By {by}, {subject} {course}.{power}"
