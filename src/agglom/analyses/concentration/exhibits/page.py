"""The concentration indexes' part of the page."""

import pandas as pd

from agglom.report.exhibits import Exhibits
from agglom.report.packing import records
from agglom.report.parts import IndustryFigures

_COLUMNS = {"gamma_w": "γ", "tau": "τ", "eg_plants": "EG"}
_CARD = {
    "gamma_w": "γ, within regions",
    "tau": "τ, between regions",
    "delta": "δ, distance decay",
    "p_tau": "p of τ = 0",
    "censored_share": "Share of regions empty",
    "eg_plants": "Ellison-Glaeser, plants",
    "eg_employment": "Ellison-Glaeser, employment",
    "moran_i": "Moran's I",
    "gini": "Locational Gini",
    "krugman": "Krugman index",
}
_READING = "γ is concentration within regions, and τ weighs spillovers between regions against it."


def add_page(summary: pd.DataFrame, out: Exhibits) -> None:
    out.page(__file__, industries=IndustryFigures(records(summary), _COLUMNS, _CARD, _READING))
