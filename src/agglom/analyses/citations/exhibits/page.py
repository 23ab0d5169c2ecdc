"""What page.js shows of the citation tests."""

from typing import Any

from agglom.analyses.citations.settings import Citations
from agglom.report.curves.ranking import by_mean_ratio
from agglom.report.packing import packed_curves, packed_table, side_by_side
from agglom.report.view import View

_KEYS = ["class", "controls", "distance_type"]
_VERDICT = ["gamma", "q_value", "first_distance"]
_MEAN = ["mean_ratio", "mean_ratio_low", "mean_ratio_high", "caution"]


def page(view: View[Citations]) -> dict[str, Any]:
    summary = view["summary"]
    ratios = view["ratios"].dropna(subset=["distance", "ratio"])
    means = by_mean_ratio(summary, view.settings.alpha)[[*_KEYS, *_MEAN]]
    return {
        "classes": packed_table(side_by_side(summary, _KEYS, _VERDICT).merge(means, how="left")),
        "ratios": packed_table(ratios[[*_KEYS, "distance", "ratio", "low", "high"]]),
        "curves": packed_curves(view["curves"], _KEYS),
    }
