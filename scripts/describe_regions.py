from agglom.regional.regions import describe_regions
from agglom.workflow.job import running

with running(globals(), "Describing regions") as job:
    regions = job.table("regions")
    job.write({"regions": describe_regions(regions, job.optional_table("centres"), job.work.notes)})
