from agglom.regional.economic_area import economic_areas
from agglom.workflow.job import running

with running(globals(), "Measuring economic area") as job:
    areas = economic_areas(job.table("regions"), job.optional_table("land_cover"), job.work.notes)
    job.write({"economic_area": areas})
