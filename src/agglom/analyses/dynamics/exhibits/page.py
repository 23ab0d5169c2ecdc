"""What page.js shows of the income dynamics."""

from typing import Any

from agglom.analyses.dynamics.exhibits import figures
from agglom.analyses.dynamics.settings import Dynamics
from agglom.report.packing import packed_table
from agglom.report.view import View
from agglom.report.wording import level


def page(view: View[Dynamics]) -> dict[str, Any]:
    settings = view.settings
    field = view["field"].dropna(subset="dy")
    field = field.assign(stands_out=field["p_drift_family"] <= settings.alpha)
    # An arrow that a finding counts is shown, even if it lies outside the usual frame.
    field = field[field.index.isin(figures.framed(view).index) | field["stands_out"]]
    positions = view["positions"]
    latest = positions[positions["year"] == positions["year"].max()]
    (y_low, y_high), (wy_low, wy_high) = figures.frame_of(view).tolist()
    return {
        "field": packed_table(field[["y", "wy", "dy", "dwy", "significant", "stands_out"]]),
        "positions": packed_table(latest.filter(["region", "name", "y", "wy"])),
        "forecast": packed_table(view["forecast"]),
        "moran": packed_table(view["moran"]),
        "frame": {"y": [y_low, y_high], "wy": [wy_low, wy_high]},
        "by_drift": settings.significance == "drift",
        "level": level(settings.alpha),
    }
