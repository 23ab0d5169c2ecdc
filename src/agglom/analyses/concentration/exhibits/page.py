"""The concentration indexes' part of the page."""

import pandas as pd

from agglom.report.exhibits import Exhibits
from agglom.report.packing import records
from agglom.report.parts import IndustryFigures

_COLUMNS = {
    "eg_plants": "EG",
    "eg_within": "Within",
    "eg_between": "Between",
    "p_tau": "p (between)",
}
_CARD = {
    "eg_within": "Ellison-Glaeser within regions",
    "eg_between": "Ellison-Glaeser between regions",
    "p_tau": "p of no spillovers",
    "gamma_w": "Model's γ, which includes 1/n",
    "tau": "Model's τ",
    "delta": "Model's δ, distance decay",
    "censored_share": "Share of regions empty",
    "eg_plants": "Ellison-Glaeser, plants",
    "eg_employment": "Ellison-Glaeser, employment",
    "moran_i": "Moran's I",
    "gini": "Locational Gini",
    "krugman": "Krugman index",
}
_READING = "EG is Ellison and Glaeser's index, split into its parts within and between regions."


def add_page(summary: pd.DataFrame, out: Exhibits) -> None:
    out.page(__file__, industries=IndustryFigures(records(summary), _COLUMNS, _CARD, _READING))
