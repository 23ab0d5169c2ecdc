"""What page.js shows of the concentration indexes."""

import pandas as pd

from agglom.core.results import STRATUM
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_table

_SHOWN = [
    *(STRATUM, "industry", "n", "note"),
    *("eg_plants", "eg_low", "eg_high", "eg_employment", "eg_within", "eg_between", "p_tau"),
    *("gamma_w", "tau", "delta", "censored_share", "moran_i", "gini", "krugman"),
    *("gini_employment", "krugman_employment"),
]


def add_page(summary: pd.DataFrame, out: Exhibits) -> None:
    out.page(__file__, {"industries": packed_table(summary[_SHOWN])})
