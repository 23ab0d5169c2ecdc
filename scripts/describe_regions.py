from agglom.stages.regions import describe_regions, require_usable_map
from agglom.workflow.job import running

with running(globals(), "Describing regions") as job:
    regions = job.table("regions")
    require_usable_map(regions, job.params.analyses, job.params.has_links)
    job.write({"regions": describe_regions(regions, job.table("centres"), job.work.notes)})
