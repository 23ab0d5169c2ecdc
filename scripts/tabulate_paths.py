from agglom.analyses.clusters.steps.country import tabulate_paths
from agglom.workflow.running import running

with running(globals(), "Tabulating shortest paths") as job:
    job.write_records([tabulate_paths(job.regional())])
