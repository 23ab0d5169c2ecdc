from agglom.regional.links import link_regions
from agglom.workflow.job import running

with running(globals(), "Linking regions") as job:
    job.write(link_regions(job.table("regions"), job.optional_table("links"), job.work.notes))
