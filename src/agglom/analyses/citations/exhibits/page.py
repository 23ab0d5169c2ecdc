"""The citation tests' part of the page."""

from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, records, side_by_side


def add_page(results: Tables, out: Exhibits) -> None:
    summary, keys = results["summary"], ["class", "controls", "distance_type"]
    data = {
        "classes": records(side_by_side(summary, keys)),
        "curves": packed_curves(results["curves"], keys),
    }
    out.page(__file__, data, "Patent citations")
