from agglom.regional.counts import count_plants
from agglom.regional.regions import regions_named_in
from agglom.workflow.job import running

with running(globals(), "Counting plants") as job:
    plants, regions = job.table("plants"), job.optional_table("regions")
    if regions is None:
        regions = regions_named_in(plants)
        job.write({"regions": regions})
    job.write({"counts": count_plants(regions, plants, job.work.notes)})
