from agglom.analyses.clusters.methods.paths import Paths
from agglom.analyses.clusters.settings import ClusterFigures, Clusters
from agglom.analyses.clusters.steps.country import Country
from agglom.analyses.clusters.steps.paper import second_containments
from agglom.workflow.running import running

with running(globals(), "Outlining clusters") as job:
    data = job.regional()
    (paths,) = job.records("paths", Paths)
    country = Country.of(data, paths)
    searched = job.tables("searched", only=["everyone", "cells"])
    zeta = job.settings(ClusterFigures, "figures").second_zeta
    job.write(second_containments(searched, country, job.settings(Clusters), zeta))
