"""The main figures of the cluster schemes, for comparing alternatives."""

from agglom.analyses.clusters.settings import Clusters
from agglom.report.measures import Measure, in_each_stratum
from agglom.report.view import View


def measures(view: View[Clusters]) -> list[Measure]:
    return in_each_stratum(view, _measures)


def _measures(view: View[Clusters]) -> list[Measure]:
    summary = view["summary"].set_index("industry")
    if not view.settings.draws:
        shares = 100 * summary["share_in_clusters"]
        return [Measure.median("Median share (%) in untested clusters", shares)]
    clusters = summary["significant_clusters"]
    shares = 100 * summary["share_in_significant"]
    return [
        Measure.count("Industries with significant clusters", clusters.dropna() > 0),
        Measure.median("Median share (%) in significant clusters", shares),
    ]
