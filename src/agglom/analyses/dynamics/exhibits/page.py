"""What page.js shows of the income dynamics."""

from agglom.analyses.dynamics.exhibits import figures
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_table
from agglom.report.wording import level


def add_page(tables: Tables, settings: Dynamics, out: Exhibits) -> None:
    field = tables["field"].dropna(subset="dy")
    field = field.assign(stands_out=field["p_drift_family"] <= settings.alpha)
    # An arrow that a finding counts is shown, even if it lies outside the usual frame.
    field = field[field.index.isin(figures.framed(tables).index) | field["stands_out"]]
    positions = tables["positions"]
    latest = positions[positions["year"] == positions["year"].max()]
    (y_low, y_high), (wy_low, wy_high) = figures.frame_of(tables).tolist()
    data = {
        "field": packed_table(field[["y", "wy", "dy", "dwy", "significant", "stands_out"]]),
        "positions": packed_table(latest.filter(["region", "name", "y", "wy"])),
        "forecast": packed_table(tables["forecast"]),
        "moran": packed_table(tables["moran"]),
        "frame": {"y": [y_low, y_high], "wy": [wy_low, wy_high]},
        "by_drift": settings.significance == "drift",
        "level": level(settings.alpha),
    }
    out.page(__file__, data, "Income dynamics")
