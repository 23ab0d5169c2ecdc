from agglom.stages.cluster_search import tabulate_paths
from agglom.workflow.job import running

with running(globals(), "Tabulating shortest paths") as job:
    job.write_value(
        tabulate_paths(job.table("lengths"), job.table("links", "standing"), job.work.notes)
    )
