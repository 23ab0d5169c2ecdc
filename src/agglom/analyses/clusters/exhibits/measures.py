"""The main figures of the cluster schemes, for comparing alternatives."""

from agglom.analyses.clusters.settings import Clusters
from agglom.core.results import Tables
from agglom.report.measures import Measure, in_each_stratum


def measures_of(results: Tables, settings: Clusters) -> list[Measure]:
    return in_each_stratum(results, lambda tables: _measures(tables, settings))


def _measures(tables: Tables, settings: Clusters) -> list[Measure]:
    summary = tables["summary"].set_index("industry")
    if not settings.draws:
        shares = 100 * summary["share_in_clusters"]
        return [Measure.median("Median share (%) in untested clusters", shares)]
    clusters = summary["significant_clusters"]
    shares = 100 * summary["share_in_significant"]
    return [
        Measure.count("Industries with significant clusters", clusters.dropna() > 0),
        Measure.median("Median share (%) in significant clusters", shares),
    ]
