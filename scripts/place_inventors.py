from agglom.stages.inventors import place_inventors
from agglom.workflow.job import running

with running(globals(), "Placing inventors") as job:
    inventors, places, fallback = map(job.table, ("inventors", "places", "fallback_places"))
    job.write(place_inventors(inventors, places, fallback, job.work.notes))
