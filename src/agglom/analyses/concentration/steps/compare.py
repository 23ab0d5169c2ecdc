"""The step that compares the strata."""

import pandas as pd

from agglom.core.results import STRATUM, Tables
from agglom.regional.strata import Strata


def compare_strata(results: Tables, strata: Strata) -> dict[str, pd.DataFrame]:
    indexes = ["eg_plants", "eg_within", "eg_between"]
    medians = pd.DataFrame(results["summary"].groupby(STRATUM, sort=False)[indexes].median())
    return {"strata": strata.table(), "medians": medians.reset_index(names="name")}
