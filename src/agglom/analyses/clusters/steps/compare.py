"""The step that compares the strata."""

import pandas as pd

from agglom.analyses.clusters.results import real_schemes
from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import STRATUM, Tables


def compare_strata(results: Tables, settings: Clusters) -> dict[str, pd.DataFrame]:
    summary = results["summary"]
    real = real_schemes(summary, settings.alpha)
    searched = pd.Series(summary.groupby(STRATUM, sort=False)["clusters"].count())
    with_clusters = real.groupby(STRATUM).size().reindex(searched.index, fill_value=0)
    shares = real["share_in_significant" if settings.draws else "share_in_clusters"]
    table = pd.DataFrame({"with_clusters": 100 * with_clusters / searched})
    table["median_share"] = 100 * shares.groupby(real[STRATUM]).median()
    return {"verdict_shares": table.astype(float).reset_index(names="name")}
