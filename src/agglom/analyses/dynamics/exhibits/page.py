"""The income dynamics' part of the page."""

from agglom.analyses.dynamics.exhibits import figures
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import records
from agglom.report.wording import level


def add_page(tables: Tables, settings: Dynamics, out: Exhibits) -> None:
    alpha, by_drift = settings.alpha, settings.significance == "drift"
    last = tables["positions"][tables["positions"]["year"] == tables["moran"]["year"].max()]
    field = figures.framed(tables).dropna(subset="dy")
    field = field.assign(stands_out=field["significant"] & (field["p_drift_family"] <= alpha))
    shown = {"field": field[["y", "wy", "dy", "dwy", "significant", "stands_out"]]}
    shown |= {"positions": last[["y", "wy"]]} | {n: tables[n] for n in ("forecast", "moran")}
    data = {name: records(table) for name, table in shown.items()}
    view = {"frame": figures.frame_of(tables).tolist(), "by_drift": by_drift}
    out.page(__file__, data | view, "Income dynamics", level=level(alpha), by_drift=by_drift)
