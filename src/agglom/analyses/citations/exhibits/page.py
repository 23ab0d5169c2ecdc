"""What page.js shows of the citation tests."""

from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_curves, packed_table, side_by_side

_KEYS = ["class", "controls", "distance_type"]
_VERDICT = ["gamma", "p_value", "first_departure", "first_distance"]


def add_page(results: Tables, out: Exhibits) -> None:
    data = {
        "classes": packed_table(side_by_side(results["summary"], _KEYS, _VERDICT)),
        "curves": packed_curves(results["curves"], _KEYS),
    }
    out.page(__file__, data, "Patent citations")
