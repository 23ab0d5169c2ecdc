from agglom.regional.counts import count_plants
from agglom.workflow.job import running

with running(globals(), "Counting plants") as job:
    job.write({"counts": count_plants(job.table("regions"), job.table("plants"), job.work.notes)})
