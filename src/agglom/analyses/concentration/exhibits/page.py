"""What page.js shows of the concentration indexes."""

from typing import Any

from agglom.analyses.concentration.settings import Concentration
from agglom.core.results import STRATUM
from agglom.report.packing import packed_table
from agglom.report.view import View

_INDEX = ["eg_plants", "eg_low", "eg_high", "eg_employment", "eg_within", "eg_between", "p_tau"]
_MODEL = ["gamma_w", "tau", "delta", "censored_share"]
_CLASSIC = ["moran_i", "gini", "krugman", "gini_employment", "krugman_employment"]


def page(view: View[Concentration]) -> dict[str, Any]:
    columns = [STRATUM, "industry", "n", "note", *_INDEX, *_MODEL, *_CLASSIC]
    return {"industries": packed_table(view["summary"][columns])}
