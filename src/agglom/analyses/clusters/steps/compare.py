"""The step that compares the strata."""

import pandas as pd

from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import STRATUM, Tables


def compare_strata(results: Tables, settings: Clusters) -> dict[str, pd.DataFrame]:
    summary = results["summary"]
    real = real_schemes(summary, settings)
    searched = pd.Series(summary.groupby(STRATUM, sort=False)["clusters"].count())
    with_clusters = real.groupby(STRATUM).size().reindex(searched.index, fill_value=0)
    parts = significant_part(real, results["clusters"], settings.alpha)
    table = pd.DataFrame({"searched": searched, "with_clusters": 100 * with_clusters / searched})
    table["median_share"] = 100 * parts.groupby(STRATUM)["share_in_clusters"].median()
    return {"verdict_shares": table.astype(float).reset_index(names="name")}


def real_schemes(summary: pd.DataFrame, settings: Clusters) -> pd.DataFrame:
    """Those that are not spurious, the greatest gain first."""
    real = summary[(summary["clusters"].fillna(0) > 0) & ~(summary["p_value"] > settings.alpha)]
    return real.sort_values("bic_gain", ascending=False, kind="stable")


def significant_part(real: pd.DataFrame, clusters: pd.DataFrame, alpha: float) -> pd.DataFrame:
    """These schemes, with `clusters` and their share counting only those significant alone."""
    keys = list(real.columns.intersection([STRATUM, "industry"]))
    kept = clusters[~(clusters["p_value"] > alpha)].groupby(keys)["plants"].agg(["size", "sum"])
    found = real.join(kept, on=keys).fillna({"size": 0, "sum": 0})
    return real.assign(clusters=found["size"], share_in_clusters=found["sum"] / found["n"])
