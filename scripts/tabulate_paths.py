from agglom.analyses.clusters.steps.search import require_searchable, tabulate_paths
from agglom.workflow.job import running

with running(globals(), "Tabulating shortest paths") as job:
    require_searchable(job.table("regions"), job.params.has_links)
    lengths, standing = job.table("lengths"), job.table("links", "standing")
    job.write_records([tabulate_paths(lengths, standing, job.work.notes)])
