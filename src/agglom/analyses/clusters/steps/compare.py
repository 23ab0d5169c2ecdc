"""The step that compares the strata."""

import pandas as pd

from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import STRATUM, Tables


def compare_strata(results: Tables, settings: Clusters) -> dict[str, pd.DataFrame]:
    summary = results["summary"]
    real = real_schemes(summary, settings)
    searched = pd.Series(summary.groupby(STRATUM, sort=False)["clusters"].count())
    with_clusters = real.groupby(STRATUM).size().reindex(searched.index, fill_value=0)
    shares = real["share_in_significant" if settings.draws else "share_in_clusters"]
    table = pd.DataFrame({"searched": searched, "with_clusters": 100 * with_clusters / searched})
    table["median_share"] = 100 * shares.groupby(real[STRATUM]).median()
    return {"verdict_shares": table.astype(float).reset_index(names="name")}


def real_schemes(summary: pd.DataFrame, settings: Clusters) -> pd.DataFrame:
    """Those that are not spurious, the greatest gain first."""
    real = summary[(summary["clusters"].fillna(0) > 0) & ~(summary["p_value"] > settings.alpha)]
    return real.sort_values("bic_gain", ascending=False, kind="stable")
