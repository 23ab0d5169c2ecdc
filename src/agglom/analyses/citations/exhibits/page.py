"""What page.js shows of the citation tests."""

from agglom.core.results import Tables
from agglom.report.curves.ranking import by_mean_ratio
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, packed_table, side_by_side

_KEYS = ["class", "controls", "distance_type"]
_VERDICT = ["gamma", "q_value", "first_distance"]
_MEAN = ["mean_ratio", "mean_ratio_low", "mean_ratio_high", "caution"]


def add_page(results: Tables, alpha: float, out: Exhibits) -> None:
    summary = results["summary"]
    ratios = results["ratios"].dropna(subset=["distance", "ratio"])
    means = by_mean_ratio(summary, alpha)[[*_KEYS, *_MEAN]]
    data = {
        "classes": packed_table(side_by_side(summary, _KEYS, _VERDICT).merge(means, how="left")),
        "ratios": packed_table(ratios[[*_KEYS, "distance", "ratio", "low", "high"]]),
        "curves": packed_curves(results["curves"], _KEYS),
    }
    out.page(__file__, data, "Patent citations")
